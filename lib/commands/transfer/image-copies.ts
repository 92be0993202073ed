/** copyImage, and what blitImage and resolveImage share with it. */
import { readList, requireSome, Shape } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { ImageAspects, ImageTypes } from '../../generated/enums.js';
import type { ImageResource } from '../../objects/kinds.js';
import type { Recording } from '../../recording/recording.js';
import { readExtent } from '../../resources/image.js';
import { Op } from '../../tape/ops.js';
import { Use } from '../../vulkan/usages.js';
import {
  type Box,
  checkAlignment,
  checkBounds,
  checkBoxesApart,
  DIMENSIONS,
  type ExtentInput,
  is3D,
  layerWords,
  mapTriple,
  type Offset3D,
  readLayers,
  readOffset,
  requireGraphicsForDepth,
  Side,
  sizeOfLevel,
  type SubresourceLayers,
  type Triple,
  triple,
} from './image-regions.js';

/** VkImageCopy. Left out, the extent reaches the far corner of the source. */
export interface ImageCopy {
  /** Left out: mip level 0. */
  srcSubresource?: SubresourceLayers;
  /** The near corner, in texels. */
  srcOffset?: Offset3D;
  /** Left out: mip level 0. */
  dstSubresource?: SubresourceLayers;
  /** The near corner, in texels. */
  dstOffset?: Offset3D;
  /** In texels of the source. */
  extent?: ExtentInput;
}

export interface Region {
  readonly src: Box;
  readonly dst: Box;
  readonly words: number[];
}

export const SRC_PATHS = ['src', 'srcLayout'] as const;
export const DST_PATHS = ['dst', 'dstLayout'] as const;
const IMAGE_COPY = new Shape(
  'srcSubresource',
  'srcOffset',
  'dstSubresource',
  'dstOffset',
  'extent',
);

const COPY_SRC = {
  image: 'VUID-vkCmdCopyImage-srcImage-parameter',
  foreign: 'VUID-vkCmdCopyImage-commonparent',
  usage: 'VUID-vkCmdCopyImage-aspect-06662',
  allowedLayout: 'VUID-vkCmdCopyImage-srcImageLayout-01917',
  currentLayout: 'VUID-vkCmdCopyImage-srcImageLayout-00128',
  aspect: 'VUID-vkCmdCopyImage-aspectMask-00142',
  mipLevel: 'VUID-vkCmdCopyImage-srcSubresource-07967',
  layers: 'VUID-vkCmdCopyImage-srcSubresource-07968',
  bounds: [
    'VUID-vkCmdCopyImage-srcOffset-00144',
    'VUID-vkCmdCopyImage-srcOffset-00145',
    'VUID-vkCmdCopyImage-srcOffset-00147',
  ],
  blocks: ['VUID-vkCmdCopyImage-pRegions-07278', 'VUID-vkCmdCopyImage-pRegions-07279'],
  granularity: 'VUID-vkCmdCopyImage-srcOffset-01783',
} as const;
const COPY_DST = {
  image: 'VUID-vkCmdCopyImage-dstImage-parameter',
  foreign: 'VUID-vkCmdCopyImage-commonparent',
  usage: 'VUID-vkCmdCopyImage-aspect-06663',
  allowedLayout: 'VUID-vkCmdCopyImage-dstImageLayout-01395',
  currentLayout: 'VUID-vkCmdCopyImage-dstImageLayout-00133',
  aspect: 'VUID-vkCmdCopyImage-aspectMask-00143',
  mipLevel: 'VUID-vkCmdCopyImage-dstSubresource-07967',
  layers: 'VUID-vkCmdCopyImage-dstSubresource-07968',
  bounds: [
    'VUID-vkCmdCopyImage-dstOffset-00150',
    'VUID-vkCmdCopyImage-dstOffset-00151',
    'VUID-vkCmdCopyImage-dstOffset-00153',
  ],
  blocks: ['VUID-vkCmdCopyImage-pRegions-07281', 'VUID-vkCmdCopyImage-pRegions-07282'],
  granularity: 'VUID-vkCmdCopyImage-dstOffset-01784',
} as const;

