import type { Inheritance } from '../../binding.js';
import { leaving, refuseCall } from '../base/errors.js';
import { Limit } from '../base/limits.js';
import type { Context } from '../driver/context.js';
import { BeginFlag, replayTape } from '../driver/library-commands.js';
import { captureSource } from '../hazards/sources.js';
import type { BufferResource } from '../objects/kinds.js';
import { Kind, type Resource, WAIT_HINT } from '../objects/resource.js';
import type { Pass, Suspension } from '../passes/pass.js';
import type { FamilyRules } from '../rules/mask-rules.js';
import { refuseUnended, type Split } from '../sync/split-barrier.js';
import { type Call, Mode } from '../tape/calls.js';
import { Header, Op } from '../tape/ops.js';
import { Tape, write64 } from '../tape/tape.js';
import type { QueueState } from '../tracking/queue-state.js';
import { type Step, Tracker } from '../tracking/tracker.js';
import { WRITES } from '../vulkan/usages.js';
import { Bindings } from './bindings.js';
import { fixedModeOf, refuseMode } from './refuse-call.js';
import type { Tracing } from './tracing.js';

export type CommandBufferState = 'initial' | 'recording' | 'executable' | 'pending' | 'invalid';
export type CommandBufferResource = Resource<Recording>;

export const COMMAND_BUFFER: Kind<Recording> = new Kind(
  'command buffer',
  'VUID-vkFreeCommandBuffers-pCommandBuffers-00047',
  (resource, isInUse) => {
    (resource as CommandBufferResource).data.onDestroy(resource, isInUse);
  },
);

/** What a secondary that continues a render pass is begun with. */
export interface Continuation {
  readonly pass: Pass;
  readonly native: Inheritance;
  readonly objects: readonly Resource[];
}

/** Where a device's tracer plugs in, to hear each recording that begins. */
export class TraceSocket {
  attach: (recording: Recording) => Tracing | null = () => null;
}

const PLACE = Mode.Inside | Mode.Outside | Mode.Suspended | Mode.OnlySecondaries;

/** The inside of a command buffer: its tape, and all that is known of what is on it. */
export class Recording {
  readonly tape = new Tape();
  tracker: Tracker;
  bindings = new Bindings();
  mode: number;
  /** The render pass instance that is going on. Change it with `setPlace`. */
  pass: Pass | null = null;
  suspension: Suspension | null = null;
  /** The instance of an earlier command buffer that this one starts by resuming. */
  resumes: Suspension | null = null;
  /** The OR of `forbidden` over all calls so far. */
  callKinds = 0;
  hasPass = false;
  continuation: Continuation | null = null;
  /** Checks that must wait for the primary's framebuffer. */
  passChecks: ((pass: Pass) => void)[] = [];
  /** What could not be recorded inside the current pass. */
  afterPass: (() => void)[] = [];
  /** The secondaries that it executes, and the version of each. */
  secondaries = new Map<CommandBufferResource, number>();
  /** Of a secondary: the primary that took it last. */
  primary: Recording | null = null;
  begunSplits: Split[] = [];
  /** Run once this recording can never be submitted again. */
  onDrop: (() => void)[] = [];
  tracer: Tracing | null = null;
  labelDepth = 0;
  writesHostMemory = false;
  version = 0;
  lastSubmit = 0;

  readonly #fixedMode: number;
  #callStart = 0;
  #slotsAtCallStart = 0;
  #phase: 'initial' | 'recording' | 'executable' | 'spent' = 'initial';
  #flags = 0;
  #isInstrumented = false;
  #checkedAtDestroyCount = -1;
  /** Split barriers that the previous recording left open, and this one is the last chance for. */
  #overdueSplits: Split[] = [];

  constructor(
    readonly owner: Context,
    readonly family: FamilyRules,
    readonly isSecondary: boolean,
  ) {
    this.#fixedMode = fixedModeOf(owner.capabilities, family.flags, isSecondary);
    this.mode = this.#fixedMode | Mode.NotRecording;
    this.tracker = new Tracker(family.index, this.tape);
  }

