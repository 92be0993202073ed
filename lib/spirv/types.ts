/** Constants and the sizes of types, with specialization applied. */
import type { NumericType } from '../vulkan/formats.js';
import { Decoration, SpvOp } from './grammar.js';
import type { SpirvModule } from './module.js';
import { refuseSpirv } from './words.js';

const DEEPEST_NESTING = 255;

const ARITHMETIC = new Map<SpvOp, (a: number, b: number) => number>([
  [SpvOp.IAdd, (a, b) => a + b],
  [SpvOp.ISub, (a, b) => a - b],
  [SpvOp.IMul, Math.imul],
  [SpvOp.UDiv, (a, b) => a / b],
  [SpvOp.SDiv, (a, b) => (a | 0) / (b | 0)],
  [SpvOp.ShiftLeftLogical, (a, b) => a << b],
  [SpvOp.ShiftRightLogical, (a, b) => a >>> b],
]);

export class Types {
  readonly #module: SpirvModule;
  readonly #overrides: ReadonlyMap<number, number>;
  readonly #known = new Map<string, number | undefined>();
  #depth = 0;

  /** `overrides` are integer specialization constants, by constant id. */
  constructor(module: SpirvModule, overrides: ReadonlyMap<number, number>) {
    this.#module = module;
    this.#overrides = overrides;
  }

  /** An integer constant; undefined if it is an expression that only the driver works out. */
  constant(id: number): number | undefined {
    return this.#remembered(`constant ${id}`, () => {
      const { op, operands } = this.#module.global(id);
      if (op === SpvOp.Constant) return operands.at(2);
      if (op === SpvOp.SpecConstant)
        return (
          this.#overrides.get(this.#module.decoration(id, Decoration.SpecId) ?? -1) ??
          operands.at(2)
        );
      if (op !== SpvOp.SpecConstantOp) return undefined;
      const operation: SpvOp = operands[2];
      if (operation === SpvOp.CompositeExtract) {
        const composite = this.#module.global(operands[3]);
        return composite.op === SpvOp.SpecConstantOp
          ? undefined
          : this.constant(composite.operands[2 + operands[4]]);
      }
      const apply = ARITHMETIC.get(operation);
      const [a, b] = apply ? [this.constant(operands[3]), this.constant(operands[4])] : [];
      return apply && a !== undefined && b !== undefined ? apply(a, b) >>> 0 : undefined;
    });
  }

  /** What a variable holds. */
  pointee(variable: number): number {
    const pointer = this.#module.global(this.#module.global(variable).operands[0]);
    if (pointer.op !== SpvOp.TypePointer)
      refuseSpirv(`is damaged: variable %${variable} has no pointer type`);
    return pointer.operands[2];
  }

  /** Bytes, by the layout decorations where there are any and tightly packed where not. */
  sizeOf(type: number): number {
    const size = this.#remembered(`size ${type}`, () => {
      const { op, operands } = this.#module.global(type);
      if (op === SpvOp.TypeInt || op === SpvOp.TypeFloat) return operands[1] / 8;
      if (op === SpvOp.TypeVector || op === SpvOp.TypeMatrix)
        return operands[2] * this.sizeOf(operands[1]);
      if (op === SpvOp.TypeArray) {
        const element = this.sizeOf(operands[1]);
        return (
          ((this.constant(operands[2]) ?? 1) - 1) *
            (this.#module.decoration(type, Decoration.ArrayStride) ?? element) +
          element
        );
      }
      if (op === SpvOp.TypeStruct)
        return this.membersOf(type).reduce((most, { end }) => Math.max(most, end), 0);
      return op === SpvOp.TypeRuntimeArray ? 0 : 4;
    });
    return size !== undefined && size >= 0
      ? size
      : refuseSpirv(`is damaged: type %${type} has no size`);
  }

  membersOf(struct: number): { type: number; start: number; end: number }[] {
    let next = 0;
    return Array.from(this.#module.global(struct).operands.subarray(1), (type, member) => {
      const start = this.#module.decoration(struct, Decoration.Offset, member) ?? next;
      next = start + this.#memberSize(struct, member, type);
      return { type, start, end: next };
    });
  }

  /** Of the scalars in a type. */
  numericOf(type: number): NumericType {
    const { op, operands } = this.#innermost(type, [
      SpvOp.TypeVector,
      SpvOp.TypeMatrix,
      SpvOp.TypeArray,
    ]);
    return op === SpvOp.TypeInt ? (operands[2] ? 'sint' : 'uint') : 'float';
  }

  /** How many input or output locations a type takes. */
  locationsOf(type: number): number {
    const count = this.#remembered(`locations ${type}`, () => {
      const { op, operands } = this.#module.global(type);
      if (op === SpvOp.TypeMatrix) return operands[2] * this.locationsOf(operands[1]);
      if (op === SpvOp.TypeArray)
        return (this.constant(operands[2]) ?? 1) * this.locationsOf(operands[1]);
      if (op === SpvOp.TypeStruct)
        return operands.subarray(1).reduce((sum, member) => sum + this.locationsOf(member), 0);
      return 1;
    });
    return count ?? 1;
  }

  /** A matrix's strides are decorations of the member that holds it, not of its type. */
  #memberSize(struct: number, member: number, type: number): number {
    const stride = this.#module.decoration(struct, Decoration.MatrixStride, member);
    const matrix = this.#innermost(type, [SpvOp.TypeArray]);
    if (stride === undefined || matrix.op !== SpvOp.TypeMatrix) return this.sizeOf(type);
    const column = this.#module.global(matrix.operands[1]).operands;
    const isRowMajor = this.#module.decoration(struct, Decoration.RowMajor, member) !== undefined;
    const [lines, length] = isRowMajor
      ? [column[2], matrix.operands[2]]
      : [matrix.operands[2], column[2]];
    const padding = (lines - 1) * (stride - length * this.sizeOf(column[1]));
    return (
      this.sizeOf(type) +
      (padding >= 0 ? padding : refuseSpirv(`is damaged: type %${struct} has a bad matrix stride`))
    );
  }

  #innermost(type: number, wrappers: SpvOp[]): ReturnType<SpirvModule['global']> {
    let found = this.#module.global(type);
    for (let depth = 0; wrappers.includes(found.op); depth++) {
      if (depth > DEEPEST_NESTING) refuseSpirv(`is damaged: type %${type} contains itself`);
      found = this.#module.global(found.operands[1]);
    }
    return found;
  }

  #remembered(key: string, compute: () => number | undefined): number | undefined {
    if (this.#known.has(key)) return this.#known.get(key);
    if (++this.#depth > DEEPEST_NESTING)
      refuseSpirv('is damaged: a type or constant contains itself');
    const value = compute();
    this.#depth--;
    this.#known.set(key, value);
    return value;
  }
}
