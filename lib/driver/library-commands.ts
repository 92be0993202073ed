/** The command buffers that the library adds to a submit. */
import { Op } from '../tape/ops.js';
import { Tape } from '../tape/tape.js';
import { accesses, ALL_COMMANDS, HOST_STAGE } from '../vulkan/masks.js';
import type { Context } from './context.js';
import { Handover } from './handover.js';

export const enum BeginFlag {
  OneTimeSubmit = 1,
  RenderPassContinue = 2,
  SimultaneousUse = 4,
}

/** The operands of an `Op.LibraryBarrier` after which all earlier work has finished. */
export const DRAIN_QUEUE = [ALL_COMMANDS.lo, 0, ALL_COMMANDS.lo, 0];
const SHOW_TO_HOST = [
  ALL_COMMANDS.lo,
  accesses.named('memory-write').lo,
  HOST_STAGE,
  accesses.named('host-read', 'host-write').lo,
];

const RESUBMITTABLE = { usageFlags: BeginFlag.SimultaneousUse, inheritance: null };

/** The checker does not see them. */
export class LibraryCommands {
  readonly #context: Context;
  readonly #showToHost: number[] = [];
  readonly #drainQueue: number[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  /** A fence alone does not make the device's writes visible to the host. */
  showToHost(family: number): number {
    return (this.#showToHost[family] ??= this.#barrier(family, SHOW_TO_HOST));
  }

  drainQueue(family: number): number {
    return (this.#drainQueue[family] ??= this.#barrier(family, DRAIN_QUEUE));
  }

  /** The caller destroys the command buffer, or leaves it to the device. */
  record(family: number, tape: Tape): number {
    const { native } = this.#context;
    const id = native.allocateCommandBuffer(family, false);
    try {
      new Handover(this.#context, id, tape, RESUBMITTABLE).finish();
    } catch (error) {
      native.destroyObject(id);
      throw error;
    }
    return id;
  }

  #barrier(family: number, operands: number[]): number {
    const tape = new Tape();
    tape.write(Op.LibraryBarrier, operands);
    return this.record(family, tape);
  }
}
