/**
 * What the event and barrier commands do to tracked state. Each takes the position of its op's
 * operands, refuses before it changes an event, and serves recording and submit alike.
 */
import { refuseCall } from '../base/errors.js';
import { ASYMMETRIC } from '../rules/command-rules.js';
import { barriersOf, dependencyOf, nextElement, stagesAt } from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import { HOST_STAGE, stages } from '../vulkan/masks.js';
import { STAGELESS } from '../vulkan/scopes.js';
import {
  Change,
  type EventResource,
  type EventTrack,
  SET_BY_HOST,
  Signal,
  type Wait,
} from './event-track.js';
import { applyTransitions, forgetTransitions, hasTransitions } from './layouts.js';
import {
  checkLegacyPairing,
  checkPairing2,
  deviceCouldSignal,
  hostCouldSignal,
  isKnown,
} from './pairing.js';
import { timeIn } from './reach.js';
import type { Tracker } from './tracker.js';

function eventAt(tracker: Tracker, at: number): EventResource {
  return tracker.tape.resources[tracker.tape.words[at]] as EventResource;
}

function newChange(tracker: Tracker, signal: Signal, operand: number, firstScope: number): Change {
  const change = new Change(
    signal,
    tracker.tape,
    tracker.command,
    operand,
    tracker.queue,
    ++tracker.time,
  );
  change.before = tracker.reach.capture(firstScope);
  return change;
}

/** A reset holds back no stage, like a wait with no destination, and is a point of that class. */
const RESET_SCOPE = 0;

/**
 * Whether a set could run before the reset that precedes it. It would then do nothing, and its
 * wait would never end. That breaks no rule, so the library adds the missing dependency.
 */
export function overtakesReset(
  tracker: Tracker,
  { lastReset }: EventTrack,
  firstScope: number,
): boolean {
  const { reach, queue } = tracker;
  return (
    lastReset > Math.max(tracker.drained, queue?.seen ?? 0) &&
    !reach.reaches(reach.classOf(RESET_SCOPE), lastReset, firstScope)
  );
}

function applySet(
  tracker: Tracker,
  event: EventResource,
  track: EventTrack,
  change: Change,
  firstScope: number,
): void {
  const { state } = track;
  if (state.signal === Signal.Unknown) {
    if (tracker.assumedSets) tracker.assumedSets.add(change);
    else change.isCertain = false;
  } else if (state.outcomes) {
    change.result = new Change(Signal.Raced);
    change.result.outcomes = [
      ...state.outcomes.filter(({ signal }) => signal !== Signal.None),
      change,
    ].slice(-2);
  } else if (state.signal !== Signal.None) {
    change.result = state;
  }
  if (overtakesReset(tracker, track, firstScope)) tracker.needsDrain = true;
  const carriesBarriers = change.result === change && change.signal === Signal.Synchronization2;
  tracker.observer?.set(event, change, firstScope, carriesBarriers ? change.operand : 0);
  if (tracker.queue) track.addPending(change);
  track.state = change.result;
}

export function trackSetEvent(tracker: Tracker, at: number): void {
  const event = eventAt(tracker, at);
  const stageMask = tracker.tape.words[at + 1];
  const { first } = stages.of(stageMask, 0);
  const track = tracker.trackOf(event);
  applySet(tracker, event, track, newChange(tracker, Signal.Legacy, stageMask, first), first);
}

/** The transitions of a set and wait pair happen once: here, unless the set does nothing. */
export function trackSetEvent2(tracker: Tracker, at: number): EventTrack {
  const event = eventAt(tracker, at);
  const { words } = tracker.tape;
  const dep = at + 1;
  const track = tracker.trackOf(event);
  if (hasTransitions(words, dep)) {
    const isUnknown = track.state.signal === Signal.Unknown;
    if (track.state.signal === Signal.None || (isUnknown && tracker.assumedSets))
      applyTransitions(tracker, dep, '');
    else if (isUnknown) forgetTransitions(tracker, dep);
  }
  const first = words[dep + Dep.FirstScope];
  applySet(tracker, event, track, newChange(tracker, Signal.Synchronization2, dep, first), first);
  return track;
}

