/**
 * Finds data races, for the `hazards` option. Submissions are judged as they are submitted, since
 * only then is the order of their commands known. docs/hazards.md has the model.
 */
import { refuseCall } from '../base/errors.js';
import { type Cell, Journal } from '../base/journal.js';
import type { BufferResource } from '../objects/kinds.js';
import { Tape } from '../tape/tape.js';
import type { Acquired, Batch } from '../tracking/batch.js';
import { type EventResource, Signal } from '../tracking/event-track.js';
import { racingChanges } from '../tracking/host-events.js';
import type { Observer } from '../tracking/observer.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Clock, laterOf, NO_CLOCK } from '../tracking/reach.js';
import type { Tracker } from '../tracking/tracker.js';
import { Use } from '../vulkan/usages.js';
import type { Cursor } from './access-maker.js';
import { Access, firstUsage, holds, Role } from './access.js';
import { Follower } from './follower.js';
import { HeldWork } from './held.js';
import { History, newForkId, type Segment } from './history.js';
import type { Logged } from './nearest-miss.js';
import { Ordering } from './ordering.js';
import { QueueVenue, type StandIns } from './queue-venue.js';
import { type HazardHandler, Races } from './races.js';
import { ReadLogs } from './read-log.js';
import { isShielded, takeInReads } from './recorded.js';
import { foreseeReleases, type Signalled } from './releases.js';
import { describeResource, refuseHostHazard } from './report.js';
import { isAvailable, isVisible, settle } from './visibility.js';

/** Beyond this, the oldest pending barriers can no longer be named in a message. */
const LONGEST_LOG = 100_000;
const NO_TAPE = new Tape();

interface QueueHazards {
  readonly ordering: Cell<Ordering>;
  readonly log: Logged[];
  readonly readLogs: ReadLogs;
  /** What the host knows has run, from events that it saw change. */
  hostClock: Clock;
  /** Only of use while the queue has held submissions. */
  standIns: StandIns | null;
}

/** Drops the older half at a time, so that a long log costs a submit nothing. */
function trim(log: Logged[], queue: QueueState): void {
  // Entries past the last serial are those of a refused submission.
  log.length = log.findLastIndex(({ time }) => time < queue.submitted) + 1;
  while (log.length > 0 && (log[log.length >> 1].time <= queue.seen || log.length > LONGEST_LOG))
    log.splice(0, (log.length >> 1) + 1);
}

function continued(
  cell: Cell<Ordering>,
  journal: Journal,
  acquired: readonly Acquired[],
): Ordering {
  const ordering = cell.value.copy();
  journal.set(cell, ordering);
  for (const { after, secondScope, isLate } of acquired) {
    // A held submission's waits have been taken in where they stand.
    if (isLate) continue;
    after.forEach((time, index) => {
      if (time > 0) ordering.acquire(index, time, secondScope);
    });
  }
  return ordering;
}

export class HazardTracker {
  readonly #queues: readonly QueueState[];
  readonly #handler: HazardHandler | null;
  readonly #states: QueueHazards[];
  readonly #held = new WeakMap<Batch, HeldWork>();

