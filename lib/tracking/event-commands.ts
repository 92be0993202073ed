/**
 * What the event and barrier commands do to tracked state. Each takes the position of its op's
 * operands, refuses before it changes an event, and serves recording and submit alike.
 */
import { refuseCall } from '../base/errors.js';
import { ASYMMETRIC } from '../rules/command-rules.js';
import { dependencyOf, nextBarrier, nextElement, stagesAt } from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import { HOST_STAGE, stages } from '../vulkan/masks.js';
import { STAGELESS } from '../vulkan/scopes.js';
import {
  Change,
  type EventResource,
  type EventTrack,
  SET_BY_HOST,
  Signal,
  Wait,
} from './event-track.js';
import { applyTransitions, forgetTransitions, hasTransitions } from './layouts.js';
import {
  checkLegacyPairing,
  checkPairing2,
  deviceCouldSignal,
  hostCouldSignal,
  isKnown,
} from './pairing.js';
import type { QueueState } from './queue-state.js';
import { type Clock, timeIn } from './reach.js';
import type { Tracker } from './tracker.js';

/** @inline */
function eventAt(tracker: Tracker, at: number): EventResource {
  return tracker.tape.resources[tracker.tape.words[at]] as EventResource;
}

function newChange(tracker: Tracker, signal: Signal, operand: number, firstScope: number): Change {
  const { tape, command, queue } = tracker;
  const change = new Change(signal, tape, command, operand, queue, tracker.time);
  change.before = tracker.reach.capture(firstScope);
  return change;
}

/** Where the tracker `overwrites`: makes the track's spare change its state. @inline */
function overwrite(track: EventTrack, signal: Signal, command: number, operand: number): Change {
  const change = track.spareChange as Change;
  change.signal = signal;
  change.command = command;
  change.operand = operand;
  change.isCertain = true;
  return (track.state = change);
}

/** A reset holds back no stage, like a wait with no destination, and is a point of that class. */
const RESET_SCOPE = 0;

/**
 * Whether a set could run before the reset that precedes it. It would then do nothing, and its
 * wait would never end. That breaks no rule, so the library adds the missing dependency.
 * @inline
 */
export function overtakesReset(
  tracker: Tracker,
  { lastReset }: EventTrack,
  firstScope: number,
): boolean {
  return lastReset !== 0 && !followsReset(tracker, lastReset, firstScope);
}

function followsReset(
  { reach, queue, drained }: Tracker,
  time: number,
  firstScope: number,
): boolean {
  return (
    time <= Math.max(drained, queue?.seen ?? 0) ||
    reach.reaches(reach.classOf(RESET_SCOPE), time, firstScope)
  );
}

/** The event's slot is at `at`. `operand` is that of the `Change`. @inline */
function applySet(
  tracker: Tracker,
  at: number,
  track: EventTrack,
  signal: Signal,
  operand: number,
  firstScope: number,
): void {
  const earlier = track.state.signal;
  tracker.time++;
  if (tracker.overwrites && (earlier === Signal.None || earlier === Signal.Unknown)) {
    const change = overwrite(track, signal, tracker.command, operand);
    change.isCertain = earlier === Signal.None;
    tracker.reach.captureInto(change.before as number[], firstScope);
  } else {
    addSet(
      tracker,
      eventAt(tracker, at),
      track,
      newChange(tracker, signal, operand, firstScope),
      firstScope,
    );
  }
}

