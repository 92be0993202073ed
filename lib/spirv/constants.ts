/** The values of integer and boolean expressions once a module is specialized. */
import { Decoration, SpvOp } from './grammar.js';
import type { SpirvModule } from './module.js';

/** The bits of a scalar, 0 or 1 for a boolean, or a composite. Undefined is unknown. */
export type Value = bigint | readonly Value[] | undefined;

/** Each operand as unsigned, then as signed. */
type Operation = (a: bigint, b: bigint, sa: bigint, sb: bigint) => bigint | boolean | undefined;

const DEEPEST_EXPRESSION = 500;
const WIDEST_SHIFT = 64n;

const UNARY = new Map<SpvOp, Operation>([
  [SpvOp.UConvert, (a) => a],
  [SpvOp.SConvert, (_a, _b, sa) => sa],
  [SpvOp.SNegate, (a) => -a],
  [SpvOp.Not, (a) => ~a],
  [SpvOp.LogicalNot, (a) => a === 0n],
]);

const BINARY = new Map<SpvOp, Operation>([
  [SpvOp.IAdd, (a, b) => a + b],
  [SpvOp.ISub, (a, b) => a - b],
  [SpvOp.IMul, (a, b) => a * b],
  [SpvOp.UDiv, (a, b) => (b ? a / b : undefined)],
  [SpvOp.UMod, (a, b) => (b ? a % b : undefined)],
  [SpvOp.SDiv, (_a, b, sa, sb) => (b ? sa / sb : undefined)],
  [SpvOp.SRem, (_a, b, sa, sb) => (b ? sa % sb : undefined)],
  [SpvOp.SMod, (_a, b, sa, sb) => (b ? ((sa % sb) + sb) % sb : undefined)],
  [SpvOp.ShiftLeftLogical, (a, b) => (b < WIDEST_SHIFT ? a << b : undefined)],
  [SpvOp.ShiftRightLogical, (a, b) => (b < WIDEST_SHIFT ? a >> b : undefined)],
  [SpvOp.ShiftRightArithmetic, (_a, b, sa) => (b < WIDEST_SHIFT ? sa >> b : undefined)],
  [SpvOp.BitwiseOr, (a, b) => a | b],
  [SpvOp.BitwiseXor, (a, b) => a ^ b],
  [SpvOp.BitwiseAnd, (a, b) => a & b],
  [SpvOp.LogicalOr, (a, b) => a | b],
  [SpvOp.LogicalAnd, (a, b) => a & b],
  [SpvOp.LogicalEqual, (a, b) => a === b],
  [SpvOp.LogicalNotEqual, (a, b) => a !== b],
  [SpvOp.IEqual, (a, b) => a === b],
  [SpvOp.INotEqual, (a, b) => a !== b],
  [SpvOp.ULessThan, (a, b) => a < b],
  [SpvOp.ULessThanEqual, (a, b) => a <= b],
  [SpvOp.UGreaterThan, (a, b) => a > b],
  [SpvOp.UGreaterThanEqual, (a, b) => a >= b],
  [SpvOp.SLessThan, (_a, _b, sa, sb) => sa < sb],
  [SpvOp.SLessThanEqual, (_a, _b, sa, sb) => sa <= sb],
  [SpvOp.SGreaterThan, (_a, _b, sa, sb) => sa > sb],
  [SpvOp.SGreaterThanEqual, (_a, _b, sa, sb) => sa >= sb],
]);

/** The value of either operand that settles the result alone. */
const DECIDING = new Map([
  [SpvOp.LogicalAnd, 0n],
  [SpvOp.LogicalOr, 1n],
]);

function partOf(value: Value, index: number): Value {
  return typeof value === 'object' ? value[index] : value;
}

function withPart(whole: Value, part: Value, [index, ...deeper]: readonly number[]): Value {
  if (typeof whole !== 'object' || deeper.length > DEEPEST_EXPRESSION) return undefined;
  return whole.map((each, i) =>
    i !== index ? each : deeper.length > 0 ? withPart(each, part, deeper) : part,
  );
}

export class Constants {
  readonly #module: SpirvModule;
  readonly #overrides: ReadonlyMap<number, bigint>;
  readonly #known = new Map<number, Value>();
  #depth = 0;

  /** `overrides` are the bits of specialization constants, by constant id. */
  constructor(module: SpirvModule, overrides: ReadonlyMap<number, bigint>) {
    this.#module = module;
    this.#overrides = overrides;
    // In order, so that no expression is deep, however long its chain.
    for (const [id, { op }] of module.globals) if (op === SpvOp.SpecConstantOp) this.value(id);
  }

