import { extensionOffering, withDependencies } from './extensions.js';
import { childText, type Registry } from './registry.js';

/** Those that shaders and their descriptors depend on, as `VkPhysicalDevice<name>`. */
const STRUCTS = `SubgroupProperties SubgroupSizeControlProperties FloatControlsProperties
  Maintenance3Properties Maintenance4Properties DescriptorIndexingProperties
  ShaderIntegerDotProductProperties CooperativeMatrixPropertiesKHR
  CooperativeMatrix2PropertiesNV`.split(/\s+/);

/** The names that Vulkan 1.2 gave them, which make sense outside their structure. */
const RENAMED: Record<string, string | undefined> = {
  supportedStages: 'subgroupSupportedStages',
  supportedOperations: 'subgroupSupportedOperations',
  quadOperationsInAllStages: 'subgroupQuadOperationsInAllStages',
};

const KINDS: Record<string, [kind: string, type: string] | undefined> = {
  VkBool32: ['bool', 'boolean'],
  uint32_t: ['u32', 'number'],
  VkDeviceSize: ['u64', 'number'],
  VkShaderStageFlags: ['stages', 'readonly string[]'],
  VkSubgroupFeatureFlags: ['operations', 'readonly string[]'],
  VkShaderFloatControlsIndependence: ['independence', "'32-bit-only' | 'all' | 'none'"],
};

export function propertiesSource(registry: Registry): string {
  const fields: string[] = [];
  const rows = STRUCTS.map((suffix) => {
    const struct = `VkPhysicalDevice${suffix}`;
    const extension = extensionOffering(registry, struct);
    let next = 0;
    const members = registry
      .members(struct)
      .slice(2)
      .map((member) => {
        const name = RENAMED[childText(member, 'name')] ?? childText(member, 'name');
        const known = KINDS[childText(member, 'type')];
        if (!known) throw new Error(`${struct}.${name} has a type that cannot be read.`);
        const words = known[0] === 'u64' ? 2 : 1;
        const word = Math.ceil(next / words) * words;
        next = word + words;
        fields.push(`\n/** Of ${struct}. */\nreadonly ${name}: ${known[1]};`);
        return [name, word, known[0]];
      });
    return {
      sType: registry.sTypeOf(struct),
      extensions: extension ? withDependencies(registry, extension).slice(0, 1) : [],
      words: next,
      members,
    };
  });
  const kinds = Object.values(KINDS).map((each) => `'${each?.[0]}'`);
  return `import type { ExtensionChain } from './features.js';

/** What a device states of its shaders, with flags as names. What it does not state reads as zero. */
export interface Properties {${fields.join('')}}

export type PropertyKind = ${kinds.join('|')};

export interface PropertyStructRow {
  sType: number;
  extensions: ExtensionChain;
  /** After sType and pNext. */
  words: number;
  members: [name: keyof Properties, word: number, kind: PropertyKind][];
}

export const PropertyStructRows: readonly PropertyStructRow[] = ${JSON.stringify(rows)};`;
}
