/**
 * What is ordered before what on one queue, or in one subpass, and what is visible to whom.
 *
 * Everything is a point of some class in one `Reach` (see reach.ts):
 * - the work of a stage up to a time, once a first scope has taken it in;
 * - the availability of all writes of one usage up to a time, by a global barrier;
 * - the availability made by one buffer or image barrier, classed by its second scope;
 * - a dependency with narrowed scopes, classed by its second scope and what it shows;
 * - all work of a queue up to a time, once a semaphore has been waited for.
 * A barrier captures a clock of the points before it, and extends that to its second scope.
 */
import type { QueueClock } from '../objects/queue-clock.js';
import { type Clock, laterOf, NO_CLOCK, Reach, timeIn } from '../tracking/reach.js';
import { COMMAND_ITSELF, STAGELESS } from '../vulkan/scopes.js';
import { USAGES } from '../vulkan/usages.js';
import { firstUsage, type PassInstance, type Point, STAGE_OF_USAGE } from './access.js';

/** Apart from the class keys that are scopes. */
const CHAIN_KEY = 2 ** 31;
const SET_TRANSITION_KEY = -2;
const NO_CLASSES = STAGE_OF_USAGE.map(() => -1);
const NOTHING_VISIBLE = USAGES.map(() => NO_CLOCK);

export function withPoint(clock: Clock, klass: number, time: number): number[] {
  const copy = clock.slice();
  while (copy.length <= klass) copy.push(0);
  copy[klass] = Math.max(copy[klass], time);
  return copy;
}

export class Ordering {
  reach = new Reach();
  /**
   * What came before some stages of a subpass that has ended. That holds back no later work, but
   * a later dependency, whose first scope has those stages, chains with it.
   */
  #chainOnly: Reach | null = null;
  /** By usage: what comes before some global barrier that makes writes visible to it. */
  #visible = NOTHING_VISIBLE.slice();
  /** By usage: its stage's class, and the class of its availability; -1 before its first use. */
  private stageClass = NO_CLASSES.slice();
  private availableClass = NO_CLASSES.slice();
  /** By usage: where its stage is in `#stages`. */
  private stageAt = NO_CLASSES.slice();
  /** The stages that have had work: scope bit, class, time of the last. */
  private stages: number[] = [];
  #usedWrites = 0;
  /** Second scope, usages, class. */
  #showingClasses: number[] = [];
  /** By queue index; a hole until a semaphore has been waited for. */
  #queueClasses: (number | undefined)[] = [];

  copy(): Ordering {
    const copy = this.forSubpass(this);
    copy.#chainOnly = this.#chainOnly && this.#chainOnly.copy();
    copy.stageClass = this.stageClass.slice();
    copy.availableClass = this.availableClass.slice();
    copy.stageAt = this.stageAt.slice();
    copy.stages = this.stages.slice();
    copy.#usedWrites = this.#usedWrites;
    copy.#showingClasses = this.#showingClasses.slice();
    return copy;
  }

  /** With the same past but no work of its own. Its classes follow those of `previous`. */
  forSubpass(previous: Ordering): Ordering {
    const fork = new Ordering();
    fork.reach = this.reach.copy(previous.reach);
    fork.#visible = this.#visible.slice();
    fork.#queueClasses = this.#queueClasses.slice();
    return fork;
  }

  /** Gives the class of the usage's stage. */
  noteWork(usage: number, time: number, isWrite: boolean): number {
    if (this.stageAt[usage] < 0) this.addUsage(usage, isWrite);
    this.stages[this.stageAt[usage] + 2] = time;
    return this.stageClass[usage];
  }

  availableClassOf(usage: number): number {
    return this.availableClass[usage];
  }

  visibleTo(usage: number): Clock {
    return this.#visible[usage];
  }

