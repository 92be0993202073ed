/** Says which objects the program has dropped without destroying them. */
import { setTimeout } from 'node:timers';
import type { Resource } from '../objects/resource.js';

/** How long a short-lived object is held before it is watched: between one and two periods. */
const PERIOD_MS = 250;
const MOST_HELD = 16_384;
/** As a `collectorPlace`. One that is 0 or more is a position among the young. */
const WATCHED = -1;

/**
 * Watching an object, and ceasing to, costs more than all the rest of a descriptor set's life. So
 * pooled objects, which are mostly destroyed within a frame or two, are first only held.
 */
export class Collector {
  readonly #registry: FinalizationRegistry<number>;
  /** Null where one was destroyed, which would else outlive a collection or two. */
  #young: (Resource | null)[] = [];
  #older: Resource[] = [];
  #isTimerSet = false;

  constructor(onCollected: (id: number) => void) {
    this.#registry = new FinalizationRegistry(onCollected);
  }

  add(resource: Resource): void {
    if (!resource.kind.isPooled) {
      this.#watch(resource);
      return;
    }
    resource.collectorPlace = this.#young.length;
    if (this.#young.push(resource) === MOST_HELD / 2) this.#age();
    if (!this.#isTimerSet) this.#setTimer();
  }

  remove(resource: Resource): void {
    const place = resource.collectorPlace;
    if (place === WATCHED) this.#registry.unregister(resource);
    else if (place < this.#young.length && this.#young[place] === resource)
      this.#young[place] = null;
  }

  #watch(resource: Resource): void {
    resource.collectorPlace = WATCHED;
    this.#registry.register(resource, resource.id, resource);
  }

  #age(): void {
    for (const resource of this.#older) if (resource.isAlive) this.#watch(resource);
    this.#older = this.#young.filter((each): each is Resource => each?.isAlive === true);
    this.#young = [];
  }

  #setTimer(): void {
    this.#isTimerSet = true;
    setTimeout(() => {
      this.#isTimerSet = false;
      this.#age();
      if (this.#older.length > 0) this.#setTimer();
    }, PERIOD_MS).unref();
  }
}
