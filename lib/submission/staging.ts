/** Copies between the host and a buffer, through a host buffer and a submit of the library's own. */
import type { RangeMap } from '../base/range-map.js';
import type { Holder } from '../objects/holder.js';
import type { Recording } from '../recording/recording.js';
import type { BufferTransfer, Stager, StagingPlan } from '../resources/stager.js';
import { Calls } from '../tape/calls.js';
import { Op } from '../tape/ops.js';
import { words64 } from '../tape/tape.js';
import type { Batch } from '../tracking/batch.js';
import { Use } from '../vulkan/usages.js';
import { copyImage } from './image-staging.js';
import { chooseQueue, submitBetweenBarriers } from './staged-submit.js';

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
    const queue = plan.queue ?? chooseQueue(buffer, start, plan.blocks);
    const batch = submitBetweenBarriers(buffer, queue, plan.blocks, (recording) => {
      recording.run(Calls.copyBuffer, recordCopy, transfer, start, end);
    });
    disown(transfer, start, end, holders);
    if (next < 0) return batch;
    start = next;
  }
}

export const STAGER: Stager = {
  copyBuffer,
  copyImage: (transfer, plan) => copyImage(transfer, plan, STAGER),
};
