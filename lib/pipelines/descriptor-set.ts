import {
  nested,
  readEntries,
  readLabel,
  readList,
  readSize,
  readSizeOrWhole,
  readUint,
  Shape,
  WHOLE,
} from '../base/args.js';
import { invalid, refuse, refuseCall } from '../base/errors.js';
import { show } from '../base/text.js';
import { type Context, contextOf } from '../driver/context.js';
import {
  DescriptorTypes,
  FormatFeatures,
  ImageLayouts,
  ImageTypes,
  ImageViewTypes,
} from '../generated/enums.js';
import { DeviceObject, readObject, resourceOf } from '../objects/device-object.js';
import {
  BUFFER,
  type BufferResource,
  refuseRange,
  requireAligned,
  requireBufferUsage,
  requireImageUsage,
} from '../objects/kinds.js';
import { Kind, type Resource } from '../objects/resource.js';
import type { Buffer } from '../resources/buffer.js';
import { type ImageView, readView, type ViewResource } from '../resources/image-view.js';
import { SAMPLER, type Sampler, type SamplerData } from '../resources/sampler.js';
import { isReadOnlyLayout, layoutSuitsAspect, readLayout } from '../rules/layout-rules.js';
import type { ShaderBinding } from '../spirv/reflect.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { type ImageLayout, imageLayouts } from '../vulkan/enums.js';
import { type SetUses, usesOf } from './descriptor-use.js';
import type { BindPointIndex, PipelineData, PipelineResource } from './pipeline.js';
import { PLACEHOLDER_SIZE, Placeholders } from './placeholders.js';

/** Left out, `imageLayout` is `'general'` for storage and `'shader-read-only-optimal'` otherwise. */
export type Descriptor =
  | Buffer
  | ImageView
  | Sampler
  | { buffer: Buffer; offset?: number; size?: number | 'whole' }
  | { imageView: ImageView; imageLayout?: ImageLayout; sampler?: Sampler }
  | { sampler: Sampler };

/** By binding number. An array binding takes an array. */
export type DescriptorBindings = Readonly<Record<number, Descriptor | readonly Descriptor[]>>;

export interface DescriptorData {
  readonly buffer?: BufferResource;
  readonly offset: number;
  readonly size: number;
  readonly view?: ViewResource;
  readonly layout: number;
  readonly sampler?: Resource<SamplerData>;
}

interface DescriptorSetData {
  readonly key: string;
  readonly bindPoint: BindPointIndex;
  readonly descriptors: ReadonlyMap<number, readonly DescriptorData[]>;
  /** What each pipeline does with it, by set number and command. */
  readonly uses: WeakMap<PipelineData, (SetUses | undefined)[]>;
}

export type DescriptorSetResource = Resource<DescriptorSetData>;
export const DESCRIPTOR_SET = new Kind<DescriptorSetData>(
  'descriptor set',
  'VUID-vkFreeDescriptorSets-pDescriptorSets-00309',
);

const OPTIONS = new Shape('label');
const BUFFER_INFO = new Shape('buffer', 'offset', 'size');
const IMAGE_INFO = new Shape('imageView', 'imageLayout', 'sampler');

const BUFFER_RULES = {
  'uniform-buffer': {
    usage: 'VUID-VkWriteDescriptorSet-descriptorType-00330',
    alignment: [
      'minUniformBufferOffsetAlignment',
      'VUID-VkWriteDescriptorSet-descriptorType-00327',
    ],
    range: ['maxUniformBufferRange', 'VUID-VkWriteDescriptorSet-descriptorType-00332'],
  },
  'storage-buffer': {
    usage: 'VUID-VkWriteDescriptorSet-descriptorType-00331',
    alignment: [
      'minStorageBufferOffsetAlignment',
      'VUID-VkWriteDescriptorSet-descriptorType-00328',
    ],
    range: ['maxStorageBufferRange', 'VUID-VkWriteDescriptorSet-descriptorType-00333'],
  },
} as const;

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

function readBufferDescriptor(
  context: Context,
  value: unknown,
  type: keyof typeof BUFFER_RULES,
): DescriptorData {
  const { limits } = context.capabilities;
  const { usage, alignment, range } = BUFFER_RULES[type];
  const isBare = resourceOf(value) !== undefined;
  const fields = BUFFER_INFO.read(isBare ? { buffer: value } : value);
  const path = isBare ? '' : 'buffer';
  const buffer = readObject(
    fields.buffer,
    BUFFER,
    context,
    path,
    'VUID-VkDescriptorBufferInfo-buffer-parameter',
  );
  const offset = readSize(fields.offset, 'offset', 0);
  const given = readSizeOrWhole(fields.size, 'size');
  const size = given === WHOLE ? buffer.data.size - offset : given;
  requireBufferUsage(buffer, type, usage, path);
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-VkDescriptorBufferInfo-offset-00340', 'offset');
  if (size === 0)
    refuse('VUID-VkDescriptorBufferInfo-range-00341', 'size', "is 0. Pass 1 or more, or 'whole'.");
  if (offset + size > buffer.data.size)
    refuseRange(buffer, offset, size, 'VUID-VkDescriptorBufferInfo-range-00342', 'size');
  requireAligned(offset, limits[alignment[0]], alignment[1], 'offset');
  requireWithinLimit(size, limits[range[0]], range[0], range[1], 'size');
  return { buffer, offset, size, layout: 0 };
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
): DescriptorData {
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
  requireImageUsage(image, usage, usageCode, path);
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
  if (type !== 'combined-image-sampler') {
    if (samplerValue !== undefined)
      invalid('sampler', `is given, but the binding is a '${type}', which takes none.`);
    return { view, layout, offset: 0, size: 0 };
  }
  const sampler = readSampler(context, samplerValue);
  if (
    sampler.data.isLinear &&
    !(image.data.formatFeatures & FormatFeatures['sampled-image-filter-linear'])
  ) {
    refuse(
      'VUID-vkCmdDispatch-magFilter-04553',
      'sampler',
      `filters linearly, which this device cannot do for '${image.data.format.name}'. Use 'nearest'.`,
    );
  }
  return { view, layout, sampler, offset: 0, size: 0 };
}

