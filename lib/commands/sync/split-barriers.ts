/** beginBarrier and endBarrier, in their three lowerings. */
import { nested, readLabel, readList, requireSome, Shape } from '../../base/args.js';
import { invalid, refuse, refuseCall } from '../../base/errors.js';
import { show } from '../../base/text.js';
import type { Recording } from '../../recording/recording.js';
import { checkSetEvent2 } from '../../rules/command-rules.js';
import {
  appendAsLegacy,
  legacyStages,
  type Lowering,
  readLowering,
  type SplitBarrierPreference,
} from '../../rules/lowering.js';
import { readDependency2 } from '../../rules/read-dependency.js';
import { Split, SplitBarrier, SplitBarriers, splitOf } from '../../sync/split-barrier.js';
import { Mode } from '../../tape/calls.js';
import { copyDependency } from '../../tape/dependencies.js';
import { Dep, Op, Trait } from '../../tape/ops.js';
import { Tape } from '../../tape/tape.js';
import {
  trackBarrier,
  trackSetEvent2,
  trackWaitEvents,
  trackWaitEvents2,
} from '../../tracking/event-commands.js';
import { type EventResource, NEVER_SET } from '../../tracking/event-track.js';
import { hasSoundEvents } from '../../vulkan/capabilities.js';
import { ALL_COMMANDS } from '../../vulkan/masks.js';
import { checkBarrierInPass, checkWaitInPass } from '../passes/pass-rules.js';
import { writeResetEvent, writeSetEvent } from './events.js';

/** For `CommandBuffer.beginBarrier`. */
export interface BeginBarrierOptions {
  /** Left out: the device's `splitBarriers` option. */
  lowering?: SplitBarrierPreference;
  /** Names it in errors and traces. */
  label?: string;
}

const OPTIONS = new Shape('lowering', 'label');

function readSplitDependency(recording: Recording, info: unknown): Tape {
  const { owner, family } = recording;
  const tape = new Tape();
  try {
    readDependency2(tape, owner, info, 'VUID-vkCmdSetEvent2-pDependencyInfo-parameter');
  } finally {
    tape.close();
  }
  if (tape.words[Dep.Flags] !== 0)
    invalid('dependencyFlags', 'is given, but a split barrier takes no flags.');
  checkSetEvent2({ tape, owner, family }, 0);
  return tape;
}

function chooseLowering(
  { owner, gate }: Recording,
  dependency: Tape,
  prefersBarrier: boolean,
): Lowering {
  const { capabilities } = owner;
  // Drivers differ on ownership transfers through events, and the legacy wait has none.
  const transfers = (dependency.words[Dep.Traits] & Trait.ChangesFamily) !== 0;
  if (prefersBarrier || transfers || !hasSoundEvents(capabilities) || gate.isIn(Mode.NoEvents))
    return 'pipeline-barrier';
  return capabilities.features.synchronization2 ? 'synchronization2' : 'legacy';
}

function writeSet(
  recording: Recording,
  { dependency, lowering }: Split,
  event: EventResource,
): void {
  const { tape } = recording;
  if (lowering === 'legacy') {
    const { words } = dependency;
    writeSetEvent(
      recording,
      event,
      legacyStages(recording, words[Dep.SrcStage], words[Dep.SrcStage + 1], 'top-of-pipe'),
    );
    return;
  }
  const at = tape.op(Op.SetEvent2, 0);
  tape.append([tape.slotOf(event)]);
  copyDependency(dependency, 0, tape);
  tape.endOp(at);
  trackSetEvent2(recording.tracker, at, recording.tracker.trackAt(at));
}

export function beginBarrier(recording: Recording, info: unknown, options: unknown): SplitBarrier {
  const { owner } = recording;
  const tracker = recording.tracker;
  const fields = OPTIONS.readOptional(options);
  const prefersBarrier = readLowering(
    fields.lowering,
    'lowering',
    owner.settings.prefersPipelineBarriers,
  );
  const label = readLabel(fields.label);
  const dependency = nested('dependencyInfo', () => readSplitDependency(recording, info));
  const lowering = chooseLowering(recording, dependency, prefersBarrier);
  const pool = owner.service(SplitBarriers);
  const event = lowering === 'pipeline-barrier' ? null : pool.takeEvent();
  const split = new Split(
    pool,
    dependency,
    lowering,
    event,
    recording.family.index,
    label,
    tracker.origin,
  );
  try {
    recording.step(split.beginStep);
    if (event) {
      // A pooled event is unsignalled, so its transitions can be judged at once.
      tracker.trackOf(event).state = NEVER_SET;
      nested('dependencyInfo', () => {
        writeSet(recording, split, event);
      });
    }
    recording.tracer?.noteSet(split, label, true);
  } catch (error) {
    split.dropBegin();
    throw error;
  }
  recording.splits.add(split);
  recording.loans.add(split.dropBegin.bind(split));
  return new SplitBarrier(split);
}

