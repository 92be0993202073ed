import { refuse } from '../base/errors.js';
import type { FeatureName } from '../generated/features.js';
import type { Limits } from '../generated/limits.js';

export type Features = Readonly<Record<FeatureName, boolean>>;

export interface Extent3D {
  readonly width: number;
  readonly height: number;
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

/** All that the checker knows of a device: plain data, so that any hardware can be described. */
export interface Capabilities {
  /** 3 for Vulkan 1.3. */
  readonly minorVersion: number;
  /** Those enabled. The portability subset's are all true on a device that is not one. */
  readonly features: Features;
  /** Those enabled. */
  readonly extensions: readonly string[];
  readonly limits: Limits;
  readonly queueFamilies: readonly QueueFamily[];
  readonly maxMemoryAllocationSize: number;
  /** 0 where the device states none. */
  readonly maxBufferSize: number;
  /** 0 unless the device is a portability subset. */
  readonly minVertexInputBindingStrideAlignment: number;
  readonly driverID: number;
  readonly maxTimelineSemaphoreValueDifference: number;
  readonly subgroupSupportedOperations: number;
  readonly subgroupSupportedStages: number;
  readonly supportedDepthResolveModes: number;
  readonly supportedStencilResolveModes: number;
}

export function featureHint(feature: FeatureName): string {
  return `the ${feature} feature, which is off. Open the device with { features: { ${feature}: true } }`;
}

/** Refuses an argument that asks for a feature that is off. */
export function requireFeature(
  capabilities: Capabilities,
  feature: FeatureName,
  code: string,
  path: string,
): void {
  if (!capabilities.features[feature]) refuse(code, path, `needs ${featureHint(feature)}.`);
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

/** The indices of the families that have an open queue. */
export function openFamilies({ queueFamilies }: Capabilities): number[] {
  return queueFamilies.flatMap(({ queueCount }, index) => (queueCount > 0 ? [index] : []));
}

const MOLTENVK = 14;

/**
 * Whether the library may build on events. MoltenVK ignores a wait's barriers, and decides each set,
 * wait and reset from the state at submit, so a reused event loses every second wait.
 */
export function hasSoundEvents({ features, driverID }: Capabilities): boolean {
  return features.events && driverID !== MOLTENVK;
}
