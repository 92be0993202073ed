// Data races, decided for each byte and texel by looking back over every access and dependency.
import { EVERYTHING, firstScope, namedStages, secondScope } from './chains.js';

/** A cell is a byte of a buffer, or a texel of an image. */
export interface Range {
  resource: number;
  cells: number[];
}

export interface Access extends Range {
  stage: string;
  access: string;
  /** All but the first go through an attachment. */
  kind?: 'atomic' | 'load' | 'raster' | 'input' | 'store' | 'automatic';
}

export interface Masks {
  srcStageMask: string[];
  srcAccessMask: string[];
  dstStageMask: string[];
  dstAccessMask: string[];
}

export interface Barrier extends Masks {
  /** Null for a global one. */
  range: Range | null;
  transitions: boolean;
}

/** A place where a command is, or could be. */
export interface Slot {
  index: number;
  queue: number;
  pass?: object;
  subpass?: number;
}

interface Scope {
  has: (slot: Slot) => boolean;
  stages: string[];
}

export interface Dependency {
  first: Scope;
  /** Null between a set and its wait. */
  second: Scope | null;
  /** Null for a semaphore, which takes every access. */
  masks: Masks | null;
  range: Range | null;
  /** Those whose second scope meets its first. */
  sources: Dependency[];
  /** Where it was begun, and where it took hold. */
  from: Slot;
  to?: Slot;
}

/** A layout transition lies between the halves of some dependencies. */
export interface Made extends Access {
  slot: Slot;
  after?: Dependency[];
  before?: Dependency[];
  isBySet?: boolean;
}

export const isWrite = ({ access }: Access) => access.endsWith('write');
export const holds = (range: Range | null, resource: number, cell: number) =>
  !range || (range.resource === resource && range.cells.includes(cell));
export const isIn = (scope: Scope | null, { slot, stage }: Made) =>
  scope !== null && scope.has(slot) && scope.stages.includes(stage);

function names(stageMask: string[], accessMask: string[], { stage, access }: Access) {
  const spellings = [
    access,
    access.replace(/^shader-(storage|sampled)/, 'shader'),
    access.replace(/.*-/, 'memory-'),
  ];
  return (
    stageMask.flatMap(namedStages).includes(stage) &&
    accessMask.some((each) => spellings.includes(each))
  );
}

/** Submission order, which does not hold between the subpasses of a pass. */
const comesBefore = (a: Slot, b: Slot) =>
  a.queue === b.queue &&
  a.index < b.index &&
  !(a.pass && a.pass === b.pass && a.subpass !== b.subpass);

const inOnePass = (a: Made, b: Made) =>
  a.slot.pass === b.slot.pass && [a, b].every(({ kind }) => kind && kind !== 'atomic');

/** The orders that a pass gives its attachments with no dependency. */
export function isImplied(earlier: Made, later: Made) {
  if (!inOnePass(earlier, later) || later.kind === 'automatic') return false;
  const isTogether = earlier.slot.subpass === later.slot.subpass;
  return (
    later.kind === 'store' ||
    (earlier.kind === 'load' && (isTogether || !isWrite(earlier))) ||
    (isTogether && earlier.kind === 'raster' && later.kind === 'raster')
  );
}

const clash = (a: Access, b: Access) =>
  (isWrite(a) || isWrite(b)) && !(a.kind === 'atomic' && b.kind === 'atomic');

/** A race with `earlier` would show as one with `between`, which has been found safe from it. */
export function screens(earlier: Made, between: Made, later: Made) {
  if (between.slot.index <= earlier.slot.index) return false;
  const follows = clash(earlier, between)
    ? isWrite(between) || !isImplied(earlier, between)
    : earlier.kind === 'load' && inOnePass(earlier, between);
  const isLoaded = between.kind === 'load' && inOnePass(between, later);
  return follows && (clash(between, later) || isLoaded);
}

export class MemoryModel {
  queue = 0;
  /** Inside a pass: which, and where in it. */
  place: Pick<Slot, 'pass' | 'subpass'> = {};
  /** For each moment with a race: the kinds of race. */
  races: string[][] = [];
  #slots: Slot[] = [];
  #accesses: Made[] = [];
  #dependencies: Dependency[] = [];

  get accesses(): readonly Made[] {
    return this.#accesses;
  }

  get dependencies(): readonly Dependency[] {
    return this.#dependencies;
  }

