/** The ties between a primary and the secondaries that it executes. */
import type { Resource } from '../objects/resource.js';
import type { Lifecycle } from './lifecycle.js';

interface Tied {
  readonly lifecycle: Lifecycle;
  readonly secondaries: Secondaries<Tied>;
}

export class Secondaries<Secondary extends Tied> {
  /** Those that it executes, and the version of each at that time. */
  #versions = new Map<Resource<Secondary>, number>();
  /** Of a secondary: the primary that took it last. */
  #takenBy: object | null = null;

  get count(): number {
    return this.#versions.size;
  }

  all(): IterableIterator<Resource<Secondary>> {
    return this.#versions.keys();
  }

  has(secondary: Resource<Secondary>): boolean {
    return this.#versions.has(secondary);
  }

  add(secondary: Resource<Secondary>): void {
    this.#versions.set(secondary, secondary.data.lifecycle.version);
    secondary.data.secondaries.#takenBy = this;
  }

  reset(): void {
    if (this.count > 0) this.#versions = new Map();
    this.#takenBy = null;
  }

  /** Completes "is invalid, ...", or is empty. */
  whyStale(): string {
    if (this.count === 0) return '';
    for (const [secondary, version] of this.#versions) {
      const { lifecycle, secondaries } = secondary.data;
      const subject = `as its secondary ${secondary.name}`;
      if (secondary.destroyed) return `${subject} was destroyed`;
      if (lifecycle.version !== version) return `${subject} was recorded again`;
      if (lifecycle.phase === 'spent')
        return `${subject} was begun with oneTimeSubmit and has been submitted`;
      if (!lifecycle.isSimultaneous && secondaries.#takenBy !== this)
        return `${subject} was taken by another primary, and lacks simultaneousUse`;
    }
    return '';
  }
}
