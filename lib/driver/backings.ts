/** The Vulkan objects of a device that have not been freed, and what frees each. */
import type { Kind } from '../objects/resource.js';

export type AfterFree = (isStillMapped: boolean, id: number) => void;

/** It must not refer to the `Resource`, or that is never collected. */
export interface Backing {
  /** 0 once it is freed. */
  id: number;
  /** Rises in the order of making. */
  serial: number;
  kind: Kind<unknown>;
  afterFree: AfterFree | undefined;
  label: string;
  isListed: boolean;
}

/** The low bits of an id are a small index, which is used again; see native/objects.h. */
const INDEX_MASK = (1 << 24) - 1;

export class Backings {
  /** A map would be rebuilt again and again by sets that last a frame. */
  #byIndex: (Backing | undefined)[] = [];
  #lastSerial = 0;

  add(id: number, kind: Kind<unknown>, label: string, afterFree: AfterFree | undefined): void {
    const byIndex = this.#byIndex;
    const index = id & INDEX_MASK;
    while (byIndex.length <= index) byIndex.push(undefined);
    const backing = (byIndex[index] ??= { id, serial: 0, kind, afterFree, label, isListed: false });
    backing.id = id;
    backing.serial = ++this.#lastSerial;
    backing.kind = kind;
    backing.afterFree = afterFree;
    backing.label = label;
  }

  find(id: number): Backing | undefined {
    const index = id & INDEX_MASK;
    const backing = id !== 0 && index < this.#byIndex.length ? this.#byIndex[index] : undefined;
    return backing?.id === id ? backing : undefined;
  }

  remove(backing: Backing): void {
    backing.id = 0;
    backing.afterFree = undefined;
    backing.label = '';
    backing.isListed = false;
  }

  /** Oldest first. */
  listed(): Backing[] {
    return this.#byIndex
      .filter((each): each is Backing => each?.isListed === true)
      .sort((a, b) => a.serial - b.serial);
  }

  clear(): void {
    this.#byIndex = [];
  }
}