function refuseUnorderedReset(
  event: EventResource,
  wait: Wait,
  isLegacy: boolean,
  lo: number,
  hi: number,
): never {
  const codes = isLegacy
    ? ['VUID-vkCmdResetEvent-event-03834', 'VUID-vkCmdResetEvent-event-03835']
    : ['VUID-vkCmdResetEvent2-event-03831', 'VUID-vkCmdResetEvent2-event-03832'];
  refuseCall(
    codes[wait.isLegacy ? 0 : 1],
    `${event.name} could be reset before an earlier wait for it has ended (by ${wait.tape.name}, ` +
      `command ${wait.command}), which would then hang.\n  Nothing orders ${stages.show(lo, hi)} after that wait.\n` +
      "  Reset at one of the wait's destination stages or at 'all-commands', or chain the two with a barrier.",
    'stageMask',
  );
}

export function trackResetEvent(tracker: Tracker, at: number, isLegacy: boolean): void {
  const { words } = tracker.tape;
  const firstScope = words[at + 3];
  const event = eventAt(tracker, at);
  const track = tracker.trackOf(event);
  const { queue, reach } = tracker;
  for (let wait = track.waits; wait !== null; wait = wait.next) {
    if (queue && (wait.time <= queue.seen || wait.time <= timeIn(queue.executed, wait.klass)))
      continue;
    if (reach.reaches(wait.klass, wait.time, firstScope)) continue;
    refuseUnorderedReset(event, wait, isLegacy, words[at + 1], words[at + 2]);
  }
  // Only the host can learn from what comes before a reset.
  const change = queue
    ? newChange(tracker, Signal.None, 0, firstScope)
    : new Change(Signal.None, tracker.tape, tracker.command);
  track.lastReset = queue ? change.time : ++tracker.time;
  reach.extendClass(reach.classOf(RESET_SCOPE), track.lastReset, STAGELESS);
  tracker.observer?.reset(event, change, firstScope);
  if (queue) track.addPending(change);
  track.state = change;
}

function withoutClass(wait: Wait | null, klass: number): Wait | null {
  if (wait === null) return null;
  if (wait.klass === klass) return wait.next;
  const next = withoutClass(wait.next, klass);
  if (next === wait.next) return wait;
  const { time, isLegacy, tape, command } = wait;
  return { klass: wait.klass, time, isLegacy, tape, command, next };
}

function applyWait(
  tracker: Tracker,
  track: EventTrack,
  secondScope: number,
  isLegacy: boolean,
): void {
  const { reach, tape, command } = tracker;
  const time = ++tracker.time;
  const klass = reach.classOf(secondScope);
  reach.extend(track.state.before, secondScope);
  reach.extendClass(klass, time, secondScope | STAGELESS);
  track.waits = { klass, time, isLegacy, tape, command, next: withoutClass(track.waits, klass) };
}

/** While recording: a wait that only one signal can satisfy tells us which one the event has. */
function assume(tracker: Tracker, track: EventTrack, signal: Signal, operand: number): void {
  if (signal === Signal.Host) {
    track.state = SET_BY_HOST;
    return;
  }
  const { before } = track.state;
  track.state = new Change(signal, tracker.tape, -tracker.command, operand);
  track.state.before = before;
}

export function trackWaitEvents(tracker: Tracker, at: number): void {
  const { words } = tracker.tape;
  const dep = at + 1 + words[at];
  const events: EventResource[] = [];
  for (let slot = at + 1; slot < dep; slot++) events.push(eventAt(tracker, slot));
  const tracks = events.map((event) => tracker.trackOf(event));
  const states = tracks.map((track) => track.state);
  const srcStageMask = words[dep + Dep.SrcStage];
  checkLegacyPairing(events, states, srcStageMask, tracker.queue);
  if (hasTransitions(words, dep)) applyTransitions(tracker, dep, '');
  if (tracks.length === 1 && !isKnown(states[0])) {
    if (srcStageMask === HOST_STAGE) assume(tracker, tracks[0], Signal.Host, 0);
    else assume(tracker, tracks[0], Signal.Legacy, srcStageMask & ~HOST_STAGE);
  }
  for (const track of tracks) applyWait(tracker, track, words[dep + Dep.SecondScope], true);
  tracker.observer?.wait(events, states, dep, true);
}

