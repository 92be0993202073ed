/** Handing a tape to the driver, and the command buffers that the library adds to a submit. */
import type { TapePart } from '../../binding.js';
import { Op } from '../tape/ops.js';
import { Tape } from '../tape/tape.js';
import { accesses, ALL_COMMANDS, HOST_STAGE } from '../vulkan/masks.js';
import type { Context } from './context.js';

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

export function replayTape(
  { native, descriptorWrites }: Context,
  id: number,
  flags: number,
  tape: Tape,
  inheritance: Parameters<Context['native']['record']>[6] = null,
  part: TapePart | null = null,
): void {
  const { resources } = tape;
  const ids = new Int32Array(resources.length);
  for (let slot = 0; slot < ids.length; slot++) ids[slot] = resources[slot].id;
  descriptorWrites.flush();
  native.record(id, flags, tape.words, tape.length, ids, ids.length, inheritance, part);
}

/** Command buffers that the library adds to submissions. The checker does not see them. */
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
      replayTape(this.#context, id, BeginFlag.SimultaneousUse, tape);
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
