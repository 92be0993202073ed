import type { Batch } from '../tracking/batch.js';
import type { QueueState } from '../tracking/queue-state.js';
import type { BoundBuffer } from './mapping.js';

export interface Copy {
  readonly src: BoundBuffer;
  readonly srcOffset: number;
  readonly dst: BoundBuffer;
  readonly dstOffset: number;
  readonly size: number;
}

/** Runs copies for buffers, which lie below command buffers and cannot record them. */
export interface Stager {
  /** The queue for a copy of the bytes at `offset`, if the program names none. */
  queueFor(buffer: BoundBuffer, offset: number): QueueState;
  submitCopy(queue: QueueState, copy: Copy): Batch;
}
