/** Ranges of an image's aspects, levels and layers: reading, numbering and comparing them. */
import { readUint, Shape, WHOLE } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Mask } from '../base/names.js';
import { ImageAspects, ImageTypes } from '../generated/enums.js';
import type { Extent3D } from '../vulkan/capabilities.js';
import { type ImageAspect, imageAspects } from '../vulkan/enums.js';
import type { ImageData, ImageResource } from './kinds.js';

/** VkImageSubresourceRange. What is left out takes in the whole image. */
export interface SubresourceRange {
  /** Left out: those of the image's format. */
  aspectMask?: Mask<ImageAspect>;
  /** Left out: 0. */
  baseMipLevel?: number;
  /** Left out: the remaining ones. */
  levelCount?: number | 'remaining';
  /** Left out: 0. */
  baseArrayLayer?: number;
  /** Left out: the remaining ones. */
  layerCount?: number | 'remaining';
}

/** A range as numbers. Counts may be WHOLE until it is `resolved`. */
export interface Subresources {
  readonly aspectMask: number;
  readonly baseMipLevel: number;
  readonly levelCount: number;
  readonly baseArrayLayer: number;
  readonly layerCount: number;
}

const RANGE = new Shape('aspectMask', 'baseMipLevel', 'levelCount', 'baseArrayLayer', 'layerCount');
const PLANES = ImageAspects['plane-0'] | ImageAspects['plane-1'] | ImageAspects['plane-2'];
const MEMORY_PLANES = ImageAspects['memory-plane-0'] * 15;
const ASPECT_PARAMETER = 'VUID-VkImageSubresourceRange-aspectMask-parameter';

function readCount(value: unknown, path: string, zeroCode: string): number {
  if (value === undefined || value === 'remaining' || value === 'whole') return WHOLE;
  const count = readUint(value, path);
  if (count === 0) refuse(zeroCode, path, "is 0. Pass 1 or more, or 'remaining'.");
  return count === 0xffffffff ? WHOLE : count;
}

export function hasPlaneAspect(aspectMask: number): boolean {
  return (aspectMask & PLANES) !== 0;
}

/** Checks the range by itself, not against its image. */
export function readSubresourceRange(value: unknown, image: ImageData): Subresources {
  const { aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount } =
    RANGE.readOptional(value);
  const aspects =
    aspectMask === undefined
      ? image.format.aspects
      : imageAspects.readMask(aspectMask, 'aspectMask', ASPECT_PARAMETER);
  if (aspects === 0) refuse(ASPECT_PARAMETER, 'aspectMask', "is 'none'. Leave it out for all.");
  if (aspects & MEMORY_PLANES) {
    const code = 'VUID-VkImageSubresourceRange-aspectMask-02278';
    refuse(code, 'aspectMask', 'has a memory plane, which is no subresource. Leave it out.');
  }
  if (aspects & ImageAspects.color && hasPlaneAspect(aspects)) {
    const code = 'VUID-VkImageSubresourceRange-aspectMask-01670';
    refuse(code, 'aspectMask', "has both 'color' and a plane. Use 'color' alone.");
  }
  return {
    aspectMask: aspects,
    baseMipLevel: readUint(baseMipLevel, 'baseMipLevel', 0),
    levelCount: readCount(
      levelCount,
      'levelCount',
      'VUID-VkImageSubresourceRange-levelCount-01720',
    ),
    baseArrayLayer: readUint(baseArrayLayer, 'baseArrayLayer', 0),
    layerCount: readCount(
      layerCount,
      'layerCount',
      'VUID-VkImageSubresourceRange-layerCount-01721',
    ),
  };
}

export type RangeCodes = readonly [
  baseMip: string,
  levels: string,
  baseLayer: string,
  layers: string,
];

