/** Descriptor writes, gathered so that many sets cost one call into C++. */
import type { NativeDevice } from '../../binding.js';

/** Where in a set a descriptor goes. */
export interface Destination {
  /** The VkDescriptorType is in the bits from 16 up. */
  readonly bindingAndType: number;
  readonly element: number;
}

const NUMBERS_PER_WRITE = 6;
const CAPACITY = 1024 * NUMBERS_PER_WRITE;

export class DescriptorWrites {
  readonly #native: NativeDevice;
  private readonly numbers = new Float64Array(CAPACITY);
  private length = 0;

  constructor(native: NativeDevice) {
    this.#native = native;
  }

  /**
   * A buffer has its offset and size as `a` and `b`; an image view its layout and a sampler.
   * @inline
   */
  add(set: number, to: Destination, object: number, a: number, b: number): void {
    if (this.length === CAPACITY) this.flush();
    const numbers = this.numbers;
    const at = this.length;
    numbers[at] = set;
    numbers[at + 1] = to.bindingAndType;
    numbers[at + 2] = to.element;
    numbers[at + 3] = object;
    numbers[at + 4] = a;
    numbers[at + 5] = b;
    this.length = at + NUMBERS_PER_WRITE;
  }

  /** Call it before the driver is given a set, and before an object that one may name is freed. */
  flush(): void {
    if (this.length === 0) return;
    this.handTo((numbers, length) => {
      this.#native.writeDescriptors(numbers, length);
    });
  }

  /** As `flush`, through another call. If that throws, they are still to be written. */
  handTo(write: (numbers: Float64Array, length: number) => void): void {
    const { numbers, length } = this;
    this.length = 0;
    try {
      write(numbers, length);
    } catch (error) {
      this.length ||= length;
      throw error;
    }
  }
}
