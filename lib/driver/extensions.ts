/** The device extensions that a program asks for itself, with their dependencies and features. */
import type { FeatureStruct } from '../../binding.js';
import {
  nested,
  readBoolean,
  readEntries,
  readOptionalList,
  readText,
  Shape,
} from '../base/args.js';
import { invalid, VulkanError } from '../base/errors.js';
import { quote, show, spellingHint } from '../base/text.js';
import { DeviceExtensionRows } from '../generated/device-extensions.js';
import type { FeatureName } from '../generated/features.js';
import { EXTENSION_FEATURES } from '../vulkan/capabilities.js';
import { checkConflicts } from './conflicts.js';
import {
  chooseFeatures,
  type FeatureRequest,
  hasPrerequisite,
  minorVersionOf,
} from './features.js';
import type { PhysicalDevice } from './physical-device.js';

/** A device extension, with a choice among its features. */
export interface ExtensionOptions {
  /** Such as `'VK_EXT_extended_dynamic_state'`. */
  name: string;
  /** `true` is required, and `false` is off. The others are on where the device has them. */
  features?: Readonly<Record<string, boolean | undefined>>;
}

export interface ExtensionRequest {
  readonly name: string;
  readonly features: ReadonlyMap<string, boolean>;
}

/** What the requests come to on one device. */
export interface ExtensionPlan {
  readonly names: readonly string[];
  /** The program's own choice, and the extensions' features that the library knows by name. */
  readonly features: FeatureRequest;
  /** The extensions' other features. */
  readonly structs: readonly FeatureStruct[];
  /** Why the device will not do, if it will not. */
  readonly problem: VulkanError | null;
}

const OPTIONS = new Shape('name', 'features');
/** These are for tools that replay a capture, and slow a driver down. */
const ONLY_ON_REQUEST = /CaptureReplay|MultiDevice/;

function rowOf(name: string): (typeof DeviceExtensionRows)[string] {
  return Object.hasOwn(DeviceExtensionRows, name) ? DeviceExtensionRows[name] : undefined;
}

function structsOf(name: string): { sType: number; features: string[] }[] {
  const [, , ...structs] = rowOf(name) ?? [0, []];
  return structs.map(([sType, features]) => ({ sType, features: features.split(' ') }));
}

function readRequest(value: unknown): ExtensionRequest {
  const fields = OPTIONS.read(typeof value === 'string' ? { name: value } : value);
  const [name, given] = [readText(fields.name, 'name'), fields.features];
  if (!/^VK_\w+$/.test(name))
    invalid(
      '',
      `is ${show(name)}, which is no extension. ${spellingHint(name, Object.keys(DeviceExtensionRows))}`,
    );
  const known = structsOf(name).flatMap(({ features }) => features);
  const entries = given === undefined ? [] : readEntries(given, 'features', '{ name: true }');
  const features = entries.map(([feature, wish]) => {
    if (!known.includes(feature))
      invalid(
        'features',
        `has ${show(feature)}, which ${name} lacks. ${spellingHint(feature, known)}`,
      );
    return [feature, nested('features', () => readBoolean(wish, feature))] as const;
  });
  return { name, features: new Map(features) };
}

export function readExtensions(value: unknown): ExtensionRequest[] {
  return readOptionalList(value, 'extensions', readRequest);
}

/** The extensions to enable for one extension or version; null if the device cannot have it. */
function resolve(name: string, device: PhysicalDevice): string[] | null {
  const minor = minorVersionOf(device.description);
  if (name.startsWith('VK_VERSION_')) return Number(name.split('_').at(-1)) <= minor ? [] : null;
  const [coreSince, needs] = rowOf(name) ?? [0, ['']];
  if (!device.info.extensions.includes(name))
    return coreSince !== 0 && coreSince <= minor ? [] : null;
  const ways = needs
    .map((names) =>
      names
        .split(' ')
        .filter(Boolean)
        .map((each) => resolve(each, device)),
    )
    .filter((way): way is string[][] => !way.includes(null))
    .map((way) => way.flat());
  return ways.length > 0 ? [name, ...ways.sort((a, b) => a.length - b.length)[0]] : null;
}

function missingError(name: string, { info }: PhysicalDevice): VulkanError {
  const hint = rowOf(name) ? '' : ` ${spellingHint(name, info.extensions)}`;
  return new VulkanError(
    'VK_ERROR_EXTENSION_NOT_PRESENT',
    info.extensions.includes(name)
      ? `${name} needs ${rowOf(name)?.[1].join(', or ') ?? ''}, which ${info.name} does not give: the library enables no instance extension. Leave it out of \`extensions\`.`
      : `${info.name} lacks the device extension ${quote(name)}.${hint} listDevices() gives the extensions of each device.`,
  );
}

export function planExtensions(
  device: PhysicalDevice,
  requests: readonly ExtensionRequest[],
  own: FeatureRequest,
): ExtensionPlan {
  const { info, instance, indexInInstance, featureStructs } = device;
  const features = new Map(own);
  const missing = requests.find(({ name }) => !resolve(name, device));
  if (missing)
    return { names: [], features, structs: [], problem: missingError(missing.name, device) };
  const names = [...new Set(requests.flatMap(({ name }) => resolve(name, device) ?? []))];
  const wishes = new Map(requests.flatMap((request) => [...request.features]));
  const structs = new Map<number, FeatureStruct>();
  const lacking: string[] = [];
  const others: string[] = [];
  const isOn = (feature: string, isOffered: boolean, isUsual: boolean): boolean => {
    if (wishes.get(feature) && !isOffered) lacking.push(feature);
    return isOffered && (wishes.get(feature) ?? (isUsual && !ONLY_ON_REQUEST.test(feature)));
  };
  const turnOn = (feature: FeatureName): void => {
    const isWanted = isOn(feature, info.features[feature], !hasPrerequisite(feature));
    if (!own.has(feature) && (isWanted || wishes.has(feature))) features.set(feature, isWanted);
  };
  for (const name of new Set([...names, ...requests.map((request) => request.name)])) {
    EXTENSION_FEATURES.get(name)?.forEach(turnOn);
    for (const { sType, features: members } of structsOf(name)) {
      // A structure must not be chained twice, nor beside one that took it in.
      const isChained = featureStructs.some(({ row }) =>
        members.every((member) => (row.features as string[]).includes(member)),
      );
      if (isChained) {
        (members as FeatureName[]).forEach(turnOn);
        continue;
      }
      const values = new Uint32Array(members.length);
      const head = { sType: featureStructs[0].sType, values: featureStructs[0].values.slice() };
      instance.queryFeatures(indexInInstance, [head, { sType, values }]);
      const chosen = values.map((has, i) => Number(isOn(members[i], has !== 0, true)));
      structs.set(sType, { sType, values: chosen });
      others.push(...members.filter((_, i) => chosen[i]));
    }
  }
  // The defaults alone never conflict.
  if (names.length + features.size > 0) {
    const known: Partial<Record<string, boolean>> = chooseFeatures(info.features, features);
    checkConflicts(
      (name) => known[name] ?? (names.includes(name) || others.includes(name)),
      info.properties,
    );
  }
  const problem =
    lacking.length === 0
      ? null
      : new VulkanError(
          'VK_ERROR_FEATURE_NOT_PRESENT',
          `${info.name} lacks ${lacking.join(', ')}. Leave that out of the extension's \`features\`.`,
        );
  return { names, features, structs: [...structs.values()], problem };
}
