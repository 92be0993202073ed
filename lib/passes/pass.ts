/** The subpass that commands are being recorded in, for both kinds of render pass. */
import type { ViewResource } from '../resources/image-view.js';
import type { FramebufferResource } from './framebuffer.js';
import type { Rect } from './render-area.js';
import type { Target } from './target.js';

/** One aspect, or the colour, of an attachment in a subpass. */
export interface AttachmentUse {
  readonly view: ViewResource;
  readonly aspect: number;
  readonly layout: number;
  /** Undefined if an earlier subpass has loaded it. */
  readonly loadOp: number | undefined;
  /** Undefined if a later one will store it. */
  readonly storeOp: number | undefined;
  /** The VUID and the argument for a wrong layout. */
  readonly code: string;
  readonly path: string;
  /** Only written, when the subpass ends. */
  readonly isResolve?: boolean;
}

/** The subpass that commands are being recorded in. */
export interface Pass extends Target {
  readonly onlySecondaries: boolean;
  /** Set if it ends by suspending. */
  readonly suspends: Suspension | null;
  /** These two are unknown in a secondary, unless it was given the framebuffer. */
  readonly framebuffer: FramebufferResource | null;
  readonly attachments: readonly AttachmentUse[] | null;
  /** Unknown in a secondary that continues the pass. */
  readonly area: Rect | null;
  /** 0 where the attachments are unknown. */
  readonly layerCount: number;
  readonly renderingFlags: number;
}

export interface Suspension {
  /** Equal for instances that may resume each other. */
  readonly key: string;
  readonly origin: string;
}
