/** A command buffer between `begin()` and its last submit. */
import { leaving, refuseCall } from '../base/errors.js';
import { Limit } from '../base/limits.js';
import type { Context } from '../driver/context.js';
import { Handover } from '../driver/handover.js';
import { captureSource } from '../hazards/sources.js';
import type { BufferResource } from '../objects/kinds.js';
import { Kind, type Resource, WAIT_HINT } from '../objects/resource.js';
import type { Pass } from '../passes/pass.js';
import type { FamilyRules } from '../rules/mask-rules.js';
import { type Call, Mode } from '../tape/calls.js';
import { Op } from '../tape/ops.js';
import { Tape, write64 } from '../tape/tape.js';
import { LocalTracks } from '../tracking/local-tracks.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Step, Tracker } from '../tracking/tracker.js';
import { WRITES } from '../vulkan/usages.js';
import { AutomaticBarriers } from './automatic-barriers.js';
import { BegunSplits } from './begun-splits.js';
import { Bindings } from './bindings.js';
import { DrawReads } from './draw-reads.js';
import { Gate } from './gate.js';
import { Lifecycle } from './lifecycle.js';
import { Loans } from './loans.js';
import type { NativeCall } from './native-calls.js';
import { OpenLabels } from './open-labels.js';
import { OwnSets } from './own-sets.js';
import { type Continuation, Place } from './place.js';
import { fixedModeOf, IS_BUSY, refuseMode } from './refuse-call.js';
import { Replay } from './replay.js';
import { Secondaries } from './secondaries.js';
import { Stretch } from './stretch.js';
import type { Tracing } from './tracing.js';
import { Validity } from './validity.js';

/** The states of a command buffer, by Vulkan's names. */
export type CommandBufferState = 'initial' | 'recording' | 'executable' | 'pending' | 'invalid';
export type CommandBufferResource = Resource<Recording>;

export const COMMAND_BUFFER: Kind<Recording> = new Kind(
  'command buffer',
  'VUID-vkFreeCommandBuffers-pCommandBuffers-00047',
  (resource, isInUse) => {
    (resource as CommandBufferResource).data.onDestroy(resource, isInUse);
  },
);

function noteBufferUse(
  tape: Tape,
  buffer: BufferResource,
  usages: number,
  start: number,
  end: number,
): void {
  const at = tape.op(Op.NoteBufferUse, 6);
  const { words } = tape;
  words[at] = tape.slotOf(buffer);
  words[at + 1] = usages;
  write64(words, at + 2, start);
  write64(words, at + 4, end);
}

/** Where a device's tracer plugs in, to hear each recording that begins. */
export class TraceSocket {
  attach: (recording: Recording) => Tracing | null = () => null;
}

/**
 * The inside of a command buffer: its tape, and the calls that write to it. Each other concern is
 * a part that owns its state, and is reset by `begin`.
 */
export class Recording {
  readonly tape = new Tape();
  readonly gate: Gate;
  readonly place: Place;
  readonly lifecycle = new Lifecycle();
  readonly secondaries: Secondaries<Recording> = new Secondaries();
  readonly bindings = new Bindings();
  readonly drawReads = new DrawReads();
  readonly ownSets = new OwnSets();
  readonly validity: Validity;
  readonly stretch: Stretch;
  readonly splits = new BegunSplits();
  readonly automatic = new AutomaticBarriers();
  readonly loans = new Loans();
  readonly labels = new OpenLabels();

  tracker = NO_TRACKER;
  tracer: Tracing | null = null;
  writesHostMemory = false;
  /** Whether the order of accesses is followed, so that one noted earlier cannot stand for a later. */
  notesEachUse = false;
  private readonly replay = new Replay();
  private readonly tracks = new LocalTracks(this.tape);
  private isInstrumented = false;
  private hasBufferNotes = false;

  constructor(
    readonly owner: Context,
    readonly family: FamilyRules,
    readonly isSecondary: boolean,
  ) {
    this.gate = new Gate(fixedModeOf(owner.capabilities, family.flags, isSecondary));
    this.place = new Place(this.gate);
    this.stretch = new Stretch(this.gate, owner);
    this.validity = new Validity(owner, this.tape);
  }

  get pass(): Pass | null {
    return this.place.pass;
  }

  /** A secondary in a pass may turn out to be run by a primary with automatic barriers. */
  get notesAttachmentUse(): boolean {
    return this.notesEachUse || this.place.continuation !== null;
  }

  get notesBufferUse(): boolean {
    return this.notesEachUse || this.owner.notesBufferUse;
  }

