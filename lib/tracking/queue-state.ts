/** What is known of one queue's submitted work. */
import type { Cell } from '../base/journal.js';
import { QueueClock } from '../objects/queue-clock.js';
import type { Acquired, Batch } from './batch.js';
import { type Clock, NO_CLOCK, Reach } from './reach.js';

/** What the checker knows of one queue. */
export class QueueState extends QueueClock {
  submitted = 0;
  readonly reach: Cell<Reach> = { value: new Reach() };
  /** See `Tracker.drained`. */
  readonly drained: Cell<number> = { value: 0 };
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

  isHeld(time: number): boolean {
    return this.held.length > 0 && time > this.held[0].start;
  }
}