export function finish(
  recording: Recording,
  op: Op,
  src: Side,
  dst: Side,
  extra: number[],
  regions: readonly Region[],
): void {
  const { tape } = recording;
  const head = [
    tape.slotOf(src.image),
    src.layout,
    tape.slotOf(dst.image),
    dst.layout,
    regions.length,
  ];
  tape.write(
    op,
    head.concat(
      regions.flatMap(({ words }) => words),
      extra,
    ),
  );
  const [read, write] =
    op === Op.CopyImage
      ? [Use.copyRead, Use.copyWrite]
      : op === Op.BlitImage
        ? [Use.blitRead, Use.blitWrite]
        : [Use.resolveRead, Use.resolveWrite];
  for (const region of regions) src.useBox(recording, region.src, read);
  for (const region of regions) dst.useBox(recording, region.dst, write);
}

function checkCopyFormats(src: ImageResource, dst: ImageResource): void {
  const [from, to] = [src.data.format, dst.data.format];
  const fail = (code: string, reason: string): never =>
    refuse(code, 'dst', `is ${dst.name}, ${reason}.`);
  const formats = `whose format '${to.name}' cannot take the bytes of '${from.name}'`;
  const isColor = from.aspects === ImageAspects.color && to.aspects === ImageAspects.color;
  if (isColor ? from.blockSize !== to.blockSize : from !== to)
    fail('VUID-vkCmdCopyImage-srcImage-01548', `${formats}. Use blitImage to convert`);
  if (
    from.blockWidth > 1 &&
    to.blockWidth > 1 &&
    (from.blockWidth !== to.blockWidth || from.blockHeight !== to.blockHeight)
  ) {
    fail('VUID-vkCmdCopyImage-srcImage-09247', formats);
  }
  if (src.data.samples !== dst.data.samples)
    fail('VUID-vkCmdCopyImage-srcImage-00136', 'whose sample count differs from the source');
  if ((src.data.imageType === ImageTypes['1d']) !== (dst.data.imageType === ImageTypes['1d'])) {
    fail('VUID-vkCmdCopyImage-srcImage-07743', "and only one of the two is '1d'");
  }
}