  /** Whether it was ended before the device had a reason to note the use of buffers. */
  get lacksBufferNotes(): boolean {
    return !this.hasBufferNotes;
  }

  /** Records one command. If `body` throws, the command buffer is as it was. @inline */
  run<A, B, C, D, E, F, Result>(
    call: Call,
    body: (recording: Recording, a: A, b: B, c: C, d: D, e: E, f: F) => Result,
    a?: A,
    b?: B,
    c?: C,
    d?: D,
    e?: E,
    f?: F,
  ): Result {
    const { tape, gate } = this;
    if (
      (gate.mode & call.forbidden) !== 0 ||
      this.owner.destroyed ||
      this.tracker.command >= this.replay.dueAt
    )
      this.admit(call);
    const start = tape.length;
    const slotCount = tape.resources.length;
    gate.mode |= call.entering;
    this.tracker.command++;
    this.tracker.callId = call.id;
    try {
      const result = body(this, a as A, b as B, c as C, d as D, e as E, f as F);
      if (this.isInstrumented) this.instrument(call);
      tape.markCall(start, call.id);
      gate.mode = (gate.mode & ~Mode.Busy) | call.leaving;
      if (this.tracker.journal.isOpen) this.tracker.commit();
      return result;
    } catch (error) {
      throw this.abort(call, error, start, slotCount);
    }
  }

  /** Judges `step` now as far as can be, and again whenever the tape is walked. */
  step(step: Step): void {
    step.run(this.tracker);
    this.note(step);
  }

  note(step: Step): void {
    const { tape } = this;
    const at = tape.op(Op.NoteStep, 1);
    tape.words[at] = tape.steps.push(step) - 1;
  }

  /** @inline */
  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void {
    if ((usages & WRITES) !== 0 && buffer.data.isHostMemory) this.writesHostMemory = true;
    if (this.notesBufferUse) noteBufferUse(this.tape, buffer, usages, start, end);
  }

  noteNativeCall(call: NativeCall): void {
    this.note(call);
    this.replay.hasNativeCalls = true;
  }

  noteHostWrite(): void {
    this.writesHostMemory = true;
  }

  /** From now on it runs `secondary`, and is invalid if that is. */
  tie(secondary: CommandBufferResource): void {
    this.secondaries.add(secondary);
    this.writesHostMemory ||= secondary.data.writesHostMemory;
  }

  begin(
    self: CommandBufferResource,
    flags: number,
    continuation: Continuation | null,
    isAutomatic = false,
  ): void {
    this.requireIdle(self, 'VUID-vkBeginCommandBuffer-commandBuffer-parameter');
    if (self.pendingQueue) {
      refuseCall(
        'VUID-vkBeginCommandBuffer-commandBuffer-00049',
        `${self.name} is still pending. ${WAIT_HINT}.`,
      );
    }
    const { tape, owner } = this;
    this.loans.reset();
    this.splits.reset();
    this.secondaries.reset();
    this.bindings.reset();
    this.drawReads.reset();
    this.ownSets.reset();
    this.validity.reset();
    this.labels.reset();
    this.gate.reset();
    this.place.reset(continuation);
    this.lifecycle.begin(flags);
    tape.clear();
    tape.name = self.label ? self.name.slice(COMMAND_BUFFER.noun.length + 1) : self.name;
    for (const object of continuation?.objects ?? []) tape.slotOf(object);
    this.tracks.reset();
    this.tracker = new Tracker(this.family.index, tape, null, this.tracks);
    this.tracker.placesBarriers = isAutomatic;
    this.automatic.reset(isAutomatic);
    this.notesEachUse = isAutomatic || owner.hazards !== null;
    this.stretch.reset(this.notesEachUse);
    this.writesHostMemory = false;
    this.tracer = owner.service(TraceSocket).attach(this);
    this.isInstrumented = this.tracer !== null || owner.hazards !== null;
    const beginning = { usageFlags: flags, inheritance: continuation?.native ?? null };
    this.replay.begin(
      new Handover(owner, self.id, tape, beginning),
      !isAutomatic && this.tracer === null,
    );
  }

