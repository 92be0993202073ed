import type { Batch } from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { BoundBuffer } from './mapping.js';

/** A copy between a buffer and the start of a host buffer that stands in for it. */
export interface BufferTransfer {
  readonly buffer: BoundBuffer;
  readonly offset: number;
  readonly size: number;
  readonly staging: BoundBuffer;
  readonly isUpload: boolean;
}

/** How a staged copy is to be run. */
export interface StagingPlan {
  /** Null leaves the choice to the stager. */
  readonly queue: QueueState | null;
  /** Whether the caller will block until it is done. */
  readonly blocks: boolean;
}

/** Runs copies for buffers, which lie below command buffers and cannot record them. */
export interface Stager {
  /** Comes after all submitted work that uses the buffer. Gives the submission that ends last. */
  copyBuffer(transfer: BufferTransfer, plan: StagingPlan): Batch;
}
