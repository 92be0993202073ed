/** Copies between the host and a buffer in device memory, through a host buffer and a submit. */
import { pipelineBarrier } from '../commands/sync/events.js';
import { contextOf } from '../driver/context.js';
import { newCommandBuffer, type Recording } from '../recording/recording.js';
import type { BoundBuffer } from '../resources/mapping.js';
import type { Copy, Stager } from '../resources/stager.js';
import { Calls } from '../tape/calls.js';
import { Op } from '../tape/ops.js';
import { words64 } from '../tape/tape.js';
import type { Batch } from '../tracking/batch.js';
import { owningFamily } from '../tracking/ownership.js';
import type { QueueState } from '../tracking/queue-state.js';
import { Use } from '../vulkan/usages.js';
import { submit } from './submit.js';

/** The queue that used the bytes last, so that the copy follows that work and needs no transfer. */
function queueFor(buffer: BoundBuffer, offset: number): QueueState {
  const { schedule, defaultQueue } = contextOf(buffer);
  const { concurrentFamilies } = buffer.data;
  const owner = owningFamily(buffer, offset);
  const isAllowed = ({ family }: QueueState): boolean =>
    concurrentFamilies?.includes(family) ?? family === (owner ?? family);
  return (
    [schedule.queues[(buffer.lastQueue ?? defaultQueue).index], ...schedule.queues].find(
      isAllowed,
    ) ?? defaultQueue
  );
}

const EVERYTHING = {
  srcStageMask: 'all-commands',
  dstStageMask: 'all-commands',
  memoryBarriers: [
    { srcAccessMask: 'memory-write', dstAccessMask: ['memory-read', 'memory-write'] },
  ],
};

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
function submitCopy(queue: QueueState, copy: Copy): Batch {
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

export const STAGER: Stager = { queueFor, submitCopy };
