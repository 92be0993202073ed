/** A data race as data. */
import type { Access2, PipelineStage2 } from '../generated/sync.js';

/** One side of a race. */
export interface HazardAccess {
  /** The method, such as `'copyBuffer'`, or for the host `'write'` or `'set'`. */
  command: string;
  /** The command buffer, as messages name it. Absent for the host. */
  commandBuffer?: string;
  /** Its place in that command buffer, from 1. */
  commandNumber?: number;
  /** `file:line:column`, for the first 64 commands of a recording. */
  source?: string;
  /** Absent for a layout transition and for a change to an event. */
  stage?: PipelineStage2;
  /** Absent where `stage` is. */
  access?: Access2;
}

/** What raced, and on what. */
export interface Hazard {
  /** The buffer, image or event. Compare `handle` with the object's. */
  resource: { kind: string; label: string; handle: bigint };
  /** For a buffer: the first bytes that were found to race. */
  bytes?: { offset: number; size: number };
  /** For an image: the first subresource that was found to race. */
  subresource?: { aspect: 'color' | 'depth' | 'stencil'; mipLevel: number; arrayLayer: number };
  /** The access that was meant to come first. */
  earlier: HazardAccess;
  /** The access that is not ordered after it. */
  later: HazardAccess;
  /** False where only values on the device decide whether the two touch the same memory. */
  isCertain: boolean;
}
