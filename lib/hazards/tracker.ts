/**
 * Finds data races, for `hazards: true`. Submissions are judged as they are submitted, since only
 * then is the order of their commands known. docs/hazards.md has the model.
 */
import { refuseCall } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import type { BufferResource } from '../objects/kinds.js';
import { type EventResource, Signal } from '../tracking/event-track.js';
import { racingChanges } from '../tracking/host-events.js';
import type { Observer } from '../tracking/observer.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, laterOf, NO_CLOCK } from '../tracking/reach.js';
import type { Tracker } from '../tracking/tracker.js';
import { Use } from '../vulkan/usages.js';
import { historyOf } from './accesses.js';
import type { Access, History, Segment } from './history.js';
import { firstUsage, Ordering } from './ordering.js';
import { type Logged, refuseHazard } from './report.js';
import { SubmissionObserver } from './submission.js';
import { isAvailable, isVisible, settle } from './visibility.js';

/** Beyond this, the oldest pending barriers can no longer be named in a message. */
const LONGEST_LOG = 100_000;

interface QueueHazards {
  readonly ordering: Cell<Ordering>;
  readonly log: Logged[];
  /** What the host knows has run, from events that it saw change. */
  hostClock: Clock;
}

/** Drops the older half at a time, so that a long log costs a submit nothing. */
function trim(log: Logged[], queue: QueueState): void {
  // Entries past the last serial are those of a refused submission.
  log.length = log.findLastIndex(({ time }) => time < queue.submitted) + 1;
  while (log.length > 0 && (log[log.length >> 1].time <= queue.seen || log.length > LONGEST_LOG))
    log.splice(0, (log.length >> 1) + 1);
}

export class HazardTracker {
  readonly #queues: readonly QueueState[];
  readonly #states: QueueHazards[];

  constructor(queues: readonly QueueState[]) {
    this.#queues = queues;
    this.#states = queues.map(() => ({
      ordering: { value: new Ordering() },
      log: [],
      hostClock: NO_CLOCK,
    }));
  }

  /** The observer for one submission. What it changes is undone with the tracker's journal. */
  follow(tracker: Tracker): Observer {
    const queue = tracker.queue as QueueState;
    const state = this.#states[queue.index];
    const ordering = state.ordering.value.copy();
    tracker.journal.set(state.ordering, ordering);
    trim(state.log, queue);
    for (const { after, secondScope } of tracker.batch?.acquired ?? []) {
      ordering.hasAcquired = true;
      after.forEach((time, index) => {
        if (time > 0)
          ordering.reach.extendClass(ordering.queueClass(this.#queues[index]), time, secondScope);
      });
    }
    return new SubmissionObserver(tracker, ordering, state.log);
  }

  hostSaw(queue: QueueState, scope: Clock): void {
    const state = this.#states[queue.index];
    state.hostClock = laterOf(state.hostClock, scope);
  }

  /** Host writes need no record: a submit makes them visible to all that follows. */
  hostAccess(buffer: BufferResource, isWrite: boolean, start: number, end: number): void {
    const history = historyOf(buffer);
    if (!history || !buffer.pendingQueue || start === end) return;
    const usage = firstUsage(isWrite ? Use.hostWrite : Use.hostRead);
    history.forEach(start, end, (segment) => {
      const earlier = this.#findRival(history, segment, isWrite, usage);
      if (earlier)
        refuseHazard(
          { resource: buffer, start: segment.start, end: segment.end, earlier, later: null, usage },
          [],
        );
    });
  }

  hostChangesEvent(event: EventResource, isSet: boolean): void {
    const rival = racingChanges(event.data.track).findLast(
      ({ signal }) => isSet || signal !== Signal.None,
    );
    if (!rival) return;
    refuseCall(
      'HAZARD_EVENT_RACE',
      `a race on ${event.name}, which a pending command ${rival.signal === Signal.None ? 'resets' : 'sets'} (${rival.origin}). ` +
        'Wait for that submission first, or for isSet() to show its change.',
    );
  }

  /** Work that a timeline value still holds back comes after whatever the host does now. */
  #mayBeRunning({ command: { queue }, time }: Access): boolean {
    return time > queue.seen && !queue.isHeld(time);
  }

  #findRival(
    history: History,
    segment: Segment,
    isWrite: boolean,
    usage: number,
  ): Access | undefined {
    let isShielded = false;
    for (let each = isWrite ? segment.reads : null; each !== null; each = each.next) {
      const read = each.access;
      const { ordering, hostClock } = this.#states[read.command.queue.index];
      if (this.#mayBeRunning(read) && !ordering.value.covers(hostClock, read.usage, read.time))
        return read;
      isShielded ||= !read.command.queue.isHeld(read.time);
    }
    const { write } = segment;
    if (!write || isShielded || !this.#mayBeRunning(write)) return undefined;
    const { ordering: cell, hostClock } = this.#states[write.command.queue.index];
    const settled = settle(cell.value, history, segment);
    return isAvailable(cell.value, write, settled.available, hostClock) &&
      isVisible(cell.value, settled, usage)
      ? undefined
      : write;
  }
}
