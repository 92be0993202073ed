/**
 * Reads of a resource that no pending command writes. They race with nothing so far, and most are
 * seen to finish before anything writes, so they are only listed.
 */
import type { Access } from './access.js';

/** Those of one submission. */
class Run {
  readonly accesses: Access[] = [];
  /** Start, end, start, end... */
  readonly ranges: number[] = [];
  start = Infinity;
  end = 0;

  get isSeen(): boolean {
    const { time, command } = this.accesses[this.accesses.length - 1];
    return time <= command.queue.seen;
  }
}

/** Beyond this many pending submissions, a list would cost each new one more than it saves. */
const MOST_RUNS = 8;

export class ReadsAside {
  #runs: Run[];
  #own: Run | null = null;

  constructor(earlier: ReadsAside | undefined) {
    this.#runs = earlier ? earlier.#runs.filter((run) => !run.isSeen) : [];
  }

  get isEmpty(): boolean {
    return this.#runs.length === 0;
  }

  get isLong(): boolean {
    return this.#runs.length > MOST_RUNS;
  }

  add(start: number, end: number, access: Access): void {
    let run = this.#own;
    if (run === null) this.#runs.push((run = this.#own = new Run()));
    run.accesses.push(access);
    run.ranges.push(start, end);
    if (start < run.start) run.start = start;
    if (end > run.end) run.end = end;
  }

  mayTouch(start: number, end: number): boolean {
    return this.#runs.some((run) => run.start < end && start < run.end && !run.isSeen);
  }

  /** Hands all over, oldest first. */
  drain(take: (start: number, end: number, access: Access) => void): void {
    for (const { accesses, ranges } of this.#runs) {
      for (let i = 0; i < accesses.length; i++) take(ranges[2 * i], ranges[2 * i + 1], accesses[i]);
    }
    this.#runs = [];
    this.#own = null;
  }
}
