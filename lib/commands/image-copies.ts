/** copyImage and blitImage. */
import { readList, requireSome, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Filters, FormatFeatures, ImageAspects, ImageTypes } from '../generated/enums.js';
import { readExtent } from '../resources/image.js';
import { filters } from '../rules/enums.js';
import type { ImageResource } from '../rules/kinds.js';
import { Op } from '../rules/ops.js';
import { Use } from '../rules/usages.js';
import {
  AXES,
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
  type RegionCodes,
  requireGraphicsForDepth,
  requireSingleSample,
  Side,
  sizeOfLevel,
  type SubresourceLayers,
  type Triple,
  triple,
} from './image-regions.js';
import type { Recording } from './recording.js';

/** VkImageCopy. Left out, the extent reaches the far corner of the source. */
export interface ImageCopy {
  srcSubresource?: SubresourceLayers;
  srcOffset?: Offset3D;
  dstSubresource?: SubresourceLayers;
  dstOffset?: Offset3D;
  extent?: ExtentInput;
}

/** VkImageBlit. Left out, the offsets are the corners of the mip level. */
export interface ImageBlit {
  srcSubresource?: SubresourceLayers;
  srcOffsets?: readonly [Offset3D, Offset3D];
  dstSubresource?: SubresourceLayers;
  dstOffsets?: readonly [Offset3D, Offset3D];
}

interface Region {
  readonly src: Box;
  readonly dst: Box;
  readonly words: number[];
}

const SRC_PATHS = ['src', 'srcLayout'] as const;
const DST_PATHS = ['dst', 'dstLayout'] as const;
const IMAGE_COPY = new Shape(
  'srcSubresource',
  'srcOffset',
  'dstSubresource',
  'dstOffset',
  'extent',
);
const IMAGE_BLIT = new Shape('srcSubresource', 'srcOffsets', 'dstSubresource', 'dstOffsets');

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
const BLIT_SRC = {
  image: 'VUID-vkCmdBlitImage-srcImage-parameter',
  foreign: 'VUID-vkCmdBlitImage-commonparent',
  usage: 'VUID-vkCmdBlitImage-srcImage-00219',
  allowedLayout: 'VUID-vkCmdBlitImage-srcImageLayout-01398',
  currentLayout: 'VUID-vkCmdBlitImage-srcImageLayout-00221',
  aspect: 'VUID-vkCmdBlitImage-aspectMask-00241',
  mipLevel: 'VUID-vkCmdBlitImage-srcSubresource-01705',
  layers: 'VUID-vkCmdBlitImage-srcSubresource-01707',
  bounds: [
    'VUID-vkCmdBlitImage-srcOffset-00243',
    'VUID-vkCmdBlitImage-srcOffset-00244',
    'VUID-vkCmdBlitImage-srcOffset-00246',
  ],
  flat: ['', 'VUID-vkCmdBlitImage-srcImage-00245', 'VUID-vkCmdBlitImage-srcImage-00247'],
} as const;
const BLIT_DST = {
  image: 'VUID-vkCmdBlitImage-dstImage-parameter',
  foreign: 'VUID-vkCmdBlitImage-commonparent',
  usage: 'VUID-vkCmdBlitImage-dstImage-00224',
  allowedLayout: 'VUID-vkCmdBlitImage-dstImageLayout-01399',
  currentLayout: 'VUID-vkCmdBlitImage-dstImageLayout-00226',
  aspect: 'VUID-vkCmdBlitImage-aspectMask-00242',
  mipLevel: 'VUID-vkCmdBlitImage-dstSubresource-01706',
  layers: 'VUID-vkCmdBlitImage-dstSubresource-01708',
  bounds: [
    'VUID-vkCmdBlitImage-dstOffset-00248',
    'VUID-vkCmdBlitImage-dstOffset-00249',
    'VUID-vkCmdBlitImage-dstOffset-00251',
  ],
  flat: ['', 'VUID-vkCmdBlitImage-dstImage-00250', 'VUID-vkCmdBlitImage-dstImage-00252'],
} as const;

function finish(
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
    ...extra,
    regions.length,
  ];
  tape.write(op, head.concat(regions.flatMap(({ words }) => words)));
  for (const region of regions)
    src.use(recording, src.touched(region.src), op === Op.CopyImage ? Use.copyRead : Use.blitRead);
  for (const region of regions)
    dst.use(
      recording,
      dst.touched(region.dst),
      op === Op.CopyImage ? Use.copyWrite : Use.blitWrite,
    );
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

function readBlitSide(
  layersValue: unknown,
  offsets: unknown,
  side: string,
  image: ImageResource,
  codes: RegionCodes & { flat: readonly string[] },
): Box & { words: number[] } {
  const layers = readLayers(layersValue, `${side}Subresource`, image, codes);
  const size = sizeOfLevel(image, layers);
  const path = `${side}Offsets`;
  const corners = readList(offsets === undefined ? [{}, {}] : offsets, path, (each, index) =>
    readOffset(each, '', index > 0 ? size : undefined),
  );
  if (corners.length !== 2)
    refuse('INVALID_ARGUMENT', path, `has ${corners.length} elements. Pass two corners.`);
  const [a, b] = corners;
  for (let axis = image.data.imageType + 1; axis < 3; axis++) {
    if (a[axis] !== 0 || b[axis] !== 1)
      refuse(
        codes.flat[axis],
        path,
        `must put ${AXES[axis]} from 0 to 1, as ${image.name} has no ${DIMENSIONS[axis]}.`,
      );
  }
  const box = {
    layers,
    low: mapTriple((axis) => Math.min(a[axis], b[axis])),
    high: mapTriple((axis) => Math.max(a[axis], b[axis])),
  };
  checkBounds(image, box, codes, path);
  return { ...box, words: [...layerWords(layers), ...a, ...b] };
}

