/**
 * The life of a split barrier and of its pooled event.
 *
 * The event is on loan while any recording of either half can still be submitted, or while a
 * submitted begin awaits its end. It is lent again only once its work has been seen to finish, and
 * so has had its last wait and its reset.
 */
import { refuseCall } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import { quote } from '../base/text.js';
import type { Context } from '../driver/context.js';
import { Opaque } from '../objects/opaque.js';
import type { Lowering } from '../rules/lowering.js';
import type { Tape } from '../tape/tape.js';
import { type EventResource, Signal } from '../tracking/event-track.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Step, Tracker } from '../tracking/tracker.js';
import { newEvent } from './event.js';

/** Open on a queue, or within the current recording; closed; or whatever came before. */
type Phase = QueueState | 'open' | 'closed' | 'unknown';

const MOST_SPARE_EVENTS = 1024;
/** Submitted barriers whose end is recorded nowhere; more than this is a leak. */
const MOST_UNENDED = 4096;

export class Split {
  readonly phase: Cell<Phase> = { value: 'closed' };
  hasBeginRecording = true;
  /** The name of the command buffer whose current recording ends it. */
  endedBy: string | null = null;
  wasEverEnded = false;
  isReleased = false;

  constructor(
    readonly pool: SplitBarriers,
    readonly dependency: Tape,
    readonly lowering: Lowering,
    readonly event: EventResource | null,
    readonly family: number,
    readonly label: string,
    readonly origin: string,
  ) {}

  get name(): string {
    return `the barrier ${this.label && `${quote(this.label)} `}begun ${this.origin}`;
  }

  get isOpen(): boolean {
    return this.phase.value !== 'closed';
  }

  readonly beginStep: Step = {
    run: (tracker: Tracker): void => {
      const phase = tracker.stateOf(this.phase, 'unknown');
      if (phase.value !== 'closed' && phase.value !== 'unknown') {
        refuseCall(
          'SPLIT_BARRIER_NOT_ENDED',
          `${this.name} is begun again, but was never ended. Submit its endBarrier in between.`,
        );
      }
      tracker.journal.set(phase, tracker.queue ?? 'open');
      if (!tracker.queue) return;
      tracker.journal.onCommit(this.#update.bind(this));
    },
  };

  readonly endStep: Step = {
    run: (tracker: Tracker): void => {
      const phase = tracker.stateOf(this.phase, 'unknown');
      if (phase.value === 'closed') {
        refuseCall(
          'SPLIT_BARRIER_NOT_BEGUN',
          `${this.name} is not open here. Submit its beginBarrier before each endBarrier.`,
        );
      }
      if (typeof phase.value === 'object' && phase.value !== tracker.queue) {
        refuseCall(
          'SPLIT_BARRIER_WRONG_QUEUE',
          `${this.name} is open on ${phase.value.name}. End it there, and order queues with a semaphore.`,
        );
      }
      tracker.journal.set(phase, 'closed');
      if (tracker.queue) tracker.journal.onCommit(this.#update.bind(this));
    },
  };

  noteEnd(commandBuffer: string): void {
    this.endedBy = commandBuffer;
    this.wasEverEnded = true;
    this.#update();
  }

  dropBegin(): void {
    this.hasBeginRecording = false;
    this.#update();
  }

  dropEnd(): void {
    this.endedBy = null;
    this.#update();
  }

  abandon(): void {
    this.phase.value = 'closed';
    this.#update();
  }

  #update(): void {
    if (this.isOpen && this.endedBy === null) this.pool.unended.add(this);
    else this.pool.unended.delete(this);
    if (this.isOpen || this.hasBeginRecording || this.endedBy !== null || this.isReleased) return;
    this.isReleased = true;
    if (this.event) this.pool.giveBack(this.event);
  }
}

/** Gives up barriers that nothing ends, which frees their events, and reports the first. */
export function refuseUnended(splits: readonly Split[]): void {
  if (splits.length === 0) return;
  for (const split of splits) split.abandon();
  const others = splits.length > 1 ? ` (and ${splits.length - 1} more)` : '';
  refuseCall(
    'SPLIT_BARRIER_NOT_ENDED',
    `${splits[0].name}${others} was submitted and never ended, so it has ordered nothing. It is now given up. Call endBarrier for every beginBarrier.`,
  );
}

/** The split barriers of one device. */
export class SplitBarriers {
  readonly unended = new Set<Split>();
  readonly #context: Context;
  readonly #spare: EventResource[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  takeEvent(): EventResource {
    if (this.unended.size > MOST_UNENDED)
      refuseUnended([...this.unended].filter((split) => !split.hasBeginRecording));
    const context = this.#context;
    // Oldest first: one comes back when its work is complete, which the program may not have seen.
    const spare = this.#spare.at(0)?.pendingQueue ? undefined : this.#spare.shift();
    return (
      spare ??
      newEvent(context, context.capabilities.features.synchronization2, true, 'split barrier')
    );
  }

  giveBack(event: EventResource): void {
    const isClean = event.data.track.state.signal === Signal.None;
    if (!isClean || this.#spare.length >= MOST_SPARE_EVENTS) this.#context.destroyLater(event);
    else if (event.pendingQueue) this.#spare.push(event);
    else this.#spare.unshift(event);
  }

  reportUnended(): void {
    refuseUnended([...this.unended]);
  }
}

/** The inside of a `SplitBarrier`, or undefined for any other value. */
export let splitOf: (value: unknown) => Split | undefined;

/** The first half of a barrier, from `cmd.beginBarrier`, for `cmd.endBarrier`. */
export class SplitBarrier extends Opaque {
  readonly #split: Split;

  static {
    splitOf = (value) =>
      typeof value === 'object' && value !== null && #split in value ? value.#split : undefined;
  }

  /** @internal */
  constructor(split: Split) {
    super();
    this.#split = split;
  }

  /** As `beginBarrier` was given it. */
  get label(): string {
    return this.#split.label;
  }

  /** The commands that it became. */
  get lowering(): Lowering {
    return this.#split.lowering;
  }
}
