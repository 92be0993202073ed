/** What a physical device offers, and what it is opened with. */
import type { FeatureStruct, NativeInstance, PhysicalDeviceDescription } from '../../binding.js';
import { VulkanError } from '../base/errors.js';
import { Names } from '../base/names.js';
import { DeviceTypes } from '../generated/enums.js';
import type { FeatureName } from '../generated/features.js';
import type { Limits } from '../generated/limits.js';
import type { Properties } from '../generated/properties.js';
import type { Capabilities, CooperativeMatrix, Features } from '../vulkan/capabilities.js';
import { type QueueFlag, queueFlags } from '../vulkan/enums.js';
import type { DriverKind, Instance } from './drivers.js';
import type { ExtensionPlan } from './extensions.js';
import {
  chooseFeatures,
  enabling,
  type FeatureRequest,
  minorVersionOf,
  type OfferedStruct,
  queryFeatures,
} from './features.js';
import { decodeLimits, queryCooperativeMatrices, queryProperties } from './properties.js';

/**
 * VkPhysicalDeviceType.
 * @useDeclaredType
 */
export type DeviceType = keyof typeof DeviceTypes;

/** A queue family as `DeviceInfo` gives it. */
export interface QueueFamilyInfo {
  /** What its queues can do. */
  readonly queueFlags: readonly QueueFlag[];
  /** How many queues it offers. */
  readonly queueCount: number;
  /** 0 if it has no timestamps. */
  readonly timestampValidBits: number;
}

/** A device as `listDevices` and `device.info` give it. */
export interface DeviceInfo {
  /** Its position in `listDevices()` for the same `driver` option. */
  readonly index: number;
  /** As the driver gives it. */
  readonly name: string;
  /** Discrete, integrated or software, for example. */
  readonly type: DeviceType;
  /** Where the driver came from. */
  readonly driver: DriverKind;
  /** Such as `radv`. */
  readonly driverName: string;
  /** Usually the driver's version. */
  readonly driverInfo: string;
  /** Such as `'1.3.230'`. */
  readonly apiVersion: string;
  /** The PCI vendor id, or one that Khronos has assigned. */
  readonly vendorID: number;
  /** The vendor's number for the chip. */
  readonly deviceID: number;
  /** Those it supports; `device.features` has those enabled. */
  readonly features: Features;
  /** The device extensions that it supports. */
  readonly extensions: readonly string[];
  /** The limits of Vulkan 1.0. */
  readonly limits: Limits;
  /** The invocations in a subgroup, unless a pipeline sets `requiredSubgroupSize`. */
  readonly subgroupSize: number;
  /** What later versions state: subgroups, float controls, descriptor indexing, dot products. */
  readonly properties: Properties;
  /** The matrix multiplications that shaders can use. */
  readonly cooperativeMatrices: readonly CooperativeMatrix[];
  /** By family index. */
  readonly queueFamilies: readonly QueueFamilyInfo[];
}

export interface PhysicalDevice {
  readonly info: DeviceInfo;
  /** With the version that it can be used as. */
  readonly description: PhysicalDeviceDescription;
  readonly featureStructs: readonly OfferedStruct[];
  readonly instance: NativeInstance;
  readonly indexInInstance: number;
}

const deviceTypes = new Names('a device type', DeviceTypes);

export function showVersion(version: number): string {
  return `${(version >>> 22) & 0x7f}.${(version >>> 12) & 0x3ff}.${version & 0xfff}`;
}

export function physicalDevicesOf(
  { native: instance, apiVersion }: Instance,
  driver: DriverKind,
  firstIndex: number,
): PhysicalDevice[] {
  return instance.physicalDevices().map((own, indexInInstance) => {
    const description = { ...own, apiVersion: Math.min(own.apiVersion, apiVersion | 0xfff) };
    const { name, driverName, driverInfo, vendorID, deviceID } = description;
    const { structs, features } = queryFeatures(instance, indexInInstance, description);
    const properties = queryProperties(instance, indexInInstance, description);
    const info: DeviceInfo = Object.freeze({
      index: firstIndex + indexInInstance,
      name,
      type: deviceTypes.nameOf(description.deviceType),
      driver,
      driverName,
      driverInfo,
      apiVersion: showVersion(own.apiVersion),
      vendorID,
      deviceID,
      features,
      extensions: Object.freeze(description.extensions),
      limits: decodeLimits(description.limits),
      subgroupSize: properties.subgroupSize,
      properties,
      cooperativeMatrices: queryCooperativeMatrices(instance, indexInInstance, features),
      queueFamilies: description.queueFamilies.map(
        ({ queueCount, timestampValidBits, ...family }) => ({
          queueFlags: queueFlags.namesOf(family.queueFlags),
          queueCount,
          timestampValidBits,
        }),
      ),
    });
    return { info, description, featureStructs: structs, instance, indexInInstance };
  });
}

export function missingFeatures({ info }: PhysicalDevice, request: FeatureRequest): FeatureName[] {
  return [...request]
    .filter(([name, wanted]) => wanted && !info.features[name])
    .map(([name]) => name);
}

export function missingFeatureError(device: PhysicalDevice, request: FeatureRequest): VulkanError {
  return new VulkanError(
    'VK_ERROR_FEATURE_NOT_PRESENT',
    `${device.info.name} lacks ${missingFeatures(device, request).join(', ')}. Leave that out of ` +
      '`features`, or choose a device that has it: listDevices() gives the features of each.',
  );
}

/** What to create the device with, and what the checker is then to assume. */
export function configure(
  { info, description, featureStructs }: PhysicalDevice,
  plan: ExtensionPlan,
  queueCounts: readonly number[],
): { structs: FeatureStruct[]; capabilities: Capabilities } {
  const features = chooseFeatures(info.features, plan.features);
  const { structs, extensions } = enabling(features, featureStructs, description);
  return {
    structs: [...structs, ...plan.structs],
    capabilities: {
      ...description,
      minorVersion: minorVersionOf(description),
      features,
      extensions: Object.freeze([...new Set([...extensions, ...plan.names])]),
      supportedFeatures: info.features,
      supportedExtensions: info.extensions,
      limits: info.limits,
      properties: info.properties,
      cooperativeMatrices: info.cooperativeMatrices,
      queueFamilies: description.queueFamilies.map((family, index) => ({
        ...family,
        queueCount: queueCounts[index],
      })),
    },
  };
}
