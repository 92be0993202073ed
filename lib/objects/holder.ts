/** Which queue family a part of a buffer or image belongs to. */
import type { QueueClock } from './queue-clock.js';

export interface Release {
  /** The families, layouts and range, which the acquire must repeat. */
  readonly terms: string;
  readonly to: number;
  readonly queue: QueueClock;
  readonly time: number;
  readonly origin: string;
}

/** A family that wrote over a release instead of acquiring it. */
interface Usurper {
  readonly family: number;
  readonly spoilt: Release;
}

/** The owning family; null until first use. */
export type Holder = number | Release | Usurper | null;
