/** A shader's inputs and outputs, laid out in locations and components. */
import { refuse } from '../base/errors.js';
import type { NumericType } from '../vulkan/formats.js';
import type { Code, Variable } from './code.js';
import { type BuiltIn, Decoration, SpvOp } from './grammar.js';
import { DEEPEST_NESTING } from './types.js';
import { refuseSpirv } from './words.js';

/** What one scalar or vector takes of one location. */
export interface Varying {
  readonly location: number;
  /** In 32-bit words, as `words` is. */
  readonly component: number;
  readonly words: number;
  /** 1 for the second source of dual-source blending. */
  readonly index: number;
  readonly numeric: NumericType;
  readonly bits: number;
  /** The components of the whole vector; 1 for a scalar. */
  readonly components: number;
  /** It is the rest of a 64-bit vector that starts in the location before. */
  readonly isOverflow: boolean;
  readonly name: string;
  readonly isUsed: boolean;
}

/** Far more than any device has. */
const MOST_PARTS = 4096;

export function describeVaryings(code: Code, variable: Variable): Varying[] {
  const { module, types } = code;
  const { id, isUsed } = variable;
  const varyings: Varying[] = [];
  const common = {
    name: code.nameOf(variable),
    isUsed,
    index: module.decoration(id, Decoration.Index) ?? 0,
  };
  let location = module.decoration(id, Decoration.Location);
  let parts = 0;

  function add(type: number, component: number, depth: number): void {
    if (depth > DEEPEST_NESTING) refuseSpirv(`is damaged: type %${type} contains itself`);
    if (++parts > MOST_PARTS)
      refuse(
        'VUID-RuntimeSpirv-Location-06272',
        'code',
        `has too many locations in ${common.name}.`,
      );
    const { op, operands } = module.global(type);
    if (op === SpvOp.TypeStruct) {
      for (const [member, each] of operands.subarray(1).entries()) {
        location = module.decoration(type, Decoration.Location, member) ?? location;
        add(each, module.decoration(type, Decoration.Component, member) ?? 0, depth + 1);
      }
    } else if (location === undefined) {
      // It is built in.
    } else if (op === SpvOp.TypeArray || op === SpvOp.TypeMatrix) {
      const count = op === SpvOp.TypeMatrix ? operands[2] : (types.lengthOf(type) ?? 1);
      for (let i = 0; i < count; i++) add(operands[1], component, depth + 1);
    } else {
      const [bits, components] = [types.bitsOf(type), types.componentsOf(type)];
      const words = Math.min(components, 4) * (bits > 32 ? 2 : 1);
      const shape = { ...common, numeric: types.numericOf(type), bits, components, component };
      varyings.push({
        ...shape,
        location: location++,
        words: Math.min(words, 4),
        isOverflow: false,
      });
      if (words > 4)
        varyings.push({ ...shape, location: location++, words: words - 4, isOverflow: true });
    }
  }

  // Such an input is an array of what each of a triangle's vertices gave.
  const { op, operands } = module.global(variable.type);
  const isPerVertex = op === SpvOp.TypeArray && module.decoration(id, Decoration.PerVertex) === 0;
  add(
    isPerVertex ? operands[1] : variable.type,
    module.decoration(id, Decoration.Component) ?? 0,
    0,
  );
  return varyings;
}

/** The type of the built-in that the variable is, or has as a member, if the code uses it. */
export function usedBuiltIn(code: Code, variable: Variable, builtIn: BuiltIn): number | undefined {
  const { module } = code;
  const { id, type, isUsed } = variable;
  const wanted: number = builtIn;
  if (module.decoration(id, Decoration.BuiltIn) === wanted) return isUsed ? type : undefined;
  const { op, operands } = module.global(type);
  if (op !== SpvOp.TypeStruct) return undefined;
  return operands
    .subarray(1)
    .find(
      (_, member) =>
        module.decoration(type, Decoration.BuiltIn, member) === wanted &&
        code.isMemberUsed(variable, member),
    );
}
