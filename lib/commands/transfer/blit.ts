import { readList, requireSome, Shape } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { Filters, FormatFeatures, ImageAspects } from '../../generated/enums.js';
import type { ImageResource } from '../../objects/kinds.js';
import { mipExtent } from '../../objects/subresources.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { filters } from '../../vulkan/enums.js';
import { DST_PATHS, finish, type Region, SRC_PATHS } from './image-copies.js';
import {
  AXES,
  type Box,
  checkBounds,
  checkBoxesApart,
  DIMENSIONS,
  is3D,
  layerWords,
  mapTriple,
  type Offset3D,
  readLayers,
  readOffset,
  type RegionCodes,
  requireSingleSample,
  Side,
  sizeOfLevel,
  type SubresourceLayers,
} from './image-regions.js';

/** VkImageBlit. Left out, the offsets are the corners of the mip level. */
export interface ImageBlit {
  /** Left out: mip level 0. */
  srcSubresource?: SubresourceLayers;
  /** Two opposite corners. Left out: the whole level. */
  srcOffsets?: readonly [Offset3D, Offset3D];
  /** Left out: mip level 0. */
  dstSubresource?: SubresourceLayers;
  /** Two opposite corners; swap them to mirror. Left out: the whole level. */
  dstOffsets?: readonly [Offset3D, Offset3D];
}
const IMAGE_BLIT = new Shape('srcSubresource', 'srcOffsets', 'dstSubresource', 'dstOffsets');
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
  return { words: [...layerWords(layers), ...a, ...b], ...box };
}

/** With maintenance8, a slice of a 3D image goes to or comes from any one layer, unscaled. */
function checkVolume(src: Box, dst: Box, srcImage: ImageResource, dstImage: ImageResource): void {
  if (!srcImage.owner.capabilities.features.maintenance8) {
    if (src.layers.baseArrayLayer + dst.layers.baseArrayLayer === 0) return;
    refuse(
      'VUID-vkCmdBlitImage-srcImage-00240',
      '',
      'must use layer 0 of both images when one is 3D.',
    );
  }
  if (is3D(srcImage) && is3D(dstImage)) return;
  const [volume, path, code] = is3D(srcImage)
    ? [src, 'srcOffsets', 'VUID-vkCmdBlitImage-maintenance8-10580']
    : [dst, 'dstOffsets', 'VUID-vkCmdBlitImage-maintenance8-10579'];
  const depth = volume.high[2] - volume.low[2];
  if (depth !== 1)
    refuse(
      code,
      path,
      `spans ${depth} slices, but the other image gives one layer. Blit one slice in each region.`,
    );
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
  if (is3D(srcImage) || is3D(dstImage)) checkVolume(src, dst, srcImage, dstImage);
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

/** A linear filter that enlarges also reads the texels next to its source box. */
function withFilterMargin(region: Region, { data }: ImageResource): Region {
  const { src, dst } = region;
  const extent = mipExtent(data, src.layers.baseMipLevel);
  const margin = (axis: number): number =>
    Number(dst.high[axis] - dst.low[axis] > src.high[axis] - src.low[axis]);
  const low = (axis: number): number => Math.max(0, src.low[axis] - margin(axis));
  const high = (axis: number): number =>
    Math.min(extent[DIMENSIONS[axis]], src.high[axis] + margin(axis));
  return {
    ...region,
    src: { ...src, low: [low(0), low(1), low(2)], high: [high(0), high(1), high(2)] },
  };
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
  const isLinear = filter === Filters.linear;
  const touched = isLinear ? regions.map((each) => withFilterMargin(each, src.image)) : regions;
  finish(recording, Op.BlitImage, src, dst, [filter], touched);
}
