/** The parts that the image transfer commands share: layouts, subresource layers and boxes. */
import { readInt, readUint, Shape } from '../../base/args.js';
import { refuse, within } from '../../base/errors.js';
import type { Mask } from '../../base/names.js';
import { ImageAspects, ImageLayouts, ImageTypes, QueueFlags } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { IMAGE, type ImageResource, requireImageUsage } from '../../objects/kinds.js';
import {
  checkRangeFits,
  mipExtent,
  rangesOverlap,
  type Subresources,
  type TexelBox,
} from '../../objects/subresources.js';
import type { Recording } from '../../recording/recording.js';
import { ImageUse } from '../../tracking/layouts.js';
import type { Extent3D } from '../../vulkan/capabilities.js';
import { type ImageAspect, imageAspects, imageLayouts } from '../../vulkan/enums.js';
import { WRITES } from '../../vulkan/usages.js';

/** VkImageSubresourceLayers. Left out: every aspect of mip level 0, and the remaining layers. */
export interface SubresourceLayers {
  /** Left out: those of the image's format. */
  aspectMask?: Mask<ImageAspect>;
  /** Left out: 0. */
  mipLevel?: number;
  /** Left out: 0. */
  baseArrayLayer?: number;
  /** How many layers, from `baseArrayLayer`. */
  layerCount?: number;
}

/** VkOffset3D, in texels. */
export interface Offset3D {
  /** Left out: 0. */
  x?: number;
  /** Left out: 0. */
  y?: number;
  /** Left out: 0. */
  z?: number;
}

/** VkExtent3D as an argument. */
export interface ExtentInput {
  /** In texels. */
  width: number;
  /** In texels. */
  height?: number;
  /** In texels. */
  depth?: number;
}

export type Triple = readonly [number, number, number];

/** The VUIDs for one image of a transfer command. */
export interface SideCodes {
  readonly image: string;
  readonly foreign: string;
  readonly usage: string;
  readonly allowedLayout: string;
  readonly currentLayout: string;
}

export interface RegionCodes {
  readonly aspect: string;
  readonly mipLevel: string;
  readonly layers: string;
  /** For x, y and z. */
  readonly bounds: readonly [string, string, string];
}

/** One image of a transfer command, with the layout it is said to be in. */
export class Side {
  readonly image: ImageResource;
  readonly layout: number;
  readonly #layoutPath: string;
  readonly #codes: SideCodes;

  constructor(
    recording: Recording,
    image: unknown,
    layout: unknown,
    paths: readonly [string, string],
    isSource: boolean,
    codes: SideCodes,
  ) {
    const usage = isSource ? 'transfer-src' : 'transfer-dst';
    this.image = readObject(image, IMAGE, recording.owner, paths[0], codes.image, codes.foreign);
    requireImageUsage(this.image, usage, codes.usage, paths[0]);
    this.layout = imageLayouts.read(layout, paths[1]);
    if (
      this.layout !== ImageLayouts.general &&
      this.layout !==
        (isSource ? ImageLayouts['transfer-src-optimal'] : ImageLayouts['transfer-dst-optimal'])
    ) {
      refuse(
        codes.allowedLayout,
        paths[1],
        `is ${imageLayouts.show(this.layout)}. Use '${usage}-optimal' or 'general'.`,
      );
    }
    this.#layoutPath = paths[1];
    this.#codes = codes;
  }

  use(
    recording: Recording,
    range: Subresources,
    usages: number,
    overwrites: boolean,
    box: TexelBox | null = null,
  ): void {
    recording.step(
      new ImageUse(
        this.image,
        range,
        this.layout,
        usages,
        this.#codes.currentLayout,
        this.#layoutPath,
        overwrites,
        box,
      ),
    );
  }

