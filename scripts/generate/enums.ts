import { type Enumerant, type Registry, shortName } from './registry.js';

/** Whether a table also holds the values that only extensions offer. */
type Reach = 'core' | 'all';

const ENUMS: [table: string, type: string, prefix: string, reach: Reach][] = [
  ['AttachmentLoadOps', 'VkAttachmentLoadOp', 'ATTACHMENT_LOAD_OP', 'core'],
  ['AttachmentStoreOps', 'VkAttachmentStoreOp', 'ATTACHMENT_STORE_OP', 'core'],
  ['BlendFactors', 'VkBlendFactor', 'BLEND_FACTOR', 'core'],
  ['BlendOps', 'VkBlendOp', 'BLEND_OP', 'core'],
  ['BorderColors', 'VkBorderColor', 'BORDER_COLOR', 'core'],
  ['BufferUsages', 'VkBufferUsageFlagBits', 'BUFFER_USAGE', 'core'],
  ['ColorComponents', 'VkColorComponentFlagBits', 'COLOR_COMPONENT', 'core'],
  ['CompareOps', 'VkCompareOp', 'COMPARE_OP', 'core'],
  ['ComponentTypes', 'VkComponentTypeKHR', 'COMPONENT_TYPE', 'all'],
  ['CullModes', 'VkCullModeFlagBits', 'CULL_MODE', 'core'],
  ['DependencyFlags', 'VkDependencyFlagBits', 'DEPENDENCY', 'all'],
  ['DescriptorTypes', 'VkDescriptorType', 'DESCRIPTOR_TYPE', 'core'],
  ['DeviceTypes', 'VkPhysicalDeviceType', 'PHYSICAL_DEVICE_TYPE', 'core'],
  ['Filters', 'VkFilter', 'FILTER', 'core'],
  ['FormatFeatures', 'VkFormatFeatureFlagBits', 'FORMAT_FEATURE', 'core'],
  ['FrontFaces', 'VkFrontFace', 'FRONT_FACE', 'core'],
  ['ImageAspects', 'VkImageAspectFlagBits', 'IMAGE_ASPECT', 'all'],
  ['ImageCreateFlags', 'VkImageCreateFlagBits', 'IMAGE_CREATE', 'core'],
  ['ImageLayouts', 'VkImageLayout', 'IMAGE_LAYOUT', 'all'],
  ['ImageTypes', 'VkImageType', 'IMAGE_TYPE', 'core'],
  ['ImageUsages', 'VkImageUsageFlagBits', 'IMAGE_USAGE', 'core'],
  ['ImageViewTypes', 'VkImageViewType', 'IMAGE_VIEW_TYPE', 'core'],
  ['IndexTypes', 'VkIndexType', 'INDEX_TYPE', 'core'],
  ['MemoryProperties', 'VkMemoryPropertyFlagBits', 'MEMORY_PROPERTY', 'core'],
  ['PolygonModes', 'VkPolygonMode', 'POLYGON_MODE', 'core'],
  ['PrimitiveTopologies', 'VkPrimitiveTopology', 'PRIMITIVE_TOPOLOGY', 'core'],
  ['QueueFlags', 'VkQueueFlagBits', 'QUEUE', 'all'],
  ['RenderingFlags', 'VkRenderingFlagBits', 'RENDERING', 'core'],
  ['ResolveModes', 'VkResolveModeFlagBits', 'RESOLVE_MODE', 'core'],
  ['SamplerAddressModes', 'VkSamplerAddressMode', 'SAMPLER_ADDRESS_MODE', 'core'],
  ['SamplerMipmapModes', 'VkSamplerMipmapMode', 'SAMPLER_MIPMAP_MODE', 'core'],
  [
    'ShaderStageCreateFlags',
    'VkPipelineShaderStageCreateFlagBits',
    'PIPELINE_SHADER_STAGE_CREATE',
    'core',
  ],
  ['ShaderStages', 'VkShaderStageFlagBits', 'SHADER_STAGE', 'core'],
  ['StencilOps', 'VkStencilOp', 'STENCIL_OP', 'core'],
  ['SubgroupOperations', 'VkSubgroupFeatureFlagBits', 'SUBGROUP_FEATURE', 'all'],
  ['SubpassContents', 'VkSubpassContents', 'SUBPASS_CONTENTS', 'core'],
  ['VertexInputRates', 'VkVertexInputRate', 'VERTEX_INPUT_RATE', 'core'],
];

/** Values by short name, proper names before aliases. */
export function byShortName(enumerants: Enumerant[], prefix: RegExp): Map<string, bigint> {
  const names = new Map<string, bigint>();
  for (const each of enumerants.toSorted((a, b) => Number(a.isAlias) - Number(b.isAlias))) {
    const name = shortName(each.vulkanName, prefix);
    if (!names.has(name)) names.set(name, each.value);
  }
  return names;
}

export function enumsSource(registry: Registry): string {
  const tables = ENUMS.map(([table, type, prefix, reach]) => {
    const offered = registry
      .enumerants(type)
      .filter(({ extensions }) => reach === 'all' || extensions.length === 0);
    const values = [...byShortName(offered, new RegExp(`^VK_${prefix}_`))].map(
      ([name, value]) => `'${name}': ${value}`,
    );
    return `/** ${type} */\nexport const ${table} = {${values.join(',')}} as const;\n`;
  });
  const results = registry
    .enumerants('VkResult')
    .filter(({ isAlias }) => !isAlias)
    .map(({ vulkanName, value }) => [String(value), vulkanName]);
  const resultNames = JSON.stringify(Object.fromEntries(results));
  return `${tables.join('\n')}
export const ResultNames: Readonly<Record<string, string | undefined>> = ${resultNames};`;
}
