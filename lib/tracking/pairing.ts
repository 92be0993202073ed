/**
 * Whether a wait matches the signal it will meet. Every wait can be decided by submit time, so a
 * wait that would never end is refused here.
 */
import { refuseCall } from '../base/errors.js';
import { ASYMMETRIC } from '../rules/command-rules.js';
import { describeDifference, sameDependency } from '../tape/dependencies.js';
import { Dep } from '../tape/ops.js';
import type { Tape } from '../tape/tape.js';
import { HOST_STAGE, stages } from '../vulkan/masks.js';
import { type Change, type EventResource, NEVER_SET, SET_BY_HOST, Signal } from './event-track.js';
import type { QueueState } from './queue-state.js';

/** @inline */
export function isKnown(state: Change): boolean {
  return state.isCertain && state.signal !== Signal.Unknown;
}

function refuseUnsignalled(
  event: EventResource,
  state: Change,
  code: string,
  index: number,
  mend: string,
): never {
  const fact =
    state.signal === Signal.Raced
      ? 'was changed by the host while a pending command could also change it, so its signal is not certain and the wait might never end. ' +
        'Wait for that submission before the host call'
      : `${state === NEVER_SET || !isKnown(state) ? 'is not set' : `was reset (${state.origin})`} at this point, so the wait would never end. ${mend}`;
  refuseCall(code, `${event.name} ${fact}.`, `events[${index}]`);
}

function checkSameQueue(
  event: EventResource,
  state: Change,
  queue: QueueState | null,
  index: number,
): void {
  if (state.queue === queue || state.queue === null) return;
  refuseCall(
    'EVENT_CROSS_QUEUE',
    `${event.name} was set on ${state.queue.name} (${state.origin}), and events do not cross ` +
      'queues. Order the queues with a semaphore, or reset the event and set it on this queue.',
    `events[${index}]`,
  );
}

/** Sets that did nothing are a common reason for a mismatch. */
function noOpHint(event: EventResource, state: Change): string {
  const last = event.data.track.pending?.at(-1);
  if (!last || last === state || last.result !== state) return '';
  return `\n  The later set (${last.origin}) did nothing, as the event was still set. Reset it first.`;
}

function sourceOf(words: Int32Array, dep: number): string {
  return stages.show(words[dep + Dep.SrcStage], words[dep + Dep.SrcStage + 1]);
}

/** @inline */
function isHostOnly(words: Int32Array, dep: number): boolean {
  return ((words[dep + Dep.SrcStage] & ~HOST_STAGE) | words[dep + Dep.SrcStage + 1]) === 0;
}

/** Whether a host set could satisfy this wait. @inline */
export function hostCouldSignal(event: EventResource, words: Int32Array, dep: number): boolean {
  return (
    isHostOnly(words, dep) && !event.data.deviceOnly && (words[dep + Dep.Flags] & ASYMMETRIC) === 0
  );
}

/** Whether some valid setEvent2 could satisfy this wait. @inline */
export function deviceCouldSignal(words: Int32Array, dep: number): boolean {
  const flags = words[dep + Dep.Flags];
  if (words[dep + Dep.SrcStage] & HOST_STAGE) return false;
  return (flags & ASYMMETRIC) !== 0 || (flags | (words[dep + Dep.DstStage] & HOST_STAGE)) === 0;
}

function checkAsymmetric(
  event: EventResource,
  state: Change,
  words: Int32Array,
  dep: number,
  index: number,
): void {
  const set = state.signal === Signal.Synchronization2 ? state.tape?.words : undefined;
  if (!set || (set[state.operand + Dep.Flags] & ASYMMETRIC) === 0) {
    refuseCall(
      'VUID-vkCmdWaitEvents2-pEvents-10789',
      `${event.name} was set (${state.origin}) without 'asymmetric-event', which this wait has. ` +
        `Use the flag in both or in neither.${noOpHint(event, state)}`,
      `dependencyInfos[${index}].dependencyFlags`,
    );
  }
  const at = state.operand + Dep.SrcStage;
  if (set[at] !== words[dep + Dep.SrcStage] || set[at + 1] !== words[dep + Dep.SrcStage + 1]) {
    refuseCall(
      'VUID-vkCmdWaitEvents2-pEvents-10790',
      `${event.name} was set at ${sourceOf(set, state.operand)} (${state.origin}), but this wait's ` +
        `source stages add up to ${sourceOf(words, dep)}. Make them equal.${noOpHint(event, state)}`,
      `dependencyInfos[${index}]`,
    );
  }
}

function refuseDifferent(
  event: EventResource,
  state: Change,
  set: Tape,
  tape: Tape,
  dep: number,
  index: number,
): never {
  const difference = describeDifference(tape, dep, set, state.operand);
  const path = `dependencyInfos[${index}].${difference.path}`;
  refuseCall(
    'VUID-vkCmdWaitEvents2-pEvents-10788',
    `${event.name} was set with a different dependency (${state.origin}).\n` +
      `  ${path} is ${difference.inA} here, ${difference.inB} there.\n` +
      `  Pass the same dependency to both, or use beginBarrier() and endBarrier().${noOpHint(event, state)}`,
    path,
  );
}

