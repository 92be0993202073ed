/** An immutable value for every number from 0 up, stored as runs. */
export class RangeMap<T> {
  private constructor(
    /** Where each run ends; the last is Infinity. */
    private readonly ends: readonly number[],
    private readonly values: readonly T[],
  ) {}

  static of<T>(value: T): RangeMap<T> {
    return new RangeMap([Infinity], [value]);
  }

  /** The first position in [start, end) whose value passes `test`, or -1. */
  find(start: number, end: number, test: (value: T) => boolean): number {
    for (let run = this.#runAt(start), at = start; at < end; at = this.ends[run++]) {
      if (test(this.values[run])) return at;
    }
    return -1;
  }

  at(position: number): T {
    return this.values[this.#runAt(position)];
  }

  isAll(start: number, end: number, value: T): boolean {
    const run = this.#runAt(start);
    return start >= end || (this.values[run] === value && this.ends[run] >= end);
  }

  with(start: number, end: number, value: T): RangeMap<T> {
    if (this.isAll(start, end, value)) return this;
    const first = this.#runAt(start);
    if (
      this.ends[first] === end &&
      (first > 0 ? this.ends[first - 1] : 0) === start &&
      this.values[first + 1] !== value &&
      (first === 0 || this.values[first - 1] !== value)
    ) {
      return new RangeMap(this.ends, this.values.with(first, value));
    }
    const ends = this.ends.slice(0, first);
    const values = this.values.slice(0, first);
    const push = (runEnd: number, runValue: T): void => {
      if (runEnd <= (ends.at(-1) ?? 0)) return;
      if (values.length === 0 || values.at(-1) !== runValue) values.push(runValue);
      ends[values.length - 1] = runEnd;
    };
    push(start, this.values[first]);
    push(end, value);
    for (let run = first; run < this.ends.length; run++) push(this.ends[run], this.values[run]);
    return new RangeMap(ends, values);
  }

  #runAt(position: number): number {
    let low = 0;
    for (let high = this.ends.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.ends[middle] > position) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
