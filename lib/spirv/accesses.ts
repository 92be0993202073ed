/** What a specialized entry point does with each resource, found by following pointers and handles. */
import { refuse } from '../base/errors.js';
import type { Constants } from './constants.js';
import { isAtomic, isSampling, SpvOp, Storage } from './grammar.js';
import { liveBlocks, type Range } from './live-code.js';
import type { SpirvModule } from './module.js';
import { refuseSpirv } from './words.js';

export interface Access {
  reads: boolean;
  writes: boolean;
  isAtomic: boolean;
  /** Something other than an atomic reads or writes it. */
  isPlain: boolean;
  isCompared: boolean;
  /** The fewest components that a store to an image gives. */
  texelComponents: number;
  /** The first indices; null if one is not constant, or it is used as a whole. */
  elements: Set<number> | null;
  /** The variables that it is sampled through. */
  readonly samplers: Set<number>;
}

/** Where a pointer or a handle may come from. Equal ones are one object. */
interface Origin {
  readonly key: string;
  readonly variable: number;
  readonly element: number | 'any' | 'whole';
}

type Origins = readonly Origin[];

const NONE: Origins = [];
const DEEPEST_CALL = 255;
/** A function is followed once for each choice of resources that it is called with. */
const MOST_CALLS = 20_000;

const FOLLOWED = [Storage.UniformConstant, Storage.Uniform, Storage.StorageBuffer, Storage.Output];
/** Their result is made of their operands. */
const PASSING = new Set([
  SpvOp.CopyObject,
  SpvOp.CopyLogical,
  SpvOp.CompositeConstruct,
  SpvOp.CompositeExtract,
  SpvOp.CompositeInsert,
  SpvOp.ImageTexelPointer,
  SpvOp.PtrAccessChain,
  SpvOp.RawAccessChainNV,
  SpvOp.SampledImage,
  SpvOp.Select,
]);
/** They read their first operand. */
const READING = new Set([
  SpvOp.Load,
  SpvOp.ImageFetch,
  SpvOp.ImageRead,
  SpvOp.ImageSparseFetch,
  SpvOp.ImageSparseRead,
  SpvOp.CooperativeMatrixLoadKHR,
  SpvOp.CooperativeMatrixLoadTensorNV,
]);
/** They write their first operand. */
const WRITING = new Set([
  SpvOp.Store,
  SpvOp.CopyMemory,
  SpvOp.CopyMemorySized,
  SpvOp.ImageWrite,
  SpvOp.CooperativeMatrixStoreKHR,
  SpvOp.CooperativeMatrixStoreTensorNV,
]);
const COMPARING = new Set([
  SpvOp.ImageSampleDrefImplicitLod,
  SpvOp.ImageSampleDrefExplicitLod,
  SpvOp.ImageSampleProjDrefImplicitLod,
  SpvOp.ImageSampleProjDrefExplicitLod,
  SpvOp.ImageDrefGather,
  SpvOp.ImageSparseSampleDrefImplicitLod,
  SpvOp.ImageSparseSampleDrefExplicitLod,
  SpvOp.ImageSparseDrefGather,
]);

function isQuery(op: SpvOp): boolean {
  return (
    op === SpvOp.ArrayLength ||
    (op >= SpvOp.ImageQueryFormat && op <= SpvOp.ImageQuerySamples) ||
    (op >= SpvOp.PtrEqual && op <= SpvOp.PtrDiff)
  );
}

function union(a: Origins, b: Origins): Origins {
  return a.length === 0 ? b : b.length === 0 ? a : [...new Set([...a, ...b])];
}

/** One call of a function. */
interface Frame {
  readonly origins: Map<number, Origins>;
  readonly depth: number;
  returned: Origins;
}

class Follower {
  readonly accesses = new Map<number, Access>();
  readonly #module: SpirvModule;
  readonly #constants: Constants;
  readonly #samplers: ReadonlySet<number>;
  readonly #origins = new Map<string, Origin>();
  readonly #variables = new Map<number, Origins>();
  readonly #live = new Map<number, Range[]>();
  readonly #returns = new Map<string, Origins>();

  constructor(module: SpirvModule, constants: Constants, samplers: ReadonlySet<number>) {
    this.#module = module;
    this.#constants = constants;
    this.#samplers = samplers;
    for (const [id, { op, operands }] of module.globals) {
      if (op === SpvOp.Variable && FOLLOWED.includes(operands[2]))
        this.#variables.set(id, [this.#origin(id, 'whole')]);
    }
  }

  /** Gives where the function's result may come from. */
  call(id: number, parameters: readonly Origins[], depth: number): Origins {
    const key = `${id}:${parameters.map((each) => each.map((origin) => origin.key).join()).join(';')}`;
    const known = this.#returns.get(key);
    if (known) return known;
    if (depth > DEEPEST_CALL) refuseSpirv('has a function that calls itself');
    if (this.#returns.size > MOST_CALLS)
      refuse('LIMIT_EXCEEDED', 'code', `passes resources to functions in over ${MOST_CALLS} ways.`);
    const module = this.#module;
    const body = module.bodyOf(id);
    const blocks = this.#live.get(id) ?? liveBlocks(module, this.#constants, body);
    this.#live.set(id, blocks);
    const frame: Frame = { origins: new Map(), depth, returned: NONE };
    let count = 0;
    module.forEach(body[0], blocks.at(0)?.[0] ?? body[0], (op, at) => {
      if (op === SpvOp.FunctionParameter)
        frame.origins.set(module.words[at + 1], parameters.at(count++) ?? NONE);
    });
    const phis: Range[] = [];
    for (const [first, last] of blocks) {
      module.forEach(first, last, (op, start, end) => {
        if (op === SpvOp.Phi) phis.push([start, end]);
        this.#step(frame, op, start, end);
      });
    }
    // What comes round a loop was not known when the phi was followed.
    for (const [start, end] of phis) {
      const followed = this.#of(frame, module.words[start + 1]);
      this.#escape(
        this.#ofAll(frame, SpvOp.Phi, start, end).filter((each) => !followed.includes(each)),
      );
    }
    this.#returns.set(key, frame.returned);
    return frame.returned;
  }

