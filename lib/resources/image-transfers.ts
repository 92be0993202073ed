/** The arguments of `image.upload` and `image.download`. */
import { nested, readBytes, readInt, readUint, Shape } from '../base/args.js';
import { invalid, refuse, refuseCall } from '../base/errors.js';
import { contextOf } from '../driver/context.js';
import { type QueueHandle, readQueue } from '../driver/queue-handle.js';
import { ImageAspects, ImageLayouts, ImageUsages } from '../generated/enums.js';
import type { DeviceObject } from '../objects/device-object.js';
import type { ImageData, ImageResource } from '../objects/kinds.js';
import {
  mipExtent,
  showSubresource,
  spansOf,
  type Subresources,
  withAllSlices,
} from '../objects/subresources.js';
import { checkLayoutUsage, layoutSuitsAspect, readLayout } from '../rules/layout-rules.js';
import { imageAspects, type ImageLayout, imageLayouts } from '../vulkan/enums.js';
import { bufferBlockSize } from '../vulkan/formats.js';
import { stage, stageAndWait } from './buffer.js';
import type { ImageTransfer, Stager } from './stager.js';

/** The part of an image that is copied. Its texels lie row by row, then by slice, then by layer. */
export interface ImageDownloadOptions {
  /** Left out: 0. */
  mipLevel?: number;
  /** The first layer. Left out: 0. */
  arrayLayer?: number;
  /** Left out: 1 if `arrayLayer` is given, else all layers. */
  layerCount?: number;
  /** Of a format with both, `'depth'` unless given. Depth takes 2 or 4 bytes a texel, stencil 1. */
  aspect?: 'color' | 'depth' | 'stencil';
  /** In texels. Left out: the origin. */
  offset?: { x?: number; y?: number; z?: number };
  /** In texels. What is left out reaches the far side of the mip level. */
  extent?: { width?: number; height?: number; depth?: number };
  /** For the copy; its family then owns that part. Left out: one of the family that owns it now. */
  queue?: QueueHandle;
}

/** The part of an image that is written, and how it is left. */
export interface ImageUploadOptions extends ImageDownloadOptions {
  /**
   * The layout that the part is left in. Left out: the one it has. If it has none yet, that is
   * `'shader-read-only-optimal'` where the usage has `'sampled'` and not `'storage'`, else `'general'`.
   */
  layout?: ImageLayout;
}

const FIELDS = [
  'mipLevel',
  'arrayLayer',
  'layerCount',
  'aspect',
  'offset',
  'extent',
  'queue',
] as const;
const DOWNLOAD_OPTIONS = new Shape(...FIELDS);
const UPLOAD_OPTIONS = new Shape(...FIELDS, 'layout');
const AXES = ['x', 'y', 'z'] as const;
const DIMENSIONS = ['width', 'height', 'depth'] as const;
const [OFFSET, EXTENT] = [new Shape(...AXES), new Shape(...DIMENSIONS)];

type Fields = Readonly<Record<(typeof FIELDS)[number], unknown>>;
type Part = Pick<ImageTransfer, 'layers' | 'offset' | 'extent' | 'layerSize'>;

/** The layout in which shaders can use an image in all the ways that its usage names. */
export function restingLayout({ usage }: ImageData): number {
  const isOnlySampled =
    (usage & (ImageUsages.sampled | ImageUsages.storage)) === ImageUsages.sampled;
  return ImageLayouts[isOnlySampled ? 'shader-read-only-optimal' : 'general'];
}

/** Reads a layout that all aspects of the image can be moved to or from. */
export function readImageLayout(image: ImageResource, value: unknown, path: string): number {
  const layout = readLayout(image.owner.capabilities, value, path, restingLayout(image.data));
  const { aspects, name } = image.data.format;
  if (layout === ImageLayouts.undefined || layout === ImageLayouts.preinitialized)
    invalid(
      path,
      `is ${imageLayouts.show(layout)}, in which an image has no contents. Name another.`,
    );
  checkLayoutUsage(image, layout, 'VkImageMemoryBarrier', path);
  const { color, depth, stencil } = ImageAspects;
  if ([color, depth, stencil].some((each) => aspects & each && !layoutSuitsAspect(layout, each)))
    invalid(path, `is ${imageLayouts.show(layout)}, which is not for every aspect of '${name}'.`);
  return layout;
}

function readLayers(image: ImageResource, fields: Fields): Subresources {
  const { mipLevels, arrayLayers, format } = image.data;
  const { arrayLayer } = fields;
  const aspectMask = imageAspects.read(fields.aspect, 'aspect', format.aspects & -format.aspects);
  const baseMipLevel = readUint(fields.mipLevel, 'mipLevel', 0);
  const baseArrayLayer = readUint(arrayLayer, 'arrayLayer', 0);
  const layerCount = readUint(
    fields.layerCount,
    'layerCount',
    arrayLayer === undefined ? arrayLayers : 1,
  );
  const last = (count: number): string => `but the last of ${image.name} is ${count - 1}.`;
  if (!(aspectMask & format.aspects))
    invalid(
      'aspect',
      `is ${imageAspects.show(aspectMask)}, but ${image.name} has ${imageAspects.showMask(format.aspects)}.`,
    );
  if (baseMipLevel >= mipLevels) invalid('mipLevel', `is ${baseMipLevel}, ${last(mipLevels)}`);
  if (baseArrayLayer >= arrayLayers)
    invalid('arrayLayer', `is ${baseArrayLayer}, ${last(arrayLayers)}`);
  if (layerCount === 0) invalid('layerCount', 'is 0. Pass 1 or more.');
  if (baseArrayLayer + layerCount > arrayLayers)
    invalid('layerCount', `reaches layer ${baseArrayLayer + layerCount - 1}, ${last(arrayLayers)}`);
  return { aspectMask, baseMipLevel, levelCount: 1, baseArrayLayer, layerCount };
}

