/** `copyQueryPoolResults`. */
import { readSize, readUint } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { readObject } from '../objects/device-object.js';
import { BUFFER, refuseRange, requireAligned, requireBufferUsage } from '../objects/kinds.js';
import type { Recording } from '../recording/recording.js';
import { checkQueryRange, copyStep } from '../sync/query-pool.js';
import { Op } from '../tape/ops.js';
import { words64 } from '../tape/tape.js';
import { Use } from '../vulkan/usages.js';
import { readPool, requireInactive } from './queries.js';

/** A VkQueryResultFlagBits. `'64'` and `'64-bit'` are the same. */
export type QueryResultFlag = '64' | '64-bit' | 'wait' | 'with-availability' | 'partial';

const FLAGS = { '64': 1, '64-bit': 1, wait: 2, 'with-availability': 4, partial: 8 };
const resultFlags = new Names<QueryResultFlag>('a query result flag', FLAGS);
/** For the offset and the stride, of 32-bit and of 64-bit results. */
const ALIGNMENT_CODES = [
  ['VUID-vkCmdCopyQueryPoolResults-flags-00822', 'VUID-vkCmdCopyQueryPoolResults-queryCount-12254'],
  ['VUID-vkCmdCopyQueryPoolResults-flags-00823', 'VUID-vkCmdCopyQueryPoolResults-queryCount-12255'],
];

export function copyQueryPoolResults(
  recording: Recording,
  poolValue: unknown,
  firstValue: unknown,
  countValue: unknown,
  bufferValue: unknown,
  [offsetValue, strideValue, flagsValue]: readonly unknown[],
): void {
  const { tape, owner } = recording;
  const pool = readPool(recording, poolValue, 'vkCmdCopyQueryPoolResults');
  const first = readUint(firstValue, 'firstQuery');
  const count = readUint(countValue, 'queryCount');
  const buffer = readObject(
    bufferValue,
    BUFFER,
    owner,
    'dstBuffer',
    'VUID-vkCmdCopyQueryPoolResults-dstBuffer-parameter',
    'VUID-vkCmdCopyQueryPoolResults-commonparent',
  );
  const offset = readSize(offsetValue, 'dstOffset', 0);
  const flags =
    flagsValue === undefined
      ? FLAGS['64'] | FLAGS.wait
      : resultFlags.readMask(flagsValue, 'flags', 'VUID-vkCmdCopyQueryPoolResults-flags-parameter');
  const valueSize = flags & FLAGS['64'] ? 8 : 4;
  const resultSize = valueSize * (flags & FLAGS['with-availability'] ? 2 : 1);
  const stride = readSize(strideValue, 'stride', resultSize);
  const [offsetCode, strideCode] = ALIGNMENT_CODES[flags & FLAGS['64']];
  checkQueryRange(pool, first, count, [
    'VUID-vkCmdCopyQueryPoolResults-firstQuery-09436',
    'VUID-vkCmdCopyQueryPoolResults-firstQuery-09437',
  ]);
  if (flags & FLAGS.partial && pool.data.queryType === 'timestamp')
    refuse(
      'VUID-vkCmdCopyQueryPoolResults-queryType-09439',
      'flags',
      "has 'partial', which a timestamp cannot be.",
    );
  requireBufferUsage(
    buffer,
    'transfer-dst',
    'VUID-vkCmdCopyQueryPoolResults-dstBuffer-00825',
    'dstBuffer',
  );
  requireAligned(offset, valueSize, offsetCode, 'dstOffset');
  if (count > 1) requireAligned(stride, valueSize, strideCode, 'stride');
  if (count > 1 && stride === 0)
    refuse(
      'VUID-vkCmdCopyQueryPoolResults-queryCount-09438',
      'stride',
      `is 0. Pass ${resultSize} or more.`,
    );
  const size = count === 0 ? 0 : (count - 1) * stride + resultSize;
  if (offset >= buffer.data.size)
    refuseRange(
      buffer,
      offset,
      size,
      'VUID-vkCmdCopyQueryPoolResults-dstOffset-00819',
      'dstOffset',
    );
  if (offset + size > buffer.data.size)
    refuseRange(
      buffer,
      offset,
      size,
      'VUID-vkCmdCopyQueryPoolResults-dstBuffer-00824',
      'queryCount',
    );
  requireInactive(recording, pool, first, count, 'VUID-vkCmdCopyQueryPoolResults-None-07429');
  if (count === 0) return;
  recording.step(copyStep(pool, first, count));
  tape.write(Op.CopyQueryPoolResults, [
    tape.slotOf(pool),
    first,
    count,
    tape.slotOf(buffer),
    ...words64(offset),
    ...words64(stride),
    flags,
  ]);
  // The gaps between results are the program's to use.
  const [runs, length] = stride > resultSize ? [count, resultSize] : [1, size];
  for (let run = 0; run < runs; run++)
    recording.useBuffer(
      buffer,
      Use.copyWrite,
      offset + run * stride,
      offset + run * stride + length,
    );
}
