/** What a trace keeps: the marks of its newest submissions, as flat numbers. */

export const enum MarkKind {
  Begin,
  End,
  Instant,
  Set,
  Split,
  Wait,
  /** A run of action commands of one name. */
  Work,
}

/** Offsets into the numbers of one mark. */
export const enum MarkField {
  Kind = 0,
  /** For work, the count of commands. For a set and its waits, a number that pairs them. */
  Value = 1,
  /** Nanoseconds from the trace's first timestamp; NaN where none could be written. */
  Time = 2,
  Size = 3,
}

/** The marks of one submission. It refers to no object, so a trace keeps none alive. */
export interface Chunk {
  readonly queue: number;
  readonly names: readonly string[];
  readonly numbers: Float64Array;
}

export class TraceWindow {
  droppedCount = 0;
  /** Another queue's timestamps may come before the first that was read. */
  earliest = 0;
  readonly #chunks = new Set<Chunk>();
  readonly #maxMarks: number;
  readonly #period: number;
  #markCount = 0;
  #last: { ticks: bigint; time: number; hostTime: number } | null = null;

  constructor(maxMarks: number, timestampPeriod: number) {
    this.#maxMarks = maxMarks;
    this.#period = timestampPeriod;
  }

  /** Oldest first. */
  get chunks(): Iterable<Chunk> {
    return this.#chunks;
  }

  add(chunk: Chunk): void {
    this.#chunks.add(chunk);
    this.#markCount += chunk.names.length;
    for (const oldest of this.#chunks) {
      if (this.#markCount <= this.#maxMarks || oldest === chunk) return;
      this.#chunks.delete(oldest);
      this.#markCount -= oldest.names.length;
      this.droppedCount++;
    }
  }

  /**
   * A counter of 36 bits wraps about once a minute. Each reading is measured from the one before,
   * and `hostTime`, the nanoseconds at its submit, tells how many wraps an idle spell has hidden.
   */
  timeOf(ticks: bigint, validBits: number, hostTime: number): number {
    const last = (this.#last ??= { ticks, time: 0, hostTime });
    const step = Number(BigInt.asIntN(validBits, ticks - last.ticks)) * this.#period;
    const wrap = 2 ** validBits * this.#period;
    last.time += step + Math.max(0, Math.round((hostTime - last.hostTime - step) / wrap)) * wrap;
    last.ticks = ticks;
    last.hostTime = hostTime;
    this.earliest = Math.min(this.earliest, last.time);
    return last.time;
  }
}
