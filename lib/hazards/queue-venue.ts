/** Judges one submission against the histories of the device, or against stand-ins for them. */
import { refuseCall } from '../base/errors.js';
import type { Cell, Journal } from '../base/journal.js';
import type { Resource } from '../objects/resource.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import type { Change, EventResource } from '../tracking/event-track.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Clock } from '../tracking/reach.js';
import type { Cursor } from './access-maker.js';
import { type Access, type Command, holds, STAGELESS_USAGE } from './access.js';
import type { Conflict } from './checker.js';
import type { FollowedVenue } from './follower.js';
import type { History } from './history.js';
import type { Logged } from './nearest-miss.js';
import type { Ordering } from './ordering.js';
import type { Races } from './races.js';
import type { ReadLog } from './read-log.js';
import { describeCommand, describeResource, refuseHazard, suggestionFor } from './report.js';
import { showCommand } from './sources.js';

/** The last set and reset of an event. */
interface EventHistory {
  readonly set: Access | null;
  readonly reset: Access | null;
}

const NO_EVENT_HISTORY: EventHistory = { set: null, reset: null };

/** What a queue's held submissions would leave, were they to run now. */
export interface StandIns {
  readonly ordering: Cell<Ordering>;
  readonly cells: WeakMap<Resource, Cell<unknown>>;
  readonly scopes: WeakMap<Change, Clock>;
}

export interface QueueSetting {
  readonly queue: QueueState;
  readonly cursor: Cursor;
  readonly ordering: Ordering;
  readonly journal: Journal;
  readonly seen: Clock;
  readonly readLog: ReadLog;
  readonly races: Races;
  /** The pairs that have been reported, which a held submission keeps for its second judging. */
  readonly reported: Set<string>;
  readonly log: Logged[];
  readonly isLogged: boolean;
  readonly standIns: StandIns | null;
}

export class QueueVenue implements FollowedVenue {
  readonly queue: QueueState;
  readonly journal: Journal;
  readonly seen: Clock;
  readonly readLog: ReadLog;
  readonly firstWrite = null;
  readonly creditsRenderPasses = true;
  readonly #setting: QueueSetting;
  readonly #standIns: StandIns | null;

  constructor(setting: QueueSetting) {
    this.queue = setting.queue;
    this.journal = setting.journal;
    this.seen = setting.seen;
    this.readLog = setting.readLog;
    this.#setting = setting;
    this.#standIns = setting.standIns;
  }

  cellOf(resource: Resource): Cell<unknown> {
    const standIns = this.#standIns;
    if (!standIns) return resource.history;
    let cell = standIns.cells.get(resource);
    if (!cell) standIns.cells.set(resource, (cell = { value: resource.history.value }));
    return cell;
  }

  /** With nothing pending, all of its past is complete and visible. */
  pastOf(resource: Resource): History | null {
    const history = this.cellOf(resource).value as History | null;
    return resource.pendingQueue ? history : null;
  }

  scopeOf(change: Change): Clock {
    return this.#standIns?.scopes.get(change) ?? change.scope;
  }

  setScope(change: Change, scope: Clock): void {
    if (this.#standIns) this.#standIns.scopes.set(change, scope);
    else change.scope = scope;
  }

  onDependency(command: Command, dep: number, signal: Change | null, event: Resource | null): void {
    const { log, isLogged, cursor } = this.#setting;
    if (isLogged) log.push({ command, time: cursor.time, tape: cursor.tape, dep, signal, event });
  }

  onConflict(conflict: Conflict): void {
    const { resource, earlier, later } = conflict;
    this.#report(resource, earlier, later, () => refuseHazard(conflict, this.#setting.log));
  }

  /** Two resets may race freely; any other pair decides the event's state or its signal. */
  onEventChange(event: EventResource, isSet: boolean, clock: Clock, access: Access): void {
    if (event.data.pooled) return;
    const cell = this.cellOf(event);
    const { set, reset } = (cell.value as EventHistory | null) ?? NO_EVENT_HISTORY;
    if (set) this.#checkOrdered(event, set, 'set', clock, access);
    if (reset && isSet) this.#checkOrdered(event, reset, 'reset', clock, access);
    this.journal.set(cell, isSet ? { set: access, reset } : { set, reset: access });
  }

  #report(resource: Resource, earlier: Access, later: Access, refuse: () => never): void {
    const { races, reported } = this.#setting;
    const pair = `${resource.id} ${earlier.time} ${earlier.command.number} ${later.time}`;
    if (reported.has(pair)) return;
    const { callId, commandBuffer, number } = later.command;
    races.add(refuse, `${CALLS_BY_ID[callId].name} (${commandBuffer}, command ${number})`);
    reported.add(pair);
  }

  #checkOrdered(
    event: EventResource,
    earlier: Access,
    verb: string,
    clock: Clock,
    later: Access,
  ): void {
    const { queue } = earlier.command;
    if (earlier.time <= queue.seen || holds(clock, earlier)) return;
    if (this.#setting.ordering.hasAcquired(queue, earlier.time, clock, STAGELESS_USAGE)) return;
    // It is no longer pending once isSet() has shown its change.
    if (!event.data.track.pending?.some(({ time }) => time <= earlier.time)) return;
    this.#report(event, earlier, later, () =>
      refuseCall(
        'HAZARD_EVENT_RACE',
        `a race on ${event.name}, which may end up in either state.\n` +
          `  Earlier: ${showCommand(earlier.command)} ${verb}s it.\n` +
          `  Later: ${showCommand(later.command)}, with no execution dependency on that.\n` +
          "  Record error.suggestion, a barrier from 'all-commands', between them.",
        '',
        {
          suggestion: suggestionFor(STAGELESS_USAGE, STAGELESS_USAGE),
          hazard: {
            resource: describeResource(event),
            earlier: describeCommand(earlier.command, STAGELESS_USAGE),
            later: describeCommand(later.command, STAGELESS_USAGE),
            isCertain: true,
          },
        },
      ),
    );
  }
}