export function checkRangeFits(
  image: ImageResource,
  range: Subresources,
  layers: number,
  codes: RangeCodes,
): void {
  const { baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  const { mipLevels } = image.data;
  const fail = (code: string, path: string, last: number, count: number, what: string): never =>
    refuse(code, path, `reaches ${what} ${last}, but the last of ${image.name} is ${count - 1}.`);
  if (baseMipLevel >= mipLevels)
    fail(codes[0], 'baseMipLevel', baseMipLevel, mipLevels, 'mip level');
  if (baseMipLevel + levelCount > mipLevels) {
    fail(codes[1], 'levelCount', baseMipLevel + levelCount - 1, mipLevels, 'mip level');
  }
  if (baseArrayLayer >= layers) fail(codes[2], 'baseArrayLayer', baseArrayLayer, layers, 'layer');
  if (baseArrayLayer + layerCount > layers) {
    fail(codes[3], 'layerCount', baseArrayLayer + layerCount - 1, layers, 'layer');
  }
}

export function mipExtent({ extent }: ImageData, level: number): Extent3D {
  const shrink = (size: number): number => Math.max(1, size >>> level);
  return {
    width: shrink(extent.width),
    height: shrink(extent.height),
    depth: shrink(extent.depth),
  };
}

/** The layers that have a layout of their own. */
export function trackedLayers(image: ImageData, level = 0): number {
  return image.isSliced ? Math.max(1, image.extent.depth >>> level) : image.arrayLayers;
}

export function resolved(
  image: ImageData,
  range: Subresources,
  layers = trackedLayers(image),
): Subresources {
  const { aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  return {
    aspectMask,
    baseMipLevel,
    levelCount: levelCount === WHOLE ? image.mipLevels - baseMipLevel : levelCount,
    baseArrayLayer,
    layerCount: layerCount === WHOLE ? layers - baseArrayLayer : layerCount,
  };
}

/** For commands and views that take a 3D image as its one layer, whatever its slices. */
export function withAllSlices(image: ImageData, range: Subresources): Subresources {
  if (image.imageType !== ImageTypes['3d']) return range;
  return { ...range, baseArrayLayer: 0, layerCount: trackedLayers(image) };
}

/** Consecutive subresources of one aspect, numbered by aspect, then mip level, then layer. */
export interface Span {
  readonly aspect: number;
  readonly start: number;
  readonly end: number;
}

export function spansOf(image: ImageData, range: Subresources): Span[] {
  const { aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  const layers = trackedLayers(image);
  const spans: Span[] = [];
  for (let aspect: number = ImageAspects.color; aspect <= ImageAspects.stencil; aspect <<= 1) {
    if ((aspectMask & aspect) === 0) continue;
    const first = (aspect === ImageAspects.stencil ? image.mipLevels : 0) + baseMipLevel;
    if (layerCount === layers && !image.isSliced) {
      spans.push({ aspect, start: first * layers, end: (first + levelCount) * layers });
      continue;
    }
    for (let level = 0; level < levelCount; level++) {
      const last = Math.min(
        baseArrayLayer + layerCount,
        trackedLayers(image, baseMipLevel + level),
      );
      const row = (first + level) * layers;
      spans.push({ aspect, start: row + baseArrayLayer, end: row + last });
    }
  }
  return spans;
}

/** The subresource with that number. */
export function subresourceAt(
  image: ImageData,
  index: number,
): { aspect: 'color' | 'depth' | 'stencil'; mipLevel: number; arrayLayer: number } {
  const { mipLevels, format } = image;
  const layers = trackedLayers(image);
  const row = Math.floor(index / layers);
  const aspect =
    format.aspects === ImageAspects.color ? 'color' : row >= mipLevels ? 'stencil' : 'depth';
  return { aspect, mipLevel: row % mipLevels, arrayLayer: index % layers };
}

export function showSubresource(image: ImageResource, index: number): string {
  const { aspect, mipLevel, arrayLayer } = subresourceAt(image.data, index);
  const shown = aspect === 'color' ? '' : `${aspect}, `;
  return `${image.name} (${shown}mip level ${mipLevel}, layer ${arrayLayer})`;
}

/** Texels of a subresource, by x, y and z. `high` is Infinity where it reaches the edge. */
export interface TexelBox {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export function rangesOverlap(a: Subresources, b: Subresources): boolean {
  return (
    (a.aspectMask & b.aspectMask) !== 0 &&
    a.baseMipLevel < b.baseMipLevel + b.levelCount &&
    b.baseMipLevel < a.baseMipLevel + a.levelCount &&
    a.baseArrayLayer < b.baseArrayLayer + b.layerCount &&
    b.baseArrayLayer < a.baseArrayLayer + a.layerCount
  );
}