/** A wait makes its own transitions only if its signal carried none. */
function transitionsAtWait(state: Change, words: Int32Array, dep: number): boolean {
  return state.signal === Signal.Host || (words[dep + Dep.Flags] & ASYMMETRIC) !== 0;
}

function checkWaitElement(tracker: Tracker, at: number, index: number): void {
  const { tape } = tracker;
  const event = eventAt(tracker, at);
  const { state } = tracker.trackOf(event);
  const dep = dependencyOf(tape.words, at);
  checkPairing2(event, state, tape, dep, index, tracker.queue);
  if (!hasTransitions(tape.words, dep)) return;
  if (transitionsAtWait(state, tape.words, dep) || !deviceCouldSignal(tape.words, dep)) {
    applyTransitions(tracker, dep, `dependencyInfos[${index}]`);
  } else if (!isKnown(state) && hostCouldSignal(event, tape.words, dep)) {
    forgetTransitions(tracker, dep);
  }
}

function applyWaitElement(tracker: Tracker, at: number): void {
  const { words } = tracker.tape;
  const event = eventAt(tracker, at);
  const track = tracker.trackOf(event);
  const dep = dependencyOf(words, at);
  if (!isKnown(track.state) && (words[dep + Dep.Flags] & ASYMMETRIC) === 0) {
    if (!deviceCouldSignal(words, dep)) assume(tracker, track, Signal.Host, 0);
    else if (!hostCouldSignal(event, words, dep))
      assume(tracker, track, Signal.Synchronization2, dep);
  }
  applyWait(tracker, track, words[dep + Dep.SecondScope], false);
  tracker.observer?.wait([event], [track.state], dep, transitionsAtWait(track.state, words, dep));
}

export function trackWaitEvents2(tracker: Tracker, at: number): void {
  const { words } = tracker.tape;
  const count = words[at];
  for (let index = 0, element = at + 1; index < count; index++) {
    checkWaitElement(tracker, element, index);
    element = nextElement(words, element);
  }
  for (let index = 0, element = at + 1; index < count; index++) {
    applyWaitElement(tracker, element);
    element = nextElement(words, element);
  }
}

/** A pipeline barrier of either generation. */
export function trackBarrier(tracker: Tracker, dep: number): void {
  trackImpliedDependency(tracker, dep);
  tracker.observer?.barrier(dep);
}

/** An observer learns a render pass's dependencies from its plan, with their narrower scopes. */
export function trackImpliedDependency(tracker: Tracker, dep: number): void {
  const { words } = tracker.tape;
  const { reach } = tracker;
  if (hasTransitions(words, dep)) applyTransitions(tracker, dep, '');
  const count =
    words[dep + Dep.MemoryCount] + words[dep + Dep.BufferCount] + words[dep + Dep.ImageCount];
  if (count <= 1 || words[dep + Dep.Traits] & Trait.Legacy) {
    reach.extend(reach.capture(words[dep + Dep.FirstScope]), words[dep + Dep.SecondScope]);
  } else if (!reach.isEmpty) {
    // Barriers of one call do not chain with each other: capture all, then extend.
    const barriers = barriersOf(words, dep);
    const clocks = barriers.map(({ at }) =>
      reach.capture(stagesAt(words, at + Barrier.SrcStage).first),
    );
    barriers.forEach(({ at }, i) => {
      reach.extend(clocks[i], stagesAt(words, at + Barrier.DstStage).second);
    });
  }
}
