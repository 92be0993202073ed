import { readList, readSize, readUint, requireSome, Shape } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { ImageAspects, QueueFlags } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import {
  BUFFER,
  type BufferResource,
  refuseRange,
  requireAligned,
  requireBufferUsage,
} from '../../objects/kinds.js';
import { mipExtent } from '../../objects/subresources.js';
import type { Recording } from '../../recording/recording.js';
import { readExtent } from '../../resources/image.js';
import { Op } from '../../tape/ops.js';
import { highWord } from '../../tape/tape.js';
import { bufferBlockSize } from '../../vulkan/formats.js';
import { Use } from '../../vulkan/usages.js';
import { checkNoOverlap } from './buffer-transfers.js';
import {
  type Box,
  checkAlignment,
  checkBounds,
  checkBoxesApart,
  DIMENSIONS,
  type ExtentInput,
  layerWords,
  type Offset3D,
  readLayers,
  readOffset,
  type RegionCodes,
  requireGraphicsForDepth,
  requireSingleSample,
  Side,
  type SideCodes,
  type SubresourceLayers,
  triple,
} from './image-regions.js';

/** VkBufferImageCopy. Left out: tightly packed, to the far corner of the mip level. */
export interface BufferImageCopy {
  /** In bytes. */
  bufferOffset?: number;
  /** In texels. 0 is tightly packed. */
  bufferRowLength?: number;
  /** In texels. 0 is tightly packed. */
  bufferImageHeight?: number;
  /** Left out: mip level 0. */
  imageSubresource?: SubresourceLayers;
  /** The near corner, in texels. */
  imageOffset?: Offset3D;
  /** In texels. */
  imageExtent?: ExtentInput;
}

const REGION = new Shape(
  'bufferOffset',
  'bufferRowLength',
  'bufferImageHeight',
  'imageSubresource',
  'imageOffset',
  'imageExtent',
);
const ZERO_EXTENT_CODES = [
  'VUID-VkBufferImageCopy-imageExtent-06659',
  'VUID-VkBufferImageCopy-imageExtent-06660',
  'VUID-VkBufferImageCopy-imageExtent-06661',
];

/** The two directions share their rules, under different numbers where `rules` gives them. */
function direction(
  vulkan: string,
  image: string,
  buffer: string,
  rules: Record<
    | 'imageUsage'
    | 'bufferUsage'
    | 'allowedLayout'
    | 'currentLayout'
    | 'bufferSize'
    | 'offset4'
    | 'granularity'
    | 'depthQueue'
    | 'overlap',
    string
  >,
) {
  const code = (rule: string): string => `VUID-${vulkan}-${rule}`;
  const side: SideCodes = {
    image: code(`${image}-parameter`),
    foreign: code('commonparent'),
    usage: rules.imageUsage,
    allowedLayout: rules.allowedLayout,
    currentLayout: rules.currentLayout,
  };
  const region: RegionCodes = {
    aspect: code('imageSubresource-09105'),
    mipLevel: code('imageSubresource-07967'),
    layers: code('imageSubresource-07968'),
    bounds: [
      code('imageSubresource-07971'),
      code('imageSubresource-07972'),
      code('imageOffset-09104'),
    ],
  };
  return {
    ...rules,
    side,
    region,
    blocks: [code(`${image}-07274`), code(`${image}-07275`)] as const,
    buffer: code(`${buffer}-parameter`),
    samples: code(`${image}-07973`),
    texelOffset: code(`${image}-07975`),
    depthOffset: code(`${image}-07978`),
    rowBlocks: code('bufferRowLength-09106'),
    heightBlocks: code('bufferImageHeight-09107'),
    rowBytes: code('bufferRowLength-09108'),
    noRegions: code('regionCount-arraylength'),
  };
}
type Direction = ReturnType<typeof direction>;