  #origin(variable: number, element: Origin['element']): Origin {
    const key = `${variable} ${element}`;
    const origin = this.#origins.get(key) ?? { key, variable, element };
    this.#origins.set(key, origin);
    return origin;
  }

  #of(frame: Frame, id: number): Origins {
    return frame.origins.get(id) ?? this.#variables.get(id) ?? NONE;
  }

  #ofAll(frame: Frame, op: SpvOp, start: number, end: number): Origins {
    let all = NONE;
    this.#module.forEachId(op, start, end, (id) => (all = union(all, this.#of(frame, id))));
    return all;
  }

  #touch(origins: Origins, reads: boolean, writes: boolean, byAtomic = false): Access[] {
    return origins.map(({ variable, element }) => {
      const access = this.accesses.get(variable) ?? {
        reads: false,
        writes: false,
        isAtomic: false,
        isPlain: false,
        isCompared: false,
        texelComponents: 4,
        elements: new Set(),
        samplers: new Set(),
      };
      this.accesses.set(variable, access);
      access.reads ||= reads;
      access.writes ||= writes;
      access.isAtomic ||= byAtomic;
      access.isPlain ||= (reads || writes) && !byAtomic;
      if (typeof element === 'number') access.elements?.add(element);
      else access.elements = null;
      return access;
    });
  }

  /** What goes where we do not follow may be used in any way. */
  #escape(origins: Origins): void {
    this.#touch(origins, true, true);
  }

  #sample(origins: Origins, isCompared: boolean): void {
    const samplers = origins.map((each) => each.variable).filter((id) => this.#samplers.has(id));
    for (const [i, access] of this.#touch(origins, true, false).entries()) {
      const { variable } = origins[i];
      access.isCompared ||= isCompared;
      if (this.#samplers.has(variable)) continue;
      for (const id of samplers.length > 0 ? samplers : [variable]) access.samplers.add(id);
    }
  }

  #indexed(origins: Origins, index: number): Origins {
    return origins.map((origin) =>
      origin.element === 'whole'
        ? this.#origin(origin.variable, this.#constants.integer(index) ?? 'any')
        : origin,
    );
  }

  #step(frame: Frame, op: SpvOp, start: number, end: number): void {
    const { words } = this.#module;
    const all = this.#ofAll(frame, op, start, end);
    const give = (origins: Origins): unknown => frame.origins.set(words[start + 1], origins);
    if (op === SpvOp.FunctionCall) {
      const parameters = Array.from(words.subarray(start + 3, end), (id) => this.#of(frame, id));
      give(this.call(words[start + 2], parameters, frame.depth + 1));
    } else if (all.length === 0) return;
    else if (op === SpvOp.AccessChain || op === SpvOp.InBoundsAccessChain)
      give(start + 3 < end ? this.#indexed(all, words[start + 3]) : all);
    else if (op === SpvOp.Image) give(all.filter(({ variable }) => !this.#samplers.has(variable)));
    else if (PASSING.has(op) || op === SpvOp.Phi || (op === SpvOp.Load && this.#isHandle(all[0])))
      give(all);
    else if (op === SpvOp.ReturnValue) frame.returned = union(frame.returned, all);
    else if (isQuery(op)) this.#touch(all, false, false);
    else if (isSampling(op)) this.#sample(all, COMPARING.has(op));
    else if (isAtomic(op))
      this.#touch(all, op !== SpvOp.AtomicStore, op !== SpvOp.AtomicLoad, true);
    else if (READING.has(op)) this.#touch(all, true, false);
    else if (WRITING.has(op)) {
      for (const access of this.#touch(this.#of(frame, words[start]), false, true)) {
        if (op === SpvOp.ImageWrite)
          access.texelComponents = Math.min(
            access.texelComponents,
            this.#componentsOf(words[start + 2]),
          );
      }
      this.#touch(this.#of(frame, words[start + 1]), true, op === SpvOp.Store);
    } else this.#escape(all);
  }

  #componentsOf(value: number): number {
    const { op, operands } = this.#module.global(this.#module.typeOf(value));
    return op === SpvOp.TypeVector ? operands[2] : 1;
  }

  #isHandle({ variable }: Origin): boolean {
    return this.#module.global(variable).operands[2] === (Storage.UniformConstant as number);
  }
}

/** By variable. `roots` are the functions to start from, and `samplers` are the variables that hold only samplers. */
export function findAccesses(
  module: SpirvModule,
  constants: Constants,
  roots: Iterable<number>,
  samplers: ReadonlySet<number>,
): Map<number, Access> {
  const follower = new Follower(module, constants, samplers);
  for (const id of roots) follower.call(id, [], 0);
  return follower.accesses;
}
