import type { Cell } from '../base/journal.js';
import type { Acquired, Batch } from './batch.js';
import { type Clock, NO_CLOCK, Reach } from './reach.js';

/**
 * What the checker knows of one queue. Time is a device-wide count of checked commands, and a
 * submission's serial is the time at its end.
 */
export class QueueState {
  submitted = 0;
  /**
   * The newest serial that the program has seen finish. Verdicts depend on this and never on how
   * far the device has really got.
   */
  seen = 0;
  readonly reach: Cell<Reach> = { value: new Reach() };
  /** Command labels that are open. */
  readonly labelDepth: Cell<number> = { value: 0 };
  /** Waits that the host knows have run, from an event it saw change. */
  executed: Clock = NO_CLOCK;
  /** By queue index: the newest serial that this queue has waited for. */
  after: Clock = NO_CLOCK;
  /** Submissions from the first that waits for a timeline value not yet promised. */
  held: Batch[] = [];
  /** What those turned out to wait for, until the next submission takes it into account. */
  lateAcquired: Acquired[] = [];

  constructor(
    /** Among all queues of the device. */
    readonly index: number,
    readonly family: number,
    readonly indexInFamily: number,
  ) {}

  get name(): string {
    return `queue ${this.indexInFamily} of family ${this.family}`;
  }

  isHeld(time: number): boolean {
    return this.held.length > 0 && time > this.held[0].start;
  }
}
