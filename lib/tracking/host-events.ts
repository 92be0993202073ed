/** The host's side of events: what it may do, and what it learns from looking. */
import { refuseCall } from '../base/errors.js';
import { WAIT_HINT } from '../objects/resource.js';
import {
  Change,
  type EventResource,
  type EventTrack,
  RESET_BY_HOST,
  SET_BY_HOST,
  Signal,
  type Wait,
} from './event-track.js';
import { type Clock, laterOf, timeIn } from './reach.js';

function findWait(track: EventTrack, test: (wait: Wait) => boolean): Wait | null {
  let wait = track.waits;
  while (wait && !(wait.time > (track.queue?.seen ?? 0) && test(wait))) wait = wait.next;
  return wait;
}

export function checkHostSet(event: EventResource): void {
  const wait = findWait(event.data.track, () => true);
  if (!wait) return;
  refuseCall(
    'VUID-vkSetEvent-event-09543',
    `a submitted command buffer waits for ${event.name} (${wait.tape.name}, command ` +
      `${wait.command}). ${WAIT_HINT}. To release submitted work from the host, use a timeline semaphore.`,
  );
}

export function checkHostReset(event: EventResource): void {
  const { track } = event.data;
  const wait = findWait(
    track,
    ({ klass, time }) => time > timeIn(track.queue?.executed ?? [], klass),
  );
  if (!wait) return;
  refuseCall(
    wait.isLegacy ? 'VUID-vkResetEvent-event-03821' : 'VUID-vkResetEvent-event-03822',
    `a submitted wait for ${event.name} (${wait.tape.name}, command ${wait.command}) may not have ` +
      `run yet, and would then hang. ${WAIT_HINT}.`,
  );
}

/** Submitted changes that may run before a host call made now, or after it. */
export function racingChanges(track: EventTrack): Change[] {
  track.retire();
  return (track.pending ?? []).filter(({ queue, time }) => !queue?.isHeld(time));
}

function afterChange(state: Change, change: Change): Change {
  return change.signal === Signal.None || state.signal === Signal.None ? change : state;
}

/** The event ends up in one state only if the host call gives it wherever it falls. */
export function applyHostChange(track: EventTrack, isSet: boolean): void {
  const change = isSet ? SET_BY_HOST : RESET_BY_HOST;
  const racing = racingChanges(track).length;
  const pending = track.pending ?? [];
  const outcomes = new Set<Change>();
  for (let position = 0; position <= racing; position++) {
    const known = pending.length === 0 ? track.state : track.beforePending;
    const earlier = known && position > 0 ? pending[position - 1].result : known;
    const possible = earlier?.outcomes ?? (earlier ? [earlier] : [RESET_BY_HOST, track.state]);
    for (const state of possible) {
      const outcome = pending.slice(position).reduce(afterChange, afterChange(state, change));
      outcomes.add(outcome.signal === Signal.None ? RESET_BY_HOST : outcome);
    }
  }
  for (const outcome of outcomes) outcome.detach();
  track.beforePending = null;
  track.state = outcomes.size === 1 ? [...outcomes][0] : new Change(Signal.Raced);
  if (outcomes.size > 1) track.state.outcomes = [...outcomes];
}

function earlierOf(a: Clock, b: Clock): Clock {
  return a.map((time, klass) => Math.min(time, timeIn(b, klass)));
}

/**
 * Takes in what `isSet()` returned. If only a pending command can have made it so, the host has
 * seen what came before that command; the result is that for the hazard tracker.
 */
export function observeStatus(track: EventTrack, isSet: boolean): Clock | null {
  const gives = (state: Change): boolean => (state.signal !== Signal.None) === isSet;
  const racing = racingChanges(track);
  if (!track.pending?.length) {
    const outcomes = track.state.outcomes?.filter(gives);
    if (!isSet && outcomes) track.state = RESET_BY_HOST;
    else if (outcomes?.length === 1) track.state = outcomes[0];
    return null;
  }
  const before = track.beforePending;
  const causes = racing.filter(gives);
  if (!before || before.outcomes || gives(before) || causes.length === 0 || !track.queue)
    return null;
  // Any of them may be the one that was seen, so only what comes before all of them is certain.
  track.queue.executed = laterOf(
    track.queue.executed,
    causes.map((c) => c.before).reduce(earlierOf),
  );
  track.forget(racing.indexOf(causes[0]) + 1);
  return causes.map((cause) => cause.scope).reduce(earlierOf);
}