  get isSimultaneous(): boolean {
    return (this.#flags & BeginFlag.SimultaneousUse) !== 0;
  }

  /** Records one command. If `body` throws, the command buffer is as it was. */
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
    // Kept small, so that V8 inlines it into each method and calls `body` directly.
    this.#enter(call);
    try {
      const result = body(this, a as A, b as B, c as C, d as D, e as E, f as F);
      this.#leave(call);
      return result;
    } catch (error) {
      throw this.#abort(call, error);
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

  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void {
    if (usages & WRITES && buffer.data.isHostMemory) this.writesHostMemory = true;
    if (!this.owner.notesBufferUse) return;
    const { tape } = this;
    const at = tape.op(Op.NoteBufferUse, 6);
    const { words } = tape;
    words[at] = tape.slotOf(buffer);
    words[at + 1] = usages;
    write64(words, at + 2, start);
    write64(words, at + 4, end);
  }

  setPlace(pass: Pass | null, suspension: Suspension | null = null): void {
    this.pass = pass;
    this.suspension = suspension;
    const place = pass
      ? Mode.Inside | (pass.onlySecondaries ? Mode.OnlySecondaries : 0)
      : Mode.Outside;
    this.mode = (this.mode & ~PLACE) | place | (suspension ? Mode.Suspended : 0);
  }

  begin(self: CommandBufferResource, flags: number, continuation: Continuation | null): void {
    this.#requireIdle(self, 'VUID-vkBeginCommandBuffer-commandBuffer-parameter');
    if (self.pendingQueue) {
      refuseCall(
        'VUID-vkBeginCommandBuffer-commandBuffer-00049',
        `${self.name} is still pending. ${WAIT_HINT}.`,
      );
    }
    const { tape, owner } = this;
    this.#drop();
    this.#overdueSplits = [...this.#overdueSplits, ...this.begunSplits].filter(
      (split) => split.isOpen,
    );
    tape.clear();
    tape.name = self.label ? self.name.slice(COMMAND_BUFFER.noun.length + 1) : self.name;
    for (const object of continuation?.objects ?? []) tape.slotOf(object);
    this.tracker = new Tracker(this.family.index, tape);
    this.bindings = new Bindings();
    this.secondaries = new Map();
    this.passChecks = [];
    this.afterPass = [];
    this.begunSplits = [];
    this.resumes = this.primary = null;
    this.callKinds = this.labelDepth = 0;
    this.hasPass = this.writesHostMemory = false;
    this.continuation = continuation;
    this.version++;
    this.#flags = flags;
    this.#phase = 'recording';
    this.#checkedAtDestroyCount = owner.destroyCount;
    this.tracer = owner.service(TraceSocket).attach(this);
    this.#isInstrumented = this.tracer !== null || owner.hazards !== null;
    this.mode = this.#fixedMode;
    this.setPlace(continuation?.pass ?? null);
  }

  end(self: CommandBufferResource): void {
    this.#requireIdle(self, 'VUID-vkEndCommandBuffer-commandBuffer-parameter');
    const code = 'VUID-vkEndCommandBuffer-commandBuffer-00059';
    if (this.#phase !== 'recording')
      refuseCall(code, `${self.name} is not being recorded. Call begin() first.`);
    const spoilt = this.whySecondaryIsStale() || this.#whyObjectIsGone();
    if (spoilt)
      refuseCall(code, `${self.name} is invalid, ${spoilt}. Call begin() and record it again.`);
    if (this.pass && !this.continuation) {
      refuseCall(
        'VUID-vkEndCommandBuffer-commandBuffer-00060',
        `${self.name} is inside a render pass. End that first.`,
      );
    }
    if (this.isSecondary && this.labelDepth > 0) {
      refuseCall(
        'VUID-vkEndCommandBuffer-commandBuffer-01815',
        `${self.name} has an open label. Call endLabel() first.`,
      );
    }
    refuseUnended(
      this.#overdueSplits.splice(0).filter((split) => split.isOpen && split.endedBy === null),
    );
    this.tracer?.finish();
    replayTape(this.owner, self.id, this.#flags, this.tape, this.continuation?.native);
    this.tape.close();
    this.tracker = NO_TRACKER;
    this.#phase = 'executable';
    this.mode |= Mode.NotRecording;
  }

  stateOf(self: CommandBufferResource): CommandBufferState {
    if (!self.isAlive) return 'invalid';
    if (self.pendingQueue) return 'pending';
    return this.#phase === 'spent' || this.whySecondaryIsStale() || this.#whyObjectIsGone()
      ? 'invalid'
      : this.#phase;
  }

  /** Completes "is command buffer X, ...", or is empty. */
  whyNotExecutable(): string {
    if (this.#phase === 'initial') return 'which is empty. Record it with begin() and end()';
    if (this.#phase === 'recording') return 'which is still being recorded. Call end() first';
    if (this.#phase === 'spent')
      return 'which was begun with oneTimeSubmit and has been submitted. Record it again';
    const gone = this.#whyObjectIsGone();
    return gone && `which is invalid, ${gone}. Record it again`;
  }

  whySecondaryIsStale(): string {
    if (this.secondaries.size === 0) return '';
    for (const [secondary, version] of this.secondaries) {
      const { data } = secondary;
      const subject = `as its secondary ${secondary.name}`;
      if (secondary.destroyed) return `${subject} was destroyed`;
      if (data.version !== version) return `${subject} was recorded again`;
      if (data.#phase === 'spent')
        return `${subject} was begun with oneTimeSubmit and has been submitted`;
      if (!data.isSimultaneous && data.primary !== this)
        return `${subject} was taken by another primary, and lacks simultaneousUse`;
    }
    return '';
  }

  markSubmitted(queue: QueueState, serial: number): void {
    if ((this.#flags & BeginFlag.OneTimeSubmit) === 0) return;
    this.#phase = 'spent';
    if (this.onDrop.length > 0) this.owner.progress.afterwards(queue, serial, this.#takeDrop());
  }

  onDestroy(self: Resource, isInUse: boolean): void {
    if (this.mode & Mode.Busy)
      refuseCall(
        'INVALID_ARGUMENT',
        `${self.name} is in the middle of a call, whose argument is destroying it.`,
      );
    this.mode |= Mode.NotRecording | Mode.Destroyed;
    if (isInUse) {
      this.owner.progress.eagerlyAfter(self.uses(), this.#takeDrop());
    } else {
      this.#drop();
      this.tape.discard();
    }
  }

  #requireIdle(self: CommandBufferResource, code: string): void {
    self.requireAlive(code);
    if (this.mode & Mode.Busy)
      refuseCall('INVALID_ARGUMENT', `${self.name} is in the middle of another call.`);
  }

  #whyObjectIsGone(): string {
    const { destroyCount } = this.owner;
    if (this.#checkedAtDestroyCount === destroyCount) return '';
    const gone = this.tape.resources.find((resource) => resource.destroyed);
    if (!gone) this.#checkedAtDestroyCount = destroyCount;
    return gone ? `as it uses ${gone.name}, which was destroyed` : '';
  }

  #takeDrop(): () => void {
    const actions = this.onDrop;
    this.onDrop = [];
    return () => {
      for (const action of actions) action();
    };
  }

  #drop(): void {
    if (this.onDrop.length > 0) this.#takeDrop()();
  }

  #enter(call: Call): void {
    const { tape, tracker, mode } = this;
    if (
      (mode & call.forbidden) !== 0 ||
      this.owner.destroyed ||
      tracker.command >= (Limit.CommandsPerBuffer as number)
    ) {
      refuseMode(call, mode, this.owner.destroyed, tape.name, this.family);
    }
    this.#callStart = tape.length;
    this.#slotsAtCallStart = tape.resources.length;
    this.mode = mode | Mode.Busy;
    tracker.command++;
  }

  #leave(call: Call): void {
    const { tape } = this;
    const start = this.#callStart;
    if (this.#isInstrumented || tape.length === start) this.#completeCall(call);
    tape.words[start] |= call.id << Header.CallShift;
    this.mode &= ~Mode.Busy;
    this.callKinds |= call.forbidden;
    if (this.tracker.journal.isOpen) this.tracker.commit();
  }

  #completeCall(call: Call): void {
    if (this.owner.hazards) captureSource(this.tape, this.tracker.command);
    this.tracer?.noteCall(call);
    if (this.tape.length === this.#callStart) this.tape.op(Op.FirstNote, 0);
  }

  #abort(call: Call, error: unknown): unknown {
    const { tape, tracker } = this;
    tracker.rollback();
    tracker.dropSlots(this.#slotsAtCallStart);
    tracker.command--;
    tape.dropSlots(this.#slotsAtCallStart);
    tape.length = this.#callStart;
    this.tracer?.discardCall();
    this.mode &= ~Mode.Busy;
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
  return context.adopt(
    COMMAND_BUFFER,
    id,
    label,
    new Recording(context, context.families[family], isSecondary),
  );
}

/** A finished recording lets go of its tracker's memory. */
const NO_TRACKER = new Tracker(0, new Tape());
