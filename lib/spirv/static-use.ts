/** The functions and global variables that an entry point names, whether or not that code can run. */
import { SpvOp } from './grammar.js';
import type { SpirvModule, Visitor } from './module.js';

const CALLING_BACK = [
  SpvOp.CooperativeMatrixReduceNV,
  SpvOp.CooperativeMatrixLoadTensorNV,
  SpvOp.CooperativeMatrixPerElementOpNV,
];

export class StaticUse {
  /** The ids of the first index of each access to a variable; null once it is used as a whole. */
  readonly variables = new Map<number, Set<number> | null>();
  /** The entry point, and the functions that instructions of cooperative matrices call back. */
  readonly roots: Set<number>;
  readonly #module: SpirvModule;
  readonly #functions: Set<number>;

  constructor(module: SpirvModule, entryId: number) {
    const { words } = module;
    this.#module = module;
    this.#functions = new Set([entryId]);
    this.roots = new Set([entryId]);
    let firstIndex: number | undefined;
    const note = (id: number): void => {
      const op: SpvOp = words[module.placeOf(id) - 1] & 0xffff;
      if (op !== SpvOp.Variable || !module.globals.has(id)) return;
      const indices = this.variables.get(id);
      const isWhole = firstIndex === undefined || indices === null;
      this.variables.set(id, isWhole ? null : (indices ?? new Set<number>()).add(firstIndex ?? 0));
    };
    const visit: Visitor = (op, start, end) => {
      const isChain = op === SpvOp.AccessChain || op === SpvOp.InBoundsAccessChain;
      firstIndex = isChain && start + 3 < end ? words[start + 3] : undefined;
      if (op === SpvOp.FunctionCall) {
        module.bodyOf(words[start + 2]);
        this.#functions.add(words[start + 2]);
      }
      if (CALLING_BACK.includes(op)) {
        for (const id of words
          .subarray(start + 3, end)
          .filter((each) => module.functions.has(each))) {
          this.#functions.add(id);
          this.roots.add(id);
        }
      }
      module.forEachId(op, start, end, note);
    };
    // The set of functions grows as calls are found.
    this.forEach(visit);
  }

  /** Visits every instruction of those functions. */
  forEach(visit: Visitor): void {
    for (const id of this.#functions) this.#module.forEach(...this.#module.bodyOf(id), visit);
  }
}
