/** The barriers that bring resources from some state to what a recording needs on entry. */
import type { RangeMap } from '../base/range-map.js';
import { ImageLayouts } from '../generated/enums.js';
import type { ImageResource } from '../objects/kinds.js';
import { BarrierKind } from '../tape/dependencies.js';
import { UNKNOWN_LAYOUT } from '../tracking/tracker.js';
import { addGlobal, type Masks, type PlainBarrier } from './barriers.js';
import type { FirstLayout } from './entry.js';
import { aspectAt, mismatchesOf, rangesOf } from './subresource-runs.js';

export class EntryBarriers {
  readonly #global: PlainBarrier[] = [];
  readonly #transitions: PlainBarrier[] = [];

  get all(): PlainBarrier[] {
    return [...this.#global, ...this.#transitions];
  }

  addGlobal(masks: Masks): void {
    addGlobal(this.#global, masks);
  }

  /** Gives whether it takes a transition. Subresources whose layout is not known go to `defer`. */
  addLayout(
    image: ImageResource,
    layouts: RangeMap<number>,
    first: FirstLayout,
    masks: () => Masks,
    defer?: (rest: FirstLayout) => void,
  ): boolean {
    const { layout, discards } = first;
    if (layouts.isAll(first.start, first.end, layout)) return false;
    const spans = [{ aspect: aspectAt(image, first.start), start: first.start, end: first.end }];
    const count = this.#transitions.length;
    for (const run of mismatchesOf(layouts, { image, spans, layout })) {
      if (run.from === UNKNOWN_LAYOUT) {
        defer?.({ ...first, start: run.start, end: run.end });
        continue;
      }
      const change = { from: discards ? ImageLayouts.undefined : run.from, to: layout };
      for (const range of rangesOf(image, run))
        this.#transitions.push({
          kind: BarrierKind.Image,
          ...masks(),
          resource: image,
          range,
          change,
        });
    }
    return this.#transitions.length > count;
  }
}