  value(id: number): Value {
    if (this.#known.has(id) || this.#depth > DEEPEST_EXPRESSION) return this.#known.get(id);
    this.#known.set(id, undefined);
    this.#depth++;
    const value = this.#evaluate(id);
    this.#depth--;
    this.#known.set(id, value);
    return value;
  }

  /** A scalar, read as signed if its type is. */
  integer(id: number): number | undefined {
    const value = this.value(id);
    if (typeof value !== 'bigint') return undefined;
    const type = this.#module.typeOf(id);
    const isSigned = this.#module.global(type).operands.at(2) === 1;
    return Number(isSigned ? BigInt.asIntN(this.#bitsOf(type), value) : value);
  }

  /** Says what a value in a function is, where control flow decides it. */
  settle(id: number, value: Value): void {
    this.#known.set(id, value);
  }

  #bitsOf(type: number): number {
    const outer = this.#module.global(type);
    const { op, operands } =
      outer.op === SpvOp.TypeVector ? this.#module.global(outer.operands[1]) : outer;
    return op === SpvOp.TypeInt || op === SpvOp.TypeFloat ? Math.min(operands[1], 64) : 1;
  }

  #evaluate(id: number): Value {
    const { op, operands } = this.#module.definition(id);
    const [type] = operands;
    if (op >= SpvOp.SpecConstantTrue && op <= SpvOp.SpecConstant) {
      const given = this.#overrides.get(this.#module.decoration(id, Decoration.SpecId) ?? -1);
      if (given !== undefined) return given;
    }
    if (op === SpvOp.ConstantTrue || op === SpvOp.SpecConstantTrue) return 1n;
    // One zero stands for a composite of zeros too.
    if (op === SpvOp.ConstantFalse || op === SpvOp.SpecConstantFalse || op === SpvOp.ConstantNull)
      return 0n;
    if (op === SpvOp.Constant || op === SpvOp.SpecConstant) {
      const bits = BigInt(operands[2]) | (BigInt(operands.at(3) ?? 0) << 32n);
      return BigInt.asUintN(this.#bitsOf(type), bits);
    }
    if (op === SpvOp.ConstantComposite || op === SpvOp.SpecConstantComposite)
      return Array.from(operands.subarray(2), (part) => this.value(part));
    return op === SpvOp.SpecConstantOp
      ? this.#apply(operands[2], type, Array.from(operands.subarray(3)))
      : this.#apply(op, type, Array.from(operands.subarray(2)));
  }

  #apply(op: SpvOp, type: number, operands: readonly number[]): Value {
    const [first, second, third] = operands;
    if (op === SpvOp.CopyObject) return this.value(first);
    if (op === SpvOp.Bitcast) {
      const isSameShape = this.#bitsOf(type) === this.#bitsOf(this.#module.typeOf(first));
      return isSameShape ? this.value(first) : undefined;
    }
    if (op === SpvOp.CompositeExtract) return operands.slice(1).reduce(partOf, this.value(first));
    if (op === SpvOp.CompositeInsert)
      return withPart(this.value(second), this.value(first), operands.slice(2));
    if (op === SpvOp.VectorShuffle) {
      const [a, b] = [this.value(first), this.value(second)];
      if (typeof a !== 'object' || typeof b !== 'object') return undefined;
      return operands.slice(2).map((index) => (index < a.length ? a[index] : b[index - a.length]));
    }
    if (op === SpvOp.Select) {
      const choose = (condition: Value, pick: (value: Value) => Value): Value =>
        typeof condition === 'bigint' ? pick(this.value(condition ? second : third)) : undefined;
      const condition = this.value(first);
      return typeof condition === 'object'
        ? condition.map((each, i) => choose(each, (value) => partOf(value, i)))
        : choose(condition, (value) => value);
    }
    return this.#calculate(op, type, first, UNARY.has(op) ? first : second);
  }

  #calculate(op: SpvOp, type: number, first: number, second: number): Value {
    const operation = UNARY.get(op) ?? BINARY.get(op);
    if (!operation) return undefined;
    const deciding = DECIDING.get(op);
    const left = this.value(first);
    if (left === undefined && deciding === undefined) return undefined;
    const right = this.value(second);
    const bits = this.#bitsOf(this.#module.typeOf(first));
    const scalar = (a: Value, b: Value): Value => {
      if (deciding !== undefined && (a === deciding || b === deciding)) return deciding;
      if (typeof a !== 'bigint' || typeof b !== 'bigint') return undefined;
      const [sa, sb] = [BigInt.asIntN(bits, a), BigInt.asIntN(bits, b)];
      const result = b !== 0n && sb === 0n ? undefined : operation(a, b, sa, sb);
      return result === undefined ? undefined : BigInt.asUintN(this.#bitsOf(type), BigInt(result));
    };
    const vector = [left, right].find((each) => typeof each === 'object');
    if (vector) return vector.map((_, i) => scalar(partOf(left, i), partOf(right, i)));
    return scalar(left, right);
  }
}
