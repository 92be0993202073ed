/** What buffers and images need of the floor that submits their staged copies. */
import type { DeviceObject } from '../objects/device-object.js';
import type { ImageResource } from '../objects/kinds.js';
import type { Subresources } from '../objects/subresources.js';
import type { Batch } from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { Extent3D } from '../vulkan/capabilities.js';
import type { BoundBuffer } from './mapping.js';

/** A copy between a buffer and the start of a host buffer that stands in for it. */
export interface BufferTransfer {
  readonly buffer: BoundBuffer;
  readonly offset: number;
  readonly size: number;
  readonly staging: BoundBuffer;
  readonly isUpload: boolean;
}

/** A copy between some layers of an image and a host buffer that holds them tightly packed. */
export interface ImageTransfer {
  /** The program's object for `image`. */
  readonly object: DeviceObject;
  readonly image: ImageResource;
  /** Of one aspect and one mip level. */
  readonly layers: Subresources;
  readonly offset: { readonly x: number; readonly y: number; readonly z: number };
  readonly extent: Extent3D;
  /** The bytes that one layer takes in `staging`. */
  readonly layerSize: number;
  readonly staging: BoundBuffer;
  readonly isUpload: boolean;
  /** The one to leave the layers in. Null keeps theirs. */
  readonly layout: number | null;
}

/** How a staged copy is to be run. */
export interface StagingPlan {
  /** Null leaves the choice to the stager. */
  readonly queue: QueueState | null;
  /** Whether the caller will block until it is done. */
  readonly blocks: boolean;
}

/** Runs copies for buffers and images, which lie below command buffers and cannot record them. */
export interface Stager {
  /** Comes after all submitted work that uses the buffer. Gives the submission that ends last. */
  copyBuffer(transfer: BufferTransfer, plan: StagingPlan): Batch;
  /** The same for an image. */
  copyImage(transfer: ImageTransfer, plan: StagingPlan): Batch;
}
