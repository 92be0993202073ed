/**
 * Follows synchronization state through commands, in submission order.
 *
 * One machine serves three times. While a command buffer is recorded it starts from "unknown" and
 * refuses only what is wrong whatever came before. `executeCommands` walks a secondary's tape
 * through the primary's tracker. A submit walks each tape from the real state, where everything
 * is known. State is changed in place; a refusal rolls it back.
 */
import { refuseCall } from '../base/errors.js';
import { type Cell, Journal } from '../base/journal.js';
import { RangeMap } from '../base/range-map.js';
import type { BufferResource, ImageResource } from '../objects/kinds.js';
import { type Resource, WAIT_HINT } from '../objects/resource.js';
import type { Tape } from '../tape/tape.js';
import type { Batch } from './batch.js';
import type { Change, EventResource, EventTrack } from './event-track.js';
import { LocalTracks } from './local-tracks.js';
import type { Observer } from './observer.js';
import type { QueueState } from './queue-state.js';
import { Reach, timeIn } from './reach.js';

/** A rule that is judged while recording, again in `executeCommands`, and at each submit. */
export interface Step {
  run(tracker: Tracker): void;
}

export interface LaterRead {
  readonly buffer: BufferResource;
  readonly usages: number;
  readonly start: number;
  readonly end: number;
}

/** While recording: whatever the command buffer will find on entry. */
export const UNKNOWN_LAYOUT = -1;

let transactions = 0;

export class Tracker {
  readonly journal = new Journal();
  /** The current command: its tape, its number there (from 1), and the id of its `Call`. */
  tape: Tape;
  command = 0;
  callId = 0;
  /** Of all tapes walked so far. */
  commandCount = 0;
  time = 0;
  observer: Observer | null = null;
  /** While recording with automatic barriers: images will be brought to the layouts named. */
  placesBarriers = false;
  /** While those are planned: the sets that are taken to find their event unsignalled. */
  assumedSets: Set<Change> | null = null;
  /** Set by a walk that meets a set which could overtake a reset from before the tape. */
  needsDrain = false;
  /** At submit: the query pools that it writes to. */
  writtenPools: Set<Resource> | null = null;
  /** By command number: reads that the observer is to hear of when the walk gets there. */
  laterReads: Map<number, LaterRead[]> | null = null;
  /** Whether a change to an event may take the place of the last, of which nothing else knows. */
  overwrites: boolean;
  /** Both are null while recording. */
  readonly batch: Batch | null;
  readonly queue: QueueState | null;

  private readonly recorded: Tape;
  private readonly reachCell: Cell<Reach>;
  private readonly drainedCell: Cell<number>;
  private readonly tracks: LocalTracks;
  private readonly isRecording: boolean;
  private locals: Map<object, Cell<unknown>> | null = null;
  private transaction = 0;
  private savedTracks: EventTrack[] = [];

  /** `tape` is the one being recorded; a submit passes an empty one. Only a recording has `tracks`. */
  constructor(
    readonly family: number,
    tape: Tape,
    batch: Batch | null = null,
    tracks?: LocalTracks,
  ) {
    this.tracks = tracks ?? new LocalTracks(tape);
    this.overwrites = this.isRecording = tracks !== undefined;
    this.tape = this.recorded = tape;
    this.batch = batch;
    this.queue = batch?.queue ?? null;
    this.reachCell = this.queue?.reach ?? { value: new Reach() };
    this.drainedCell = this.queue?.drained ?? { value: 0 };
    this.time = batch?.start ?? 0;
  }

  get reach(): Reach {
    return this.reachCell.value;
  }

  /** The time up to which the library's own barriers have made all work finish. */
  get drained(): number {
    return this.drainedCell.value;
  }

  noteDrain(time = this.time): void {
    this.journal.set(this.drainedCell, Math.max(this.drained, time));
  }

  get origin(): string {
    return `by ${this.tape.name}, command ${this.command}`;
  }

  /** At submit, for automatic barriers on other queues. */
  noteWrite(resource: Resource): void {
    this.journal.set(resource.lastWriter, this.batch);
  }