function readPart(image: ImageResource, fields: Fields): Part {
  const { format } = image.data;
  const layers = readLayers(image, fields);
  const level = mipExtent(image.data, layers.baseMipLevel);
  const corner = OFFSET.readOptional(fields.offset, 'offset');
  const lengths = EXTENT.readOptional(fields.extent, 'extent');
  let layerSize = bufferBlockSize(format, layers.aspectMask);
  const [[x, width], [y, height], [z, depth]] = DIMENSIONS.map((name, axis) => {
    const [size, block] = [level[name], [format.blockWidth, format.blockHeight, 1][axis]];
    const start = nested('offset', () => readInt(corner[AXES[axis]], AXES[axis], 0));
    const length = nested('extent', () => readUint(lengths[name], name, Math.max(size - start, 1)));
    const path = start < 0 || start >= size || start % block ? 'offset' : 'extent';
    const span = `puts ${AXES[axis]} from ${start} to ${start + length}`;
    if (start < 0 || length === 0 || start + length > size)
      invalid(
        path,
        `${span}. Take 1 or more of the ${size} texels of mip level ${layers.baseMipLevel}.`,
      );
    if (start % block !== 0 || (length % block !== 0 && start + length < size))
      invalid(path, `${span}, but '${format.name}' has blocks of ${block}.`);
    layerSize *= Math.ceil(length / block);
    return [start, length];
  });
  return { layers, offset: { x, y, z }, extent: { width, height, depth }, layerSize };
}

function checkImage(image: ImageResource, isUpload: boolean): void {
  const [usageCode, samplesCode] = isUpload
    ? ['VUID-vkCmdCopyBufferToImage-dstImage-00177', 'VUID-vkCmdCopyBufferToImage-dstImage-07973']
    : ['VUID-vkCmdCopyImageToBuffer-srcImage-00186', 'VUID-vkCmdCopyImageToBuffer-srcImage-07973'];
  const usage = isUpload ? 'transfer-dst' : 'transfer-src';
  image.requireAlive('OBJECT_DESTROYED');
  if (image.data.samples > 1)
    refuseCall(
      samplesCode,
      `${image.name} is multisampled. Copy one that cmd.resolveImage has written, or draw to it.`,
    );
  if (!(image.data.usage & ImageUsages[usage]))
    refuseCall(
      usageCode,
      `the usage of ${image.name} lacks '${usage}'. Add it when creating the image.`,
    );
}

function checkBytes(
  image: ImageResource,
  { layers, extent, layerSize }: Part,
  bytes: Uint8Array,
): void {
  const { name, depthBits } = image.data.format;
  const size = layerSize * layers.layerCount;
  if (bytes.length !== size) {
    const shape = [extent.width, extent.height, ...(extent.depth > 1 ? [extent.depth] : [])];
    const times = layers.layerCount > 1 ? `${layers.layerCount} layers of ` : '';
    invalid(
      'data',
      `has ${bytes.length} bytes, but ${times}${shape.join(' by ')} texels of '${name}' take ${size}, tightly packed.`,
    );
  }
  if (layers.aspectMask !== ImageAspects.depth || depthBits !== 32) return;
  const view = new DataView(bytes.buffer, bytes.byteOffset, size);
  for (let at = 0; at < size; at += 4) {
    const depth = view.getFloat32(at, true);
    if (!(depth >= 0 && depth <= 1))
      refuse(
        'VUID-vkCmdCopyBufferToImage-pRegions-07931',
        'data',
        `has the depth ${depth} at texel ${at / 4}. Pass 0 to 1.`,
      );
  }
}

function checkHasContents(image: ImageResource, { layers }: Part): void {
  for (const { start, end } of spansOf(image.data, withAllSlices(image.data, layers))) {
    const empty = image.data.layouts.value.find(
      start,
      end,
      (each) => each === ImageLayouts.undefined,
    );
    if (empty < 0) continue;
    refuseCall(
      'VUID-vkCmdCopyImageToBuffer-srcImageLayout-00189',
      `${showSubresource(image, empty)} is in the layout 'undefined', so it has no contents. Submit work that writes it first.`,
    );
  }
}

/** Uploads if there is a `source`, and else downloads. */
export function transferImage(
  object: DeviceObject,
  image: ImageResource,
  stager: Stager,
  options: unknown,
  source: { readonly data: unknown } | null,
): Promise<Uint8Array<ArrayBuffer>> {
  const context = contextOf(image);
  const isUpload = source !== null;
  return stageAndWait(context, isUpload ? 'upload' : 'download', () => {
    const fields = (isUpload ? UPLOAD_OPTIONS : DOWNLOAD_OPTIONS).readOptional(options);
    const { queue, layout: layoutValue } = fields as Fields & { layout?: unknown };
    const part = readPart(image, fields);
    const layout = layoutValue === undefined ? null : readImageLayout(image, layoutValue, 'layout');
    const plan = { queue: queue === undefined ? null : readQueue(queue, context), blocks: false };
    const bytes = source && readBytes(source.data, 'data');
    checkImage(image, isUpload);
    if (bytes) checkBytes(image, part, bytes);
    else checkHasContents(image, part);
    return stage(context, part.layerSize * part.layers.layerCount, bytes, (staging) =>
      stager.copyImage({ ...part, object, image, staging, isUpload, layout }, plan),
    );
  });
}
