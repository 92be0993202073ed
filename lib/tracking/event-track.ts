/** The state of one event, and the sets, waits and resets that led to it. */
import { Kind, type Resource } from '../objects/resource.js';
import { detachDependency } from '../tape/dependencies.js';
import { Dep } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import type { QueueState } from './queue-state.js';
import { type Clock, NO_CLOCK } from './reach.js';

export const enum Signal {
  None,
  Host,
  Legacy,
  Synchronization2,
  /** While recording: whatever the command buffer will find on entry. */
  Unknown,
  /** The host changed the event while a pending command could too. */
  Raced,
}

/** A set or a reset, by the host or by a command. */
export class Change {
  /** The event's state afterwards: this, unless it was a set that did nothing. */
  result: Change = this;
  /** While recording, false for a set that does nothing if the event is signalled on entry. */
  isCertain = true;
  /** The waits that come before it. */
  before: Clock = NO_CLOCK;
  /** The same for the hazard tracker's points. */
  scope: Clock = NO_CLOCK;
  /** For a race: the ways it can have ended. */
  outcomes: readonly Change[] | null = null;

  constructor(
    public signal: Signal,
    /** The commands that it is among; null for the host. */
    public tape: Tape | null = null,
    /** Negative for a set that is only inferred from the wait with this number. */
    public command = 0,
    /** The stage mask of a legacy set, or the position of a dependency on `tape`. */
    public operand = 0,
    readonly queue: QueueState | null = null,
    readonly time = 0,
  ) {}

  /** `by "frame 3", command 12` */
  get origin(): string {
    if (!this.tape) return 'by the host';
    const how = this.command < 0 ? 'going by the wait in' : 'by';
    return `${how} ${this.tape.name}, command ${Math.abs(this.command)}`;
  }

  /**
   * The position of its dependency, if it is a `setEvent2` on `tape` with no flags. Else 0.
   * @inline
   */
  plainDependencyOn(tape: Tape): number {
    const isSet2 =
      this.signal === Signal.Synchronization2 && this.tape === tape && this.command > 0;
    return isSet2 && tape.words[this.operand + Dep.Flags] === 0 ? this.operand : 0;
  }

  /** Makes it independent of its command buffer, which may be recorded again. */
  detach(): void {
    if (this.signal !== Signal.Synchronization2 || !this.tape || this.operand === 0) return;
    this.tape = detachDependency(this.tape, this.operand);
    this.operand = 0;
  }
}

export const NEVER_SET = new Change(Signal.None);
export const RESET_BY_HOST = new Change(Signal.None);
export const SET_BY_HOST = new Change(Signal.Host);
export const ON_ENTRY = new Change(Signal.Unknown);

/** The latest wait of one class (see reach.ts): ordering it orders the earlier ones too. */
export class Wait {
  constructor(
    public klass: number,
    public time: number,
    public isLegacy: boolean,
    readonly tape: Tape,
    public command: number,
    readonly next: Wait | null,
  ) {}
}

/** More pending changes than this are forgotten, and with them what `isSet()` could prove. */
const MOST_PENDING_CHANGES = 256;

/** One event's state, on a queue or within a recording. */
export class EventTrack {
  waits: Wait | null = null;
  /** The time of the last command that resets it, or 0. */
  lastReset = 0;
  /** While recording: the number of its last set's prepared dependency, and where that lies on the tape. */
  prepared = 0;
  preparedAt = 0;
  /** See `LocalTracks`. */
  recording = 0;
  /** The queue that used it last. */
  queue: QueueState | null = null;
  /** Changes by submitted commands that the program has not seen happen, oldest first. */
  pending: Change[] | null = null;
  /** The state before those; null if the host has interfered since. */
  beforePending: Change | null = null;

  /** The transaction that the fields below were saved for. */
  savedFor = 0;
  private savedState: Change = NEVER_SET;
  private savedWaits: Wait | null = null;
  private savedPending = 0;
  private savedReset = 0;

  constructor(
    public state: Change /** While recording: what it writes over again and again, unless its past must be kept. */,
    readonly spareChange: Change | null = null,
    readonly spareWait: Wait | null = null,
  ) {}

  /** Drops the changes that finished with work that the program has seen. */
  retire(): void {
    const { pending } = this;
    const seen = this.queue?.seen ?? 0;
    if (pending === null || pending.length === 0) return;
    if (pending[pending.length - 1].time <= seen) this.pending = null;
    else this.forget(pending.findIndex((change) => change.time > seen));
  }

  forget(count: number): void {
    const last = this.pending?.splice(0, count).at(-1);
    if (last && this.beforePending) this.beforePending = last.result;
  }

  addPending(change: Change): void {
    if (this.pending === null || this.pending.length === 0) {
      this.beforePending = this.state;
      this.pending = [change];
    } else {
      this.pending.push(change);
    }
  }

  save(transaction: number): void {
    this.retire();
    if (this.pending && this.pending.length > MOST_PENDING_CHANGES) {
      this.forget(this.pending.length - MOST_PENDING_CHANGES / 2);
      this.beforePending = null;
    }
    this.savedFor = transaction;
    this.savedState = this.state;
    this.savedWaits = this.waits;
    this.savedReset = this.lastReset;
    this.savedPending = this.pending?.length ?? 0;
  }

  restore(): void {
    this.state = this.savedState;
    this.waits = this.savedWaits;
    this.lastReset = this.savedReset;
    if (this.pending) this.pending.length = this.savedPending;
  }
}

export interface EventData {
  readonly deviceOnly: boolean;
  /** Owned by a split barrier. */
  readonly pooled: boolean;
  readonly track: EventTrack;
}

export type EventResource = Resource<EventData>;
export const EVENT = new Kind<EventData>('event', 'VUID-vkDestroyEvent-event-01145');
