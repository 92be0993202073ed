/** When a recording reaches the driver: at `end()`, and if it is long, in parts on another thread. */
import { availableParallelism } from 'node:os';
import { Limit } from '../base/limits.js';
import type { Handover } from '../driver/handover.js';
import { Mode } from '../tape/calls.js';
import { replayAroundCalls } from './native-calls.js';
import type { Recording } from './recording.js';

/** Enough that handing a part over costs little beside recording it. */
const COMMANDS_PER_PART = 512;
const HAS_SPARE_CORE = availableParallelism() > 1;

export class Replay {
  /** The number of commands at which `goAhead` is next due. */
  dueAt: number = Limit.CommandsPerBuffer;
  hasNativeCalls = false;
  #handover: Handover | null = null;
  #isFinal = false;

  /** `isFinal` unless `end()` will change what is on the tape. */
  begin(handover: Handover, isFinal: boolean): void {
    this.#handover = handover;
    this.#isFinal = isFinal;
    this.hasNativeCalls = false;
    this.dueAt = HAS_SPARE_CORE ? COMMANDS_PER_PART : Limit.CommandsPerBuffer;
  }

  /** Before `end()` checks anything, since a handler of the layer's messages may run. */
  flush(recording: Recording): void {
    if (this.#handover?.isAhead) this.goAhead(recording);
    recording.owner.descriptorWrites.flush();
  }

  /** Does nothing unless it is between two calls. */
  goAhead({ owner, gate, tracker, tape, validity, secondaries }: Recording): void {
    // First, since a handler of the layer's messages may run, and do anything.
    const hasRoom = owner.native.hasRoomAhead();
    if (gate.isIn(Mode.NotRecording | Mode.Busy) || owner.destroyed) return;
    // After a destroy, the check takes a step for each slot, so it must grow rarer.
    const extra = validity.isKnown ? 0 : tape.resources.length >> 2;
    const mayGoOn = !this.hasNativeCalls && secondaries.count === 0 && !validity.whyInvalid();
    const next = mayGoOn ? tracker.command + COMMANDS_PER_PART + extra : Infinity;
    this.dueAt = Math.min(next, Limit.CommandsPerBuffer);
    if (mayGoOn && hasRoom) this.#handover?.giveAhead(this.#isFinal ? tape.length : 0);
  }

  /** `requireIntact` throws if the recording has been spoilt. */
  finish({ owner, tape, gate }: Recording, id: number, requireIntact: () => void): void {
    const handover = this.#handover as Handover;
    if (!this.hasNativeCalls) {
      handover.finish();
      return;
    }
    gate.enter();
    try {
      replayAroundCalls(tape, handover, owner.native.handleOf(id), requireIntact);
    } finally {
      gate.leave();
    }
  }
}
