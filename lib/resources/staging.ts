/** Copies between the host and a buffer in device memory, through a host buffer and a submit. */
import { newCommandBuffer, type Recording } from '../commands/recording.js';
import { pipelineBarrier } from '../commands/sync.js';
import { contextOf } from '../device/context.js';
import { submit } from '../device/submit.js';
import { Calls } from '../rules/calls.js';
import { Op } from '../rules/ops.js';
import { words64 } from '../rules/tape.js';
import type { Batch } from '../rules/tracking/batch.js';
import { owningFamily } from '../rules/tracking/ownership.js';
import type { QueueState } from '../rules/tracking/queue-state.js';
import { Use } from '../rules/usages.js';
import type { BoundBuffer } from './mapping.js';

/** The queue that used the bytes last, so that the copy follows that work and needs no transfer. */
export function stagingQueue(buffer: BoundBuffer, offset: number): QueueState {
  const { schedule, defaultQueue } = contextOf(buffer);
  const { concurrentFamilies } = buffer.data;
  const owner = owningFamily(buffer, offset);
  const isAllowed = ({ family }: QueueState): boolean =>
    concurrentFamilies?.includes(family) ?? family === (owner ?? family);
  return [buffer.lastQueue ?? defaultQueue, ...schedule.queues].find(isAllowed) ?? defaultQueue;
}

const EVERYTHING = {
  srcStageMask: 'all-commands',
  dstStageMask: 'all-commands',
  memoryBarriers: [
    { srcAccessMask: 'memory-write', dstAccessMask: ['memory-read', 'memory-write'] },
  ],
};

export interface Copy {
  readonly src: BoundBuffer;
  readonly srcOffset: number;
  readonly dst: BoundBuffer;
  readonly dstOffset: number;
  readonly size: number;
}

/** Skips the usage checks: every buffer has the transfer usages whether it asked or not. */
function recordCopy(recording: Recording, { src, srcOffset, dst, dstOffset, size }: Copy): void {
  const { tape } = recording;
  recording.useBuffer(src, Use.copyRead, srcOffset, srcOffset + size);
  recording.useBuffer(dst, Use.copyWrite, dstOffset, dstOffset + size);
  tape.write(Op.CopyBuffer, [
    tape.slotOf(src),
    tape.slotOf(dst),
    1,
    ...[srcOffset, dstOffset, size].flatMap(words64),
  ]);
}

/** The copy comes after all earlier work on the queue, and before all later work. */
export function submitCopy(queue: QueueState, copy: Copy): Batch {
  const context = contextOf(copy.src);
  const commandBuffer = newCommandBuffer(context, queue.family, false, 'staging copy');
  const recording = commandBuffer.data;
  try {
    recording.begin(commandBuffer, 0, null);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    recording.run(Calls.copyBuffer, recordCopy, copy);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    recording.end(commandBuffer);
    return submit(context, queue, [commandBuffer], [], []);
  } finally {
    context.destroyLater(commandBuffer);
  }
}