  putOff(command: number, read: LaterRead): void {
    const reads = (this.laterReads ??= new Map<number, LaterRead[]>()).get(command);
    if (reads) reads.push(read);
    else this.laterReads.set(command, [read]);
  }

  trackOf(event: EventResource): EventTrack {
    return this.overwrites ? this.tracks.at(this.recorded.slotOf(event)) : this.keptTrackOf(event);
  }

  /** Of the event whose slot is at this position on the current tape. @inline */
  trackAt(at: number): EventTrack {
    return this.trackIn(this.tape.words[at]);
  }

  /** Of the event with this slot on the current tape. @inline */
  trackIn(slot: number): EventTrack {
    return this.overwrites
      ? this.tracks.at(slot)
      : this.keptTrackOf(this.tape.resources[slot] as EventResource);
  }

  layoutsOf(image: ImageResource): Cell<RangeMap<number>> {
    return this.stateOf(image.data.layouts, UNKNOWN_LAYOUTS);
  }

  /** `real` at submit; while recording, a stand-in that starts as `onEntry`. */
  stateOf<T>(real: Cell<T>, onEntry: T): Cell<T> {
    if (this.queue) return real;
    let cell = (this.locals ??= new Map()).get(real) as Cell<T> | undefined;
    if (!cell) this.locals.set(real, (cell = { value: onEntry }));
    return cell;
  }

  /** From here to `commit` or `rollback`, changes to events and chains can be undone too. */
  begin(): void {
    if (this.transaction !== 0) return;
    this.transaction = ++transactions;
    this.overwrites = false;
    this.tracks.noteOtherTapes();
    this.journal.set(this.reachCell, this.reach.copy());
  }

  commit(): void {
    if (this.transaction !== 0) this.endTransaction();
    this.journal.commit();
  }

  rollback(): void {
    for (const track of this.savedTracks) track.restore();
    this.closeTransaction();
    this.journal.rollback();
  }

  /** While recording: the slots from `count` on were taken back. */
  dropSlots(count: number): void {
    this.tracks.dropFrom(count);
  }

  /** At submit: the batch's semaphore waits continue the chains of this queue's earlier work. */
  acquire(): void {
    const { batch, queue } = this;
    if (!batch || !queue) return;
    for (const { after, secondScope } of batch.acquired) {
      const time = timeIn(after, queue.index);
      if (time <= queue.seen) continue;
      this.begin();
      this.reach.extend(this.reach.capture(0).fill(time), secondScope);
    }
  }

  private keptTrackOf(event: EventResource): EventTrack {
    const track = this.queue ? event.data.track : this.tracks.at(this.recorded.slotOf(event));
    if (track.savedFor !== this.transaction && this.transaction !== 0) this.save(event, track);
    return track;
  }

  private save(event: EventResource, track: EventTrack): void {
    if (track.queue !== this.queue) this.moveToQueue(event, track);
    track.save(this.transaction);
    this.savedTracks.push(track);
  }

  private moveToQueue(event: EventResource, track: EventTrack): void {
    const other = event.pendingQueue;
    if (other && other !== this.queue) {
      refuseCall(
        event.owner.capabilities.features.synchronization2
          ? 'VUID-vkQueueSubmit2-commandBuffer-03867'
          : 'VUID-vkQueueSubmit-pCommandBuffers-00065',
        `${event.name} is still in use on ${other.name}. ${WAIT_HINT}, or use an event for each queue.`,
      );
    }
    // All of its past has been seen complete, so none of this needs undoing.
    track.pending = track.waits = null;
    track.lastReset = 0;
    track.queue = this.queue;
  }

  private endTransaction(): void {
    if (this.queue) {
      for (const { state } of this.savedTracks) {
        state.detach();
        if (state.outcomes) for (const outcome of state.outcomes) outcome.detach();
      }
    }
    this.closeTransaction();
  }

  private closeTransaction(): void {
    this.savedTracks = [];
    this.transaction = 0;
    this.overwrites = this.isRecording;
  }
}

const UNKNOWN_LAYOUTS = RangeMap.of(UNKNOWN_LAYOUT);
