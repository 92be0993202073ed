import type { Element } from '@xmldom/xmldom';
import { attribute, children, childText, list, minorVersion, type Registry } from './registry.js';

/** Features that matter to shaders or to synchronization, as `VkPhysicalDevice<name>`. */
const FEATURE_STRUCTS = `16BitStorageFeatures VariablePointersFeatures ShaderDrawParametersFeatures
  8BitStorageFeatures ShaderAtomicInt64Features ShaderFloat16Int8Features ScalarBlockLayoutFeatures
  UniformBufferStandardLayoutFeatures ShaderSubgroupExtendedTypesFeatures TimelineSemaphoreFeatures
  SeparateDepthStencilLayoutsFeatures VulkanMemoryModelFeatures Synchronization2Features
  DynamicRenderingFeatures Maintenance4Features ShaderDemoteToHelperInvocationFeatures
  ShaderTerminateInvocationFeatures ZeroInitializeWorkgroupMemoryFeatures
  ShaderIntegerDotProductFeatures ShaderAtomicFloatFeaturesEXT Maintenance8FeaturesKHR
  Maintenance9FeaturesKHR PortabilitySubsetFeaturesKHR ConditionalRenderingFeaturesEXT
  TransformFeedbackFeaturesEXT MeshShaderFeaturesEXT FragmentShadingRateFeaturesKHR
  FragmentDensityMapFeaturesEXT AccelerationStructureFeaturesKHR RayTracingPipelineFeaturesKHR
  RayQueryFeaturesKHR RayTracingMaintenance1FeaturesKHR`.split(/\s+/);

function extensionOffering(registry: Registry, struct: string): Element | undefined {
  const names = [struct, `${struct}KHR`, `${struct}EXT`];
  return registry.extensions.find((extension) =>
    children(extension, 'require').some((block) =>
      children(block, 'type').some((type) => names.includes(attribute(type, 'name'))),
    ),
  );
}

/** An extension and all it depends on, each with the minor version that made it core, or 0. */
function withDependencies(registry: Registry, extension: Element): [string, number][] {
  const needed = (attribute(extension, 'depends').match(/VK_\w+/g) ?? []).flatMap((name) =>
    registry.extensions.filter(
      (each) => attribute(each, 'name') === name && attribute(each, 'type') === 'device',
    ),
  );
  return [
    ...new Map([
      [attribute(extension, 'name'), minorVersion(attribute(extension, 'promotedto'))],
      ...needed.flatMap((each) => withDependencies(registry, each)),
    ]),
  ];
}

export function featuresSource(registry: Registry): string {
  const sTypes = registry.enumerants('VkStructureType');
  const sTypeOf = (struct: string): number => {
    const name = attribute(registry.members(struct)[0], 'values');
    return Number(sTypes.find(({ vulkanName }) => vulkanName === name)?.value);
  };
  const flagsOf = (struct: string): string[] =>
    registry
      .members(struct)
      .filter((member) => childText(member, 'type') === 'VkBool32')
      .map((member) => childText(member, 'name'));
  const structs = [
    {
      sType: sTypeOf('VkPhysicalDeviceFeatures2'),
      extensions: [],
      features: flagsOf('VkPhysicalDeviceFeatures'),
    },
    ...FEATURE_STRUCTS.map((suffix) => {
      const struct = `VkPhysicalDevice${suffix}`;
      const extension = extensionOffering(registry, struct);
      const extensions = extension ? withDependencies(registry, extension) : [];
      return { sType: sTypeOf(struct), extensions, features: flagsOf(struct) };
    }),
  ];
  const names = structs.flatMap(({ features }) => features.map((name) => `'${name}'`));
  return `export type FeatureName = ${names.join('|')};

export interface FeatureStructRow {
  sType: number;
  /** Its extension, then those that one needs; each with the minor version that made it core, or 0. */
  extensions: [name: string, coreSince: number][];
  features: FeatureName[];
}

export const FeatureStructRows: readonly FeatureStructRow[] = ${JSON.stringify(structs)};`;
}

/** The layout of VkPhysicalDeviceLimits on a 64-bit machine. */
export function limitsSource(registry: Registry): string {
  let offset = 0;
  const rows = registry.members('VkPhysicalDeviceLimits').map((member) => {
    const type = childText(member, 'type');
    const wide = type === 'VkDeviceSize' || type === 'size_t';
    const size = wide ? 8 : 4;
    const count = Number(/\[(\d+)\]/.exec(member.textContent ?? '')?.[1] ?? 1);
    const at = Math.ceil(offset / size) * size;
    offset = at + size * count;
    const kind = wide ? 'u64' : ({ float: 'f32', int32_t: 'i32' }[type] ?? 'u32');
    return { name: childText(member, 'name'), at, kind, count };
  });
  const fields = rows.map(
    ({ name, count }) => `readonly ${name}: ${count > 1 ? 'readonly number[]' : 'number'};`,
  );
  const layout = rows.map(({ name, at, kind, count }) => [name, at, kind, count]);
  return `/** VkPhysicalDeviceLimits. Booleans are 0 or 1, and sample counts are masks. */
export interface Limits {${fields.join('')}}

export type LimitRow = [name: keyof Limits, offset: number, kind: 'u32' | 'i32' | 'f32' | 'u64', count: number];

export const LimitRows: readonly LimitRow[] = ${JSON.stringify(layout)};`;
}

/** What lets a shader use each SPIR-V capability and extension: any one entry of its list. */
export function spirvSource(registry: Registry): string {
  const table = (section: string, tag: string): string => {
    const rows = registry.section(section, tag).map((row) => {
      const enablers = children(row, 'enable').map((enable) => {
        if (enable.hasAttribute('version'))
          return `1.${minorVersion(attribute(enable, 'version'))}`;
        if (enable.hasAttribute('property')) return attribute(enable, 'value');
        return attribute(enable, 'feature') || list(enable, 'extension').join();
      });
      return [attribute(row, 'name'), [...new Set(enablers)]];
    });
    return JSON.stringify(Object.fromEntries(rows));
  };
  return `/** Any one of these allows it: a version, a feature, an extension or a subgroup operation. */
export type Enablers = Readonly<Record<string, readonly string[] | undefined>>;

export const CapabilityEnablers: Enablers = ${table('spirvcapabilities', 'spirvcapability')};

export const ExtensionEnablers: Enablers = ${table('spirvextensions', 'spirvextension')};`;
}
