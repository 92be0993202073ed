/** How the hazard tracker hears of what the tracker walks past. */
import type { BufferResource } from '../objects/kinds.js';
import type { Change, EventResource } from './event-track.js';
import type { ImageUse } from './layouts.js';
import type { ReadGroup } from './read-group.js';
import type { AttachmentEffects, SubpassPlan } from './subpass-plan.js';

/**
 * Follows commands as the tracker walks them, and may refuse them. `dep` is a position on the
 * tracker's current tape.
 */
export interface Observer {
  useBuffer(buffer: BufferResource, usages: number, start: number, end: number): void;
  /** Gives false if it must hear of each read at its own command instead. */
  takeReads(group: ReadGroup): boolean;
  useImage(use: ImageUse): void;
  useAttachments(effects: AttachmentEffects): void;
  /** The uses since the last call are all that one command makes. */
  endCommand(): void;
  /** Neither is called where a rendering is only suspended and resumed. */
  beginSubpass(plan: SubpassPlan): void;
  endSubpass(): void;
  barrier(dep: number): void;
  /** `dep` is 0 for a set that has none, or does nothing. */
  set(event: EventResource, change: Change, firstScope: number, dep: number): void;
  reset(event: EventResource, change: Change, firstScope: number): void;
  wait(
    events: readonly EventResource[],
    signals: readonly Change[],
    dep: number,
    makesTransitions: boolean,
  ): void;
}