function readSplit(recording: Recording, value: unknown, earlier: Set<Split>): Split {
  const split = splitOf(value);
  if (!split) invalid('', `is ${show(value)}. Pass what beginBarrier() returned.`);
  const fail = (code: string, predicate: string): never =>
    refuse(code, '', `is ${split.name}, ${predicate}.`);
  if (split.pool !== recording.owner.service(SplitBarriers))
    fail('INVALID_ARGUMENT', 'on another device');
  if (split.endedBy !== null || earlier.has(split) || (split.isReleased && split.wasEverEnded)) {
    fail(
      'SPLIT_BARRIER_ENDED_TWICE',
      `which is already ended${split.endedBy ? ` in ${split.endedBy}` : ''}. Begin a new one`,
    );
  }
  if (split.isReleased)
    fail('SPLIT_BARRIER_NOT_BEGUN', 'whose recording was discarded. Begin a new one');
  if (split.family !== recording.family.index) {
    fail(
      'SPLIT_BARRIER_WRONG_QUEUE',
      `on queue family ${split.family}. End it on that queue, and order queues with a semaphore`,
    );
  }
  const gone = split.dependency.resources.find((resource) => resource.destroyed);
  if (gone) fail('OBJECT_DESTROYED', `whose ${gone.name} was destroyed`);
  earlier.add(split);
  return split;
}

function writePipelineBarrier(recording: Recording, { dependency }: Split): void {
  const { tape } = recording;
  const isLegacy = recording.gate.isIn(Mode.NoSynchronization2);
  const at = tape.op(isLegacy ? Op.PipelineBarrier : Op.PipelineBarrier2, 0);
  if (isLegacy) appendAsLegacy(recording, [dependency]);
  else copyDependency(dependency, 0, tape);
  if (recording.pass)
    checkBarrierInPass(recording, at, isLegacy ? 'vkCmdPipelineBarrier' : 'vkCmdPipelineBarrier2');
  tape.endOp(at);
  trackBarrier(recording.tracker, at);
}

function writeWait(
  recording: Recording,
  splits: readonly Split[],
  events: readonly EventResource[],
  isLegacy: boolean,
): void {
  const { tape, tracker, pass } = recording;
  const at = tape.op(isLegacy ? Op.WaitEvents : Op.WaitEvents2, 0);
  const slots = events.map((event) => tape.slotOf(event));
  tape.append(isLegacy ? [slots.length, ...slots] : [slots.length]);
  const deps = isLegacy
    ? [
        appendAsLegacy(
          recording,
          splits.map(({ dependency }) => dependency),
        ),
      ]
    : splits.map(({ dependency }, index) => {
        tape.append([slots[index]]);
        return copyDependency(dependency, 0, tape);
      });
  if (pass)
    for (const dep of deps)
      checkWaitInPass(recording, dep, isLegacy ? 'vkCmdWaitEvents' : 'vkCmdWaitEvents2');
  tape.endOp(at);
  if (isLegacy) trackWaitEvents(tracker, at);
  else trackWaitEvents2(tracker, at, tracker.trackAt(at + 1));
}

export function endBarrier(recording: Recording, value: unknown): void {
  const { pass } = recording;
  const tracker = recording.tracker;
  const earlier = new Set<Split>();
  const read = (each: unknown): Split => readSplit(recording, each, earlier);
  const splits = Array.isArray(value)
    ? readList(value, 'barriers', read)
    : [nested('barrier', () => read(value))];
  requireSome(splits.length, 'INVALID_ARGUMENT', 'barriers');
  const withEvents = splits.filter(({ event }) => event);
  const events = withEvents.map(({ event }) => event as EventResource);
  const isLegacy = recording.gate.isIn(Mode.NoSynchronization2);
  if (events.length > 0 && pass && (recording.place.continuation || pass.suspends)) {
    refuseCall(
      'SPLIT_BARRIER_IN_OPEN_PASS',
      'the event is reset after the pass, and this pass does not end here. End the barrier before the pass, or use waitEvents2.',
    );
  }
  // Later parts can fail after earlier ones have changed chains and events.
  if (withEvents.length < splits.length) tracker.begin();
  for (const split of splits) recording.step(split.endStep);
  for (const split of splits) if (!split.event) writePipelineBarrier(recording, split);
  if (events.length > 0) writeWait(recording, withEvents, events, isLegacy);
  // 'all-commands' orders the reset after the wait, and holds back nothing that follows.
  recording.place.outsidePass(() => {
    for (const event of events) writeResetEvent(recording, event, ALL_COMMANDS, isLegacy);
  });
  for (const split of splits) {
    recording.tracer?.noteWait(split);
    split.noteEnd(recording.tape.name);
    recording.loans.add(split.dropEnd.bind(split));
  }
}
