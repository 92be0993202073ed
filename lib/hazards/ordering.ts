/**
 * What is ordered before what on one queue, and what is visible to whom.
 *
 * Everything is a point of some class in one `Reach` (see reach.ts):
 * - the work of a stage up to a time, once a first scope has taken it in;
 * - the availability of all writes of one usage up to a time, by a global barrier;
 * - the availability made by one buffer or image barrier, classed by its second scope;
 * - all work of a queue up to a time, once a semaphore has been waited for.
 * A barrier captures a clock of the points before it, and extends that to its second scope.
 */
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, laterOf, NO_CLOCK, Reach, timeIn } from '../tracking/reach.js';
import { COMMAND_ITSELF, STAGELESS, stageSet } from '../vulkan/scopes.js';
import { USAGES } from '../vulkan/usages.js';

/** Layout transitions and event commands, which no stage or access mask names. */
export const STAGELESS_USAGE = USAGES.length;
export const STAGE_OF_USAGE = [...USAGES.map(({ stage }) => stageSet(stage)), STAGELESS];

/** The lowest usage in a mask. */
export function firstUsage(usages: number): number {
  return 31 - Math.clz32(usages & -usages);
}

/** Class keys. Scopes take the low 30 bits. */
const enum Key {
  Stage = 0x4000_0000,
  Available = -1,
  Queue = -100,
}

/** One barrier's availability operation. */
export interface Point {
  readonly klass: number;
  readonly time: number;
}

export class Ordering {
  reach = new Reach();
  /** By usage: what comes before some global barrier that makes writes visible to it. */
  visible: Clock[] = USAGES.map(() => NO_CLOCK);
  /** By usage: its stage's class, and the class of its availability; -1 before its first use. */
  stageClass = STAGE_OF_USAGE.map(() => -1);
  availableClass = STAGE_OF_USAGE.map(() => -1);
  /** The stages that have had work: scope bit, class, time of the last. */
  stages: number[] = [];
  usedWrites = 0;
  /** Whether a semaphore has ever been waited for. */
  hasAcquired = false;

  copy(): Ordering {
    return Object.assign(new Ordering(), {
      reach: this.reach.copy(),
      visible: [...this.visible],
      stageClass: [...this.stageClass],
      availableClass: [...this.availableClass],
      stages: [...this.stages],
      usedWrites: this.usedWrites,
      hasAcquired: this.hasAcquired,
    });
  }

  noteWork(usage: number, time: number, isWrite: boolean): void {
    const { stages } = this;
    const stage = STAGE_OF_USAGE[usage];
    if (this.stageClass[usage] < 0) {
      this.stageClass[usage] = this.reach.classOf(Key.Stage | stage);
      if (isWrite) this.availableClass[usage] = this.reach.classOf(Key.Available - usage);
      if (isWrite) this.usedWrites |= 1 << usage;
    }
    let at = 0;
    while (at < stages.length && stages[at] !== stage) at += 3;
    if (at === stages.length) stages.push(stage, this.stageClass[usage], time);
    else stages[at + 2] = time;
  }

  queueClass(queue: QueueState): number {
    return this.reach.classOf(Key.Queue - queue.index);
  }

  /** All that comes before a command with this first scope. */
  capture(firstScope: number): number[] {
    const { stages } = this;
    const clock = this.reach.capture(firstScope);
    for (let at = 0; at < stages.length; at += 3) {
      if (stages[at] & firstScope) clock[stages[at + 1]] = stages[at + 2];
    }
    return clock;
  }

  /** Whether work of this queue is in a clock. */
  covers(clock: Clock, usage: number, time: number): boolean {
    const klass = this.stageClass[usage];
    return klass >= 0 && timeIn(clock, klass) >= time;
  }

  /** Whether work of this queue comes before the stage of a usage, from now on. */
  precedes(usage: number, time: number, later: number): boolean {
    return this.reach.reaches(this.stageClass[usage], time, STAGE_OF_USAGE[later] | COMMAND_ITSELF);
  }

  /** A global barrier's memory dependency. Gives `clock` with what it makes available. */
  makeVisible(clock: Clock, srcUsages: number, dstUsages: number): Clock {
    let result = clock;
    const writes = srcUsages & this.usedWrites;
    if (writes !== 0) {
      const copy = [...clock];
      for (let rest = writes; rest !== 0; rest &= rest - 1) {
        const usage = firstUsage(rest);
        const klass = this.availableClass[usage];
        while (copy.length <= klass) copy.push(0);
        copy[klass] = Math.max(copy[klass], timeIn(clock, this.stageClass[usage]));
      }
      result = copy;
    }
    const { visible } = this;
    // Usages mostly share one clock, so the last join usually serves the next.
    let before: Clock | undefined;
    let after = result;
    for (let rest = dstUsages; rest !== 0; rest &= rest - 1) {
      const usage = firstUsage(rest);
      if (visible[usage] !== before) after = laterOf(result, (before = visible[usage]));
      visible[usage] = after;
    }
    return result;
  }

  /** The point of an availability operation that comes before `secondScope`. */
  addPoint(secondScope: number, time: number): Point {
    const klass = this.reach.classOf(secondScope);
    this.reach.extendClass(klass, time, secondScope | STAGELESS);
    return { klass, time };
  }
}
