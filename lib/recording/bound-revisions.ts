/** Tells which descriptor sets have been updated since a recording bound them. */
import type { Resource } from '../objects/resource.js';
import { DESCRIPTOR_SET, setUpdates } from '../pipelines/set-contents.js';
import type { Tape } from '../tape/tape.js';

export class BoundRevisions {
  /** In rising order: from this slot on, sets were bound after that many updates. */
  #marks: { slot: number; updates: number }[] = [];
  #updates = -1;

  /** Call it just before sets get their slots. */
  beforeBinding(tape: Tape): void {
    if (this.#updates === setUpdates.count) return;
    this.#updates = setUpdates.count;
    this.#marks.push({ slot: tape.resources.length, updates: this.#updates });
  }

  findUpdated({ resources }: Tape): Resource | undefined {
    const marks = this.#marks;
    if (marks.length === 0 || marks[0].updates === setUpdates.count) return undefined;
    let mark = 0;
    return resources.find((resource, slot) => {
      while (mark + 1 < marks.length && marks[mark + 1].slot <= slot) mark++;
      return resource.is(DESCRIPTOR_SET) && resource.data.updatedAt > marks[mark].updates;
    });
  }

  reset(): void {
    this.#marks = [];
    this.#updates = -1;
  }
}
