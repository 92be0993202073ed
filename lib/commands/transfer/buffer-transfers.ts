import {
  lengthOf,
  readBytes,
  readSize,
  readSizeOrWhole,
  requireSome,
  Shape,
  WHOLE,
} from '../../base/args.js';
import { invalid, refuse, withinElement } from '../../base/errors.js';
import { show } from '../../base/text.js';
import { BufferUsages } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import {
  BUFFER,
  type BufferResource,
  refuseRange,
  refuseUsage,
  requireAligned,
  requireBufferUsage,
} from '../../objects/kinds.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { highWord, read64, write64 } from '../../tape/tape.js';
import { Use } from '../../vulkan/usages.js';

/** VkBufferCopy. Left out, `size` is the rest of the source. */
export interface BufferCopy {
  /** In bytes. Left out: 0. */
  srcOffset?: number;
  /** In bytes. Left out: 0. */
  dstOffset?: number;
  /** In bytes. */
  size?: number | 'whole';
}

const BUFFER_COPY = new Shape('srcOffset', 'dstOffset', 'size');
const WHOLE_BUFFER = [{}];
const TRANSFER_SRC = BufferUsages['transfer-src'];
const TRANSFER_DST = BufferUsages['transfer-dst'];
const LARGEST_UPDATE = 65536;
const REGION_WORDS = 6;

function refuseFillRange(buffer: BufferResource, offset: number, size: number): never {
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-vkCmdFillBuffer-dstOffset-00024', 'offset');
  requireAligned(offset, 4, 'VUID-vkCmdFillBuffer-dstOffset-00025', 'offset');
  if (size === 0)
    refuse('VUID-vkCmdFillBuffer-size-00026', 'size', "is 0. Pass 4 or more, or 'whole'.");
  requireAligned(size, 4, 'VUID-vkCmdFillBuffer-size-00028', 'size');
  refuseRange(buffer, offset, size, 'VUID-vkCmdFillBuffer-size-00027', 'size');
}

/** @inline */
export function fillBuffer(
  recording: Recording,
  bufferValue: unknown,
  offsetValue: unknown,
  sizeValue: unknown,
  value: unknown,
): void {
  const { tape } = recording;
  const buffer = readObject(
    bufferValue,
    BUFFER,
    recording.owner,
    'buffer',
    'VUID-vkCmdFillBuffer-dstBuffer-parameter',
    'VUID-vkCmdFillBuffer-commonparent',
  );
  const { data } = buffer;
  const offset = readSize(offsetValue, 'offset', 0);
  const size = readSizeOrWhole(sizeValue, 'size');
  // Bitwise operators give signed results, so those are taken too.
  if (typeof value !== 'number' || ((value | 0) !== value && value >>> 0 !== value)) {
    invalid('value', `is ${show(value)}. Pass a whole number that fits 32 bits.`);
  }
  if ((data.usage & TRANSFER_DST) === 0)
    refuseUsage(buffer, 'transfer-dst', 'VUID-vkCmdFillBuffer-dstBuffer-00029', 'buffer');
  const end = size === WHOLE ? data.size - (data.size % 4) : offset + size;
  if (offset >= data.size || end > data.size || size === 0 || ((offset | end) & 3) !== 0)
    refuseFillRange(buffer, offset, size);
  const at = tape.op(Op.FillBuffer, 6);
  const { words } = tape;
  words[at] = tape.slotOf(buffer);
  write64(words, at + 1, offset);
  write64(words, at + 3, size);
  words[at + 5] = value;
  recording.useBuffer(buffer, Use.clearWrite, offset, end);
}

export function updateBuffer(
  recording: Recording,
  bufferValue: unknown,
  offsetValue: unknown,
  data: unknown,
): void {
  const { tape } = recording;
  const buffer = readObject(
    bufferValue,
    BUFFER,
    recording.owner,
    'buffer',
    'VUID-vkCmdUpdateBuffer-dstBuffer-parameter',
    'VUID-vkCmdUpdateBuffer-commonparent',
  );
  const offset = readSize(offsetValue, 'offset', 0);
  const bytes = readBytes(data, 'data');
  const size = bytes.length;
  requireBufferUsage(buffer, 'transfer-dst', 'VUID-vkCmdUpdateBuffer-dstBuffer-00034', 'buffer');
  requireSome(size, 'VUID-vkCmdUpdateBuffer-dataSize-arraylength', 'data');
  if (size > LARGEST_UPDATE) {
    refuse(
      'VUID-vkCmdUpdateBuffer-dataSize-00037',
      'data',
      `has ${size} bytes; the most is ${LARGEST_UPDATE}. Copy from a host buffer instead.`,
    );
  }
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-vkCmdUpdateBuffer-dstOffset-00032', 'offset');
  requireAligned(offset, 4, 'VUID-vkCmdUpdateBuffer-dstOffset-00036', 'offset');
  requireAligned(size, 4, 'VUID-vkCmdUpdateBuffer-dataSize-00038', 'data.byteLength');
  if (offset + size > buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-vkCmdUpdateBuffer-dataSize-00033', 'data');
  tape.write(Op.UpdateBuffer, [tape.slotOf(buffer), offset, highWord(offset)], bytes);
  recording.useBuffer(buffer, Use.clearWrite, offset, offset + size);
}

function refuseRegion(
  src: BufferResource,
  srcOffset: number,
  dst: BufferResource,
  dstOffset: number,
  size: number,
): never {
  if (srcOffset >= src.data.size)
    refuseRange(src, srcOffset, size, 'VUID-vkCmdCopyBuffer-srcOffset-00113', 'srcOffset');
  if (dstOffset >= dst.data.size)
    refuseRange(dst, dstOffset, size, 'VUID-vkCmdCopyBuffer-dstOffset-00114', 'dstOffset');
  if (size === 0) refuse('VUID-VkBufferCopy-size-01988', 'size', 'is 0. Pass 1 or more.');
  if (srcOffset + size > src.data.size)
    refuseRange(src, srcOffset, size, 'VUID-vkCmdCopyBuffer-size-00115', 'size');
  refuseRange(dst, dstOffset, size, 'VUID-vkCmdCopyBuffer-size-00116', 'size');
}

interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly index: number;
  readonly isWrite: boolean;
}

