/** The sizes of types, with specialization applied. */
import type { NumericType } from '../vulkan/formats.js';
import type { Constants } from './constants.js';
import { Decoration, SpvOp } from './grammar.js';
import type { Instruction, SpirvModule } from './module.js';
import { refuseSpirv } from './words.js';

export const DEEPEST_NESTING = 255;
const ARRAYS = [SpvOp.TypeArray, SpvOp.TypeRuntimeArray];

export class Types {
  readonly #module: SpirvModule;
  readonly #constants: Constants;
  readonly #known = new Map<string, number | undefined>();
  #depth = 0;

  constructor(module: SpirvModule, constants: Constants) {
    this.#module = module;
    this.#constants = constants;
  }

  /** Undefined if the expression has no value, as after a division by zero. */
  lengthOf(array: number): number | undefined {
    return this.#constants.integer(this.#module.global(array).operands[2]);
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
          ((this.lengthOf(type) ?? 1) - 1) *
            (this.#module.decoration(type, Decoration.ArrayStride) ?? element) +
          element
        );
      }
      if (op === SpvOp.TypeStruct)
        return this.membersOf(type).reduce((most, { end }) => Math.max(most, end), 0);
      return op === SpvOp.TypeRuntimeArray ? 0 : op === SpvOp.TypePointer ? 8 : 4;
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

  /** The scalar that a vector, a matrix or an array is made of. */
  scalarOf(type: number): Instruction {
    return this.#innermost(type, [SpvOp.TypeVector, SpvOp.TypeMatrix, ...ARRAYS]);
  }

  /** What is left of a type without the arrays around it. */
  elementOf(type: number): number {
    return this.#innermost(type, ARRAYS).operands[0];
  }

  numericOf(type: number): NumericType {
    const { op, operands } = this.scalarOf(type);
    return op === SpvOp.TypeInt ? (operands[2] ? 'sint' : 'uint') : 'float';
  }

  /** Of its scalars; 0 if they are not numbers. */
  bitsOf(type: number): number {
    const { op, operands } = this.scalarOf(type);
    return op === SpvOp.TypeInt || op === SpvOp.TypeFloat ? operands[1] : 0;
  }

  /** 1 for anything but a vector. */
  componentsOf(type: number): number {
    const { op, operands } = this.#module.global(type);
    return op === SpvOp.TypeVector ? operands[2] : 1;
  }

  /** Whether a number of that width is anywhere in it. */
  holds(type: number, bits: number): boolean {
    const found = this.#remembered(`holds ${type} ${bits}`, () => {
      const { op, operands } = this.scalarOf(type);
      return Number(
        op === SpvOp.TypeStruct
          ? operands.subarray(1).some((member) => this.holds(member, bits))
          : this.bitsOf(type) === bits,
      );
    });
    return found === 1;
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

  #innermost(type: number, wrappers: SpvOp[]): Instruction {
    let found = this.#module.global(type);
    for (let depth = 0; wrappers.includes(found.op); depth++) {
      if (depth > DEEPEST_NESTING) refuseSpirv(`is damaged: type %${type} contains itself`);
      found = this.#module.global(found.operands[1]);
    }
    return found;
  }

  #remembered(key: string, compute: () => number | undefined): number | undefined {
    if (this.#known.has(key)) return this.#known.get(key);
    if (++this.#depth > DEEPEST_NESTING) refuseSpirv('is damaged: a type contains itself');
    const value = compute();
    this.#depth--;
    this.#known.set(key, value);
    return value;
  }
}
