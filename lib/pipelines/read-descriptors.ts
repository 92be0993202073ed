/** Reads one descriptor, and checks it against the type of its binding. */

import { readSize, readSizeOrWhole, Shape, WHOLE } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { BufferUsages, ImageLayouts, ImageTypes, ImageViewTypes } from '../generated/enums.js';
import { readIfObject, readObject, resourceOf } from '../objects/device-object.js';
import {
  BUFFER,
  type BufferResource,
  refuseRange,
  refuseUsage,
  requireAligned,
  requireBufferUsage,
} from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { BUFFER_VIEW, type BufferView, type BufferViewResource } from '../resources/buffer-view.js';
import type { Buffer } from '../resources/buffer.js';
import { type ImageView, readView, type ViewResource } from '../resources/image-view.js';
import { SAMPLER, type Sampler, type SamplerData } from '../resources/sampler.js';
import { requireNoSwizzle, requireViewUsage } from '../resources/view-format.js';
import { isReadOnlyLayout, layoutSuitsAspect, readLayout } from '../rules/layout-rules.js';
import type { DescriptorType } from '../spirv/reflect.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { type ImageLayout, imageLayouts } from '../vulkan/enums.js';
/**
 * What one element of a binding holds. Left out, `imageLayout` is `'general'` for storage and
 * `'shader-read-only-optimal'` otherwise.
 */
export type Descriptor =
  | Buffer
  | BufferView
  | ImageView
  | Sampler
  | { buffer: Buffer; offset?: number; size?: number | 'whole' }
  | { imageView: ImageView; imageLayout?: ImageLayout; sampler?: Sampler }
  | { sampler: Sampler };

/**
 * By binding number. An array binding takes an array, in which `undefined` passes an element over
 * and `null` empties it.
 */
export type DescriptorBindings = Readonly<
  Record<number, Descriptor | readonly (Descriptor | null | undefined)[] | undefined>
>;

/** One descriptor. All have one shape, so that the code that walks them stays fast. */
export class Written {
  /** Of the buffer, the image view or the buffer view. */
  readonly objectId: number;
  /** How far a dynamic offset may move it. */
  readonly room: number;

  constructor(
    /** Also of a texel buffer. */
    readonly buffer: BufferResource | null,
    readonly offset: number,
    readonly size: number,
    readonly view: ViewResource | null = null,
    readonly layout = 0,
    readonly sampler: Resource<SamplerData> | null = null,
    readonly texels: BufferViewResource | null = null,
  ) {
    this.objectId = (texels ?? buffer ?? view)?.id ?? 0;
    this.room = buffer ? buffer.data.size - offset - size : 0;
  }

  /** One of its objects that has been destroyed. */
  get gone(): Resource | null {
    const { buffer, view, sampler, texels } = this;
    if (buffer !== null) return buffer.destroyed ? buffer : texels?.destroyed ? texels : null;
    if (view && (view.destroyed || view.data.image.destroyed))
      return view.destroyed ? view : view.data.image;
    return sampler?.destroyed ? sampler : null;
  }
}

const BUFFER_INFO = new Shape('buffer', 'offset', 'size');
const IMAGE_INFO = new Shape('imageView', 'imageLayout', 'sampler');

const IMAGE_RULES = {
  'sampled-image': [
    'sampled',
    'VUID-VkWriteDescriptorSet-descriptorType-00337',
    'VUID-VkWriteDescriptorSet-descriptorType-04149',
  ],
  'combined-image-sampler': [
    'sampled',
    'VUID-VkWriteDescriptorSet-descriptorType-00337',
    'VUID-VkWriteDescriptorSet-descriptorType-04150',
  ],
  'input-attachment': [
    'input-attachment',
    'VUID-VkWriteDescriptorSet-descriptorType-00338',
    'VUID-VkWriteDescriptorSet-descriptorType-04151',
  ],
  'storage-image': [
    'storage',
    'VUID-VkWriteDescriptorSet-descriptorType-00339',
    'VUID-VkWriteDescriptorSet-descriptorType-04152',
  ],
} as const;

const BUFFER_CODE = 'VUID-VkDescriptorBufferInfo-buffer-parameter';

/** @inline */
function readBufferDescriptor(context: Context, value: unknown, isUniform: boolean): Written {
  const buffer = readIfObject(value, BUFFER, context, BUFFER_CODE);
  if (buffer === undefined) return readBufferRange(context, value, isUniform);
  return (buffer.data.asDescriptor[isUniform ? 1 : 0] ??= describeRange(
    buffer,
    null,
    isUniform,
  )) as Written;
}

function readBufferRange(context: Context, value: unknown, isUniform: boolean): Written {
  const fields = BUFFER_INFO.read(value);
  return describeRange(
    readObject(fields.buffer, BUFFER, context, 'buffer', BUFFER_CODE),
    fields,
    isUniform,
  );
}