/** Judges element `index` of a waitEvents2. */
export function checkPairing2(
  event: EventResource,
  found: Change,
  tape: Tape,
  dep: number,
  index: number,
  queue: QueueState | null,
): void {
  const { words } = tape;
  let state = found;
  if (!isKnown(state)) {
    if (deviceCouldSignal(words, dep) || hostCouldSignal(event, words, dep)) return;
    // No signal at all would do. Report it against the likeliest one.
    const namesHost = (words[dep + Dep.SrcStage] & HOST_STAGE) !== 0 && !event.data.deviceOnly;
    if (state.signal === Signal.Unknown && namesHost) state = SET_BY_HOST;
  }
  if (
    state.signal === Signal.Synchronization2 &&
    state.queue === queue &&
    (words[dep + Dep.Flags] & ASYMMETRIC) === 0
  ) {
    const set = state.tape as Tape;
    if (!sameDependency(tape, dep, set, state.operand))
      refuseDifferent(event, state, set, tape, dep, index);
  } else {
    checkOtherPairing2(event, state, words, dep, index, queue);
  }
}

function checkOtherPairing2(
  event: EventResource,
  state: Change,
  words: Int32Array,
  dep: number,
  index: number,
  queue: QueueState | null,
): void {
  if (state.signal === Signal.None || state.signal >= Signal.Unknown) {
    if (words[dep + Dep.SrcStage] & HOST_STAGE && isHostOnly(words, dep)) {
      const mend = event.data.deviceOnly
        ? 'The host cannot set a device-only event: create it without deviceOnly'
        : 'Call event.set() before submitting';
      refuseUnsignalled(event, state, 'VUID-vkCmdWaitEvents2-pEvents-03840', index, mend);
    }
    const mend = 'Submit a setEvent2 with the same dependency earlier on this queue';
    refuseUnsignalled(event, state, 'VUID-vkCmdWaitEvents2-pEvents-03841', index, mend);
  }
  checkSameQueue(event, state, queue, index);
  if (state.signal === Signal.Legacy) {
    refuseCall(
      'VUID-vkCmdWaitEvents2-pEvents-03837',
      `${event.name} was set with the legacy setEvent (${state.origin}). Wait with waitEvents, or ` +
        `set with setEvent2.${noOpHint(event, state)}`,
      `events[${index}]`,
    );
  }
  if (words[dep + Dep.Flags] & ASYMMETRIC) {
    checkAsymmetric(event, state, words, dep, index);
  } else if (!isHostOnly(words, dep)) {
    refuseCall(
      'VUID-vkCmdWaitEvents2-pEvents-03839',
      `the source stages are ${sourceOf(words, dep)}, but ${event.name} is set by the host. Use ` +
        `only 'host', or reset the event and set it with setEvent2.${noOpHint(event, state)}`,
      `dependencyInfos[${index}]`,
    );
  }
}

/** Judges a waitEvents, whose srcStageMask must be exactly that of its events' signals. */
export function checkLegacyPairing(
  events: readonly EventResource[],
  states: readonly Change[],
  srcStageMask: number,
  queue: QueueState | null,
): void {
  const code = 'VUID-vkCmdWaitEvents-srcStageMask-01158';
  let signalled = 0;
  let possible = 0;
  for (let index = 0; index < events.length; index++) {
    const event = events[index];
    const state = states[index];
    if (!isKnown(state)) {
      possible |= event.data.deviceOnly ? ~HOST_STAGE : ~0;
      continue;
    }
    if (state.signal === Signal.None || state.signal === Signal.Raced) {
      const mend = 'Submit a setEvent earlier on this queue, or call event.set() before submitting';
      refuseUnsignalled(event, state, code, index, mend);
    }
    checkSameQueue(event, state, queue, index);
    if (state.signal === Signal.Synchronization2) {
      refuseCall(
        'VUID-vkCmdWaitEvents-pEvents-03847',
        `${event.name} was set with setEvent2 (${state.origin}). Wait with waitEvents2, or set ` +
          `with setEvent.${noOpHint(event, state)}`,
        `events[${index}]`,
      );
    }
    signalled |= state.signal === Signal.Host ? HOST_STAGE : state.operand;
  }
  if (((signalled & ~srcStageMask) | (srcStageMask & ~(signalled | possible))) === 0) return;
  const facts = events.slice(0, 8).map((event, index) => {
    const state = states[index];
    if (!isKnown(state))
      return `\n  ${event.name} is set earlier${event.data.deviceOnly ? ', and not by the host' : ''}.`;
    const mask = stages.show(state.signal === Signal.Host ? HOST_STAGE : state.operand, 0);
    return `\n  ${event.name} was set at ${mask} (${state.origin}).${noOpHint(event, state)}`;
  });
  refuseCall(
    code,
    `srcStageMask is ${stages.show(srcStageMask, 0)}, but must be the stages that its events were ` +
      `set at. Pass ${stages.show(signalled | (srcStageMask & possible), 0)}.${facts.join('')}`,
    'srcStageMask',
  );
}
