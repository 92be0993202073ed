/** The event and barrier commands: read, check, encode, then track. */
import { lengthOf, requireSome } from '../../base/args.js';
import { invalid, refuse, within, withinElement } from '../../base/errors.js';
import { DRAIN_QUEUE } from '../../driver/library-commands.js';
import { readObject } from '../../objects/device-object.js';
import type { Recording } from '../../recording/recording.js';
import {
  checkPipelineBarrier,
  checkPipelineBarrier2,
  checkSetEvent2,
  checkWaitEvents,
  checkWaitEvents2,
} from '../../rules/command-rules.js';
import {
  copyPrepared,
  readDependency2,
  readDependencyInfo,
  readLegacyDependency,
  readPrepared,
  requireIntact,
} from '../../rules/read-dependency.js';
import { sameDependency } from '../../tape/dependencies.js';
import { Dep, Op } from '../../tape/ops.js';
import {
  overtakesReset,
  trackBarrier,
  trackResetEvent,
  trackSetEvent,
  trackSetEvent2,
  trackWaitEvents,
  trackWaitEvents2,
} from '../../tracking/event-commands.js';
import { EVENT, type EventResource, type EventTrack, Signal } from '../../tracking/event-track.js';
import { type Bits, HOST_STAGE, MaskField, stages } from '../../vulkan/masks.js';
import { checkBarrierInPass, checkWaitInPass } from '../passes/pass-rules.js';

const WAIT_INFOS_CODE = 'VUID-vkCmdWaitEvents2-pDependencyInfos-parameter';
const SET_MASK = new MaskField(stages, 'vkCmdSetEvent', 'stageMask');
const RESET_MASK = new MaskField(stages, 'vkCmdResetEvent', 'stageMask');
const RESET_2_MASK = new MaskField(stages, 'vkCmdResetEvent2', 'stageMask');

function refuseHost(code: string, method: string): never {
  refuse(
    code,
    'stageMask',
    `has 'host', which a queue does not run. For the host, call event.${method}().`,
  );
}

/**
 * Keeps the set at `at` behind the event's last reset, and gives where the set is afterwards.
 * @inline
 */
function keepBehindReset(
  recording: Recording,
  track: EventTrack,
  at: number,
  firstScope: number,
): number {
  const { tracker } = recording;
  // Submit could put no barrier between a suspended rendering and this command buffer.
  const mayFollowReset =
    recording.place.resumes !== null &&
    track.state.signal === Signal.Unknown &&
    tracker.drained === 0;
  return mayFollowReset || overtakesReset(tracker, track, firstScope)
    ? drainBefore(recording, at)
    : at;
}

function drainBefore({ tape, tracker }: Recording, at: number): number {
  tracker.noteDrain(++tracker.time);
  return at + tape.insert(at - 1, Op.LibraryBarrier, DRAIN_QUEUE);
}

export function writeSetEvent(recording: Recording, event: EventResource, mask: Bits): void {
  const { tape, tracker } = recording;
  const at = tape.op(Op.SetEvent, 2);
  tape.words[at] = tape.slotOf(event);
  tape.words[at + 1] = mask.lo;
  const track = tracker.trackAt(at);
  trackSetEvent(tracker, keepBehindReset(recording, track, at, mask.first), track);
}

export function setEvent(recording: Recording, eventValue: unknown, stageMask: unknown): void {
  const { owner } = recording;
  const event = readObject(
    eventValue,
    EVENT,
    owner,
    'event',
    'VUID-vkCmdSetEvent-event-parameter',
    'VUID-vkCmdSetEvent-commonparent',
  );
  const mask = readStageMask(stageMask, SET_MASK);
  owner.masks.checkLegacyStages(mask, 'vkCmdSetEvent', 'stageMask');
  recording.family.checkStages(mask.lo, 0, 'VUID-vkCmdSetEvent-stageMask-06457', 'stageMask');
  if (mask.lo & HOST_STAGE) refuseHost('VUID-vkCmdSetEvent-stageMask-01149', 'set');
  writeSetEvent(recording, event, mask);
  recording.tracer?.noteSet(event, event.label, false);
}

/** @inline */
function readStageMask(value: unknown, field: MaskField): Bits {
  if (value === undefined)
    invalid('stageMask', "is missing. Pass a stage, such as 'all-commands'.");
  return field.read(value);
}

