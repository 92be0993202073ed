/** `resolveImage`: from many samples to one, outside a render pass. */
import { readList, requireSome, Shape } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { FormatFeatures, ImageAspects } from '../../generated/enums.js';
import type { ImageResource } from '../../objects/kinds.js';
import type { Recording } from '../../recording/recording.js';
import { readExtent } from '../../resources/image.js';
import { Op } from '../../tape/ops.js';
import { DST_PATHS, finish, type Region, SRC_PATHS } from './image-copies.js';
import {
  checkBounds,
  is3D,
  layerWords,
  mapTriple,
  readLayers,
  readOffset,
  Side,
  sizeOfLevel,
  triple,
} from './image-regions.js';

const REGION = new Shape('srcSubresource', 'srcOffset', 'dstSubresource', 'dstOffset', 'extent');
const SRC = {
  image: 'VUID-vkCmdResolveImage-srcImage-parameter',
  foreign: 'VUID-vkCmdResolveImage-commonparent',
  usage: 'VUID-vkCmdResolveImage-srcImage-06762',
  allowedLayout: 'VUID-vkCmdResolveImage-srcImageLayout-01400',
  currentLayout: 'VUID-vkCmdResolveImage-srcImageLayout-00260',
  aspect: 'VUID-vkCmdResolveImage-srcSubresource-11800',
  mipLevel: 'VUID-vkCmdResolveImage-srcSubresource-01709',
  layers: 'VUID-vkCmdResolveImage-srcSubresource-01711',
  bounds: [
    'VUID-vkCmdResolveImage-srcOffset-00269',
    'VUID-vkCmdResolveImage-srcOffset-00270',
    'VUID-vkCmdResolveImage-srcOffset-00272',
  ],
} as const;
const DST = {
  image: 'VUID-vkCmdResolveImage-dstImage-parameter',
  foreign: 'VUID-vkCmdResolveImage-commonparent',
  usage: 'VUID-vkCmdResolveImage-dstImage-06764',
  allowedLayout: 'VUID-vkCmdResolveImage-dstImageLayout-01401',
  currentLayout: 'VUID-vkCmdResolveImage-dstImageLayout-00262',
  aspect: 'VUID-vkCmdResolveImage-dstSubresource-11801',
  mipLevel: 'VUID-vkCmdResolveImage-dstSubresource-01710',
  layers: 'VUID-vkCmdResolveImage-dstSubresource-01712',
  bounds: [
    'VUID-vkCmdResolveImage-dstOffset-00274',
    'VUID-vkCmdResolveImage-dstOffset-00275',
    'VUID-vkCmdResolveImage-dstOffset-00277',
  ],
} as const;

function checkImages(src: ImageResource, dst: ImageResource): void {
  const { format, samples, formatFeatures } = dst.data;
  if (src.data.samples === 1)
    refuse(
      'VUID-vkCmdResolveImage-srcImage-00257',
      'src',
      `is ${src.name}, which has one sample. Use copyImage.`,
    );
  if (samples > 1)
    refuse(
      'VUID-vkCmdResolveImage-dstImage-00259',
      'dst',
      `is ${dst.name}, which is multisampled. Resolve into one sample.`,
    );
  if (format !== src.data.format)
    refuse(
      'VUID-vkCmdResolveImage-srcImage-01386',
      'dst',
      `has the format '${format.name}'. Give it the source's, '${src.data.format.name}'.`,
    );
  if (
    format.aspects !== ImageAspects.color ||
    !(formatFeatures & FormatFeatures['color-attachment'])
  )
    refuse(
      'VUID-vkCmdResolveImage-dstImage-02003',
      'dst',
      `has the format '${format.name}', which no colour attachment can have. Resolve depth in beginRendering.`,
    );
}

function readRegion(value: unknown, src: ImageResource, dst: ImageResource): Region {
  const fields = REGION.read(value);
  const srcLayers = readLayers(fields.srcSubresource, 'srcSubresource', src, SRC);
  const dstLayers = readLayers(fields.dstSubresource, 'dstSubresource', dst, DST);
  const from = readOffset(fields.srcOffset, 'srcOffset');
  const to = readOffset(fields.dstOffset, 'dstOffset');
  const [width, height, depth] = mapTriple((axis) =>
    Math.max(1, sizeOfLevel(src, srcLayers)[axis] - from[axis]),
  );
  const extent = triple(readExtent(fields.extent, 'extent', { width, height, depth }));
  if (extent.includes(0)) refuse('INVALID_ARGUMENT', 'extent', 'is empty. Pass 1 or more.');
  if (srcLayers.layerCount !== dstLayers.layerCount) {
    refuse(
      is3D(dst) ? 'VUID-vkCmdResolveImage-srcImage-04446' : 'VUID-VkImageResolve-layerCount-08803',
      'srcSubresource.layerCount',
      `is ${srcLayers.layerCount}, but the target's is ${dstLayers.layerCount}. Make them equal.`,
    );
  }
  const region = {
    src: { layers: srcLayers, low: from, high: mapTriple((axis) => from[axis] + extent[axis]) },
    dst: { layers: dstLayers, low: to, high: mapTriple((axis) => to[axis] + extent[axis]) },
    words: [...layerWords(srcLayers), ...from, ...layerWords(dstLayers), ...to, ...extent],
  };
  checkBounds(src, region.src, SRC, 'extent');
  checkBounds(dst, region.dst, DST, 'extent');
  return region;
}

export function resolveImage(
  recording: Recording,
  srcValue: unknown,
  srcLayout: unknown,
  dstValue: unknown,
  dstLayout: unknown,
  list: unknown,
): void {
  const src = new Side(recording, srcValue, srcLayout, SRC_PATHS, true, SRC);
  const dst = new Side(recording, dstValue, dstLayout, DST_PATHS, false, DST);
  checkImages(src.image, dst.image);
  const regions = readList(list === undefined ? [{}] : list, 'regions', (each) =>
    readRegion(each, src.image, dst.image),
  );
  requireSome(regions.length, 'VUID-vkCmdResolveImage-regionCount-arraylength', 'regions');
  finish(recording, Op.ResolveImage, src, dst, [], regions);
}
