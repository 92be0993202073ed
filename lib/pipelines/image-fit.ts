/** Whether the texels behind a descriptor are what a shader takes them for. */
import { refuseCall } from '../base/errors.js';
import { contextOf } from '../driver/context.js';
import { FormatFeatures, ImageAspects, ImageViewTypes } from '../generated/enums.js';
import type { Resource } from '../objects/resource.js';
import type { BufferViewResource } from '../resources/buffer-view.js';
import { type ViewResource, viewTypes } from '../resources/image-view.js';
import type { SamplerData } from '../resources/sampler.js';
import { Dim } from '../spirv/grammar.js';
import type { ImageShape, ShaderBinding } from '../spirv/reflect.js';
import { channelsOf } from '../vulkan/formats.js';
import type { Written } from './read-descriptors.js';

/** The upper bits of VkFormatFeatureFlags2, from bit 31. */
const enum WideFeature {
  ReadWithoutFormat = 1,
  WriteWithoutFormat = 2,
  DepthComparison = 4,
}

/** A broken rule, and how "the shader declares binding N ..." goes on. */
export type Misfit = readonly [code: string, text: string];

function viewTypeFor({ dim, isArrayed }: ImageShape): keyof typeof ImageViewTypes {
  if (dim === Dim.D3) return '3d';
  const base = dim === Dim.D1 ? '1d' : dim === Dim.Cube ? 'cube' : '2d';
  return isArrayed ? `${base}-array` : base;
}

function findShapeMisfit(
  view: ViewResource,
  shape: ImageShape,
  vulkan: string,
): Misfit | undefined {
  const { image, viewType } = view.data;
  const { samples } = image.data;
  const but = `but ${view.name} of ${image.name}`;
  if (shape.dim !== Dim.SubpassData && viewType !== ImageViewTypes[viewTypeFor(shape)])
    return [
      `VUID-${vulkan}-viewType-07752`,
      `as '${viewTypeFor(shape)}', ${but} is ${viewTypes.show(viewType)}`,
    ];
  if (shape.isMultisampled === samples > 1) return undefined;
  return samples > 1
    ? ['VUID-RuntimeSpirv-samples-08725', `as single-sampled, ${but} has ${samples} samples`]
    : ['VUID-RuntimeSpirv-samples-08726', `as multisampled, ${but} has one sample`];
}

export function findMisfit(
  { view, texels }: Written,
  declared: ShaderBinding,
  vulkan: string,
): Misfit | undefined {
  const shape = declared.image;
  const holder = view ?? texels;
  if (!shape || !holder) return undefined;
  const misshapen = view && findShapeMisfit(view, shape, vulkan);
  if (misshapen) return misshapen;
  const { format, formatFeatures } = view?.data ?? (texels as BufferViewResource).data;
  const is = `but ${holder.name} is '${format.name}'`;
  const numeric = view?.data.range.aspectMask === ImageAspects.stencil ? 'uint' : format.numeric;
  if (shape.numeric !== numeric)
    return [`VUID-${vulkan}-format-07753`, `as ${shape.numeric}, ${is}, which holds ${numeric}`];
  if (shape.isWide !== format.name.startsWith('r64')) {
    const rule = shape.isWide ? (view ? '04471' : '04473') : view ? '04470' : '04472';
    return [
      `VUID-${vulkan}-SampledType-${rule}`,
      `with ${shape.isWide ? 64 : 32}-bit components, ${is}`,
    ];
  }
  if (declared.texelComponents < channelsOf(format.name))
    return [
      view ? `VUID-${vulkan}-OpImageWrite-08795` : `VUID-${vulkan}-OpImageWrite-04469`,
      `and stores only ${declared.texelComponents} of its components, ${is}`,
    ];
  const isStorage = declared.type.startsWith('storage');
  if (isStorage && shape.format && shape.format !== format.name)
    return ['SHADER_FORMAT_MISMATCH', `as '${shape.format}', ${is}`];
  if (
    declared.isAtomic &&
    !(
      formatFeatures & FormatFeatures[view ? 'storage-image-atomic' : 'storage-texel-buffer-atomic']
    )
  )
    return [
      view ? `VUID-${vulkan}-None-02691` : `VUID-${vulkan}-None-07888`,
      `as atomic, ${is}, which has no atomics`,
    ];
  if (!declared.isCompared && (!isStorage || shape.format)) return undefined;

  // A device that cannot tell is taken at the word of its features.
  const { native, capabilities } = contextOf(holder);
  const canTell =
    capabilities.minorVersion >= 3 ||
    capabilities.extensions.includes('VK_KHR_format_feature_flags2');
  const assumed = format.depthBits > 0 ? ~0 : ~WideFeature.DepthComparison;
  const wide = canTell ? native.wideFormatFeatures(format.value, !view) : assumed;
  if (declared.isCompared) {
    return wide & WideFeature.DepthComparison
      ? undefined
      : [
          `VUID-${vulkan}-None-06479`,
          `as a shadow texture, ${is}, which this device cannot compare`,
        ];
  }
  if (declared.writes && !(wide & WideFeature.WriteWithoutFormat))
    return [
      view ? `VUID-${vulkan}-OpTypeImage-07027` : `VUID-${vulkan}-OpTypeImage-07029`,
      `with no format, ${is}, which this device cannot write so`,
    ];
  if (declared.reads && !(wide & WideFeature.ReadWithoutFormat))
    return [
      view ? `VUID-${vulkan}-OpTypeImage-07028` : `VUID-${vulkan}-OpTypeImage-07030`,
      `with no format, ${is}, which this device cannot read so`,
    ];
  return undefined;
}

export function isUnfilterable(descriptor: Written | null): boolean {
  const features = descriptor?.view?.data.formatFeatures ?? ~0;
  return (features & FormatFeatures['sampled-image-filter-linear']) === 0;
}

export function refuseFilter(
  image: Written,
  sampler: Resource<SamplerData>,
  declared: ShaderBinding,
  vulkan: string,
): never {
  const view = image.view as ViewResource;
  refuseCall(
    sampler.data.filtersTexels
      ? `VUID-${vulkan}-magFilter-04553`
      : `VUID-${vulkan}-mipmapMode-04770`,
    `${declared.name} is sampled through ${sampler.name}, which filters linearly, but this device cannot do that for '${view.data.format.name}'. Use 'nearest'.`,
    `bindings[${declared.binding}]`,
  );
}