/** @inline */
export function writeResetEvent(
  recording: Recording,
  event: EventResource,
  mask: Bits,
  isLegacy: boolean,
): void {
  const { tape, tracker } = recording;
  const slot = tape.slotOf(event);
  const track = tracker.trackIn(slot);
  const at = tape.op(isLegacy ? Op.ResetEvent : Op.ResetEvent2, 4);
  const { words } = tape;
  words[at] = slot;
  words[at + 1] = mask.lo;
  words[at + 2] = mask.hi;
  words[at + 3] = mask.first;
  trackResetEvent(tracker, at, track, mask.first, isLegacy);
}

export function resetEvent(recording: Recording, eventValue: unknown, stageMask: unknown): void {
  const { owner } = recording;
  const event = readObject(
    eventValue,
    EVENT,
    owner,
    'event',
    'VUID-vkCmdResetEvent-event-parameter',
    'VUID-vkCmdResetEvent-commonparent',
  );
  const mask = readStageMask(stageMask, RESET_MASK);
  owner.masks.checkLegacyStages(mask, 'vkCmdResetEvent', 'stageMask');
  recording.family.checkStages(mask.lo, 0, 'VUID-vkCmdResetEvent-stageMask-06458', 'stageMask');
  if (mask.lo & HOST_STAGE) refuseHost('VUID-vkCmdResetEvent-stageMask-01153', 'reset');
  writeResetEvent(recording, event, mask, true);
}

/** @inline */
export function resetEvent2(recording: Recording, eventValue: unknown, stageMask: unknown): void {
  const { owner } = recording;
  const event = readObject(
    eventValue,
    EVENT,
    owner,
    'event',
    'VUID-vkCmdResetEvent2-event-parameter',
    'VUID-vkCmdResetEvent2-commonparent',
  );
  const mask = readStageMask(stageMask, RESET_2_MASK);
  owner.masks.checkStages2(mask, 'vkCmdResetEvent2', 'stageMask');
  // The spec has no VUID for this here, though the rule holds for every stage mask.
  recording.family.checkStages(mask.lo, mask.hi, 'STAGE_NOT_ON_QUEUE', 'stageMask');
  if (mask.lo & HOST_STAGE) refuseHost('VUID-vkCmdResetEvent2-stageMask-03830', 'reset');
  writeResetEvent(recording, event, mask, false);
}

/** @inline */
export function setEvent2(
  recording: Recording,
  eventValue: unknown,
  dependencyInfo: unknown,
): void {
  const { tape, owner } = recording;
  const event = readObject(
    eventValue,
    EVENT,
    owner,
    'event',
    'VUID-vkCmdSetEvent2-event-parameter',
    'VUID-vkCmdSetEvent2-commonparent',
  );
  const slot = tape.slotOf(event);
  const track = recording.tracker.trackIn(slot);
  const at = tape.op(Op.SetEvent2, 1);
  tape.words[at] = slot;
  try {
    const prepared = readPrepared(
      owner,
      dependencyInfo,
      'VUID-vkCmdSetEvent2-pDependencyInfo-parameter',
    );
    const dep = at + 1;
    if (prepared !== undefined) copyPrepared(tape, prepared);
    else readDependencyInfo(tape, owner, dependencyInfo);
    checkSetEvent2(recording, dep);
    tape.endOp(at);
    const moved = keepBehindReset(recording, track, at, tape.words[dep + Dep.FirstScope]);
    trackSetEvent2(recording.tracker, moved, track);
    track.prepared = prepared === undefined ? 0 : prepared.number;
    track.preparedAt = moved + 1;
  } catch (error) {
    throw within(error, 'dependencyInfo');
  }
  recording.tracer?.noteSet(event, event.label, false);
}

/** Gives its slot. @inline */
function appendEvent(
  recording: Recording,
  events: unknown,
  index: number,
  code: string,
  foreignCode: string,
): number {
  const { tape } = recording;
  let event: EventResource;
  try {
    event = readObject((events as unknown[])[index], EVENT, recording.owner, '', code, foreignCode);
  } catch (error) {
    throw withinElement(error, 'events', index);
  }
  const slot = tape.slotOf(event);
  const at = tape.extend(1);
  recording.tracer?.noteWait(event);
  tape.words[at] = slot;
  return slot;
}