  end(self: CommandBufferResource): void {
    if (self.isAlive) this.replay.flush(this);
    this.requireIdle(self, 'VUID-vkEndCommandBuffer-commandBuffer-parameter');
    this.requireIntact(self);
    this.place.query.requireEnded();
    if (this.pass && !this.place.continuation) {
      refuseCall(
        'VUID-vkEndCommandBuffer-commandBuffer-00060',
        `${self.name} is inside a render pass. End that first.`,
      );
    }
    if (this.isSecondary && this.labels.hasAny) {
      refuseCall(
        'VUID-vkEndCommandBuffer-commandBuffer-01815',
        `${self.name} has an open label. Call endLabel() first.`,
      );
    }
    this.splits.refuseOverdue();
    if (this.automatic.isOn) this.automatic.place(this);
    this.tracer?.finish();
    this.replay.finish(this, self.id, () => {
      this.requireIntact(self);
    });
    this.tape.close();
    this.tracker = NO_TRACKER;
    this.hasBufferNotes = this.notesBufferUse;
    this.lifecycle.end();
    this.gate.close();
  }

  stateOf(self: CommandBufferResource): CommandBufferState {
    const { phase } = this.lifecycle;
    if (!self.isAlive) return 'invalid';
    if (self.pendingQueue) return 'pending';
    return phase === 'spent' || this.secondaries.whyStale() || this.validity.whyInvalid()
      ? 'invalid'
      : phase;
  }

  /** Completes "is command buffer X, ...", or is empty. */
  whyNotExecutable(): string {
    if (this.lifecycle.phase !== 'executable') return this.lifecycle.whyNotExecutable;
    const gone = this.validity.whyInvalid();
    return gone && `which is invalid, ${gone}. Record it again`;
  }

  markSubmitted(queue: QueueState, serial: number): void {
    this.lifecycle.markSubmitted();
    if (this.lifecycle.phase === 'spent' && !this.loans.isEmpty)
      this.owner.progress.afterwards(queue, serial, this.loans.take());
  }

  onDestroy(self: Resource, isInUse: boolean): void {
    if (this.gate.isIn(Mode.Busy)) refuseCall('INVALID_ARGUMENT', `${self.name} ${IS_BUSY}.`);
    this.gate.closeForGood();
    if (isInUse) {
      this.owner.progress.eagerlyAfter(self.uses(), this.loans.take());
    } else {
      this.loans.reset();
      this.drawReads.reset();
      this.tape.discard();
    }
  }

  private requireIntact(self: CommandBufferResource): void {
    self.requireAlive('VUID-vkEndCommandBuffer-commandBuffer-parameter');
    const code = 'VUID-vkEndCommandBuffer-commandBuffer-00059';
    if (this.lifecycle.phase !== 'recording')
      refuseCall(code, `${self.name} is not being recorded. Call begin() first.`);
    const spoilt = this.secondaries.whyStale() || this.validity.whyInvalid();
    if (spoilt)
      refuseCall(code, `${self.name} is invalid, ${spoilt}. Call begin() and record it again.`);
  }

  private requireIdle(self: CommandBufferResource, code: string): void {
    self.requireAlive(code);
    if (this.gate.isIn(Mode.Busy)) refuseCall('INVALID_ARGUMENT', `${self.name} ${IS_BUSY}.`);
  }

  private admit(call: Call): void {
    const { tape, gate, owner } = this;
    const isAllowed = (): boolean => !gate.isIn(call.forbidden) && !owner.destroyed;
    if (isAllowed()) this.replay.goAhead(this);
    // A handler of the layer's messages may have run just now.
    if (!isAllowed() || this.tracker.command >= (Limit.CommandsPerBuffer as number))
      refuseMode(call, gate.mode, owner.destroyed, tape.name, this.family);
  }

  private instrument(call: Call): void {
    if (this.owner.hazards && call.touchesMemory) captureSource(this.tape, this.tracker.command);
    this.tracer?.noteCall(call);
  }

  private abort(call: Call, error: unknown, start: number, slotCount: number): unknown {
    const { tape, tracker } = this;
    tracker.rollback();
    tracker.dropSlots(slotCount);
    this.drawReads.dropCommand(tracker.command--);
    this.stretch.endEra();
    tape.dropSlots(slotCount);
    tape.length = start;
    this.tracer?.discardCall();
    this.gate.leave();
    return leaving(error, call.name);
  }
}

export function newCommandBuffer(
  context: Context,
  family: number,
  isSecondary: boolean,
  label: string,
): CommandBufferResource {
  context.requireAlive('vkAllocateCommandBuffers');
  const id = context.native.allocateCommandBuffer(family, isSecondary);
  const recording = new Recording(context, context.families[family], isSecondary);
  return context.adopt(COMMAND_BUFFER, id, label, recording, recording.ownSets.release);
}

/** A finished recording lets go of its tracker. */
const NO_TRACKER = new Tracker(0, new Tape());
