/** A device's features, limits and queue families, as the plain record that rules read. */
import { refuse, refuseCall } from '../base/errors.js';
import { type ComponentTypes, QueueFlags } from '../generated/enums.js';
import type { FeatureName } from '../generated/features.js';
import type { Limits } from '../generated/limits.js';
import type { Properties } from '../generated/properties.js';

/** Whether each feature is on, by Vulkan's name. */
export type Features = Readonly<Record<FeatureName, boolean>>;

/** VkExtent3D. */
export interface Extent3D {
  /** In texels. */
  readonly width: number;
  /** In texels. */
  readonly height: number;
  /** In texels. */
  readonly depth: number;
}

export interface QueueFamily {
  readonly queueFlags: number;
  /** Those opened, which may be none. */
  readonly queueCount: number;
  readonly timestampValidBits: number;
  readonly minImageTransferGranularity: Extent3D;
  /** Under maintenance9: the families, as bits, that get its images' contents with no transfer. */
  readonly optimalImageTransferToQueueFamilies: number;
}

/**
 * The type of a cooperative matrix's elements.
 * @useDeclaredType
 */
export type ComponentType = keyof typeof ComponentTypes;

/** One multiplication, Result = A × B + C, that a device can do. */
export interface CooperativeMatrix {
  /** The rows of A, C and Result. */
  readonly MSize: number;
  /** The columns of B, C and Result. */
  readonly NSize: number;
  /** The columns of A and the rows of B. */
  readonly KSize: number;
  /** Of A's elements. */
  readonly AType: ComponentType;
  /** Of B's elements. */
  readonly BType: ComponentType;
  /** Of C's elements. */
  readonly CType: ComponentType;
  /** Of Result's elements. */
  readonly ResultType: ComponentType;
  /** The shader must ask for saturation if this is true, and must not otherwise. */
  readonly saturatingAccumulation: boolean;
  /** The invocations that share a matrix. */
  readonly scope: 'subgroup' | 'workgroup';
  /** Multiples of the sizes will do too, under `cooperativeMatrixFlexibleDimensions`. */
  readonly isFlexible: boolean;
  /** For workgroup scope, the size that the workgroup must have; otherwise 0. */
  readonly workgroupInvocations: number;
}

/** All that the checker knows of a device: plain data, so that any hardware can be described. */
export interface Capabilities {
  /** 3 for Vulkan 1.3. */
  readonly minorVersion: number;
  /** Those enabled. The portability subset's are all true on a device that is not one. */
  readonly features: Features;
  /** Those enabled. */
  readonly extensions: readonly string[];
  readonly supportedFeatures: Features;
  readonly supportedExtensions: readonly string[];
  readonly limits: Limits;
  readonly properties: Properties;
  readonly cooperativeMatrices: readonly CooperativeMatrix[];
  readonly queueFamilies: readonly QueueFamily[];
  readonly maxMemoryAllocationSize: number;
  /** 0 where the device states none. */
  readonly maxBufferSize: number;
  /** 0 unless the device is a portability subset. */
  readonly minVertexInputBindingStrideAlignment: number;
  readonly driverID: number;
  readonly maxTimelineSemaphoreValueDifference: number;
  readonly supportedDepthResolveModes: number;
  readonly supportedStencilResolveModes: number;
}

/** Extensions that Vulkan 1.2 turned into features. From then on, each is valid only with them. */
export const EXTENSION_FEATURES: ReadonlyMap<string, readonly FeatureName[]> = new Map([
  ['VK_KHR_sampler_mirror_clamp_to_edge', ['samplerMirrorClampToEdge']],
  ['VK_KHR_draw_indirect_count', ['drawIndirectCount']],
  ['VK_EXT_sampler_filter_minmax', ['samplerFilterMinmax']],
  ['VK_EXT_descriptor_indexing', ['descriptorIndexing']],
  ['VK_EXT_shader_viewport_index_layer', ['shaderOutputLayer', 'shaderOutputViewportIndex']],
]);

export function featureHint({ supportedFeatures }: Capabilities, feature: FeatureName): string {
  return supportedFeatures[feature]
    ? `the ${feature} feature, which is off. Open the device with { features: { ${feature}: true } }`
    : `the ${feature} feature, which this device lacks. Choose a device that has it`;
}

/** Refuses an argument that asks for a feature that is off. */
export function requireFeature(
  capabilities: Capabilities,
  feature: FeatureName,
  code: string,
  path: string,
): void {
  if (!capabilities.features[feature])
    refuse(code, path, `needs ${featureHint(capabilities, feature)}.`);
}

export function requireWithinLimit(
  value: number,
  limit: number,
  limitName: string,
  code: string,
  path: string,
): void {
  if (value > limit) {
    refuse(code, path, `comes to ${value}, but this device's ${limitName} is ${limit}.`);
  }
}

export function requireFamily(
  { queueFamilies }: Capabilities,
  kind: 'graphics' | 'compute',
  code: string,
): void {
  if (!queueFamilies.some(({ queueFlags }) => queueFlags & QueueFlags[kind]))
    refuseCall(code, `this device has no ${kind} queue. Choose a device that has one.`);
}

/** The indices of the families that have an open queue. */
export function openFamilies({ queueFamilies }: Capabilities): number[] {
  return queueFamilies.flatMap(({ queueCount }, index) => (queueCount > 0 ? [index] : []));
}

const LAVAPIPE = 13;
const MOLTENVK = 14;

/**
 * Whether the library may build on events. MoltenVK ignores a wait's barriers, and decides each set,
 * wait and reset from the state at submit, so a reused event loses every second wait.
 */
export function hasSoundEvents({ features, driverID }: Capabilities): boolean {
  return features.events && driverID !== MOLTENVK;
}

/**
 * Whether a dispatch's constants may be pushed for all stages. Mesa 22's lavapipe then crashes if a
 * query begins before any graphics pipeline has been bound.
 */
export function takesSparePushStages({ driverID, minorVersion }: Capabilities): boolean {
  return driverID !== LAVAPIPE || minorVersion >= 4;
}