const TO_IMAGE = direction('vkCmdCopyBufferToImage', 'dstImage', 'srcBuffer', {
  imageUsage: 'VUID-vkCmdCopyBufferToImage-dstImage-00177',
  bufferUsage: 'VUID-vkCmdCopyBufferToImage-srcBuffer-00174',
  allowedLayout: 'VUID-vkCmdCopyBufferToImage-dstImageLayout-01396',
  currentLayout: 'VUID-vkCmdCopyBufferToImage-dstImageLayout-00180',
  bufferSize: 'VUID-vkCmdCopyBufferToImage-pRegions-00171',
  offset4: 'VUID-vkCmdCopyBufferToImage-commandBuffer-07737',
  granularity: 'VUID-vkCmdCopyBufferToImage-imageOffset-07738',
  depthQueue: 'VUID-vkCmdCopyBufferToImage-commandBuffer-07739',
  overlap: 'VUID-vkCmdCopyBufferToImage-pRegions-12483',
});
const TO_BUFFER = direction('vkCmdCopyImageToBuffer', 'srcImage', 'dstBuffer', {
  imageUsage: 'VUID-vkCmdCopyImageToBuffer-srcImage-00186',
  bufferUsage: 'VUID-vkCmdCopyImageToBuffer-dstBuffer-00191',
  allowedLayout: 'VUID-vkCmdCopyImageToBuffer-srcImageLayout-01397',
  currentLayout: 'VUID-vkCmdCopyImageToBuffer-srcImageLayout-00189',
  bufferSize: 'VUID-vkCmdCopyImageToBuffer-pRegions-00183',
  offset4: 'VUID-vkCmdCopyImageToBuffer-commandBuffer-07746',
  granularity: 'VUID-vkCmdCopyImageToBuffer-imageOffset-07747',
  depthQueue: 'VUID-vkCmdCopyImageToBuffer-commandBuffer-10216',
  overlap: 'VUID-vkCmdCopyImageToBuffer-pRegions-12485',
});

/** Bytes of the buffer. Rows with gaps between them are apart. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly index: number;
  readonly isWrite: true;
}

/** Appends the region to the tape, and its bytes to `stretches`. */
function readRegion(
  recording: Recording,
  value: unknown,
  index: number,
  { image }: Side,
  buffer: BufferResource,
  codes: Direction,
  stretches: Stretch[],
): Box {
  const fields = REGION.read(value);
  const { format } = image.data;
  const bufferOffset = readSize(fields.bufferOffset, 'bufferOffset', 0);
  const rowLength = readUint(fields.bufferRowLength, 'bufferRowLength', 0);
  const imageHeight = readUint(fields.bufferImageHeight, 'bufferImageHeight', 0);
  const layers = readLayers(fields.imageSubresource, 'imageSubresource', image, codes.region);
  const low = readOffset(fields.imageOffset, 'imageOffset');
  const size = mipExtent(image.data, layers.baseMipLevel);
  const rest = {
    width: Math.max(1, size.width - low[0]),
    height: Math.max(1, size.height - low[1]),
    depth: Math.max(1, size.depth - low[2]),
  };
  const extent = triple(readExtent(fields.imageExtent, 'imageExtent', rest));
  const box: Box = {
    layers,
    low,
    high: [low[0] + extent[0], low[1] + extent[1], low[2] + extent[2]],
  };

  if (layers.aspectMask & (layers.aspectMask - 1)) {
    refuse(
      'VUID-VkBufferImageCopy-aspectMask-09103',
      'imageSubresource.aspectMask',
      "must be one aspect. Pass 'depth' or 'stencil'.",
    );
  }
  const empty = extent.indexOf(0);
  if (empty >= 0)
    refuse(ZERO_EXTENT_CODES[empty], `imageExtent.${DIMENSIONS[empty]}`, 'is 0. Pass 1 or more.');
  checkBounds(image, box, codes.region, 'imageExtent');
  checkAlignment(recording, image, box, codes, 'imageExtent');
  requireGraphicsForDepth(recording, layers, codes.depthQueue, 'imageSubresource.aspectMask');
  if (rowLength !== 0 && rowLength < extent[0]) {
    refuse(
      'VUID-VkBufferImageCopy-bufferRowLength-09101',
      'bufferRowLength',
      `is ${rowLength} texels, less than the width ${extent[0]}.`,
    );
  }
  if (imageHeight !== 0 && imageHeight < extent[1]) {
    refuse(
      'VUID-VkBufferImageCopy-bufferImageHeight-09102',
      'bufferImageHeight',
      `is ${imageHeight}, less than the height ${extent[1]}.`,
    );
  }
  requireAligned(rowLength, format.blockWidth, codes.rowBlocks, 'bufferRowLength');
  requireAligned(imageHeight, format.blockHeight, codes.heightBlocks, 'bufferImageHeight');
  const blockSize = bufferBlockSize(format, layers.aspectMask);
  if (layers.aspectMask === ImageAspects.color)
    requireAligned(bufferOffset, blockSize, codes.texelOffset, 'bufferOffset');
  else requireAligned(bufferOffset, 4, codes.depthOffset, 'bufferOffset');
  if (!(recording.family.flags & (QueueFlags.graphics | QueueFlags.compute)))
    requireAligned(bufferOffset, 4, codes.offset4, 'bufferOffset');

  const rowBytes = Math.ceil(extent[0] / format.blockWidth) * blockSize;
  const rows = Math.ceil(extent[1] / format.blockHeight);
  const slices = extent[2] * layers.layerCount;
  const rowPitch = (rowLength / format.blockWidth) * blockSize || rowBytes;
  const slicePitch = rowPitch * (imageHeight / format.blockHeight || rows);
  const span = (slices - 1) * slicePitch + (rows - 1) * rowPitch + rowBytes;
  if (rowPitch > 0x7fffffff)
    refuse(codes.rowBytes, 'bufferRowLength', 'makes a row of 2 GiB or more.');
  if (bufferOffset + span > buffer.data.size)
    refuseRange(buffer, bufferOffset, span, codes.bufferSize, '');
  const isPacked = span === rowBytes * rows * slices;
  for (let row = 0; row < (isPacked ? 1 : rows * slices); row++) {
    const start = bufferOffset + Math.floor(row / rows) * slicePitch + (row % rows) * rowPitch;
    stretches.push({ start, end: start + (isPacked ? span : rowBytes), index, isWrite: true });
  }
  const { tape } = recording;
  tape.append([bufferOffset, highWord(bufferOffset), rowLength, imageHeight]);
  tape.append(layerWords(layers));
  tape.append(low);
  tape.append(extent);
  return box;
}