  useBox(recording: Recording, box: Box, usages: number): void {
    const { data } = this.image;
    const extent = mipExtent(data, box.layers.baseMipLevel);
    const isLayer = (axis: number): boolean => axis === 2 && data.isSliced;
    const low = box.low.map((edge, axis) => (isLayer(axis) ? 0 : Math.max(0, edge)));
    const high = box.high.map((edge, axis) =>
      isLayer(axis) || edge >= extent[DIMENSIONS[axis]] ? Infinity : edge,
    );
    const isWhole = low.every((edge, axis) => edge === 0 && high[axis] === Infinity);
    const overwrites = isWhole && (usages & WRITES) !== 0;
    this.use(recording, this.#touched(box), usages, overwrites, isWhole ? null : { low, high });
  }

  /** The subresources that a box lies in. */
  #touched({ layers, low, high }: Box): Subresources {
    return this.image.data.isSliced
      ? { ...layers, baseArrayLayer: low[2], layerCount: high[2] - low[2] }
      : layers;
  }
}

const LAYERS = new Shape('aspectMask', 'mipLevel', 'baseArrayLayer', 'layerCount');
const OFFSET = new Shape('x', 'y', 'z');
export const AXES = ['x', 'y', 'z'] as const;
export const DIMENSIONS = ['width', 'height', 'depth'] as const;

export function readLayers(
  value: unknown,
  path: string,
  image: ImageResource,
  codes: RegionCodes,
): Subresources {
  const { format, arrayLayers } = image.data;
  if (value === undefined)
    return {
      aspectMask: format.aspects,
      baseMipLevel: 0,
      levelCount: 1,
      baseArrayLayer: 0,
      layerCount: arrayLayers,
    };
  try {
    return readGivenLayers(value, image, codes);
  } catch (error) {
    throw within(error, path);
  }
}

function readGivenLayers(value: unknown, image: ImageResource, codes: RegionCodes): Subresources {
  const { aspectMask, mipLevel, baseArrayLayer, layerCount } = LAYERS.read(value);
  const { format, arrayLayers } = image.data;
  const base = readUint(baseArrayLayer, 'baseArrayLayer', 0);
  const layers = {
    aspectMask:
      aspectMask === undefined ? format.aspects : imageAspects.readMask(aspectMask, 'aspectMask'),
    baseMipLevel: readUint(mipLevel, 'mipLevel', 0),
    levelCount: 1,
    baseArrayLayer: base,
    layerCount: readUint(layerCount, 'layerCount', Math.max(1, arrayLayers - base)),
  };
  if (layers.aspectMask === 0 || layers.aspectMask & ~format.aspects) {
    refuse(
      codes.aspect,
      'aspectMask',
      `is ${imageAspects.showMask(layers.aspectMask)}, but ${image.name} has ${imageAspects.showMask(format.aspects)}.`,
    );
  }
  if (layers.layerCount === 0)
    refuse('VUID-VkImageSubresourceLayers-layerCount-01700', 'layerCount', 'is 0. Pass 1 or more.');
  if (layers.baseMipLevel >= image.data.mipLevels) {
    refuse(
      codes.mipLevel,
      'mipLevel',
      `is ${layers.baseMipLevel}, but the last of ${image.name} is ${image.data.mipLevels - 1}.`,
    );
  }
  checkRangeFits(image, layers, arrayLayers, [
    codes.mipLevel,
    codes.mipLevel,
    codes.layers,
    codes.layers,
  ]);
  return layers;
}

export function layerWords({
  aspectMask,
  baseMipLevel,
  baseArrayLayer,
  layerCount,
}: Subresources): number[] {
  return [aspectMask, baseMipLevel, baseArrayLayer, layerCount];
}

const ORIGIN: Triple = [0, 0, 0];

export function readOffset(value: unknown, path: string, fallback = ORIGIN): Triple {
  if (value === undefined) return fallback;
  try {
    const { x, y, z } = OFFSET.read(value);
    return [
      readInt(x, 'x', fallback[0]),
      readInt(y, 'y', fallback[1]),
      readInt(z, 'z', fallback[2]),
    ];
  } catch (error) {
    throw within(error, path);
  }
}

export function triple({ width, height, depth }: Extent3D): Triple {
  return [width, height, depth];
}

export function mapTriple(value: (axis: number) => number): Triple {
  return [value(0), value(1), value(2)];
}

export function sizeOfLevel(image: ImageResource, layers: Subresources): Triple {
  return triple(mipExtent(image.data, layers.baseMipLevel));
}

