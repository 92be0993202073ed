/** A submission of the library's own, on a queue that may use an object. */
import { pipelineBarrier } from '../commands/sync/events.js';
import { contextOf } from '../driver/context.js';
import type { SharedData } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { newCommandBuffer, type Recording } from '../recording/recording.js';
import { Calls } from '../tape/calls.js';
import type { Batch } from '../tracking/batch.js';
import { owningFamily } from '../tracking/ownership.js';
import type { QueueState } from '../tracking/queue-state.js';
import { submitAfterUses } from './follow-uses.js';

const EVERYTHING = {
  srcStageMask: 'all-commands',
  dstStageMask: 'all-commands',
  memoryBarriers: [
    { srcAccessMask: 'memory-write', dstAccessMask: ['memory-read', 'memory-write'] },
  ],
};

/** Best the queue that used it last, so that the copy follows that work with no semaphore. Where there is a choice, it has one of the flags `prefers`. */
export function chooseQueue(
  resource: Resource<SharedData>,
  position: number,
  blocks: boolean,
  prefers = ~0,
): QueueState {
  const { schedule, defaultQueue, families } = contextOf(resource);
  const { concurrentFamilies } = resource.data;
  const owner = owningFamily(resource, position);
  const usual = schedule.queues[(resource.lastQueue ?? defaultQueue).index];
  const allowed = [usual, ...schedule.queues].filter(
    ({ family }) => concurrentFamilies?.includes(family) ?? family === (owner ?? family),
  );
  const able = allowed.filter(({ family }) => families[family].flags & prefers);
  return (
    able.find(({ held }) => !blocks || held.length === 0) ??
    able.at(0) ??
    allowed.at(0) ??
    defaultQueue
  );
}

/** What `record` records comes after all earlier work on the queue, and before all later work. */
export function submitBetweenBarriers(
  resource: Resource,
  queue: QueueState,
  blocks: boolean,
  record: (recording: Recording) => void,
): Batch {
  const context = contextOf(resource);
  const commandBuffer = newCommandBuffer(context, queue.family, false, 'staging copy');
  const recording = commandBuffer.data;
  try {
    recording.begin(commandBuffer, 0, null);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    record(recording);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    recording.end(commandBuffer);
    return submitAfterUses(resource, queue, commandBuffer, blocks);
  } finally {
    context.destroyLater(commandBuffer);
  }
}