function copy(
  recording: Recording,
  toImage: boolean,
  bufferValue: unknown,
  imageValue: unknown,
  layout: unknown,
  list: unknown,
): void {
  const { tape, owner } = recording;
  const codes = toImage ? TO_IMAGE : TO_BUFFER;
  const buffer = readObject(bufferValue, BUFFER, owner, 'buffer', codes.buffer, codes.side.foreign);
  requireBufferUsage(
    buffer,
    toImage ? 'transfer-src' : 'transfer-dst',
    codes.bufferUsage,
    'buffer',
  );
  const side = new Side(recording, imageValue, layout, ['image', 'layout'], !toImage, codes.side);
  requireSingleSample(side.image, codes.samples, 'image');
  const at = tape.op(toImage ? Op.CopyBufferToImage : Op.CopyImageToBuffer, 0);
  const [bufferSlot, imageSlot] = [tape.slotOf(buffer), tape.slotOf(side.image)];
  tape.append(
    toImage ? [bufferSlot, imageSlot, side.layout, 0] : [imageSlot, side.layout, bufferSlot, 0],
  );
  const stretches: Stretch[] = [];
  const regions = readList(list === undefined ? [{}] : list, 'regions', (each, index) =>
    readRegion(recording, each, index, side, buffer, codes, stretches),
  );
  requireSome(regions.length, codes.noRegions, 'regions');
  tape.words[at + 3] = regions.length;
  tape.endOp(at);
  if (regions.length > 1) {
    if (toImage) checkBoxesApart(regions, regions, codes.overlap);
    else checkNoOverlap(stretches, codes.overlap, codes.overlap);
  }
  for (const { start, end } of stretches)
    recording.useBuffer(buffer, toImage ? Use.copyRead : Use.copyWrite, start, end);
  for (const region of regions)
    side.useBox(recording, region, toImage ? Use.copyWrite : Use.copyRead);
}

export function copyBufferToImage(
  recording: Recording,
  buffer: unknown,
  image: unknown,
  layout: unknown,
  regions: unknown,
): void {
  copy(recording, true, buffer, image, layout, regions);
}

export function copyImageToBuffer(
  recording: Recording,
  image: unknown,
  layout: unknown,
  buffer: unknown,
  regions: unknown,
): void {
  copy(recording, false, buffer, image, layout, regions);
}