function addSet(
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

export function trackSetEvent(tracker: Tracker, at: number, track: EventTrack): void {
  const stageMask = tracker.tape.words[at + 1];
  applySet(tracker, at, track, Signal.Legacy, stageMask, stages.of(stageMask, 0).first);
}

/** The transitions of a set and wait pair happen once: here, unless the set does nothing. */
function transitionAtSet(tracker: Tracker, { signal }: Change, dep: number): void {
  if (signal === Signal.None || (signal === Signal.Unknown && tracker.assumedSets))
    applyTransitions(tracker, dep, '');
  else if (signal === Signal.Unknown) forgetTransitions(tracker, dep);
}

/** @inline */
export function trackSetEvent2(tracker: Tracker, at: number, track: EventTrack): void {
  const { words } = tracker.tape;
  const dep = at + 1;
  if (hasTransitions(words, dep)) transitionAtSet(tracker, track.state, dep);
  applySet(tracker, at, track, Signal.Synchronization2, dep, words[dep + Dep.FirstScope]);
}

function refuseUnorderedReset(tracker: Tracker, at: number, wait: Wait, isLegacy: boolean): never {
  const event = eventAt(tracker, at);
  const [lo, hi] = tracker.tape.words.subarray(at + 1);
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

function isSeenOver({ time, klass }: Wait, queue: QueueState): boolean {
  return time <= queue.seen || time <= timeIn(queue.executed, klass);
}

/** @inline */
export function trackResetEvent(
  tracker: Tracker,
  at: number,
  track: EventTrack,
  firstScope: number,
  isLegacy: boolean,
): void {
  const { queue, reach } = tracker;
  for (let wait = track.waits; wait !== null; wait = wait.next) {
    if (
      !(queue !== null && isSeenOver(wait, queue)) &&
      !reach.reaches(wait.klass, wait.time, firstScope)
    )
      refuseUnorderedReset(tracker, at, wait, isLegacy);
  }
  track.lastReset = ++tracker.time;
  const change = tracker.overwrites
    ? overwrite(track, Signal.None, tracker.command, 0)
    : newChange(tracker, Signal.None, 0, firstScope);
  reach.extendClass(reach.classOf(RESET_SCOPE), track.lastReset, STAGELESS);
  tracker.observer?.reset(eventAt(tracker, at), change, firstScope);
  if (queue !== null) track.addPending(change);
  track.state = change;
}

function withoutClass(wait: Wait | null, klass: number): Wait | null {
  if (wait === null) return null;
  if (wait.klass === klass) return wait.next;
  const next = withoutClass(wait.next, klass);
  if (next === wait.next) return wait;
  return new Wait(wait.klass, wait.time, wait.isLegacy, wait.tape, wait.command, next);
}

/** @inline */
function applyWait(
  tracker: Tracker,
  track: EventTrack,
  secondScope: number,
  isLegacy: boolean,
): void {
  const { reach, command } = tracker;
  const time = ++tracker.time;
  const klass = reach.classOf(secondScope);
  reach.extend(track.state.before, secondScope);
  reach.extendClass(klass, time, secondScope | STAGELESS);
  const others = track.waits === null ? null : withoutClass(track.waits, klass);
  if (others !== null || !tracker.overwrites) {
    track.waits = new Wait(klass, time, isLegacy, tracker.tape, command, others);
    return;
  }
  const wait = (track.waits = track.spareWait as Wait);
  wait.klass = klass;
  wait.time = time;
  wait.isLegacy = isLegacy;
  wait.command = command;
}

/**
 * While recording: a wait that only one signal can satisfy tells us which one the event has.
 * @inline
 */
function assume(tracker: Tracker, track: EventTrack, signal: Signal, operand: number): void {
  const { state } = track;
  if (signal === Signal.Host) {
    track.state = SET_BY_HOST;
  } else if (tracker.overwrites && state === track.spareChange) {
    overwrite(track, signal, -tracker.command, operand);
  } else {
    track.state = new Change(signal, tracker.tape, -tracker.command, operand);
    track.state.before = state.before;
  }
}

export function trackWaitEvents(tracker: Tracker, at: number): void {
  const { words } = tracker.tape;
  const count = words[at];
  const dep = at + 1 + count;
  const events = new Array<EventResource>(count);
  const states = new Array<Change>(count);
  for (let i = 0; i < count; i++) {
    events[i] = eventAt(tracker, at + 1 + i);
    states[i] = tracker.trackAt(at + 1 + i).state;
  }
  const srcStageMask = words[dep + Dep.SrcStage];
  checkLegacyPairing(events, states, srcStageMask, tracker.queue);
  if (hasTransitions(words, dep)) applyTransitions(tracker, dep, '');
  if (count === 1 && !isKnown(states[0])) {
    const signal = srcStageMask === HOST_STAGE ? Signal.Host : Signal.Legacy;
    assume(tracker, tracker.trackAt(at + 1), signal, srcStageMask & ~HOST_STAGE);
  }
  for (let slot = at + 1; slot < dep; slot++)
    applyWait(tracker, tracker.trackAt(slot), words[dep + Dep.SecondScope], true);
  tracker.observer?.wait(events, states, dep, true);
}

/** A wait makes its own transitions only if its signal carried none. */
function transitionsAtWait(state: Change, words: Int32Array, dep: number): boolean {
  return state.signal === Signal.Host || (words[dep + Dep.Flags] & ASYMMETRIC) !== 0;
}

function transitionAtWait(
  tracker: Tracker,
  event: EventResource,
  state: Change,
  dep: number,
  index: number,
): void {
  const { words } = tracker.tape;
  if (transitionsAtWait(state, words, dep) || !deviceCouldSignal(words, dep)) {
    applyTransitions(tracker, dep, `dependencyInfos[${index}]`);
  } else if (!isKnown(state) && hostCouldSignal(event, words, dep)) {
    forgetTransitions(tracker, dep);
  }
}

/** The event's slot is at `at`. @inline */
function checkWaitElement(
  tracker: Tracker,
  at: number,
  { state }: EventTrack,
  dep: number,
  index: number,
): void {
  const { tape } = tracker;
  // The set's very words are equal to themselves, and were fit for a set.
  if (state.queue !== tracker.queue || state.plainDependencyOn(tape) !== dep)
    checkPairing2(eventAt(tracker, at), state, tape, dep, index, tracker.queue);
  if (hasTransitions(tape.words, dep))
    transitionAtWait(tracker, eventAt(tracker, at), state, dep, index);
}

/** @inline */
function applyWaitElement(tracker: Tracker, at: number, track: EventTrack, dep: number): void {
  const { words } = tracker.tape;
  if (!isKnown(track.state) && (words[dep + Dep.Flags] & ASYMMETRIC) === 0) {
    if (!deviceCouldSignal(words, dep)) assume(tracker, track, Signal.Host, 0);
    else if (!hostCouldSignal(eventAt(tracker, at), words, dep))
      assume(tracker, track, Signal.Synchronization2, dep);
  }
  applyWait(tracker, track, words[dep + Dep.SecondScope], false);
  tracker.observer?.wait(
    [eventAt(tracker, at)],
    [track.state],
    dep,
    transitionsAtWait(track.state, words, dep),
  );
}

/** `track` is that of its first event. @inline */
export function trackWaitEvents2(tracker: Tracker, at: number, track: EventTrack): void {
  const { words } = tracker.tape;
  const count = words[at];
  const first = at + 1;
  const dep = dependencyOf(words, first);
  checkWaitElement(tracker, first, track, dep, 0);
  for (let index = 1, element = first; index < count; index++) {
    element = nextElement(words, element);
    checkWaitElement(
      tracker,
      element,
      tracker.trackAt(element),
      dependencyOf(words, element),
      index,
    );
  }
  applyWaitElement(tracker, first, track, dep);
  for (let index = 1, element = first; index < count; index++) {
    element = nextElement(words, element);
    applyWaitElement(tracker, element, tracker.trackAt(element), dependencyOf(words, element));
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
    const [first, end] = [dep + Dep.HeadSize, dep + words[dep + Dep.Length]];
    const clocks = new Array<Clock>(count);
    for (let at = first, i = 0; at < end; at = nextBarrier(words, dep, at))
      clocks[i++] = reach.capture(stagesAt(words, at + Barrier.SrcStage).first);
    for (let at = first, i = 0; at < end; at = nextBarrier(words, dep, at))
      reach.extend(clocks[i++], stagesAt(words, at + Barrier.DstStage).second);
  }
}