  /** A semaphore wait, which puts a queue's work up to `time` before some stages. */
  acquire(queueIndex: number, time: number, secondScope: number): void {
    const klass = (this.#queueClasses[queueIndex] ??= this.reach.addClass());
    this.reach.extendClass(klass, time, secondScope);
  }

  /** Whether semaphores put a queue's work before a clock, or else before a usage. */
  hasAcquired(queue: QueueClock, time: number, clock: Clock | null, usage: number): boolean {
    const klass = queue.index < this.#queueClasses.length ? this.#queueClasses[queue.index] : -1;
    if (klass === undefined || klass < 0) return false;
    return clock
      ? timeIn(clock, klass) >= time
      : this.reach.reaches(klass, time, STAGE_OF_USAGE[usage] | COMMAND_ITSELF);
  }

  /** All that comes before a command with this first scope. */
  capture(firstScope: number): number[] {
    const stages = this.stages;
    const clock = this.reach.capture(firstScope);
    this.#chainOnly?.capture(firstScope).forEach((time, klass) => {
      if (time > clock[klass]) clock[klass] = time;
    });
    for (let at = 0; at < stages.length; at += 3) {
      if (stages[at] & firstScope) clock[stages[at + 1]] = stages[at + 2];
    }
    return clock;
  }

  /** Whether a point of this queue comes before the stage of a usage, from now on. */
  precedes({ klass, local, time, pass }: Point, usage: number): boolean {
    const { reach } = this;
    const stages = STAGE_OF_USAGE[usage] | COMMAND_ITSELF;
    if (local >= 0 && pass?.isOpen) return reach.reaches(local, time, stages);
    if (reach.reaches(klass, time, stages)) return true;
    if (local < 0 || !pass) return false;
    return pass.exits.some(
      ({ clock, point }) =>
        timeIn(clock, local) >= time && reach.reaches(point.klass, point.time, stages),
    );
  }

  /** The first half of a global barrier: `clock`, with the writes that it makes available. */
  makeAvailable(clock: Clock, srcUsages: number): Clock {
    const writes = srcUsages & this.#usedWrites;
    if (writes === 0) return clock;
    const copy = clock.slice();
    for (let rest = writes; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      const klass = this.availableClass[usage];
      while (copy.length <= klass) copy.push(0);
      copy[klass] = Math.max(copy[klass], timeIn(clock, this.stageClass[usage]));
    }
    return copy;
  }

  /** The second half. */
  makeVisible(clock: Clock, secondScope: number, dstUsages: number): void {
    const visible = this.#visible;
    // Usages mostly share one clock, so the last join usually serves the next.
    let before: Clock | undefined;
    let after = clock;
    for (let rest = dstUsages; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      if (visible[usage] !== before) after = laterOf(clock, (before = visible[usage]));
      visible[usage] = after;
    }
    this.reach.extend(clock, secondScope | STAGELESS);
  }

  /** The point of an availability operation that comes before `secondScope`. */
  addPoint(secondScope: number, time: number): Point {
    const klass = this.reach.classOf(secondScope);
    this.reach.extendClass(klass, time, secondScope | STAGELESS);
    return { klass, time, local: -1, pass: null };
  }

  /** The point of a transition that a set makes. Transitions happen in submission order. */
  addSetTransition(time: number): Point {
    const klass = this.reach.classOf(SET_TRANSITION_KEY);
    this.reach.extendClass(klass, time, STAGELESS);
    return { klass, time, local: -1, pass: null };
  }

  /** As `addPoint`, for one that is also visible to `dstUsages`. With `pass`, this is a subpass of it. */
  addShowingPoint(
    secondScope: number,
    dstUsages: number,
    time: number,
    pass: PassInstance | null,
  ): Point {
    const known = this.#showingClasses;
    let at = 0;
    while (at < known.length && (known[at] !== secondScope || known[at + 1] !== dstUsages)) at += 3;
    if (at === known.length) known.push(secondScope, dstUsages, this.reach.addClass());
    const klass = known[at + 2];
    this.makeVisible(withPoint(NO_CLOCK, klass, time), secondScope, dstUsages);
    return pass ? { klass: -1, time, local: klass, pass } : { klass, time, local: -1, pass };
  }

  /** Gives a point that stands for what came before `stages` in a subpass, as does `clock`. */
  addChainPoint(clock: Clock, stages: number, time: number): Point {
    const klass = this.reach.classOf(CHAIN_KEY + stages);
    const chainOnly = (this.#chainOnly ??= new Reach());
    while (chainOnly.classCount < this.reach.classCount) chainOnly.addClass();
    chainOnly.extend(clock, stages);
    chainOnly.extendClass(klass, time, stages);
    return { klass, time, local: -1, pass: null };
  }

  private addUsage(usage: number, isWrite: boolean): void {
    const stages = this.stages;
    const stage = STAGE_OF_USAGE[usage];
    let at = 0;
    while (at < stages.length && stages[at] !== stage) at += 3;
    if (at === stages.length) stages.push(stage, this.reach.addClass(), 0);
    this.stageAt[usage] = at;
    this.stageClass[usage] = stages[at + 1];
    if (!isWrite) return;
    this.availableClass[usage] = this.reach.addClass();
    this.#usedWrites |= 1 << usage;
  }
}