/** Refuses stretches of one buffer of which one writes what another touches. */
export function checkNoOverlap(
  stretches: Stretch[],
  readWriteCode: string,
  writeWriteCode: string,
): void {
  let lastRead: Stretch | undefined;
  let lastWrite: Stretch | undefined;
  for (const next of stretches.sort((a, b) => a.start - b.start)) {
    const other = [lastWrite, next.isWrite ? lastRead : undefined].find(
      (each) => each && each.end > next.start,
    );
    if (other) {
      const does = ({ isWrite }: Stretch): string => (isWrite ? 'writes' : 'reads');
      refuse(
        other.isWrite && next.isWrite ? writeWriteCode : readWriteCode,
        `regions[${next.index}]`,
        `${does(next)} byte ${next.start}, which regions[${other.index}] ${does(other)}. Use ranges that do not overlap.`,
      );
    }
    if (next.isWrite) lastWrite = next;
    else if (next.end > (lastRead?.end ?? 0)) lastRead = next;
  }
}

/** The usual case, which needs no sorting. */
function writesInOrder(words: Int32Array, first: number, count: number): boolean {
  for (let index = 1, at = first; index < count; index++, at += REGION_WORDS) {
    if (read64(words, at + 2) + read64(words, at + 4) > read64(words, at + REGION_WORDS + 2))
      return false;
  }
  return true;
}

function checkCopyOverlap(
  words: Int32Array,
  first: number,
  count: number,
  isSameBuffer: boolean,
): void {
  const stretches: Stretch[] = [];
  for (let index = 0, at = first; index < count; index++, at += REGION_WORDS) {
    const [src, dst, size] = [0, 2, 4].map((field) => read64(words, at + field));
    stretches.push({ start: dst, end: dst + size, index, isWrite: true });
    if (isSameBuffer) stretches.push({ start: src, end: src + size, index, isWrite: false });
  }
  checkNoOverlap(
    stretches,
    'VUID-vkCmdCopyBuffer-pRegions-00117',
    'VUID-vkCmdCopyBuffer-pRegions-12482',
  );
}

/** @inline */
export function copyBuffer(
  recording: Recording,
  srcValue: unknown,
  dstValue: unknown,
  regionsValue: unknown,
): void {
  const { tape, owner } = recording;
  const foreign = 'VUID-vkCmdCopyBuffer-commonparent';
  const src = readObject(
    srcValue,
    BUFFER,
    owner,
    'src',
    'VUID-vkCmdCopyBuffer-srcBuffer-parameter',
    foreign,
  );
  const dst = readObject(
    dstValue,
    BUFFER,
    owner,
    'dst',
    'VUID-vkCmdCopyBuffer-dstBuffer-parameter',
    foreign,
  );
  if ((src.data.usage & TRANSFER_SRC) === 0)
    refuseUsage(src, 'transfer-src', 'VUID-vkCmdCopyBuffer-srcBuffer-00118', 'src');
  if ((dst.data.usage & TRANSFER_DST) === 0)
    refuseUsage(dst, 'transfer-dst', 'VUID-vkCmdCopyBuffer-dstBuffer-00120', 'dst');
  const regions = regionsValue === undefined ? WHOLE_BUFFER : regionsValue;
  const count = lengthOf(regions, 'regions');
  requireSome(count, 'VUID-vkCmdCopyBuffer-regionCount-arraylength', 'regions');
  const at = tape.op(Op.CopyBuffer, 3 + count * REGION_WORDS);
  tape.words[at] = tape.slotOf(src);
  tape.words[at + 1] = tape.slotOf(dst);
  tape.words[at + 2] = count;
  let index = 0;
  try {
    for (; index < count; index++) {
      const fields = BUFFER_COPY.read((regions as unknown[])[index]);
      const srcOffset = readSize(fields.srcOffset, 'srcOffset', 0);
      const dstOffset = readSize(fields.dstOffset, 'dstOffset', 0);
      const given = readSizeOrWhole(fields.size, 'size');
      const size = given === WHOLE ? src.data.size - srcOffset : given;
      if (size <= 0 || srcOffset + size > src.data.size || dstOffset + size > dst.data.size) {
        refuseRegion(src, srcOffset, dst, dstOffset, size);
      }
      const { words } = tape;
      const region = at + 3 + index * REGION_WORDS;
      write64(words, region, srcOffset);
      write64(words, region + 2, dstOffset);
      write64(words, region + 4, size);
      recording.useBuffer(src, Use.copyRead, srcOffset, srcOffset + size);
      recording.useBuffer(dst, Use.copyWrite, dstOffset, dstOffset + size);
    }
  } catch (error) {
    throw withinElement(error, 'regions', index);
  }
  if (src === dst || (count > 1 && !writesInOrder(tape.words, at + 3, count)))
    checkCopyOverlap(tape.words, at + 3, count, src === dst);
}
