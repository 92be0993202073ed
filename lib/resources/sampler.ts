import type { NativeDevice } from '../../binding.js';
import { readBoolean, readFloat, readLabel, Shape } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import {
  BorderColors,
  CompareOps,
  Filters,
  SamplerAddressModes,
  SamplerMipmapModes,
} from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind } from '../objects/resource.js';
import { requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { type CompareOp, compareOps, type Filter, filters } from '../vulkan/enums.js';

/**
 * What a sampler does with coordinates outside the image.
 * @useDeclaredType
 */
export type AddressMode = keyof typeof SamplerAddressModes;

/** Left out: nearest filtering, repeating addresses, and every mip level. */
export interface SamplerOptions {
  /** Where a texel is larger than a pixel. */
  magFilter?: Filter;
  /** Where it is smaller. */
  minFilter?: Filter;
  /** Between mip levels. */
  mipmapMode?: keyof typeof SamplerMipmapModes;
  /** Outside the image, in x. */
  addressModeU?: AddressMode;
  /** In y. */
  addressModeV?: AddressMode;
  /** In z. */
  addressModeW?: AddressMode;
  /** Added to the level of detail. */
  mipLodBias?: number;
  /** Needs the feature `samplerAnisotropy`. */
  anisotropyEnable?: boolean;
  /** Left out: 1. */
  maxAnisotropy?: number;
  /** For shadow samplers. */
  compareEnable?: boolean;
  /** Left out: `'never'`. */
  compareOp?: CompareOp;
  /** The finest level of detail that it uses. */
  minLod?: number;
  /** The coarsest. */
  maxLod?: number;
  /** For the address mode `'clamp-to-border'`. */
  borderColor?: keyof typeof BorderColors;
  /** Names it in errors. */
  label?: string;
}

export interface SamplerData {
  /** It needs a format that can be filtered. */
  readonly isLinear: boolean;
  /** Within a mip level, and not only between two. */
  readonly filtersTexels: boolean;
}

export const SAMPLER = new Kind<SamplerData>('sampler', 'VUID-vkDestroySampler-sampler-01082');

const SAMPLER_OPTIONS = new Shape(
  'magFilter',
  'minFilter',
  'mipmapMode',
  'addressModeU',
  'addressModeV',
  'addressModeW',
  'mipLodBias',
  'anisotropyEnable',
  'maxAnisotropy',
  'compareEnable',
  'compareOp',
  'minLod',
  'maxLod',
  'borderColor',
  'label',
);
const addressModes = new Names('an address mode', SamplerAddressModes);
const mipmapModes = new Names('a mipmap mode', SamplerMipmapModes);
const borderColors = new Names('a border colour', BorderColors);
const NO_LOD_CLAMP = 1000;

export function readSamplerInfo(
  fields: Partial<Record<keyof SamplerOptions, unknown>>,
): Parameters<NativeDevice['createSampler']>[0] {
  return {
    magFilter: filters.read(fields.magFilter, 'magFilter', Filters.nearest),
    minFilter: filters.read(fields.minFilter, 'minFilter', Filters.nearest),
    mipmapMode: mipmapModes.read(fields.mipmapMode, 'mipmapMode', SamplerMipmapModes.nearest),
    addressModeU: addressModes.read(
      fields.addressModeU,
      'addressModeU',
      SamplerAddressModes.repeat,
    ),
    addressModeV: addressModes.read(
      fields.addressModeV,
      'addressModeV',
      SamplerAddressModes.repeat,
    ),
    addressModeW: addressModes.read(
      fields.addressModeW,
      'addressModeW',
      SamplerAddressModes.repeat,
    ),
    mipLodBias: readFloat(fields.mipLodBias, 'mipLodBias', 0),
    anisotropyEnable: readBoolean(fields.anisotropyEnable, 'anisotropyEnable'),
    maxAnisotropy: readFloat(fields.maxAnisotropy, 'maxAnisotropy', 1),
    compareEnable: readBoolean(fields.compareEnable, 'compareEnable'),
    compareOp: compareOps.read(fields.compareOp, 'compareOp', CompareOps.never),
    minLod: readFloat(fields.minLod, 'minLod', 0),
    maxLod: readFloat(fields.maxLod, 'maxLod', NO_LOD_CLAMP),
    borderColor: borderColors.read(
      fields.borderColor,
      'borderColor',
      BorderColors['float-transparent-black'],
    ),
  };
}

export function createSampler(context: Context, options: unknown): Sampler {
  const fields = SAMPLER_OPTIONS.readOptional(options);
  const { capabilities } = context;
  const { limits } = capabilities;
  const info = readSamplerInfo(fields);
  for (const field of ['addressModeU', 'addressModeV', 'addressModeW'] as const) {
    if (info[field] === SamplerAddressModes['mirror-clamp-to-edge'])
      requireFeature(
        capabilities,
        'samplerMirrorClampToEdge',
        'VUID-VkSamplerCreateInfo-addressModeU-01079',
        field,
      );
  }
  const label = readLabel(fields.label);
  requireWithinLimit(
    Math.abs(info.mipLodBias),
    limits.maxSamplerLodBias,
    'maxSamplerLodBias',
    'VUID-VkSamplerCreateInfo-mipLodBias-01069',
    'mipLodBias',
  );
  if (info.mipLodBias !== 0)
    requireFeature(
      capabilities,
      'samplerMipLodBias',
      'VUID-VkSamplerCreateInfo-samplerMipLodBias-04467',
      'mipLodBias',
    );
  if (info.maxLod < info.minLod)
    refuse('VUID-VkSamplerCreateInfo-maxLod-01973', 'maxLod', `is ${info.maxLod}, below minLod.`);
  if (info.compareEnable) {
    requireFeature(
      capabilities,
      'mutableComparisonSamplers',
      'VUID-VkDescriptorImageInfo-mutableComparisonSamplers-04450',
      'compareEnable',
    );
  }
  if (info.anisotropyEnable) {
    requireFeature(
      capabilities,
      'samplerAnisotropy',
      'VUID-VkSamplerCreateInfo-anisotropyEnable-01070',
      'anisotropyEnable',
    );
    if (info.maxAnisotropy < 1 || info.maxAnisotropy > limits.maxSamplerAnisotropy) {
      refuse(
        'VUID-VkSamplerCreateInfo-anisotropyEnable-01071',
        'maxAnisotropy',
        `is ${info.maxAnisotropy}. Pass 1 to ${limits.maxSamplerAnisotropy}.`,
      );
    }
  }
  context.requireAlive('vkCreateSampler');
  if (context.liveCount(SAMPLER) >= limits.maxSamplerAllocationCount) {
    refuseCall(
      'VUID-vkCreateSampler-maxSamplerAllocationCount-04110',
      `the device allows only ${limits.maxSamplerAllocationCount} samplers. Share or destroy some.`,
    );
  }
  const isLinear = !info.compareEnable && (info.magFilter | info.minFilter | info.mipmapMode) !== 0;
  return new Sampler(
    context.adopt(SAMPLER, context.native.createSampler(info), label, {
      isLinear,
      filtersTexels: (info.magFilter | info.minFilter) !== 0,
    }),
  );
}

/** How a shader filters and addresses a texture. */
export class Sampler extends DeviceObject {
  declare private readonly isSampler: true;
}
