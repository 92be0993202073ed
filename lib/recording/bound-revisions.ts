/** The descriptor sets that a recording has bound, to tell when one has been updated since. */
import type { SetResource } from '../pipelines/set-contents.js';

export class BoundRevisions {
  #sets: SetResource[] = [];
  #revisions: number[] = [];

  add(set: SetResource): void {
    this.#sets.push(set);
    this.#revisions.push(set.data.revision);
  }

  include(other: BoundRevisions): void {
    other.#sets.forEach((set, index) => {
      this.#sets.push(set);
      this.#revisions.push(other.#revisions[index]);
    });
  }

  findUpdated(): SetResource | undefined {
    return this.#sets.find((set, index) => set.data.revision !== this.#revisions[index]);
  }

  reset(): void {
    this.#sets = [];
    this.#revisions = [];
  }
}
