/** Feeds a finished tape to a tracker, op by op. */
import { concerning } from '../base/errors.js';
import type { BufferResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import { Header, Op } from '../tape/ops.js';
import { read64, type Tape } from '../tape/tape.js';
import { Use, WRITES } from '../vulkan/usages.js';
import {
  trackBarrier,
  trackImpliedDependency,
  trackResetEvent,
  trackSetEvent,
  trackSetEvent2,
  trackWaitEvents,
  trackWaitEvents2,
} from './event-commands.js';
import { checkAccess } from './ownership.js';
import type { LaterRead, Step, Tracker } from './tracker.js';

/** Gives whether all earlier work must be drained before the tape, which the caller then arranges. */
export function walkOutermost(tracker: Tracker, tape: Tape): boolean {
  const start = tracker.time;
  tracker.needsDrain = false;
  if (tape.length > 0) walkTape(tracker, tape);
  const needsDrain = tracker.needsDrain as boolean;
  if (needsDrain) tracker.noteDrain(start);
  return needsDrain;
}

export function walkTape(tracker: Tracker, tape: Tape): void {
  tracker.begin();
  const { tape: outerTape, command: outerCommand, callId: outerCall } = tracker;
  tracker.tape = tape;
  tracker.command = 0;
  try {
    walkPart(tracker, 0, tape.length);
  } finally {
    tracker.tape = outerTape;
    tracker.command = outerCommand;
    tracker.callId = outerCall;
  }
}

/** Goes on through the tracker's own tape, from one op to another. */
export function walkPart(tracker: Tracker, start: number, end: number): void {
  const { tape } = tracker;
  try {
    walkOps(tracker, tape, start, end);
  } catch (error) {
    throw concerning(
      error,
      `${CALLS_BY_ID[tracker.callId].name} (${tape.name}, command ${tracker.command})`,
    );
  }
}

function walkOps(tracker: Tracker, tape: Tape, start: number, end: number): void {
  const { words, resources } = tape;
  const { observer } = tracker;
  for (let position = start; position < end;) {
    const header = words[position];
    const at = position + 1;
    position += header >>> Header.LengthShift;
    const callId = (header >>> Header.CallShift) & Header.CallMask;
    if (callId !== 0) {
      observer?.endCommand();
      tracker.callId = callId;
      tracker.command++;
      tracker.commandCount++;
      if (tracker.laterReads !== null) useLaterReads(tracker, tracker.laterReads);
    }
    const op: Op = header & Header.OpMask;
    switch (op) {
      case Op.SetEvent:
        trackSetEvent(tracker, at, tracker.trackAt(at));
        break;
      case Op.SetEvent2:
        trackSetEvent2(tracker, at, tracker.trackAt(at));
        break;
      case Op.ResetEvent:
      case Op.ResetEvent2:
        trackResetEvent(tracker, at, tracker.trackAt(at), words[at + 3], op === Op.ResetEvent);
        break;
      case Op.WaitEvents:
        trackWaitEvents(tracker, at);
        break;
      case Op.WaitEvents2:
        trackWaitEvents2(tracker, at, tracker.trackAt(at + 1));
        break;
      case Op.PipelineBarrier:
      case Op.PipelineBarrier2:
        trackBarrier(tracker, at);
        break;
      case Op.NoteDependency:
        trackImpliedDependency(tracker, at);
        break;
      case Op.LibraryBarrier:
        tracker.noteDrain();
        break;
      case Op.NoteStep:
        (tape.steps[words[at]] as Step).run(tracker);
        break;
      case Op.NoteBufferUse:
        if (tracker.queue ?? observer) useBuffer(tracker, resources[words[at]], words, at);
        break;
      default:
    }
  }
  observer?.endCommand();
}

function useLaterReads(tracker: Tracker, later: Map<number, LaterRead[]>): void {
  for (const { buffer, usages, start, end } of later.get(tracker.command) ?? [])
    tracker.observer?.useBuffer(buffer, usages, start, end);
  later.delete(tracker.command);
  if (later.size === 0) tracker.laterReads = null;
}

/** These write every byte of their range, where a shader may write any part of it. */
const EXACT_WRITES = Use.copyWrite | Use.clearWrite;

function useBuffer(tracker: Tracker, resource: Resource, words: Int32Array, at: number): void {
  const buffer = resource as BufferResource;
  const start = read64(words, at + 2);
  const end = read64(words, at + 4);
  if (tracker.queue) {
    checkAccess(tracker, buffer, (words[at + 1] & ~EXACT_WRITES) === 0, start, end);
    if (words[at + 1] & WRITES) tracker.noteWrite(buffer);
  }
  tracker.observer?.useBuffer(buffer, words[at + 1], start, end);
}
