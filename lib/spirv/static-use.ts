/** Which global variables an entry point touches, and how, by following pointers from them. */
import { SpvOp } from './grammar.js';
import type { SpirvModule } from './module.js';

export interface VariableUse {
  reads: boolean;
  writes: boolean;
  isAtomic: boolean;
  /** The ids of the first index of each access; null once it is used as a whole. */
  firstIndices: Set<number> | null;
}

const OPAQUE_TYPES = [SpvOp.TypeImage, SpvOp.TypeSampler, SpvOp.TypeSampledImage];

export function findStaticUse(module: SpirvModule, entryId: number): Map<number, VariableUse> {
  const { words } = module;
  const variables = new Map<number, VariableUse>();
  const roots = new Map<number, number>();
  const rootOf = (id: number): number | undefined =>
    module.globals.get(id)?.op === SpvOp.Variable ? id : roots.get(id);

  function touch(
    id: number,
    reads: boolean,
    writes: boolean,
    firstIndex?: number,
  ): VariableUse | undefined {
    const root = rootOf(id);
    if (root === undefined) return undefined;
    const use = variables.get(root) ?? {
      reads: false,
      writes: false,
      isAtomic: false,
      firstIndices: new Set(),
    };
    variables.set(root, use);
    use.reads ||= reads;
    use.writes ||= writes;
    if (root === id && firstIndex === undefined) use.firstIndices = null;
    else if (root === id) use.firstIndices?.add(firstIndex as number);
    return use;
  }

  function derive(result: number, from: number, firstIndex?: number): void {
    if (touch(from, false, false, firstIndex)) roots.set(result, rootOf(from) as number);
  }

  /** A pointer that goes where we do not follow may be used in any way. */
  function escape(start: number, end: number): void {
    for (let at = start; at < end; at++) touch(words[at], true, true);
  }

  const functions = new Set([entryId]);
  function visit(op: SpvOp, at: number, end: number): void {
    const [result, source] = [words[at + 1], words[at + 2]];
    if (op === SpvOp.AccessChain || op === SpvOp.InBoundsAccessChain) {
      derive(result, source, at + 3 < end ? words[at + 3] : undefined);
    } else if (
      [
        SpvOp.PtrAccessChain,
        SpvOp.CopyObject,
        SpvOp.ImageTexelPointer,
        SpvOp.Image,
        SpvOp.SampledImage,
      ].includes(op)
    ) {
      derive(result, source);
    } else if (op === SpvOp.Load) {
      if (OPAQUE_TYPES.includes(module.globals.get(words[at])?.op as SpvOp)) derive(result, source);
      else touch(source, true, false);
    } else if (op === SpvOp.Store || op === SpvOp.ImageWrite || op === SpvOp.CopyMemory) {
      touch(words[at], false, true);
      touch(words[at + 1], true, op === SpvOp.Store);
    } else if (
      (op >= SpvOp.FirstImageRead && op <= SpvOp.LastImageRead) ||
      (op >= SpvOp.FirstSparseRead && op <= SpvOp.LastSparseRead)
    ) {
      touch(source, true, false);
    } else if ((op >= SpvOp.AtomicLoad && op <= SpvOp.LastAtomic) || op === SpvOp.AtomicFAdd) {
      const use = touch(
        op === SpvOp.AtomicStore ? words[at] : source,
        op !== SpvOp.AtomicStore,
        op !== SpvOp.AtomicLoad,
      );
      if (use) use.isAtomic = true;
    } else if (op === SpvOp.ArrayLength) {
      touch(source, false, false);
    } else if (op === SpvOp.FunctionCall) {
      functions.add(source);
      escape(at + 3, end);
    } else if (op === SpvOp.ExtInst) {
      if (source === module.glslInstructions) escape(at + 4, end);
    } else if (op === SpvOp.Phi || op === SpvOp.Select || op === SpvOp.ReturnValue) {
      escape(at, end);
    }
  }

  // The set grows as calls are found.
  for (const id of functions) module.forEach(...module.bodyOf(id), visit);
  return variables;
}