/** With no `fields`, it is the whole buffer. */
function describeRange(
  buffer: BufferResource,
  fields: { offset: unknown; size: unknown } | null,
  isUniform: boolean,
): Written {
  const { limits } = buffer.owner.capabilities;
  const path = fields ? 'buffer' : '';
  const offset = readSize(fields?.offset, 'offset', 0);
  const given = readSizeOrWhole(fields?.size, 'size');
  const size = given === WHOLE ? buffer.data.size - offset : given;
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-VkDescriptorBufferInfo-offset-00340', 'offset');
  if (size === 0)
    refuse('VUID-VkDescriptorBufferInfo-range-00341', 'size', "is 0. Pass 1 or more, or 'whole'.");
  if (offset + size > buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-VkDescriptorBufferInfo-range-00342', 'size');
  if (isUniform) {
    if ((buffer.data.usage & BufferUsages['uniform-buffer']) === 0)
      refuseUsage(buffer, 'uniform-buffer', 'VUID-VkWriteDescriptorSet-descriptorType-00330', path);
    requireAligned(
      offset,
      limits.minUniformBufferOffsetAlignment,
      'VUID-VkWriteDescriptorSet-descriptorType-00327',
      'offset',
    );
    requireWithinLimit(
      size,
      limits.maxUniformBufferRange,
      'maxUniformBufferRange',
      'VUID-VkWriteDescriptorSet-descriptorType-00332',
      'size',
    );
  } else {
    if ((buffer.data.usage & BufferUsages['storage-buffer']) === 0)
      refuseUsage(buffer, 'storage-buffer', 'VUID-VkWriteDescriptorSet-descriptorType-00331', path);
    requireAligned(
      offset,
      limits.minStorageBufferOffsetAlignment,
      'VUID-VkWriteDescriptorSet-descriptorType-00328',
      'offset',
    );
    requireWithinLimit(
      size,
      limits.maxStorageBufferRange,
      'maxStorageBufferRange',
      'VUID-VkWriteDescriptorSet-descriptorType-00333',
      'size',
    );
  }
  return new Written(buffer, offset, size);
}

function readTexelDescriptor(
  context: Context,
  value: unknown,
  type: 'uniform-texel-buffer' | 'storage-texel-buffer',
): Written {
  const code = 'VUID-VkWriteDescriptorSet-descriptorType-02994';
  if (resourceOf(value)?.is(BUFFER))
    refuse(code, '', 'is a buffer. Pass a view of it: buffer.createView({ format }).');
  const texels = readObject(value, BUFFER_VIEW, context, '', code);
  const { buffer, offset, size } = texels.data;
  if (buffer.destroyed) refuse(code, '', `is a view of ${buffer.name}, which was destroyed.`);
  const usageCode =
    type === 'uniform-texel-buffer'
      ? 'VUID-VkWriteDescriptorSet-descriptorType-08765'
      : 'VUID-VkWriteDescriptorSet-descriptorType-08766';
  requireBufferUsage(buffer, type, usageCode, '');
  return new Written(buffer, offset, size, null, 0, null, texels);
}

function readSampler(context: Context, value: unknown): Resource<SamplerData> {
  return readObject(
    value,
    SAMPLER,
    context,
    'sampler',
    'VUID-VkWriteDescriptorSet-descriptorType-00325',
  );
}

function readImageDescriptor(
  context: Context,
  value: unknown,
  type: keyof typeof IMAGE_RULES,
): Written {
  const [usage, usageCode, layoutCode] = IMAGE_RULES[type];
  const isBare = resourceOf(value) !== undefined;
  const {
    imageView,
    imageLayout,
    sampler: samplerValue,
  } = IMAGE_INFO.read(isBare ? { imageView: value } : value);
  const path = isBare ? '' : 'imageView';
  const view = readView(imageView, context, path, 'VUID-VkWriteDescriptorSet-descriptorType-02996');
  const { image, range, viewType } = view.data;
  const usual = ImageLayouts[type === 'storage-image' ? 'general' : 'shader-read-only-optimal'];
  const layout = readLayout(context.capabilities, imageLayout, 'imageLayout', usual);
  requireViewUsage(view, usage, usageCode, path);
  if (usage !== 'sampled')
    requireNoSwizzle(view, 'VUID-VkWriteDescriptorSet-descriptorType-00336', path);
  if (range.aspectMask & (range.aspectMask - 1)) {
    refuse(
      'VUID-VkDescriptorImageInfo-imageView-01976',
      path,
      'has both depth and stencil. Make a view with one aspect.',
    );
  }
  if (image.data.imageType === ImageTypes['3d'] && viewType !== ImageViewTypes['3d']) {
    refuse(
      'VUID-VkDescriptorImageInfo-imageView-06712',
      path,
      "is a 2D view of a 3D image, which only an attachment can be. Use a '3d' view.",
    );
  }
  const isReadOnly =
    type !== 'storage-image' &&
    isReadOnlyLayout(layout, range.aspectMask) &&
    layoutSuitsAspect(layout, range.aspectMask);
  if (layout !== usual && layout !== ImageLayouts.general && !isReadOnly) {
    refuse(
      layoutCode,
      'imageLayout',
      `is ${imageLayouts.show(layout)}, which a '${type}' cannot be in. Use ${imageLayouts.show(usual)}.`,
    );
  }
  // A sampler beside a texture that the shader only fetches is surplus, like a binding it lacks.
  const takesSampler =
    type === 'combined-image-sampler' || (type === 'sampled-image' && samplerValue !== undefined);
  if (!takesSampler && samplerValue !== undefined)
    invalid('sampler', `is given, but the binding is a '${type}', which takes none.`);
  return new Written(
    null,
    0,
    0,
    view,
    layout,
    takesSampler ? readSampler(context, samplerValue) : null,
  );
}

/** @inline */
export function readDescriptor(context: Context, value: unknown, type: DescriptorType): Written {
  return type === 'storage-buffer' || type === 'uniform-buffer'
    ? readBufferDescriptor(context, value, type === 'uniform-buffer')
    : readOtherDescriptor(context, value, type);
}

function readOtherDescriptor(
  context: Context,
  value: unknown,
  type: Exclude<DescriptorType, 'storage-buffer' | 'uniform-buffer'>,
): Written {
  switch (type) {
    case 'uniform-texel-buffer':
    case 'storage-texel-buffer':
      return readTexelDescriptor(context, value, type);
    case 'sampler':
      return new Written(
        null,
        0,
        0,
        null,
        0,
        readSampler(context, resourceOf(value) ? value : IMAGE_INFO.read(value).sampler),
      );
    default:
      return readImageDescriptor(context, value, type);
  }
}
