import {
  type ExtensionChain,
  extensionOffering,
  required,
  shaderExtensions,
  spirvEnables,
  withDependencies,
} from './extensions.js';
import { attribute, childText, minorVersion, type Registry } from './registry.js';

/** Besides those of the extensions for shaders, as `VkPhysicalDevice<name>`. */
const OTHER_STRUCTS = `ShaderDrawParametersFeatures TimelineSemaphoreFeatures
  SeparateDepthStencilLayoutsFeatures Synchronization2Features DynamicRenderingFeatures
  Maintenance4Features Maintenance8FeaturesKHR Maintenance9FeaturesKHR PortabilitySubsetFeaturesKHR
  ConditionalRenderingFeaturesEXT TransformFeedbackFeaturesEXT MeshShaderFeaturesEXT
  FragmentShadingRateFeaturesKHR FragmentDensityMapFeaturesEXT AccelerationStructureFeaturesKHR
  RayTracingPipelineFeaturesKHR RayQueryFeaturesKHR RayTracingMaintenance1FeaturesKHR`.split(/\s+/);
/** It alone has some features, and must not be chained with the structures that it took in. */
const VULKAN_1_2 = 'VkPhysicalDeviceVulkan12Features';
const VULKAN_1_0 = 'VkPhysicalDeviceFeatures';

/** They let shaders do more, though no capability or extension for shaders has them. */
const ALSO_FOR_SHADERS = `vertexPipelineStoresAndAtomics fragmentStoresAndAtomics
  shaderStorageImageExtendedFormats shaderDrawParameters shaderOutputLayer
  shaderOutputViewportIndex subgroupBroadcastDynamicId descriptorIndexing`.split(/\s+/);
/** Of other stages, of sparse images, of capture tools, or of queries and ways to bind that we lack. */
const NOT_ONLY_FOR_SHADERS =
  /geometry|tessellation|^sparse|CaptureReplay|MultiDevice|Properties2|^descriptorBinding(?!PartiallyBound)/i;

export interface FeatureStruct {
  struct: string;
  extensions: ExtensionChain;
  features: string[];
}

function describe(registry: Registry, struct: string): FeatureStruct {
  const extension = extensionOffering(registry, struct);
  return {
    struct,
    extensions: extension ? withDependencies(registry, extension) : [],
    features: registry
      .members(struct)
      .filter((member) => childText(member, 'type') === 'VkBool32')
      .map((member) => childText(member, 'name')),
  };
}

function shaderStructs(registry: Registry): string[] {
  const types = shaderExtensions(registry).flatMap((extension) => required(extension, 'type'));
  return [...new Set(types.map((type) => registry.properName(type)))].filter((type) =>
    attribute(registry.type(type), 'structextends').includes('VkPhysicalDeviceFeatures2'),
  );
}

/** The structures that `openDevice` can chain, the one of Vulkan 1.0 first. */
export function featureStructs(registry: Registry): FeatureStruct[] {
  const others = OTHER_STRUCTS.map((suffix) => `VkPhysicalDevice${suffix}`);
  return [...new Set([VULKAN_1_0, VULKAN_1_2, ...others, ...shaderStructs(registry)])].map(
    (struct) => describe(registry, struct),
  );
}

function shaderFeatures(registry: Registry): string[] {
  const ofCapabilities = spirvEnables(registry)
    .filter((enable) => attribute(enable, 'struct') === VULKAN_1_0)
    .map((enable) => attribute(enable, 'feature'));
  const ofExtensions = shaderStructs(registry).flatMap((each) => describe(registry, each).features);
  return [...new Set([...ofCapabilities, ...ofExtensions, ...ALSO_FOR_SHADERS])].filter(
    (name) => !NOT_ONLY_FOR_SHADERS.test(name),
  );
}

export function featuresSource(registry: Registry): string {
  const structs = featureStructs(registry);
  const merged = structs[1].features;
  const rows = structs.map(({ struct, extensions, features }) => ({
    sType: registry.sTypeOf(struct === VULKAN_1_0 ? `${struct}2` : struct),
    ...(struct === VULKAN_1_2 && { since: 2 }),
    ...(struct !== VULKAN_1_2 && features.every((name) => merged.includes(name)) && { until: 2 }),
    extensions,
    features,
  }));
  const names = new Set(structs.flatMap(({ features }) => features.map((name) => `'${name}'`)));
  const featureless = shaderExtensions(registry)
    .filter((extension) => minorVersion(attribute(extension, 'promotedto')) !== 1)
    .map((extension) => withDependencies(registry, extension))
    .filter(([[name]]) => !rows.some(({ extensions }) => extensions.at(0)?.[0] === name));
  return `/** A feature that \`openDevice\` can enable, under its name in Vulkan. */
export type FeatureName = ${[...names].join('|')};

/** An extension, then those it needs; each with the minor version that made it core, or 0. */
export type ExtensionChain = readonly (readonly [name: string, coreSince: number])[];

export interface FeatureStructRow {
  sType: number;
  /** The first minor version that has it. */
  since?: number;
  /** From this minor version on, another structure has its features. */
  until?: number;
  extensions: ExtensionChain;
  features: FeatureName[];
}

export const FeatureStructRows: readonly FeatureStructRow[] = ${JSON.stringify(rows)};

/** Those that only let shaders do more. */
export const ShaderFeatures: readonly FeatureName[] = ${JSON.stringify(shaderFeatures(registry))};

/** Those that only let shaders do more, and have no features of their own. */
export const ShaderExtensions: readonly ExtensionChain[] = ${JSON.stringify(featureless)};`;
}
