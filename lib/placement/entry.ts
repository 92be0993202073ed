/** What a recording with automatic barriers needs on entry, which only a submit can settle. */
import type { Resource } from '../objects/resource.js';
import type { EventResource } from '../tracking/event-track.js';

/** Subresources, and the layout that their first use names. */
export interface FirstLayout {
  readonly start: number;
  readonly end: number;
  readonly layout: number;
  /** Whether that use replaces all that they hold. */
  readonly discards: boolean;
}

/** What a recording does with one buffer or image. Each number is a mask of usages. */
export class Footprint {
  /** Those that nothing in the recording puts after earlier work. */
  first = 0;
  /** All of them. `ANY_STAGE` if a transition may come last. */
  all = 0;
  /** Whether it writes the resource or changes a layout. */
  changes = false;
  readonly layouts: FirstLayout[] = [];
}

export class Entry {
  readonly footprints = new Map<Resource, Footprint>();
  /** Events whose set was counted on, and which must therefore be unsignalled before it. */
  readonly events = new Set<EventResource>();
  /** False for a hand-written primary, which has only what its secondaries need. */
  isComplete = true;

  footprintOf(resource: Resource): Footprint {
    let footprint = this.footprints.get(resource);
    if (!footprint) this.footprints.set(resource, (footprint = new Footprint()));
    return footprint;
  }
}
