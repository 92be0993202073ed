/** Whether the offsets and strides of a block obey one of Vulkan's three sets of layout rules. */
import type { Code } from './code.js';
import { Decoration, SpvOp } from './grammar.js';
import { DEEPEST_NESTING } from './types.js';
import { refuseSpirv } from './words.js';

/** GLSL calls these scalar, std430 and std140. All let a vector start at any of its scalars. */
export type Alignment = 'scalar' | 'base' | 'extended';

/** The decorations of a member that a matrix inside it goes by. */
interface MatrixLayout {
  readonly isRowMajor: boolean;
  readonly stride: number;
}

const LINE = 16;
const ADDRESS_BYTES = 8;

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

export class BlockLayout {
  readonly #code: Code;
  readonly #rules: Alignment;
  readonly #alignments = new Map<number, number>();
  readonly #sound = new Set<string>();

  constructor(code: Code, rules: Alignment) {
    this.#code = code;
    this.#rules = rules;
  }

  /** The first thing wrong with a structure that starts at `base`, or undefined. */
  faultIn(struct: number, base = 0, depth = 0): string | undefined {
    const key = `${struct} ${base % LINE}`;
    if (this.#sound.has(key)) return undefined;
    const { module, types } = this.#code;
    const members = types.membersOf(struct).map((member, index) => ({ ...member, index }));
    let free = 0;
    for (const { type, start, end, index } of members.sort((a, b) => a.start - b.start)) {
      const matrix = this.#matrixLayout(struct, index);
      const { op } = module.global(type);
      const isVector = op === SpvOp.TypeVector;
      const alignment = isVector ? types.bitsOf(type) / 8 : this.#alignmentOf(type, matrix, depth);
      const where = `member ${index}, at offset ${start},`;
      if (start % alignment !== 0) return `${where} is not aligned to ${alignment}`;
      if (start < free) return `${where} starts before ${free}, where the one before it ends`;
      if (isVector && this.#straddles(base + start, end - start))
        return `${where} is a vector that straddles 16 bytes`;
      const inner = this.#faultInside(type, matrix, base + start, depth + 1);
      if (inner) return `${where} has ${inner}`;
      free = this.#rules === 'scalar' || isVector ? end : roundUp(end, alignment);
    }
    this.#sound.add(key);
    return undefined;
  }

  #straddles(start: number, size: number): boolean {
    if (this.#rules === 'scalar') return false;
    return size <= LINE ? (start % LINE) + size > LINE : start % LINE !== 0;
  }

  #faultInside(
    type: number,
    matrix: MatrixLayout,
    base: number,
    depth: number,
  ): string | undefined {
    const { module, types } = this.#code;
    const { op, operands } = module.global(type);
    const alignment = this.#alignmentOf(type, matrix, depth);
    if (op === SpvOp.TypeStruct) {
      const fault = this.faultIn(type, base, depth);
      return fault && `a structure whose ${fault}`;
    }
    if (op === SpvOp.TypeMatrix && matrix.stride % alignment !== 0)
      return `a matrix stride of ${matrix.stride}, which is not a multiple of ${alignment}`;
    if (op !== SpvOp.TypeArray && op !== SpvOp.TypeRuntimeArray) return undefined;
    const stride = module.decoration(type, Decoration.ArrayStride) ?? 0;
    if (stride % alignment !== 0)
      return `an array stride of ${stride}, which is not a multiple of ${alignment}`;
    if (stride < types.sizeOf(operands[1]))
      return `an array stride of ${stride}, which is less than an element`;
    const length = op === SpvOp.TypeArray ? (types.lengthOf(type) ?? 1) : LINE;
    // Elements differ only in where they start within 16 bytes.
    for (let i = 0; i < length && (i === 0 || (i * stride) % LINE !== 0); i++) {
      const fault = this.#faultInside(operands[1], matrix, base + i * stride, depth + 1);
      if (fault) return fault;
    }
    return undefined;
  }

  #matrixLayout(struct: number, member: number): MatrixLayout {
    const { module } = this.#code;
    return {
      isRowMajor: module.decoration(struct, Decoration.RowMajor, member) !== undefined,
      stride: module.decoration(struct, Decoration.MatrixStride, member) ?? 0,
    };
  }

  #alignmentOf(type: number, matrix: MatrixLayout, depth: number): number {
    if (depth > DEEPEST_NESTING) refuseSpirv(`is damaged: type %${type} contains itself`);
    const { module, types } = this.#code;
    const { op, operands } = module.global(type);
    const scalar = types.bitsOf(type) / 8 || ADDRESS_BYTES;
    const ofVector = (length: number): number =>
      this.#rules === 'scalar' ? scalar : scalar * (length === 2 ? 2 : 4);
    const ofAggregate = (inner: number): number =>
      this.#rules === 'extended' ? roundUp(inner, LINE) : inner;
    if (op === SpvOp.TypeVector) return ofVector(operands[2]);
    if (op === SpvOp.TypeMatrix)
      return ofAggregate(
        ofVector(matrix.isRowMajor ? operands[2] : types.componentsOf(operands[1])),
      );
    if (op === SpvOp.TypeArray || op === SpvOp.TypeRuntimeArray)
      return ofAggregate(this.#alignmentOf(operands[1], matrix, depth + 1));
    if (op !== SpvOp.TypeStruct) return scalar;
    const alignment =
      this.#alignments.get(type) ??
      operands
        .subarray(1)
        .reduce(
          (most, member, i) =>
            Math.max(most, this.#alignmentOf(member, this.#matrixLayout(type, i), depth + 1)),
          1,
        );
    this.#alignments.set(type, alignment);
    return ofAggregate(alignment);
  }
}
