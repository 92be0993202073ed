/** Tells whether an object that a recording uses has since been destroyed or updated. */
import type { Context } from '../driver/context.js';
import type { Resource } from '../objects/resource.js';
import { DESCRIPTOR_SET, setUpdates } from '../pipelines/set-contents.js';
import type { Tape } from '../tape/tape.js';

export class Validity {
  readonly #owner: Context;
  readonly #tape: Tape;
  /** The device's `destroyCount` when all was last found well. */
  #checkedAt = -1;
  /** In rising order: from this slot on, sets were bound after that many updates. */
  #marks: { slot: number; updates: number }[] = [];
  private updates = -1;

  constructor(owner: Context, tape: Tape) {
    this.#owner = owner;
    this.#tape = tape;
  }

  /** Whether it is known to be valid with no look at its objects. */
  get isKnown(): boolean {
    return this.#checkedAt === this.#owner.destroyCount;
  }

  /** Call it just before sets get their slots. @inline */
  beforeBinding(): void {
    if (this.updates !== setUpdates.count) this.mark();
  }

  /** Completes "is invalid, ...", or is empty. */
  whyInvalid(): string {
    if (this.isKnown) return '';
    const gone = this.#tape.resources.find((resource) => resource.destroyed);
    if (gone) return `as it uses ${gone.name}, which was destroyed`;
    const updated = this.#findUpdated();
    if (updated) return `as it has bound ${updated.name}, which was updated since`;
    this.#checkedAt = this.#owner.destroyCount;
    return '';
  }

  reset(): void {
    this.#checkedAt = this.#owner.destroyCount;
    this.#marks = [];
    this.updates = -1;
  }

  private mark(): void {
    this.updates = setUpdates.count;
    this.#marks.push({ slot: this.#tape.resources.length, updates: this.updates });
  }

  #findUpdated(): Resource | undefined {
    const marks = this.#marks;
    if (marks.length === 0 || marks[0].updates === setUpdates.count) return undefined;
    let mark = 0;
    return this.#tape.resources.find((resource, slot) => {
      while (mark + 1 < marks.length && marks[mark + 1].slot <= slot) mark++;
      return resource.is(DESCRIPTOR_SET) && resource.data.updatedAt > marks[mark].updates;
    });
  }
}
