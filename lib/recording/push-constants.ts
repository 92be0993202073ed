/** The push constants given so far. The driver gets them at the next dispatch or draw. */
import type { Layout } from '../pipelines/shared-layouts.js';

export class PushConstants {
  /** The layout that the driver has the current values for. */
  sentFor: Layout | null = null;
  readonly words: Int32Array;
  private readonly floats: Float32Array;
  readonly #bytes: Uint8Array;
  /** By word. All below `#givenPrefix` are given too. */
  private readonly isGiven: Uint8Array;
  private givenPrefix = 0;

  constructor(size: number) {
    this.#bytes = new Uint8Array(size);
    this.words = new Int32Array(this.#bytes.buffer);
    this.floats = new Float32Array(this.#bytes.buffer);
    this.isGiven = new Uint8Array(size / 4);
  }

  /** @inline */
  setIntegers(values: Int32Array | Uint32Array, first: number, count: number): void {
    for (let i = 0; i < count; i++) this.words[first + i] = values[i];
    this.noteGiven(first, count);
  }

  setFloats(values: Float32Array, first: number, count: number): void {
    for (let i = 0; i < count; i++) {
      const value = values[i];
      // Only a copy of the bytes keeps the bits of a NaN, which may be a packed integer.
      if (Number.isNaN(value)) {
        this.floats.set(values, first);
        break;
      }
      this.floats[first + i] = value;
    }
    this.noteGiven(first, count);
  }

  setBytes(bytes: Uint8Array, offset: number): void {
    this.#bytes.set(bytes, offset);
    this.noteGiven(offset / 4, bytes.length / 4);
  }

  /** The first of these words, which are in rising order, that has not been given. @inline */
  findMissing(words: readonly number[]): number | undefined {
    return words[words.length - 1] < this.givenPrefix ? undefined : this.findGap(words);
  }

  reset(): void {
    this.sentFor = null;
    this.givenPrefix = 0;
    this.isGiven.fill(0);
    this.words.fill(0);
  }

  private findGap(words: readonly number[]): number | undefined {
    return words.find((word) => word >= this.givenPrefix && this.isGiven[word] === 0);
  }

  /** @inline */
  private noteGiven(first: number, count: number): void {
    this.sentFor = null;
    if (first > this.givenPrefix) this.isGiven.fill(1, first, first + count);
    else if (first + count > this.givenPrefix) this.givenPrefix = first + count;
  }
}
