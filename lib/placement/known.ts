import type { Cell } from '../base/journal.js';
import type { RangeMap } from '../base/range-map.js';
import type { ImageUse } from '../tracking/layouts.js';
import type { Footprint } from './entry.js';
import type { Need, Unit } from './needs.js';

/** What is known of one resource. Its value is its history. */
export class Known implements Cell<unknown> {
  value: unknown = null;
  /** The unit that used it last, that unit's last need for it, and for an image its uses. */
  unit: Unit | null = null;
  need: Need | null = null;
  uses: ImageUse[] = [];
  /** The last unit to need a layout, whether or not it touches the image. */
  lastAttached: Unit | null = null;
  layouts: Cell<RangeMap<number>> | null = null;

  constructor(readonly footprint: Footprint) {}
}
