/** The state that only draws use. */
import {
  readFloat,
  readList,
  readOptionalList,
  readSize,
  readSizeOrWhole,
  readUint,
  requireSome,
  Shape,
  WHOLE,
} from '../../base/args.js';
import { invalid, refuse } from '../../base/errors.js';
import { Names, omit } from '../../base/names.js';
import { IndexTypes } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { BUFFER, refuseRange, requireAligned, requireBufferUsage } from '../../objects/kinds.js';
import { readRect } from '../../passes/render-area.js';
import { BoundRange } from '../../recording/bindings.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { floatBits, write64 } from '../../tape/tape.js';

/** VkViewport. An image's extent will do for one. */
export interface Viewport {
  /** In pixels. Left out: 0. */
  x?: number;
  /** In pixels. Left out: 0. */
  y?: number;
  /** In pixels. */
  width: number;
  /** Negative flips y. */
  height: number;
  /** Left out: 0. */
  minDepth?: number;
  /** Left out: 1. */
  maxDepth?: number;
}

/** `depth` is there so that an image's extent can be passed as it is. */
const VIEWPORT = new Shape('x', 'y', 'width', 'height', 'depth', 'minDepth', 'maxDepth');
const indexTypes = new Names('an index type', omit(IndexTypes, 'uint8'));

export function setViewport(recording: Recording, value: unknown): void {
  const fields = VIEWPORT.read(value, 'viewport');
  const read = (name: keyof typeof fields, fallback?: number): number =>
    readFloat(fields[name], `viewport.${name}`, fallback);
  const values = [
    read('x', 0),
    read('y', 0),
    read('width'),
    read('height'),
    read('minDepth', 0),
    read('maxDepth', 1),
  ];
  const [x, y, width, height, minDepth, maxDepth] = values.map(Math.fround);
  const {
    maxViewportDimensions: most,
    viewportBoundsRange: [low, high],
  } = recording.owner.capabilities.limits;
  const within = (
    name: string,
    given: number,
    min: number,
    max: number,
    lowCode: string,
    highCode = lowCode,
  ): void => {
    if (given < min || given > max)
      refuse(
        given < min ? lowCode : highCode,
        `viewport.${name}`,
        `gives ${given}, outside ${min} to ${max}.`,
      );
  };
  if (width <= 0)
    refuse('VUID-VkViewport-width-01770', 'viewport.width', `is ${width}. Pass more than 0.`);
  within('width', width, 0, most[0], 'VUID-VkViewport-width-01771');
  within('height', height, -most[1], most[1], 'VUID-VkViewport-height-01773');
  within('x', x, low, high - width, 'VUID-VkViewport-x-01774', 'VUID-VkViewport-x-01232');
  within('y', y, low, high, 'VUID-VkViewport-y-01775', 'VUID-VkViewport-y-01776');
  within('height', y + height, low, high, 'VUID-VkViewport-y-01777', 'VUID-VkViewport-y-01233');
  within('minDepth', minDepth, 0, 1, 'VUID-VkViewport-minDepth-01234');
  within('maxDepth', maxDepth, 0, 1, 'VUID-VkViewport-maxDepth-01235');
  recording.tape.write(Op.SetViewport, values.map(floatBits));
  recording.bindings.hasViewport = true;
}

export function setScissor(recording: Recording, value: unknown): void {
  const rect = readRect(value, 'scissor');
  const [x, y, width, height] = rect;
  if (x < 0 || y < 0)
    refuse('VUID-vkCmdSetScissor-x-00595', 'scissor.offset', 'is negative. Pass 0 or more.');
  if (x + width > 0x7fffffff)
    refuse('VUID-vkCmdSetScissor-offset-00596', 'scissor.extent.width', 'reaches past 2^31 - 1.');
  if (y + height > 0x7fffffff)
    refuse('VUID-vkCmdSetScissor-offset-00597', 'scissor.extent.height', 'reaches past 2^31 - 1.');
  recording.tape.write(Op.SetScissor, rect);
  recording.bindings.hasScissor = true;
}

