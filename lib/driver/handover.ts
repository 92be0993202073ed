/** Gives a tape to the driver, whole or in parts. */
import type { Beginning } from '../../binding.js';
import type { Tape } from '../tape/tape.js';
import type { Context } from './context.js';

/** Native code has read it by the time that a call returns. */
let ids = new Int32Array(256);

export class Handover {
  readonly #context: Context;
  readonly #id: number;
  readonly #tape: Tape;
  readonly #beginning: Beginning;
  #isOpen = false;
  #wentAhead = false;
  #slotsGiven = 0;

  /** `id` is the command buffer's. */
  constructor(context: Context, id: number, tape: Tape, beginning: Beginning) {
    this.#context = context;
    this.#id = id;
    this.#tape = tape;
    this.#beginning = beginning;
  }

  /** Whether the last part went to the other thread, which then has the driver's state in its cache. */
  get isAhead(): boolean {
    return this.#isOpen && this.#wentAhead;
  }

  /** All that is left. After a failure, the next part starts from the beginning again. */
  finish(): void {
    this.#give(this.#tape.length, 'last');
  }

  giveUpTo(length: number): void {
    this.#give(length, 'now');
  }

  /** As `giveUpTo`, on another thread. That also makes the descriptor writes so far. */
  giveAhead(length: number): void {
    this.#give(length, 'ahead');
  }

  /** Takes back the parts given so far. */
  abandon(): void {
    if (!this.#isOpen || this.#context.destroyed) return;
    this.#isOpen = false;
    this.#context.native.resetCommandBuffer(this.#id);
  }

  #give(length: number, how: 'ahead' | 'now' | 'last'): void {
    const { native, descriptorWrites } = this.#context;
    if (how !== 'ahead') descriptorWrites.flush();
    const { words } = this.#tape;
    const beginning = this.#isOpen ? null : this.#beginning;
    if (beginning) this.#slotsGiven = 0;
    const idCount = this.#gatherIds();
    this.#isOpen = how !== 'last';
    this.#wentAhead = how === 'ahead';
    try {
      if (how === 'ahead') {
        descriptorWrites.handTo((writes, writesLength) => {
          native.recordAhead(
            this.#id,
            beginning,
            words,
            length,
            ids,
            idCount,
            writes,
            writesLength,
          );
        });
      } else {
        native.record(this.#id, beginning, words, length, ids, idCount, how === 'last');
      }
    } catch (error) {
      this.#isOpen = false;
      throw error;
    }
  }

  #gatherIds(): number {
    const { resources } = this.#tape;
    const first = this.#slotsGiven;
    const count = resources.length - first;
    if (count > ids.length) ids = new Int32Array(2 * count);
    const gathered = ids;
    for (let i = 0; i < count; i++) gathered[i] = resources[first + i].id;
    this.#slotsGiven = resources.length;
    return count;
  }
}
