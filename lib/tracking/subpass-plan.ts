/** What a pass does to memory, as data for an `Observer`. */
import type { ImageResource } from '../objects/kinds.js';
import type { Span } from '../objects/subresources.js';
import type { Bits } from '../vulkan/masks.js';
import type { Step, Tracker } from './tracker.js';

export const EXTERNAL = -1;

export interface SubpassEdge {
  readonly src: number;
  readonly dst: number;
  readonly srcStage: Bits;
  readonly srcAccess: Bits;
  readonly dstStage: Bits;
  readonly dstAccess: Bits;
}

/** One aspect of an attachment. */
export interface Surface {
  readonly image: ImageResource;
  readonly spans: readonly Span[];
  /** The same in every subpass of the pass, and for no other surface of it. */
  readonly key: number;
}

export interface SurfaceUse {
  readonly surface: Surface;
  readonly usages: number;
}

/** An automatic layout transition. */
export interface PassTransition {
  readonly image: ImageResource;
  readonly spans: readonly Span[];
  /** The dependencies whose first halves precede it, and those whose second halves follow. */
  readonly after: readonly SubpassEdge[];
  readonly before: readonly SubpassEdge[];
}

export interface SubpassPlan {
  readonly index: number;
  readonly isLast: boolean;
  /** All of the pass's, the implicit ones included. Null for dynamic rendering. */
  readonly edges: readonly SubpassEdge[] | null;
  /** On the way into the subpass, and after the last one out of the pass. */
  readonly entering: readonly PassTransition[];
  readonly leaving: readonly PassTransition[];
  readonly loads: readonly SurfaceUse[];
  readonly colors: readonly (Surface | undefined)[];
  readonly depth: Surface | undefined;
  readonly stencil: Surface | undefined;
  readonly resolves: readonly SurfaceUse[];
  /** With the store operation `'none'`, only what the pass has written is stored. */
  readonly stores: readonly (SurfaceUse & { readonly isNone: boolean })[];
}

/** What a draw, or a clear, does to the attachments of whatever subpass it is in. */
export class AttachmentEffects implements Step {
  constructor(
    /** A bit for each colour attachment. */
    readonly writtenColors: number,
    readonly blendedColors: number,
    /** Usages. */
    readonly depth: number,
    readonly stencil: number,
  ) {}

  run({ observer }: Tracker): void {
    observer?.useAttachments(this);
  }
}

const knownEffects = new Map<string, AttachmentEffects>();

/** Equal effects are one object. */
export function effectsOf(
  ...fields: ConstructorParameters<typeof AttachmentEffects>
): AttachmentEffects {
  const key = fields.join();
  let effects = knownEffects.get(key);
  if (!effects) knownEffects.set(key, (effects = new AttachmentEffects(...fields)));
  return effects;
}
