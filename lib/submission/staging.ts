/** Copies between the host and a buffer, through a host buffer and a submit of the library's own. */
import type { RangeMap } from '../base/range-map.js';
import { pipelineBarrier } from '../commands/sync/events.js';
import { contextOf } from '../driver/context.js';
import type { Holder } from '../objects/holder.js';
import type { SharedData } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { newCommandBuffer, type Recording } from '../recording/recording.js';
import type { BufferTransfer, Stager, StagingPlan } from '../resources/stager.js';
import { Calls } from '../tape/calls.js';
import { Op } from '../tape/ops.js';
import { words64 } from '../tape/tape.js';
import type { Batch } from '../tracking/batch.js';
import { owningFamily } from '../tracking/ownership.js';
import type { QueueState } from '../tracking/queue-state.js';
import { Use } from '../vulkan/usages.js';
import { submitAfterUses } from './follow-uses.js';

const EVERYTHING = {
  srcStageMask: 'all-commands',
  dstStageMask: 'all-commands',
  memoryBarriers: [
    { srcAccessMask: 'memory-write', dstAccessMask: ['memory-read', 'memory-write'] },
  ],
};

/** Best the queue that used it last, so that the copy follows that work with no semaphore. */
function chooseQueue(
  resource: Resource<SharedData>,
  position: number,
  blocks: boolean,
): QueueState {
  const { schedule, defaultQueue } = contextOf(resource);
  const { concurrentFamilies } = resource.data;
  const owner = owningFamily(resource, position);
  const usual = schedule.queues[(resource.lastQueue ?? defaultQueue).index];
  const allowed = [usual, ...schedule.queues].filter(
    ({ family }) => concurrentFamilies?.includes(family) ?? family === (owner ?? family),
  );
  return allowed.find(({ held }) => !blocks || held.length === 0) ?? allowed.at(0) ?? defaultQueue;
}

/** What `record` records comes after all earlier work on the queue, and before all later work. */
function submitBetweenBarriers(
  resource: Resource<SharedData>,
  position: number,
  plan: StagingPlan,
  record: (recording: Recording) => void,
): Batch {
  const context = contextOf(resource);
  const queue = plan.queue ?? chooseQueue(resource, position, plan.blocks);
  const commandBuffer = newCommandBuffer(context, queue.family, false, 'staging copy');
  const recording = commandBuffer.data;
  try {
    recording.begin(commandBuffer, 0, null);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    record(recording);
    recording.run(Calls.pipelineBarrier, pipelineBarrier, EVERYTHING);
    recording.end(commandBuffer);
    return submitAfterUses(resource, queue, commandBuffer, plan.blocks);
  } finally {
    context.destroyLater(commandBuffer);
  }
}

/** Skips the usage checks: every buffer has the transfer usages whether it asked or not. */
function recordCopy(
  recording: Recording,
  transfer: BufferTransfer,
  start: number,
  end: number,
): void {
  const { tape } = recording;
  const sides = [
    [transfer.buffer, start],
    [transfer.staging, start - transfer.offset],
  ] as const;
  const [[src, from], [dst, to]] = transfer.isUpload ? sides.toReversed() : sides;
  const size = end - start;
  recording.useBuffer(src, Use.copyRead, from, from + size);
  recording.useBuffer(dst, Use.copyWrite, to, to + size);
  tape.write(Op.CopyBuffer, [
    tape.slotOf(src),
    tape.slotOf(dst),
    1,
    ...[from, to, size].flatMap(words64),
  ]);
}

/** Where the driver shares the buffer anyway, the library's copy need claim it for no family. */
function disown(
  { buffer, isUpload }: BufferTransfer,
  start: number,
  end: number,
  before: RangeMap<Holder>,
): void {
  if (!buffer.data.survivesFamilyChange) return;
  const isInTransfer = (holder: Holder): boolean => typeof holder === 'object' && holder !== null;
  if (before.find(start, end, isInTransfer) < 0)
    buffer.data.holders.value = isUpload ? before.with(start, end, null) : before;
}

/** One submission for each run of bytes that one family owns, each after the one before. */
function copyBuffer(transfer: BufferTransfer, plan: StagingPlan): Batch {
  const { buffer, offset, size } = transfer;
  for (let start = offset; ;) {
    const holders = buffer.data.holders.value;
    const first = holders.at(start);
    const next = plan.queue ? -1 : holders.find(start, offset + size, (holder) => holder !== first);
    const end = next < 0 ? offset + size : next;
    const batch = submitBetweenBarriers(buffer, start, plan, (recording) => {
      recording.run(Calls.copyBuffer, recordCopy, transfer, start, end);
    });
    disown(transfer, start, end, holders);
    if (next < 0) return batch;
    start = next;
  }
}

export const STAGER: Stager = { copyBuffer };
