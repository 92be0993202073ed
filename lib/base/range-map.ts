/** A run, which lasts until the next one starts, in a treap ordered by `start`. */
class Run<T> {
  constructor(
    readonly start: number,
    readonly value: T,
    readonly priority: number,
    readonly left: Run<T> | null,
    readonly right: Run<T> | null,
  ) {}

  between(left: Run<T> | null, right: Run<T> | null): Run<T> {
    return left === this.left && right === this.right
      ? this
      : new Run(this.start, this.value, this.priority, left, right);
  }
}

function newRun<T>(start: number, value: T): Run<T> {
  return new Run(start, value, (Math.random() * 2 ** 30) | 0, null, null);
}

function startingBefore<T>(run: Run<T> | null, position: number): Run<T> | null {
  if (run === null) return null;
  return run.start < position
    ? run.between(run.left, startingBefore(run.right, position))
    : startingBefore(run.left, position);
}

function startingAfter<T>(run: Run<T> | null, position: number): Run<T> | null {
  if (run === null) return null;
  return run.start > position
    ? run.between(startingAfter(run.left, position), run.right)
    : startingAfter(run.right, position);
}

/** With another value for the run that starts just there; null if none does. */
function replacing<T>(run: Run<T> | null, start: number, value: T): Run<T> | null {
  if (run === null) return null;
  const { left, right } = run;
  if (run.start === start) return new Run(start, value, run.priority, left, right);
  const changed = replacing(run.start > start ? left : right, start, value);
  return changed && (run.start > start ? run.between(changed, right) : run.between(left, changed));
}

function join<T>(low: Run<T> | null, high: Run<T> | null): Run<T> | null {
  if (low === null || high === null) return low ?? high;
  return low.priority > high.priority
    ? low.between(low.left, join(low.right, high))
    : high.between(join(low, high.left), high.right);
}

/**
 * An immutable value for every number from 0 up, stored as runs. A change shares all but one path
 * with the map before it, so that scattered changes, and keeping each to undo it, stay cheap.
 */
export class RangeMap<T> {
  private constructor(private readonly root: Run<T> | null) {}

  static of<T>(value: T): RangeMap<T> {
    return new RangeMap(newRun(0, value));
  }

  /** The first position in [start, end) whose value passes `test`, or -1. */
  find(start: number, end: number, test: (value: T) => boolean): number {
    for (let at = start; at < end; at = this.#endOfRunAt(at)) {
      if (test(this.at(at))) return at;
    }
    return -1;
  }

  /** The runs that [start, end) consists of. */
  *runs(start: number, end: number): Generator<[start: number, end: number, value: T]> {
    for (let at = start, next; at < end; at = next) {
      next = Math.min(this.#endOfRunAt(at), end);
      yield [at, next, this.at(at)];
    }
  }

  at(position: number): T {
    let value: T | undefined;
    for (let run = this.root; run !== null; run = run.start <= position ? run.right : run.left) {
      if (run.start <= position) value = run.value;
    }
    return value as T;
  }

  isAll(start: number, end: number, value: T): boolean {
    let found: T | undefined;
    for (let run = this.root; run !== null;) {
      if (run.start >= end) {
        run = run.left;
      } else if (run.start <= start) {
        found = run.value;
        run = run.right;
      } else {
        return false;
      }
    }
    return found === value || start >= end;
  }

  with(start: number, end: number, value: T): RangeMap<T> {
    if (this.isAll(start, end, value)) return this;
    const next = this.at(end);
    const continues = start > 0 && this.at(start - 1) === value;
    const replaced =
      continues || next === value || this.#endOfRunAt(start) !== end
        ? null
        : replacing(this.root, start, value);
    if (replaced !== null) return new RangeMap(replaced);
    let runs = startingBefore(this.root, start);
    if (!continues) runs = join(runs, newRun(start, value));
    if (next !== value) runs = join(runs, newRun(end, next));
    return new RangeMap(join(runs, startingAfter(this.root, end)));
  }

  #endOfRunAt(position: number): number {
    let end = Infinity;
    for (let run = this.root; run !== null; run = run.start <= position ? run.right : run.left) {
      if (run.start > position) end = run.start;
    }
    return end;
  }
}
