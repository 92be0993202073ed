/** Descriptor sets that belong to a command buffer, and are written anew for each recording. */
import { Resource } from '../objects/resource.js';
import type { Written } from '../pipelines/read-descriptors.js';
import { DESCRIPTOR_SET, SetContents, type SetResource } from '../pipelines/set-contents.js';
import type { SetFit } from '../pipelines/set-fit.js';
import type { SetLayout } from '../pipelines/set-layout.js';
import type { SetPlan } from '../pipelines/set-plan.js';

interface Stock {
  readonly layout: SetLayout;
  readonly sets: SetResource[];
  used: number;
}

export class OwnSets {
  readonly #stocks = new Map<SetLayout, Stock>();
  #lastStock: Stock | null = null;
  /** The ids of all its sets. It holds no object of the program's, so it may outlive the rest. */
  readonly #borrowed: [SetLayout, number][] = [];
  /** Those of this recording that stand in for a set of the program's. */
  #copies: Map<SetPlan, Map<SetResource, SetResource>> | null = null;

  take(
    layout: SetLayout,
    descriptors: readonly (Written | null)[],
    fit: SetFit | null,
  ): SetResource {
    const stock = this.#lastStock?.layout === layout ? this.#lastStock : this.#stockOf(layout);
    if (stock.used === stock.sets.length) this.#addSet(stock);
    const set = stock.sets[stock.used];
    set.data.write(descriptors, fit);
    stock.used++;
    return set;
  }

  findCopy(original: SetResource, plan: SetPlan): SetResource | undefined {
    return this.#copies?.get(plan)?.get(original);
  }

  keepCopy(original: SetResource, plan: SetPlan, copy: SetResource): void {
    this.#copies ??= new Map();
    const copies = this.#copies.get(plan) ?? new Map<SetResource, SetResource>();
    this.#copies.set(plan, copies.set(original, copy));
  }

  reset(): void {
    this.#copies = null;
    for (const stock of this.#stocks.values()) stock.used = 0;
  }

  /** The function that gives them all back, once the command buffer has been freed. */
  get release(): () => void {
    return giveBackAll.bind(null, this.#borrowed);
  }

  #stockOf(layout: SetLayout): Stock {
    let stock = this.#stocks.get(layout);
    if (!stock) this.#stocks.set(layout, (stock = { layout, sets: [], used: 0 }));
    return (this.#lastStock = stock);
  }

  #addSet({ layout, sets }: Stock): void {
    const id = layout.takeSet();
    this.#borrowed.push([layout, id]);
    const contents = new SetContents(layout, id, null, false);
    sets.push(new Resource(layout.context, DESCRIPTOR_SET, id, 0, 'of bindDescriptors', contents));
  }
}

function giveBackAll(borrowed: readonly [SetLayout, number][]): void {
  for (const [layout, id] of borrowed) layout.giveBack(id);
}