export function bindVertexBuffers(
  recording: Recording,
  firstValue: unknown,
  list: unknown,
  offsetList: unknown,
  sizeList: unknown,
): void {
  const { tape, owner, bindings } = recording;
  const first = readUint(firstValue, 'firstBinding');
  const offsets = readOptionalList(offsetList, 'offsets', (each) => readSize(each, ''));
  const sizes = readOptionalList(sizeList, 'sizes', (each) => readSizeOrWhole(each, ''));
  const bound = readList(list, 'buffers', (each, index) => {
    const buffer = readObject(
      each,
      BUFFER,
      owner,
      '',
      'VUID-vkCmdBindVertexBuffers-pBuffers-parameter',
      'VUID-vkCmdBindVertexBuffers-commonparent',
    );
    const offset = offsets.at(index) ?? 0;
    requireBufferUsage(buffer, 'vertex-buffer', 'VUID-vkCmdBindVertexBuffers-pBuffers-00627', '');
    if (offset >= buffer.data.size)
      refuseRange(buffer, offset, 0, 'VUID-vkCmdBindVertexBuffers-pOffsets-00626', '');
    const size = sizes.at(index) ?? WHOLE;
    if (offset + size > buffer.data.size)
      refuseRange(buffer, offset, size, 'VUID-vkCmdBindVertexBuffers2-pSizes-03358', '');
    return new BoundRange(buffer, offset, size === WHOLE ? buffer.data.size : offset + size, 0);
  });
  requireSome(bound.length, 'VUID-vkCmdBindVertexBuffers-bindingCount-arraylength', 'buffers');
  if (offsetList !== undefined && offsets.length !== bound.length)
    invalid('offsets', `has ${offsets.length} elements for ${bound.length} buffers.`);
  if (sizeList !== undefined && sizes.length !== bound.length)
    invalid('sizes', `has ${sizes.length} elements for ${bound.length} buffers.`);
  const most = owner.capabilities.limits.maxVertexInputBindings;
  if (first + bound.length > most) {
    refuse(
      'VUID-vkCmdBindVertexBuffers-firstBinding-00625',
      'firstBinding',
      `reaches binding ${first + bound.length - 1}, but the device has only ${most}.`,
    );
  }
  const at = tape.op(Op.BindVertexBuffers, 2 + bound.length * 3);
  const { words } = tape;
  bindings.drawableIn = 0;
  words[at] = first;
  words[at + 1] = bound.length;
  for (let i = 0; i < bound.length; i++) {
    words[at + 2 + i * 3] = tape.slotOf(bound[i].buffer);
    write64(words, at + 3 + i * 3, bound[i].offset);
    bindings.vertexBuffers[first + i] = bound[i];
  }
}

export function bindIndexBuffer(
  recording: Recording,
  bufferValue: unknown,
  offsetValue: unknown,
  typeValue: unknown,
  sizeValue: unknown,
): void {
  const { tape } = recording;
  const buffer = readObject(
    bufferValue,
    BUFFER,
    recording.owner,
    'buffer',
    'VUID-vkCmdBindIndexBuffer-buffer-parameter',
    'VUID-vkCmdBindIndexBuffer-commonparent',
  );
  const offset = readSize(offsetValue, 'offset', 0);
  const indexType = indexTypes.read(typeValue, 'indexType');
  const indexSize = indexType === IndexTypes.uint16 ? 2 : 4;
  requireBufferUsage(buffer, 'index-buffer', 'VUID-vkCmdBindIndexBuffer-buffer-08784', 'buffer');
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, 0, 'VUID-vkCmdBindIndexBuffer-offset-08782', 'offset');
  requireAligned(offset, indexSize, 'VUID-vkCmdBindIndexBuffer-offset-08783', 'offset');
  const size = readSizeOrWhole(sizeValue, 'size');
  if (size !== WHOLE)
    requireAligned(size, indexSize, 'VUID-vkCmdBindIndexBuffer2-size-08767', 'size');
  if (offset + size > buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-vkCmdBindIndexBuffer2-size-08768', 'size');
  const at = tape.op(Op.BindIndexBuffer, 4);
  tape.words[at] = tape.slotOf(buffer);
  write64(tape.words, at + 1, offset);
  tape.words[at + 3] = indexType;
  recording.bindings.indexBuffer = new BoundRange(
    buffer,
    offset,
    size === WHOLE ? buffer.data.size : offset + size,
    indexSize,
  );
}
