/**
 * Settles, at a submit, what recordings with automatic barriers need on entry. The barriers go into
 * a command buffer of the library's own, right before each.
 */
import { refuseCall } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { LibraryCommands } from '../driver/library-commands.js';
import { IMAGE } from '../objects/kinds.js';
import type { QueueClock } from '../objects/queue-clock.js';
import { type Resource, WAIT_HINT } from '../objects/resource.js';
import { masksBetween, writePipelineBarrier } from '../placement/barriers.js';
import { EntryBarriers } from '../placement/entry-barriers.js';
import type { Entry, Footprint } from '../placement/entry.js';
import { ANY_STAGE } from '../placement/needs.js';
import type { Recording } from '../recording/recording.js';
import { Calls } from '../tape/calls.js';
import { Tape } from '../tape/tape.js';
import type { Batch } from '../tracking/batch.js';
import { Signal } from '../tracking/event-track.js';
import { timeIn } from '../tracking/reach.js';
import type { Tracker } from '../tracking/tracker.js';
import { walkTape } from '../tracking/walk.js';

/** What may still be going on with a resource, on the queue that used it last. */
interface Wake {
  /** The usages of that work. */
  readonly usages: number;
  /** The usages that see its last change; all of them if none is pending. */
  readonly shownTo: number;
}

const CALM: Wake = { usages: 0, shownTo: ~0 };
const UNKNOWN: Wake = { usages: ANY_STAGE, shownTo: 0 };

/** Each holds for as long as the submission with that serial is the last to use its resource. */
const wakes = new WeakMap<Resource, { serial: number; wake: Wake }>();

export class Entries {
  readonly #context: Context;
  readonly #tracker: Tracker;
  readonly #batch: Batch;
  /** After the command buffers of this submission so far. */
  readonly #wakes = new Map<Resource, Wake>();
  readonly #recorded: number[] = [];

  constructor(context: Context, tracker: Tracker) {
    this.#context = context;
    this.#tracker = tracker;
    this.#batch = tracker.batch as Batch;
  }

  /** To be called for each command buffer in turn. Gives the id of one to go before it, or 0. */
  settle(recording: Recording): number {
    const { entry } = recording.automatic;
    const id = entry ? this.#enter(recording, entry) : 0;
    if (!entry?.isComplete)
      for (const resource of recording.tape.resources) this.#wakes.set(resource, UNKNOWN);
    return id;
  }

  markSubmitted({ queue, serial }: Batch): void {
    for (const [resource, wake] of this.#wakes)
      if (wake !== UNKNOWN) wakes.set(resource, { serial, wake });
    if (this.#recorded.length > 0)
      this.#context.progress.afterwards(queue, serial, this.destroy.bind(this));
  }

  destroy(): void {
    for (const id of this.#recorded) this.#context.native.destroyObject(id);
  }

  #enter(recording: Recording, { footprints, events }: Entry): number {
    const tracker = this.#tracker;
    const { name } = recording.tape;
    tracker.begin();
    for (const event of events) {
      if (tracker.trackOf(event).state.signal === Signal.None) continue;
      refuseCall(
        'BARRIER_CANNOT_BE_PLACED',
        `the automatic barriers of ${name} count on its set of ${event.name}, which is still signalled, so that the set would do nothing. Reset it after its wait.`,
      );
    }
    const barriers = new EntryBarriers();
    for (const [resource, footprint] of footprints) this.#add(barriers, resource, footprint, name);
    const { all } = barriers;
    if (all.length === 0) return 0;

    const tape = new Tape();
    tape.name = `the barriers on entry to ${name}`;
    writePipelineBarrier({ tape, owner: recording.owner, family: recording.family }, all, (dep) => {
      tape.markCall(dep - 1, Calls.pipelineBarrier2.id);
    });
    tape.close();
    walkTape(tracker, tape);
    const id = this.#context.service(LibraryCommands).record(tracker.family, tape);
    this.#recorded.push(id);
    return id;
  }

  #add(barriers: EntryBarriers, resource: Resource, footprint: Footprint, name: string): void {
    const wake = this.#wakes.get(resource) ?? this.#wakeOf(resource);
    const { first, all, layouts } = footprint;
    const masks = () => masksBetween(wake.usages, first);
    let moves = false;
    if (resource.is(IMAGE)) {
      for (const each of layouts)
        moves = barriers.addLayout(resource, resource.data.layouts.value, each, masks) || moves;
    }
    const changes = footprint.changes || moves;
    this.#checkOtherQueues(resource, changes, name);
    const waits = wake.usages !== 0 && (changes || (first & ~wake.shownTo) !== 0);
    if (waits) barriers.addGlobal(masks());
    // What follows can chain with this barrier through the stages of the recording's own work.
    const usages = changes ? all || ANY_STAGE : wake.usages | all;
    const shownTo = footprint.changes ? 0 : moves ? first : wake.shownTo | (waits ? first : 0);
    this.#wakes.set(resource, { usages, shownTo });
  }

  #wakeOf(resource: Resource): Wake {
    if (!resource.pendingQueue) return CALM;
    const { queue } = this.#batch;
    if (this.#otherUses(resource).length > 0) return UNKNOWN;
    const known = wakes.get(resource);
    return known?.serial === resource.lastSerial && resource.lastQueue === queue
      ? known.wake
      : UNKNOWN;
  }

  #otherUses(resource: Resource): [QueueClock, number][] {
    const { queue } = this.#batch;
    if (resource.earlierUses === null && (resource.lastQueue ?? queue) === queue) return [];
    return resource.uses().filter(([other, serial]) => other !== queue && serial > other.seen);
  }

  /** No barrier orders two queues. What a held submission follows is not known yet. */
  #checkOtherQueues(resource: Resource, changes: boolean, name: string): void {
    const { after, isHeld } = this.#batch;
    const writer = resource.lastWriter.value as Batch | null;
    for (const [other, used] of isHeld ? [] : this.#otherUses(resource)) {
      const serial = changes ? used : writer?.queue === other ? writer.serial : 0;
      if (serial <= Math.max(other.seen, timeIn(after, other.index))) continue;
      if (this.#context.schedule.queues[other.index].isHeld(serial)) continue;
      refuseCall(
        'BARRIER_CANNOT_BE_PLACED',
        `${name} ${changes ? 'changes' : 'reads'} ${resource.name}, which ${other.name} may still be ${changes ? 'using' : 'writing'}, and no barrier orders two queues.\n` +
          `  Signal a semaphore there and wait for it here. Or: ${WAIT_HINT}.`,
      );
    }
  }
}
