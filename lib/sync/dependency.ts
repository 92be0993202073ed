/** `createDependency`: a dependency that is checked once and used many times. */
import { readLabel, Shape } from '../base/args.js';
import type { Context } from '../driver/context.js';
import { DeviceObject } from '../objects/device-object.js';
import type { Resource } from '../objects/resource.js';
import { DEPENDENCY, type Prepared, readDependency2 } from '../rules/read-dependency.js';
import { Tape } from '../tape/tape.js';

const OPTIONS = new Shape('label');

/**
 * A `dependencyInfo` that has been checked and encoded once. It cannot change, and has no Vulkan
 * object. `MayNameHost` is false for one that `setEvent2` can take.
 */
export class Dependency<MayNameHost extends boolean = boolean> extends DeviceObject {
  declare protected readonly mayNameHost: MayNameHost;
  readonly #dependency: Resource<Prepared>;

  static {
    DEPENDENCY.insideOf = (dependency: Dependency) => dependency.#dependency;
  }

  /** @internal */
  constructor(dependency: Resource<Prepared>) {
    super(dependency);
    this.#dependency = dependency;
  }
}

const SLAB_WORDS = 4096;
let slab = new Int32Array(0);
let slabUsed = 0;

function store({ words, length, resources }: Tape): Prepared {
  if (slabUsed + length > slab.length)
    [slab, slabUsed] = [new Int32Array(Math.max(length, SLAB_WORDS)), 0];
  slab.set(words.subarray(0, length), slabUsed);
  slabUsed += length;
  return { words: slab.subarray(slabUsed - length, slabUsed), resources: resources.slice() };
}

export function createDependency(context: Context, info: unknown, options: unknown): Dependency {
  const label = readLabel(OPTIONS.readOptional(options).label);
  const tape = new Tape();
  try {
    readDependency2(tape, context, info, 'INVALID_ARGUMENT');
  } finally {
    tape.close();
  }
  context.requireAlive('vkCreateEvent');
  return new Dependency(context.adopt(DEPENDENCY, 0, label, store(tape)));
}