  /** Gives the function that takes back all that happens from now on. */
  mark() {
    const saved = [[...this.#slots], [...this.#accesses], [...this.#dependencies]] as const;
    const seconds = this.#dependencies.map(({ second }) => second);
    return () => {
      [this.#slots, this.#accesses, this.#dependencies] = saved;
      seconds.forEach((second, index) => (this.#dependencies[index].second = second));
      this.races = [];
    };
  }

  /** The host has seen everything finish. */
  forget() {
    this.#accesses = [];
  }

  slot() {
    const slot = { index: this.#slots.length, queue: this.queue, ...this.place };
    this.#slots.push(slot);
    return slot;
  }

  /** Accesses that are made at once. */
  access(accesses: (Access & Pick<Made, 'after' | 'before' | 'isBySet'>)[]) {
    const slot = this.slot();
    const made = accesses.map((access) => ({ ...access, slot }));
    const races = made.flatMap((each) => each.cells.flatMap((cell) => this.#racesOf(each, cell)));
    if (races.length > 0) this.races.push([...new Set(races)]);
    this.#accesses.push(...made);
  }

  transition(range: Range, after: Dependency[], before: Dependency[], kind?: 'automatic') {
    return { ...range, stage: 'loose', access: 'transition-write', after, before, kind };
  }

  depend(masks: Masks | null, range: Range | null, first: Scope) {
    const slots = this.#slots.filter(first.has);
    const sources = this.#dependencies.filter(
      ({ second }) =>
        second?.stages.some((stage) => first.stages.includes(stage)) && slots.some(second.has),
    );
    const from = this.#slots[this.#slots.length - 1];
    const dependency: Dependency = { first, second: null, masks, range, sources, from };
    this.#dependencies.push(dependency);
    return dependency;
  }

  /** Gives the function that waits for it, on whichever queue. */
  signal() {
    const here = this.#between();
    const semaphore = this.depend(null, null, {
      has: (slot) => comesBefore(slot, here),
      stages: EVERYTHING,
    });
    return (stage: string) => {
      const there = this.slot();
      semaphore.second = { has: (slot) => comesBefore(there, slot), stages: secondScope(stage) };
    };
  }

  /**
   * Takes the first scopes now, and gives the function that places the second. An event, or a
   * legacy barrier, is `isShared`: it makes one execution dependency for all its barriers.
   */
  begin(barriers: Barrier[], isShared: boolean, isSet = false) {
    const here = this.#between();
    const isNear = (slot: Slot) =>
      !here.pass || (slot.pass === here.pass && slot.subpass === here.subpass);
    const groupOf = (barrier: Barrier) => (isShared && this.joinsScopes ? barriers : [barrier]);
    const made = barriers.map((barrier) =>
      this.depend(barrier, barrier.range, {
        has: (slot) => comesBefore(slot, here) && isNear(slot),
        stages: [
          'start',
          ...groupOf(barrier).flatMap((each) => each.srcStageMask.flatMap(firstScope)),
        ],
      }),
    );
    const transitions = barriers.flatMap(({ range, transitions }, index) => {
      if (!range || !transitions) return [];
      const own = [made[index]];
      const global = isShared ? made.filter((each) => !each.range) : [];
      return [this.transition(range, [...own, ...global], isShared ? [...made] : own)];
    });
    // A set's transitions come after those of earlier sets, and so does its signal.
    for (const { slot, before, isBySet } of isSet && transitions.length > 0 ? this.#accesses : [])
      if (isBySet && slot.queue === here.queue) before?.push(...made);
    this.access(transitions.map((each) => ({ ...each, isBySet: isSet })));
    return () => {
      const there = this.slot();
      barriers.forEach((barrier, index) => {
        made[index].to = there;
        made[index].second = {
          has: (slot) => comesBefore(there, slot) && isNear(slot),
          stages: [
            'loose',
            ...groupOf(barrier).flatMap((each) => each.dstStageMask.flatMap(secondScope)),
          ],
        };
      });
    };
  }

  protected joinsScopes = true;
  protected isImplied = isImplied;
  protected screens = screens;

  /** The dependencies that an access waits for. */
  protected holding(...[later]: [later: Made, cell: number]) {
    return (
      later.after ??
      this.#dependencies.filter(
        ({ second }) => isIn(second, later) || isIn(second, { ...later, stage: 'start' }),
      )
    );
  }

  protected sourcesOf(...[dependency]: [dependency: Dependency, later: Made, cell: number]) {
    return dependency.sources;
  }

  /** Some dependencies, and all that have a chain to them. */
  protected chained(last: Dependency[], later: Made, cell: number) {
    const found = new Set(last);
    for (const each of found)
      for (const source of this.sourcesOf(each, later, cell)) found.add(source);
    return [...found];
  }

  /** With room for a command before it, through which dependencies can chain. */
  #between() {
    this.slot();
    return this.slot();
  }

  #racesOf(later: Made, cell: number) {
    const past = this.#accesses.filter((each) => holds(each, later.resource, cell));
    return past
      .filter(
        (earlier) =>
          clash(earlier, later) &&
          !this.isImplied(earlier, later) &&
          !past.some((between) => this.screens(earlier, between, later)) &&
          !this.#isSafe(earlier, later, cell),
      )
      .map(
        (earlier) =>
          `HAZARD_${isWrite(later) ? 'WRITE' : 'READ'}_AFTER_${isWrite(earlier) ? 'WRITE' : 'READ'}`,
      );
  }

  #isSafe(earlier: Made, later: Made, cell: number) {
    const holding = this.holding(later, cell);
    const chained = (last: Dependency[]) => this.chained(last, later, cell);
    const takes = (each: Dependency) => isIn(each.first, earlier) || earlier.before?.includes(each);
    if (!isWrite(earlier)) return chained(holding).some(takes);
    if (chained(holding).some((each) => !each.masks && chained([each]).some(takes))) return true;
    const covers = ({ range }: Dependency) => holds(range, later.resource, cell);
    // A transition is available as soon as it is made.
    const makesAvailable = (each: Dependency) =>
      earlier.before
        ? takes(each)
        : takes(each) &&
          covers(each) &&
          each.masks &&
          names(each.masks.srcStageMask, each.masks.srcAccessMask, earlier);
    if (later.after) {
      // Transitions on one queue happen in submission order.
      const areInOrder = earlier.before && earlier.slot.queue === later.slot.queue;
      return areInOrder === true || chained(holding).some(makesAvailable);
    }
    const showing = holding.filter(
      (each) =>
        each.masks &&
        covers(each) &&
        names(each.masks.dstStageMask, each.masks.dstAccessMask, later),
    );
    return chained(showing).some(makesAvailable);
  }
}
