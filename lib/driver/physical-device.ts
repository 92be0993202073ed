/** What a physical device offers, and the choice of features to enable. */
import type { FeatureStruct, NativeInstance, PhysicalDeviceDescription } from '../../binding.js';
import { readBoolean, Shape } from '../base/args.js';
import { VulkanError } from '../base/errors.js';
import { Names } from '../base/names.js';
import { DeviceTypes } from '../generated/enums.js';
import {
  type FeatureName,
  type FeatureStructRow,
  FeatureStructRows,
} from '../generated/features.js';
import { LimitRows, type Limits } from '../generated/limits.js';
import type { Capabilities, Features } from '../vulkan/capabilities.js';
import { type QueueFlag, queueFlags } from '../vulkan/enums.js';
import type { DriverKind, Instance } from './drivers.js';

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
  readonly name: string;
  readonly type: DeviceType;
  /** Where the driver came from. */
  readonly driver: DriverKind;
  readonly driverName: string;
  readonly driverInfo: string;
  /** Such as `'1.3.230'`. */
  readonly apiVersion: string;
  readonly vendorID: number;
  readonly deviceID: number;
  /** Those it supports; `device.features` has those enabled. */
  readonly features: Features;
  readonly limits: Limits;
  readonly queueFamilies: readonly QueueFamilyInfo[];
}

export interface PhysicalDevice {
  readonly info: DeviceInfo;
  /** With the version that it can be used as. */
  readonly description: PhysicalDeviceDescription;
  readonly instance: NativeInstance;
  readonly indexInInstance: number;
}

const FEATURE_NAMES = FeatureStructRows.flatMap((row) => row.features);
const PORTABILITY_SUBSET = 'VK_KHR_portability_subset';
/** They describe what a portability device can do; every other device can do it all. */
const PORTABILITY_FEATURES = FeatureStructRows.flatMap((row) =>
  row.extensions.at(0)?.[0] === PORTABILITY_SUBSET ? row.features : [],
);
const ON_BY_DEFAULT: readonly FeatureName[] = [
  'synchronization2',
  'timelineSemaphore',
  'dynamicRendering',
  'robustBufferAccess',
  'maintenance4',
  'maintenance8',
  'maintenance9',
  ...PORTABILITY_FEATURES,
];

const deviceTypes = new Names('a device type', DeviceTypes);

export function showVersion(version: number): string {
  return `${(version >>> 22) & 0x7f}.${(version >>> 12) & 0x3ff}.${version & 0xfff}`;
}

export function minorVersionOf({ apiVersion }: PhysicalDeviceDescription): number {
  return (apiVersion >>> 12) & 0x3ff;
}

/** Those of a structure's extensions that are not core on this device. */
function extensionsNeeded(row: FeatureStructRow, description: PhysicalDeviceDescription): string[] {
  const minor = minorVersionOf(description);
  return row.extensions.filter(([, core]) => core === 0 || core > minor).map(([name]) => name);
}

function offeredStructs(description: PhysicalDeviceDescription): FeatureStructRow[] {
  return FeatureStructRows.filter((row) => {
    const own = row.extensions.at(0)?.[0];
    return (
      !own ||
      description.extensions.includes(own) ||
      !extensionsNeeded(row, description).includes(own)
    );
  });
}

function featuresWhere(test: (name: FeatureName) => boolean): Features {
  return Object.freeze(
    Object.fromEntries(FEATURE_NAMES.map((name) => [name, test(name)])),
  ) as Features;
}

function queryFeatures(
  instance: NativeInstance,
  index: number,
  description: PhysicalDeviceDescription,
): Features {
  if (minorVersionOf(description) === 0) return featuresWhere(() => false);
  const rows = offeredStructs(description);
  const structs = rows.map(({ sType, features }) => ({
    sType,
    values: new Uint32Array(features.length),
  }));
  instance.queryFeatures(index, structs);
  const supported = new Set(
    rows.flatMap((row, i) => row.features.filter((_, j) => structs[i].values[j])),
  );
  const isSubset = description.extensions.includes(PORTABILITY_SUBSET);
  return featuresWhere(
    (name) => supported.has(name) || (!isSubset && PORTABILITY_FEATURES.includes(name)),
  );
}

function decodeLimits(bytes: Uint8Array): Limits {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const readers = {
    u32: (at: number) => view.getUint32(at, true),
    i32: (at: number) => view.getInt32(at, true),
    f32: (at: number) => view.getFloat32(at, true),
    u64: (at: number) => Number(view.getBigUint64(at, true)),
  };
  const entries = LimitRows.map(([name, offset, kind, count]) => {
    const values = Array.from({ length: count }, (_, i) => readers[kind](offset + i * 4));
    return [name, count === 1 ? values[0] : Object.freeze(values)];
  });
  return Object.freeze(Object.fromEntries(entries) as Limits);
}

export function physicalDevicesOf(
  { native: instance, apiVersion }: Instance,
  driver: DriverKind,
  firstIndex: number,
): PhysicalDevice[] {
  return instance.physicalDevices().map((own, indexInInstance) => {
    const description = { ...own, apiVersion: Math.min(own.apiVersion, apiVersion | 0xfff) };
    const { name, driverName, driverInfo, vendorID, deviceID } = description;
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
      features: queryFeatures(instance, indexInInstance, description),
      limits: decodeLimits(description.limits),
      queueFamilies: description.queueFamilies.map(
        ({ queueCount, timestampValidBits, ...family }) => ({
          queueFlags: queueFlags.namesOf(family.queueFlags),
          queueCount,
          timestampValidBits,
        }),
      ),
    });
    return { info, description, instance, indexInInstance };
  });
}

export type FeatureRequest = ReadonlyMap<FeatureName, boolean>;

const FEATURES = new Shape(...FEATURE_NAMES);

export function readFeatureRequest(value: unknown): FeatureRequest {
  const fields = FEATURES.readOptional(value, 'features');
  const request = new Map<FeatureName, boolean>();
  for (const name of FEATURE_NAMES) {
    const wish = fields[name];
    if (wish !== undefined) request.set(name, readBoolean(wish, `features.${name}`));
  }
  return request;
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
  { info, description }: PhysicalDevice,
  request: FeatureRequest,
  queueCounts: readonly number[],
): { structs: FeatureStruct[]; capabilities: Capabilities } {
  const features = featuresWhere(
    (name) => info.features[name] && (request.get(name) ?? ON_BY_DEFAULT.includes(name)),
  );
  const rows = offeredStructs(description).filter(
    (row, index) =>
      index === 0 ||
      row.extensions.at(0)?.[0] === PORTABILITY_SUBSET ||
      row.features.some((name) => features[name]),
  );
  const extensions = [...new Set(rows.flatMap((row) => extensionsNeeded(row, description)))].filter(
    (name) => description.extensions.includes(name),
  );
  return {
    structs: rows.map((row) => ({
      sType: row.sType,
      values: Uint32Array.from(row.features, (name) => Number(features[name])),
    })),
    capabilities: {
      ...description,
      minorVersion: minorVersionOf(description),
      features,
      extensions,
      limits: info.limits,
      queueFamilies: description.queueFamilies.map((family, index) => ({
        ...family,
        queueCount: queueCounts[index],
      })),
    },
  };
}