  constructor(queues: readonly QueueState[], handler: HazardHandler | null) {
    this.#queues = queues;
    this.#handler = handler;
    this.#states = queues.map(() => ({
      ordering: { value: new Ordering() },
      log: [],
      readLogs: new ReadLogs(),
      hostClock: NO_CLOCK,
      standIns: null,
    }));
  }

  racesOf(call: string): Races {
    return new Races(call, this.#handler);
  }

  /** The observer for one submission. What it changes is undone with the tracker's journal. */
  follow(tracker: Tracker, races: Races): Observer {
    const { journal } = tracker;
    const batch = tracker.batch as Batch;
    const { queue, isHeld } = batch;
    const state = this.#states[queue.index];
    const { log } = state;
    trim(log, queue);
    if (queue.held.length === 0) {
      state.standIns = isHeld
        ? { ordering: { ...state.ordering }, cells: new WeakMap(), scopes: new WeakMap() }
        : null;
    }
    const { standIns } = state;
    const ordering = continued((standIns ?? state).ordering, journal, batch.acquired);
    const seen = this.#queues.map((each) => each.seen);
    const reported = new Set<string>();
    // At best, a held submission turns out to follow all that other queues do, and all before it.
    for (const { semaphore, secondScope } of isHeld ? batch.waits : [])
      if (semaphore.data.isTimeline) ordering.acquire(queue.index, batch.start, secondScope);
    const venue = new QueueVenue({
      queue,
      cursor: tracker,
      ordering,
      journal,
      seen: isHeld ? seen.map((time, index) => (index === queue.index ? time : Infinity)) : seen,
      readLog: state.readLogs.take(queue),
      races,
      reported,
      log,
      isLogged: true,
      standIns,
    });
    const follower = new Follower(tracker, venue, ordering);
    if (!isHeld) return follower;
    const held = new HeldWork(batch, tracker, follower, seen, reported);
    this.#held.set(batch, held);
    return held;
  }

  /** Judges the held submissions that some signals let go. `completion` precedes the signals. */
  release(signals: readonly Signalled[], completion: Clock, journal: Journal, races: Races): void {
    if (this.#queues.every(({ held }) => held.length === 0)) return;
    for (const { batch, acquired } of foreseeReleases(this.#queues, signals, completion)) {
      const { queue } = batch;
      const state = this.#states[queue.index];
      const held = this.#held.get(batch) as HeldWork;
      const ordering = continued(state.ordering, journal, acquired);
      const { family } = queue;
      const cursor: Cursor = {
        tape: NO_TAPE,
        command: 0,
        callId: 0,
        commandCount: 0,
        time: 0,
        family,
      };
      const venue = new QueueVenue({
        queue,
        cursor,
        ordering,
        journal,
        seen: held.seen,
        readLog: state.readLogs.take(queue),
        races,
        reported: new Set(held.reported),
        log: state.log,
        isLogged: false,
        standIns: null,
      });
      held.replay(cursor, new Follower(cursor, venue, ordering));
    }
  }

  /** Runs `signal`, the host's, unless what it lets go has a race. `check` refuses a wrong one. */
  hostSignals(signalled: Signalled, check: () => void, signal: () => void): void {
    const races = this.racesOf('signal');
    const journal = new Journal();
    try {
      for (;;) {
        check();
        this.release([signalled], NO_CLOCK, journal, races);
        if (!races.areUnheard) break;
        journal.rollback();
        races.tell();
      }
      signal();
    } catch (error) {
      journal.rollback();
      throw error;
    }
  }

  hostSaw(queue: QueueState, scope: Clock): void {
    const state = this.#states[queue.index];
    state.hostClock = laterOf(state.hostClock, scope);
  }

  /** Host writes need no record: a submit makes them visible to all that follows. */
  hostAccess(buffer: BufferResource, isWrite: boolean, start: number, end: number): void {
    if (!buffer.pendingQueue || start === end) return;
    const races = this.racesOf(isWrite ? 'write' : 'read');
    const reported = new Set<Access['command']>();
    const report = (range: { start: number; end: number }, earlier: Access, isHeld: boolean) => {
      if (reported.has(earlier.command)) return;
      reported.add(earlier.command);
      const part = { start: Math.max(start, range.start), end: Math.min(end, range.end) };
      races.add(() => refuseHostHazard({ resource: buffer, ...part, earlier }, isWrite, isHeld));
    };
    let history = buffer.history.value as History | null;
    if (isWrite && history?.aside.mayTouch(start, end)) {
      buffer.history.value = history = new History(newForkId(), history);
      takeInReads(history);
    }
    const visit = (segment: Segment): void => {
      for (const rival of this.#rivalsOfHost(history as History, segment, isWrite))
        report(segment, rival, false);
    };
    history?.forEach(start, end, visit, null);
    for (const queue of this.#queues) {
      const works = queue.held.map((batch) => this.#held.get(batch) as HeldWork);
      for (const use of works.flatMap((work) => work.usesByBuffer.get(buffer) ?? [])) {
        const isRival = (isWrite || use.access.isWrite) && use.start < end && start < use.end;
        if (isRival && !works.some((work) => work.holdsBack(use))) report(use, use.access, true);
      }
    }
    if (!races.areUnheard) return;
    races.tell();
    buffer.requireAlive('OBJECT_DESTROYED');
  }

  hostChangesEvent(event: EventResource, isSet: boolean): void {
    const rival = racingChanges(event.data.track).findLast(
      ({ signal }) => isSet || signal !== Signal.None,
    );
    if (!rival) return;
    const command = isSet ? 'set' : 'reset';
    const verb = rival.signal === Signal.None ? 'reset' : 'set';
    const races = this.racesOf(command);
    const earlier = {
      command: `${verb}Event`,
      commandBuffer: rival.tape?.name,
      commandNumber: rival.command,
    };
    races.add(() =>
      refuseCall(
        'HAZARD_EVENT_RACE',
        `a race on ${event.name}, which a pending command ${verb}s (${rival.origin}). ` +
          'Wait for that submission first, or for isSet() to show its change.',
        '',
        {
          hazard: {
            resource: describeResource(event),
            earlier,
            later: { command },
            isCertain: true,
          },
        },
      ),
    );
    races.tell();
    event.requireAlive('OBJECT_DESTROYED');
  }

  #rivalsOfHost(history: History, segment: Segment, isWrite: boolean): Access[] {
    const usage = firstUsage(isWrite ? Use.hostWrite : Use.hostRead);
    const rivals: Access[] = [];
    const mayBeRunning = ({ command, time }: Access): boolean => time > command.queue.seen;
    for (let each = isWrite ? segment.reads : null; each !== null; each = each.next) {
      const { access } = each;
      const { hostClock } = this.#states[access.command.queue.index];
      if (mayBeRunning(access) && !holds(hostClock, access)) rivals.push(access);
    }
    for (let each = segment.writes; each !== null; each = each.next) {
      if (!mayBeRunning(each.access)) continue;
      const { ordering, hostClock } = this.#states[each.access.command.queue.index];
      const write = settle(history, segment.start, each, null, 0);
      if (!isAvailable(write, hostClock) || !isVisible(ordering.value, write, usage))
        rivals.push(write.access);
    }
    return rivals.filter((rival) => {
      const host = new Access(rival.command, usage, 0, Infinity, Role.Plain, null, -1, null);
      return !isShielded(segment, rival, host);
    });
  }
}