function readCopy(
  recording: Recording,
  value: unknown,
  src: ImageResource,
  dst: ImageResource,
): Region {
  const fields = IMAGE_COPY.read(value);
  const srcLayers = readLayers(fields.srcSubresource, 'srcSubresource', src, COPY_SRC);
  const dstLayers = readLayers(fields.dstSubresource, 'dstSubresource', dst, COPY_DST);
  const srcLow = readOffset(fields.srcOffset, 'srcOffset');
  const dstLow = readOffset(fields.dstOffset, 'dstOffset');
  const [width, height, slices] = mapTriple((axis) =>
    Math.max(1, sizeOfLevel(src, srcLayers)[axis] - srcLow[axis]),
  );
  const depth = is3D(dst) && !is3D(src) ? srcLayers.layerCount : slices;
  const extent = triple(readExtent(fields.extent, 'extent', { width, height, depth }));
  const empty = extent.indexOf(0);
  if (empty >= 0) {
    const codes = [
      'VUID-VkImageCopy-extent-06668',
      'VUID-VkImageCopy-extent-06669',
      'VUID-VkImageCopy-extent-06670',
    ];
    refuse(codes[empty], `extent.${DIMENSIONS[empty]}`, 'is 0. Pass 1 or more.');
  }
  if (srcLayers.aspectMask !== dstLayers.aspectMask)
    refuse(
      'VUID-vkCmdCopyImage-pRegions-12201',
      'dstSubresource.aspectMask',
      "must equal the source's.",
    );
  if (is3D(src) !== is3D(dst)) {
    const { layerCount } = is3D(src) ? dstLayers : srcLayers;
    const code = is3D(src)
      ? 'VUID-vkCmdCopyImage-dstImage-01792'
      : 'VUID-vkCmdCopyImage-srcImage-01791';
    if (extent[2] !== layerCount)
      refuse(
        code,
        'extent.depth',
        `is ${extent[2]}, but must equal the 2D image's layerCount, ${layerCount}.`,
      );
  } else if (srcLayers.layerCount !== dstLayers.layerCount) {
    refuse(
      'VUID-vkCmdCopyImage-srcImage-08793',
      'dstSubresource.layerCount',
      `is ${dstLayers.layerCount}, but the source's is ${srcLayers.layerCount}.`,
    );
  } else if (!is3D(src) && extent[2] !== 1) {
    refuse(
      'VUID-vkCmdCopyImage-srcImage-01790',
      'extent.depth',
      'must be 1 between images that are not 3D.',
    );
  }

  // The extent counts source texels; the destination takes as many blocks, of its own size.
  const [from, to] = [src.data.format, dst.data.format];
  const dstSize = sizeOfLevel(dst, dstLayers);
  const inDst = (axis: number, fromBlock: number, toBlock: number): number => {
    const end =
      dstLow[axis] +
      (fromBlock === toBlock ? extent[axis] : Math.ceil(extent[axis] / fromBlock) * toBlock);
    return fromBlock < toBlock && end > dstSize[axis] && end - dstSize[axis] < toBlock
      ? dstSize[axis]
      : end;
  };
  const srcBox = {
    layers: srcLayers,
    low: srcLow,
    high: mapTriple((axis) => srcLow[axis] + (axis < 2 || is3D(src) ? extent[axis] : 1)),
  };
  const dstHigh: Triple = [
    inDst(0, from.blockWidth, to.blockWidth),
    inDst(1, from.blockHeight, to.blockHeight),
    dstLow[2] + (is3D(dst) ? extent[2] : 1),
  ];
  const dstBox = { layers: dstLayers, low: dstLow, high: dstHigh };
  checkBounds(src, srcBox, COPY_SRC, 'extent');
  checkBounds(dst, dstBox, COPY_DST, 'extent');
  checkAlignment(recording, src, srcBox, COPY_SRC, 'extent');
  checkAlignment(recording, dst, dstBox, COPY_DST, 'extent');
  if (src.data.samples > 1)
    requireGraphicsForDepth(
      recording,
      srcLayers,
      'VUID-vkCmdCopyImage-commandBuffer-12449',
      'srcSubresource.aspectMask',
    );
  return {
    src: srcBox,
    dst: dstBox,
    words: [...layerWords(srcLayers), ...srcLow, ...layerWords(dstLayers), ...dstLow, ...extent],
  };
}

export function copyImage(
  recording: Recording,
  srcValue: unknown,
  srcLayout: unknown,
  dstValue: unknown,
  dstLayout: unknown,
  list: unknown,
): void {
  const src = new Side(recording, srcValue, srcLayout, SRC_PATHS, true, COPY_SRC);
  const dst = new Side(recording, dstValue, dstLayout, DST_PATHS, false, COPY_DST);
  checkCopyFormats(src.image, dst.image);
  const regions = readList(list === undefined ? [{}] : list, 'regions', (each) =>
    readCopy(recording, each, src.image, dst.image),
  );
  requireSome(regions.length, 'VUID-vkCmdCopyImage-regionCount-arraylength', 'regions');
  const writes = regions.map((region) => region.dst);
  checkBoxesApart(writes, writes, 'VUID-vkCmdCopyImage-pRegions-12484');
  if (src.image === dst.image)
    checkBoxesApart(
      writes,
      regions.map((region) => region.src),
      'VUID-vkCmdCopyImage-pRegions-00124',
    );
  finish(recording, Op.CopyImage, src, dst, [], regions);
}
