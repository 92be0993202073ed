/** Which features a device has, and the choice of features and extensions to enable. */
import type { FeatureStruct, NativeInstance, PhysicalDeviceDescription } from '../../binding.js';
import { readBoolean, Shape } from '../base/args.js';
import { invalid } from '../base/errors.js';
import {
  type ExtensionChain,
  type FeatureName,
  type FeatureStructRow,
  FeatureStructRows,
  ShaderExtensions,
  ShaderFeatures,
} from '../generated/features.js';
import { EXTENSION_FEATURES, type Features } from '../vulkan/capabilities.js';

export type FeatureRequest = ReadonlyMap<FeatureName, boolean>;

/** A device's answer for one structure. Two structures may each have a feature of one name. */
export interface OfferedStruct extends FeatureStruct {
  readonly row: FeatureStructRow;
}

type Offer = Pick<PhysicalDeviceDescription, 'apiVersion' | 'extensions'>;

const FEATURE_NAMES = [...new Set(FeatureStructRows.flatMap((row) => row.features))];
const FEATURES = new Shape(...FEATURE_NAMES);
const PORTABILITY_SUBSET = 'VK_KHR_portability_subset';
const LOAD_OP_NONE = ['VK_KHR_load_store_op_none', 'VK_EXT_load_store_op_none'];
/** They describe what a portability device can do; every other device can do it all. */
const PORTABILITY_FEATURES = FeatureStructRows.flatMap((row) =>
  row.extensions.at(0)?.[0] === PORTABILITY_SUBSET ? row.features : [],
);
const ON_BY_DEFAULT = new Set<FeatureName>([
  'synchronization2',
  'timelineSemaphore',
  'dynamicRendering',
  'robustBufferAccess',
  'maintenance4',
  'maintenance8',
  'maintenance9',
  'separateDepthStencilLayouts',
  'samplerMirrorClampToEdge',
  ...ShaderFeatures,
  ...PORTABILITY_FEATURES,
]);

/** Each is valid only with the other. */
const PREREQUISITES: Partial<Record<FeatureName, FeatureName>> = {
  variablePointers: 'variablePointersStorageBuffer',
  multiviewGeometryShader: 'multiview',
  multiviewTessellationShader: 'multiview',
  multiviewMeshShader: 'multiview',
  primitiveFragmentShadingRateMeshShader: 'primitiveFragmentShadingRate',
  sparseImageInt64Atomics: 'shaderImageInt64Atomics',
  sparseImageFloat32Atomics: 'shaderImageFloat32Atomics',
  sparseImageFloat32AtomicAdd: 'shaderImageFloat32AtomicAdd',
  sparseImageFloat32AtomicMinMax: 'shaderImageFloat32AtomicMinMax',
};

export function hasPrerequisite(name: FeatureName): boolean {
  return name in PREREQUISITES;
}

export function minorVersionOf({ apiVersion }: Pick<Offer, 'apiVersion'>): number {
  return (apiVersion >>> 12) & 0x3ff;
}

/** Those of a chain that are not core on this device. */
export function extensionsNeeded(chain: ExtensionChain, device: Offer): string[] {
  const minor = minorVersionOf(device);
  return chain.filter(([, core]) => core === 0 || core > minor).map(([name]) => name);
}

/** Whether the device has the chain's first extension, or has it as core. */
export function offers(chain: ExtensionChain, device: Offer): boolean {
  if (chain.length === 0) return true;
  const [own, core] = chain[0];
  return (core !== 0 && core <= minorVersionOf(device)) || device.extensions.includes(own);
}

function featuresWhere(test: (name: FeatureName) => boolean): Features {
  return Object.freeze(
    Object.fromEntries(FEATURE_NAMES.map((name) => [name, test(name)])),
  ) as Features;
}

export function queryFeatures(
  instance: NativeInstance,
  index: number,
  device: Offer,
): { structs: OfferedStruct[]; features: Features } {
  const minor = minorVersionOf(device);
  if (minor === 0) return { structs: [], features: featuresWhere(() => false) };
  const structs = FeatureStructRows.filter(
    ({ since = 0, until = Infinity, extensions }) =>
      since <= minor && minor < until && offers(extensions, device),
  ).map((row) => ({ row, sType: row.sType, values: new Uint32Array(row.features.length) }));
  instance.queryFeatures(index, structs);
  const supported = new Set([
    ...structs.flatMap(({ row, values }) => row.features.filter((_, i) => values[i])),
    ...[...EXTENSION_FEATURES].flatMap(([name, features]) =>
      minor < 2 && device.extensions.includes(name) ? features : [],
    ),
    ...(device.extensions.includes(PORTABILITY_SUBSET) ? [] : PORTABILITY_FEATURES),
  ]);
  return { structs, features: featuresWhere((name) => supported.has(name)) };
}

export function readFeatureRequest(value: unknown): FeatureRequest {
  const fields = FEATURES.readOptional(value, 'features');
  const request = new Map<FeatureName, boolean>();
  for (const name of FEATURE_NAMES) {
    const wish = fields[name];
    if (wish !== undefined) request.set(name, readBoolean(wish, `features.${name}`));
  }
  // The loop also meets what it adds.
  for (const [name, isWanted] of request) {
    const prerequisite = isWanted ? PREREQUISITES[name] : undefined;
    if (!prerequisite) continue;
    if (request.get(prerequisite) === false)
      invalid(`features.${name}`, `needs ${prerequisite}, which is false. Leave one of them out.`);
    request.set(prerequisite, true);
  }
  return request;
}

export function chooseFeatures(supported: Features, request: FeatureRequest): Features {
  const isOn = (name: FeatureName): boolean => {
    // Without device scope, the memory model would forbid the atomics of ordinary shaders.
    const prerequisite =
      name === 'vulkanMemoryModel' ? 'vulkanMemoryModelDeviceScope' : PREREQUISITES[name];
    return (
      supported[name] &&
      (request.get(name) ?? (ON_BY_DEFAULT.has(name) && (!prerequisite || isOn(prerequisite))))
    );
  };
  return featuresWhere(isOn);
}

/** The structures and extensions that enable `features`, and every extension for shaders. */
export function enabling(
  features: Features,
  offered: readonly OfferedStruct[],
  device: Offer,
): { structs: FeatureStruct[]; extensions: string[] } {
  const structs = offered
    .map(({ row, sType, values }) => ({
      row,
      sType,
      values: values.map((has, i) => (has && features[row.features[i]] ? 1 : 0)),
    }))
    .filter(
      ({ row, values }, index) =>
        index === 0 || row.extensions.at(0)?.[0] === PORTABILITY_SUBSET || values.includes(1),
    );
  const chains = [
    ...structs.map(({ row }) => row.extensions),
    ...ShaderExtensions.filter((chain) => offers(chain, device)),
  ];
  const wanted = new Set(chains.flatMap((chain) => extensionsNeeded(chain, device)));
  for (const name of LOAD_OP_NONE) wanted.add(name);
  for (const [name, needed] of EXTENSION_FEATURES) {
    if (needed.every((feature) => features[feature])) wanted.add(name);
    else if (name !== 'VK_EXT_descriptor_indexing') wanted.delete(name);
  }
  return { structs, extensions: [...wanted].filter((name) => device.extensions.includes(name)) };
}
