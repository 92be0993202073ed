/** One submission, and the semaphores that order it. */
import { Kind, type Resource } from '../objects/resource.js';
import type { QueueState } from './queue-state.js';
import { type Clock, laterOf, timeIn } from './reach.js';

export class SemaphoreState {
  /** Submitted signals that the program has not seen, by rising value. A binary one has at most one. */
  signals: { value: bigint; batch: Batch }[] = [];
  /** The highest value that it will reach with no more help from the program. */
  promised: bigint;
  /** The highest value that a held submission has waited for. */
  awaited = 0n;
  /** Of a binary one: the submission that unsignalled it last. */
  lastWaiter: Batch | null = null;

  constructor(
    readonly isTimeline: boolean,
    /** The highest value that the program knows it has reached. */
    public known: bigint,
  ) {
    this.promised = known;
  }

  /** Drops the timeline signals that the program has seen. */
  retire(): void {
    while (this.isTimeline && this.signals.length > 0 && this.signals[0].batch.isSeen) {
      this.known = this.signals[0].value;
      this.signals.shift();
    }
  }

  /** The submission whose end a wait for `value` implies, if it takes one and one is certain. */
  signallerOf(value: bigint): Batch | undefined {
    if (!this.isTimeline) return this.signals.at(0)?.batch;
    if (value <= this.known) return undefined;
    const signal = this.signals.at(this.indexFrom(value));
    return signal && (signal.value === value || !signal.batch.isHeld) ? signal.batch : undefined;
  }

  /** The position of the first signal of `value` or more. */
  indexFrom(value: bigint): number {
    return this.signals.findLastIndex((signal) => signal.value < value) + 1;
  }
}

export type SemaphoreResource = Resource<SemaphoreState>;
export const SEMAPHORE = new Kind<SemaphoreState>(
  'semaphore',
  'VUID-vkDestroySemaphore-semaphore-05149',
);

export interface SemaphoreOperation {
  readonly semaphore: SemaphoreResource;
  /** 0n for a binary semaphore. */
  readonly value: bigint;
  readonly stageLo: number;
  readonly stageHi: number;
  readonly secondScope: number;
}

/** Work on any queue, by queue index, that comes before some stages of this one. */
export interface Acquired {
  readonly after: Clock;
  readonly secondScope: number;
  /** Set if an earlier, held submission turned out to wait for it. */
  readonly isLate?: boolean;
}

/** One submit call. */
export class Batch {
  /** The time at its end; set once it has been checked. */
  serial = 0;
  isHeld = false;
  /** By queue index: the newest serial that finishes before it does. */
  after: Clock;
  acquired: readonly Acquired[];

  constructor(
    readonly queue: QueueState,
    readonly start: number,
    readonly waits: readonly SemaphoreOperation[],
    readonly signals: readonly SemaphoreOperation[],
  ) {
    this.after = queue.after;
    this.acquired = queue.lateAcquired;
  }

  get isSeen(): boolean {
    return this.serial <= this.queue.seen;
  }

  /** `after`, and itself. */
  get completion(): Clock {
    const own = new Array<number>(this.queue.index + 1).fill(0);
    own[this.queue.index] = this.serial;
    return laterOf(this.after, own);
  }

  comesAfter(other: Batch): boolean {
    return (
      other.queue === this.queue ||
      other.isSeen ||
      other.serial <= timeIn(this.after, other.queue.index)
    );
  }

  /** A wait that nothing has promised to end. */
  get unmetWait(): SemaphoreOperation | undefined {
    return this.waits.find(({ semaphore, value }) => value > semaphore.data.promised);
  }
}
