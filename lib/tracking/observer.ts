import type { BufferResource, ImageResource } from '../objects/kinds.js';
import type { Span } from '../objects/subresources.js';
import type { Change, EventResource } from './event-track.js';

/**
 * Follows one submission as the tracker walks it, and may refuse it. `dep` is a position on the
 * tracker's current tape.
 */
export interface Observer {
  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void;
  useImage(
    image: ImageResource,
    usages: number,
    spans: readonly Span[],
    isAttachment: boolean,
  ): void;
  beginSubpass(): void;
  barrier(dep: number): void;
  set(event: EventResource, change: Change, firstScope: number): void;
  reset(event: EventResource, change: Change, firstScope: number): void;
  wait(
    events: readonly EventResource[],
    signals: readonly Change[],
    dep: number,
    makesTransitions: boolean,
  ): void;
}
