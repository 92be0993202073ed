// Random choices that follow from one seed, for programs whose steps depend on the ones before.
import fc from 'fast-check';

export const seeds = fc.noShrink(fc.noBias(fc.integer()));

export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** A counter, stirred by multiplying and shifting. */
  #next() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  below(count: number) {
    return Math.floor(this.#next() * count);
  }

  chance(probability: number) {
    return this.#next() < probability;
  }

  pick<T>(options: readonly T[]) {
    return options[this.below(options.length)];
  }

  times<T>(count: number, make: (index: number) => T) {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  /** Some consecutive ones of `count` things: the first, and one past the last. */
  span(count: number): [number, number] {
    const [a, b] = [this.below(count), this.below(count)];
    return [Math.min(a, b), Math.max(a, b) + 1];
  }
}