/** The texels from `low` up to `high` in some layers. */
export interface Box {
  readonly layers: Subresources;
  readonly low: Triple;
  readonly high: Triple;
}

export function checkBounds(
  image: ImageResource,
  { layers, low, high }: Box,
  codes: RegionCodes,
  path: string,
): void {
  const size = sizeOfLevel(image, layers);
  for (let axis = 0; axis < 3; axis++) {
    if (low[axis] >= 0 && high[axis] <= size[axis]) continue;
    refuse(
      codes.bounds[axis],
      path,
      `puts ${AXES[axis]} from ${low[axis]} to ${high[axis]}, but mip level ${layers.baseMipLevel} of ${image.name} has a ${DIMENSIONS[axis]} of ${size[axis]}.`,
    );
  }
}

/** A copy moves whole texel blocks, and on some queues whole tiles of them. */
export function checkAlignment(
  { owner, family }: Recording,
  image: ImageResource,
  { layers, low, high }: Box,
  codes: { readonly blocks: readonly [string, string]; readonly granularity: string },
  path: string,
): void {
  const { blockWidth, blockHeight } = image.data.format;
  const { width, height, depth } =
    owner.capabilities.queueFamilies[family.index].minImageTransferGranularity;
  if (blockWidth * blockHeight * width * height * depth === 1) return;
  const size = sizeOfLevel(image, layers);
  for (let axis = 0; axis < 3; axis++) {
    const block = [blockWidth, blockHeight, 1][axis];
    const tile = [width, height, depth][axis] * block || size[axis];
    const step = [block, tile].find(
      (each) => low[axis] % each !== 0 || (high[axis] % each !== 0 && high[axis] !== size[axis]),
    );
    if (step === undefined) continue;
    const span = `puts ${AXES[axis]} from ${low[axis]} to ${high[axis]}`;
    if (step === block)
      refuse(
        codes.blocks[axis],
        path,
        `${span}, but '${image.data.format.name}' has blocks of ${block}.`,
      );
    refuse(
      codes.granularity,
      path,
      `${span}, but queue family ${family.index} copies in steps of ${tile}.`,
    );
  }
}

export function requireGraphicsForDepth(
  { family }: Recording,
  layers: Subresources,
  code: string,
  path: string,
): void {
  if (layers.aspectMask === ImageAspects.color || family.flags & QueueFlags.graphics) return;
  refuse(
    code,
    path,
    `is depth or stencil, which only a graphics queue copies, but ${family.describe()}.`,
  );
}

export function requireSingleSample(image: ImageResource, code: string, path: string): void {
  if (image.data.samples > 1)
    refuse(
      code,
      path,
      `is ${image.name}, which is multisampled. Resolve it in a render pass first.`,
    );
}

export function is3D(image: ImageResource): boolean {
  return image.data.imageType === ImageTypes['3d'];
}

function boxesOverlap(a: Box, b: Box): boolean {
  return (
    rangesOverlap(a.layers, b.layers) &&
    a.low.every((low, axis) => low < b.high[axis] && b.low[axis] < a.high[axis])
  );
}

/** Refuses a box of `writes` that meets one of `others`, which may be the same list. */
export function checkBoxesApart(
  writes: readonly Box[],
  others: readonly Box[],
  code: string,
): void {
  if (writes === others && writes.length === 1) return;
  // Sweeping along y keeps an atlas of many tiles from costing every pair.
  const entries = (boxes: readonly Box[], isWrite: boolean) =>
    boxes.map((box, index) => ({ box, index, isWrite }));
  const all = [...entries(writes, true), ...(writes === others ? [] : entries(others, false))];
  let open: typeof all = [];
  for (const next of all.sort((a, b) => a.box.low[1] - b.box.low[1])) {
    open = open.filter(({ box }) => box.high[1] > next.box.low[1]);
    const other = open.find(
      (each) =>
        (writes === others || each.isWrite !== next.isWrite) && boxesOverlap(each.box, next.box),
    );
    if (other)
      refuse(
        code,
        `regions[${next.index}]`,
        `overlaps regions[${other.index}] where one of them writes. Use boxes that do not.`,
      );
    open.push(next);
  }
}