function readBlit(value: unknown, srcImage: ImageResource, dstImage: ImageResource): Region {
  const fields = IMAGE_BLIT.read(value);
  const src = readBlitSide(fields.srcSubresource, fields.srcOffsets, 'src', srcImage, BLIT_SRC);
  const dst = readBlitSide(fields.dstSubresource, fields.dstOffsets, 'dst', dstImage, BLIT_DST);
  if (src.layers.aspectMask !== dst.layers.aspectMask)
    refuse(
      'VUID-VkImageBlit-aspectMask-00238',
      'dstSubresource.aspectMask',
      "must equal the source's.",
    );
  if (src.layers.layerCount !== dst.layers.layerCount)
    refuse(
      'VUID-VkImageBlit-layerCount-08800',
      'dstSubresource.layerCount',
      "must equal the source's.",
    );
  if (
    (is3D(srcImage) || is3D(dstImage)) &&
    src.layers.baseArrayLayer + dst.layers.baseArrayLayer > 0
  ) {
    refuse(
      'VUID-vkCmdBlitImage-srcImage-00240',
      '',
      'must use layer 0 of both images when one is 3D.',
    );
  }
  const empty = dst.low.findIndex((low, axis) => low === dst.high[axis]);
  if (empty >= 0) {
    const codes = [
      'VUID-vkCmdBlitImage-dstOffsets-12518',
      'VUID-vkCmdBlitImage-dstOffsets-12519',
      'VUID-vkCmdBlitImage-dstOffsets-12520',
    ];
    refuse(
      codes[empty],
      'dstOffsets',
      `has the same ${AXES[empty]} in both corners, so the box is empty.`,
    );
  }
  return { src, dst, words: [...src.words, ...dst.words] };
}

function checkBlitFormats(src: ImageResource, dst: ImageResource, filter: number): void {
  const [from, to] = [src.data.format, dst.data.format];
  const requireSupport = (
    image: ImageResource,
    feature: keyof typeof FormatFeatures,
    code: string,
    path: string,
  ): void => {
    if (image.data.formatFeatures & FormatFeatures[feature]) return;
    refuse(
      code,
      path,
      `needs '${feature}', which this device lacks for '${image.data.format.name}'.`,
    );
  };
  requireSingleSample(src, 'VUID-vkCmdBlitImage-srcImage-00233', 'src');
  requireSingleSample(dst, 'VUID-vkCmdBlitImage-dstImage-00234', 'dst');
  requireSupport(src, 'blit-src', 'VUID-vkCmdBlitImage-srcImage-01999', 'src');
  requireSupport(dst, 'blit-dst', 'VUID-vkCmdBlitImage-dstImage-02000', 'dst');
  const mismatch = `has the format '${to.name}', which a blit cannot make from '${from.name}'.`;
  if ((from.aspects | to.aspects) !== ImageAspects.color) {
    if (from !== to) refuse('VUID-vkCmdBlitImage-srcImage-00231', 'dst', mismatch);
    if (filter !== Filters.nearest)
      refuse(
        'VUID-vkCmdBlitImage-srcImage-00232',
        'filter',
        "must be 'nearest' for depth and stencil.",
      );
  } else if (from.numeric !== to.numeric) {
    const isSigned = from.numeric === 'sint' || to.numeric === 'sint';
    refuse(
      isSigned ? 'VUID-vkCmdBlitImage-srcImage-00229' : 'VUID-vkCmdBlitImage-srcImage-00230',
      'dst',
      mismatch,
    );
  }
  if (filter === Filters.linear)
    requireSupport(
      src,
      'sampled-image-filter-linear',
      'VUID-vkCmdBlitImage-filter-02001',
      'filter',
    );
}

export function blitImage(
  recording: Recording,
  srcValue: unknown,
  srcLayout: unknown,
  dstValue: unknown,
  dstLayout: unknown,
  list: unknown,
  filterValue: unknown,
): void {
  const src = new Side(recording, srcValue, srcLayout, SRC_PATHS, true, BLIT_SRC);
  const dst = new Side(recording, dstValue, dstLayout, DST_PATHS, false, BLIT_DST);
  const filter = filters.read(filterValue, 'filter', Filters.nearest);
  checkBlitFormats(src.image, dst.image, filter);
  const regions = readList(list === undefined ? [{}] : list, 'regions', (each) =>
    readBlit(each, src.image, dst.image),
  );
  requireSome(regions.length, 'VUID-vkCmdBlitImage-regionCount-arraylength', 'regions');
  if (src.image === dst.image) {
    checkBoxesApart(
      regions.map((region) => region.dst),
      regions.map((region) => region.src),
      'VUID-vkCmdBlitImage-pRegions-00217',
    );
  }
  finish(recording, Op.BlitImage, src, dst, [filter], regions);
}