export function waitEvents(recording: Recording, events: unknown, info: unknown): void {
  const { tape } = recording;
  const count = lengthOf(events, 'events');
  requireSome(count, 'VUID-vkCmdWaitEvents-eventCount-arraylength', 'events');
  const at = tape.op(Op.WaitEvents, 1);
  tape.words[at] = count;
  for (let index = 0; index < count; index++) {
    appendEvent(
      recording,
      events,
      index,
      'VUID-vkCmdWaitEvents-pEvents-parameter',
      'VUID-vkCmdWaitEvents-commonparent',
    );
  }
  const dep = readLegacyDependency(tape, recording.owner, info, 'vkCmdWaitEvents');
  if (recording.pass) checkWaitInPass(recording, dep, 'vkCmdWaitEvents');
  checkWaitEvents(recording, dep);
  tape.endOp(at);
  trackWaitEvents(recording.tracker, at);
}

/** A dependency that equals that of the event's set is stored as a pointer to it. @inline */
function appendWaitDependency(recording: Recording, track: EventTrack, info: unknown): void {
  const { tape, owner } = recording;
  const setDep = track.state.plainDependencyOn(tape);
  const prepared = readPrepared(owner, info, WAIT_INFOS_CODE);
  if (
    prepared?.number === track.prepared &&
    setDep === track.preparedAt &&
    recording.pass === null
  ) {
    requireIntact(prepared);
    const at = tape.extend(1);
    tape.words[at] = -setDep;
    return;
  }
  const dep = tape.length;
  if (prepared !== undefined) copyPrepared(tape, prepared);
  else readDependencyInfo(tape, owner, info);
  const isRepeated = setDep > 0 && sameDependency(tape, dep, tape, setDep);
  // What a set may have, a wait may have too.
  if (!isRepeated) checkWaitEvents2(recording, dep);
  if (recording.pass !== null) checkWaitInPass(recording, dep, 'vkCmdWaitEvents2');
  if (!isRepeated) return;
  tape.length = dep + 1;
  tape.words[dep] = -setDep;
}

/** @inline */
export function waitEvents2(recording: Recording, events: unknown, dependencyInfos: unknown): void {
  const { tape } = recording;
  const count = lengthOf(events, 'events');
  requireSome(count, 'VUID-vkCmdWaitEvents2-eventCount-arraylength', 'events');
  const infoCount = lengthOf(dependencyInfos, 'dependencyInfos');
  if (infoCount !== count)
    refuse(
      WAIT_INFOS_CODE,
      'dependencyInfos',
      `has ${infoCount} elements for ${count} events. Pass one for each.`,
    );
  const at = tape.op(Op.WaitEvents2, 1);
  tape.words[at] = count;
  let firstTrack: EventTrack | undefined;
  for (let index = 0; index < count; index++) {
    const slot = appendEvent(
      recording,
      events,
      index,
      'VUID-vkCmdWaitEvents2-pEvents-parameter',
      'VUID-vkCmdWaitEvents2-commonparent',
    );
    const track = recording.tracker.trackIn(slot);
    firstTrack ??= track;
    try {
      appendWaitDependency(recording, track, (dependencyInfos as unknown[])[index]);
    } catch (error) {
      throw withinElement(error, 'dependencyInfos', index);
    }
    tape.endOp(at);
  }
  trackWaitEvents2(recording.tracker, at, firstTrack as EventTrack);
}

export function pipelineBarrier(recording: Recording, info: unknown): void {
  const { tape } = recording;
  const at = tape.op(Op.PipelineBarrier, 0);
  readLegacyDependency(tape, recording.owner, info, 'vkCmdPipelineBarrier');
  checkPipelineBarrier(recording, at);
  if (recording.pass) checkBarrierInPass(recording, at, 'vkCmdPipelineBarrier');
  tape.endOp(at);
  trackBarrier(recording.tracker, at);
}

export function pipelineBarrier2(recording: Recording, dependencyInfo: unknown): void {
  const { tape } = recording;
  const at = tape.op(Op.PipelineBarrier2, 0);
  try {
    readDependency2(
      tape,
      recording.owner,
      dependencyInfo,
      'VUID-vkCmdPipelineBarrier2-pDependencyInfo-parameter',
    );
    checkPipelineBarrier2(recording, at);
    if (recording.pass) checkBarrierInPass(recording, at, 'vkCmdPipelineBarrier2');
    tape.endOp(at);
    trackBarrier(recording.tracker, at);
  } catch (error) {
    throw within(error, 'dependencyInfo');
  }
}
