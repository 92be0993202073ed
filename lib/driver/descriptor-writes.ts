/** Descriptor writes, gathered so that many sets cost one call into C++. */
import type { NativeDevice } from '../../binding.js';
import { write64 } from '../tape/tape.js';

const WORDS_PER_WRITE = 10;
const CAPACITY = 1024 * WORDS_PER_WRITE;

export class DescriptorWrites {
  readonly #native: NativeDevice;
  readonly #words = new Int32Array(CAPACITY);
  #length = 0;

  constructor(native: NativeDevice) {
    this.#native = native;
  }

  /** `object` is a buffer, an image view or a buffer view. `place` is a buffer's offset, or a layout. */
  add(
    set: number,
    binding: number,
    element: number,
    type: number,
    object: number,
    sampler: number,
    place: number,
    size: number,
  ): void {
    if (this.#length === CAPACITY) this.flush();
    const words = this.#words;
    const at = this.#length;
    words[at] = set;
    words[at + 1] = binding;
    words[at + 2] = element;
    words[at + 3] = type;
    words[at + 4] = object;
    words[at + 5] = sampler;
    write64(words, at + 6, place);
    write64(words, at + 8, size);
    this.#length = at + WORDS_PER_WRITE;
  }

  /** Call it before the driver is given a set, and before an object that one may name is freed. */
  flush(): void {
    const length = this.#length;
    if (length === 0) return;
    this.#length = 0;
    this.#native.writeDescriptors(this.#words, length);
  }
}
