/**
 * Execution dependency chains, in a space that does not grow with the number of commands.
 *
 * A point in a queue's past is a (class, time) pair, and "reaches" the stages that must now come
 * after it. Points of one class start out alike, so an older one always reaches at least what a
 * newer one does. A class is therefore a short list of runs, "up to this time, these stages", and
 * a barrier updates runs instead of points.
 */

/** For each class, the latest time known to come before something. Missing entries are 0. */
export type Clock = readonly number[];

export const NO_CLOCK: Clock = [];

export function timeIn(clock: Clock, klass: number): number {
  return klass < clock.length ? clock[klass] : 0;
}

export function laterOf(a: Clock, b: Clock): Clock {
  if (a.length < b.length) return laterOf(b, a);
  if (b.every((time, klass) => time <= a[klass])) return a;
  return a.map((time, klass) => Math.max(time, timeIn(b, klass)));
}

const NO_KEY = -1;

/** It moves the runs itself, since `splice` costs more than all the rest. */
function extendRuns(runs: number[], time: number, secondScope: number): void {
  let next = 0;
  while (next < runs.length && runs[next] < time) next += 2;
  const reached = next < runs.length ? runs[next + 1] : 0;
  const stages = reached | secondScope;
  if (stages === reached) return;
  if (next === runs.length || runs[next] !== time) {
    runs.push(0, 0);
    for (let at = runs.length - 1; at >= next + 2; at--) runs[at] = runs[at - 2];
    runs[next] = time;
  }
  runs[next + 1] = stages;
  // Older runs gain the stages too, and merge into their successor once they match it.
  let length = 0;
  for (let run = 0; run < runs.length; run += 2) {
    const own = run < next ? runs[run + 1] | stages : runs[run + 1];
    if (length > 0 && runs[length - 1] === own) length -= 2;
    runs[length++] = runs[run];
    runs[length++] = own;
  }
  while (runs.length > length) runs.pop();
}

export class Reach {
  private keys: number[] = [];
  /** By class: time, stages, time, stages... oldest first, so with ever fewer stages. */
  private runs: number[][] = [];

  get isEmpty(): boolean {
    return this.keys.length === 0;
  }

  /** Classes are numbered in order of first use, and never renumbered. @inline */
  classOf(key: number): number {
    const keys = this.keys;
    for (let klass = 0; klass < keys.length; klass++) if (keys[klass] === key) return klass;
    return this.addClass(key);
  }

  get classCount(): number {
    return this.keys.length;
  }

  /** Left out, no key finds it. */
  addClass(key = NO_KEY): number {
    this.runs.push([]);
    return this.keys.push(key) - 1;
  }

  /** What comes before a command with this first scope. */
  capture(firstScope: number): number[] {
    return this.captureInto(new Array<number>(this.runs.length), firstScope);
  }

  /** @inline */
  captureInto(clock: number[], firstScope: number): number[] {
    const all = this.runs;
    for (let klass = 0; klass < all.length; klass++) {
      const runs = all[klass];
      let run = runs.length - 2;
      while (run >= 0 && (runs[run + 1] & firstScope) === 0) run -= 2;
      clock[klass] = run >= 0 ? runs[run] : 0;
    }
    for (let klass = all.length; klass < clock.length; klass++) clock[klass] = 0;
    return clock;
  }

  /** Puts all of `clock` before the stages of `secondScope`. @inline */
  extend(clock: Clock, secondScope: number): void {
    for (let klass = 0; klass < clock.length; klass++) {
      if (clock[klass] > 0) this.extendClass(klass, clock[klass], secondScope);
    }
  }

  /** @inline */
  extendClass(klass: number, time: number, secondScope: number): void {
    const runs = this.runs[klass];
    const newest = runs.length - 2;
    // Mostly the point only continues the newest run, or that already has all of these stages.
    if (newest >= 0 && time > runs[newest] && runs[newest + 1] === secondScope) runs[newest] = time;
    else if (newest < 0 || time > runs[newest] || (secondScope & ~runs[newest + 1]) !== 0)
      extendRuns(runs, time, secondScope);
  }

  /** Whether the point comes before any of `stages`. @inline */
  reaches(klass: number, time: number, stages: number): boolean {
    const runs = this.runs[klass];
    for (let run = 0; run < runs.length; run += 2) {
      if (runs[run] >= time) return (runs[run + 1] & stages) !== 0;
    }
    return false;
  }

  /** `classes` may be an earlier copy that has gained classes since. */
  copy(classes: Reach = this): Reach {
    const copy = new Reach();
    copy.keys = classes.keys.slice();
    copy.runs = this.runs.map((runs) => runs.slice());
    while (copy.runs.length < copy.keys.length) copy.runs.push([]);
    return copy;
  }
}