function readDescriptors(
  context: Context,
  value: unknown,
  { type, count }: ShaderBinding,
): DescriptorData[] {
  const read = (each: unknown): DescriptorData => {
    if (type === 'uniform-buffer' || type === 'storage-buffer')
      return readBufferDescriptor(context, each, type);
    if (type === 'uniform-texel-buffer' || type === 'storage-texel-buffer')
      refuse('UNSUPPORTED_SHADER', '', 'is a texel buffer, which this library cannot bind.');
    if (type !== 'sampler') return readImageDescriptor(context, each, type);
    return {
      sampler: readSampler(context, resourceOf(each) ? each : IMAGE_INFO.read(each).sampler),
      offset: 0,
      size: 0,
      layout: 0,
    };
  };
  const descriptors = Array.isArray(value) ? readList(value, '', read) : [read(value)];
  if (descriptors.length !== count) {
    refuse(
      'VUID-VkWriteDescriptorSet-dstArrayElement-00321',
      '',
      `has ${descriptors.length} descriptors, but the shader declares ${count}.`,
    );
  }
  return descriptors;
}

export function createDescriptorSet(
  pipeline: PipelineResource,
  indexValue: unknown,
  bindings: unknown,
  options: unknown,
): DescriptorSet {
  const context = contextOf(pipeline);
  const { layout, sets, bindPoint } = pipeline.data;
  const index = readUint(indexValue, 'set');
  const label = readLabel(OPTIONS.readOptional(options).label);
  const declared = sets.at(index) ?? [];
  if (declared.length === 0)
    invalid('set', `is ${index}, but ${pipeline.name} declares no bindings in that set.`);
  const descriptors = new Map<number, DescriptorData[]>();
  const writes = readEntries(bindings, 'bindings', '{ 0: buffer }').flatMap(([key, value]) =>
    nested(`bindings[${/^\d{1,10}$/.test(key) ? key : show(key)}]`, () => {
      const binding = declared.find((each) => String(each.binding) === key);
      if (!binding)
        refuse(
          'VUID-VkWriteDescriptorSet-dstBinding-00315',
          '',
          `is not in set ${index}, which has ${declared.map(({ name }) => name).join(', ')}.`,
        );
      const elements = readDescriptors(context, value, binding);
      descriptors.set(binding.binding, elements);
      return elements.map(
        ({ buffer, offset, size, view, layout: imageLayout, sampler }, arrayElement) => ({
          binding: binding.binding,
          arrayElement,
          descriptorType: DescriptorTypes[binding.type],
          buffer: buffer?.id ?? 0,
          offset,
          range: size,
          imageView: view?.id ?? 0,
          imageLayout,
          sampler: sampler?.id ?? 0,
        }),
      );
    }),
  );
  pipeline.requireAlive('OBJECT_DESTROYED');
  const data = { key: layout.setKeys[index], bindPoint, descriptors, uses: new WeakMap() };
  // A set cannot change, so what would fail every dispatch fails here.
  const { objects } = usesOf(
    { name: 'the set', data },
    pipeline,
    index,
    pipeline.data.graphics ? 'vkCmdDraw' : 'vkCmdDispatch',
  );
  const gone = objects.find((object) => object.destroyed);
  if (gone) refuseCall('OBJECT_DESTROYED', `${gone.name} was destroyed during the call.`);
  const placeholders = context.service(Placeholders);
  for (const { binding, type, count } of declared.filter(
    (each) => !descriptors.has(each.binding),
  )) {
    const isBuffer = type.endsWith('buffer');
    for (let arrayElement = 0; arrayElement < count; arrayElement++) {
      writes.push({
        binding,
        arrayElement,
        descriptorType: DescriptorTypes[type],
        buffer: isBuffer ? placeholders.buffer : 0,
        offset: 0,
        range: PLACEHOLDER_SIZE,
        imageView: isBuffer || type === 'sampler' ? 0 : placeholders.view,
        imageLayout: ImageLayouts.general,
        sampler: type.endsWith('sampler') ? placeholders.sampler : 0,
      });
    }
  }
  return new DescriptorSet(
    context.adopt(
      DESCRIPTOR_SET,
      context.native.createDescriptorSet(layout.resource.id, index, writes),
      label,
      data,
    ),
  );
}

export class DescriptorSet extends DeviceObject {
  declare private readonly isDescriptorSet: true;
}
