/**
 * Pipeline layouts, made from what shaders declare. Bindings are visible to all stages, so that
 * any two pipelines that declare a set alike can share its descriptor sets.
 */
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { DescriptorTypes, ShaderStages } from '../generated/enums.js';
import type { Limits } from '../generated/limits.js';
import { Kind, type Resource } from '../objects/resource.js';
import type { DescriptorType, ShaderBinding } from '../spirv/reflect.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import type { Shader } from './shader.js';

export interface PipelineLayout {
  readonly resource: Resource;
  /** Equal for sets that are laid out alike. */
  readonly setKeys: readonly string[];
  readonly pushConstantSize: number;
}

const PIPELINE_LAYOUT = new Kind<null>('pipeline layout', '');
const HIGHEST_BINDING = 0xffff;

const DESCRIPTOR_LIMITS: [types: DescriptorType[], limit: keyof Limits, code: string][] = [
  [
    ['sampler', 'combined-image-sampler'],
    'maxPerStageDescriptorSamplers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03016',
  ],
  [
    ['uniform-buffer'],
    'maxPerStageDescriptorUniformBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03017',
  ],
  [
    ['storage-buffer'],
    'maxPerStageDescriptorStorageBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03018',
  ],
  [
    ['sampled-image', 'combined-image-sampler'],
    'maxPerStageDescriptorSampledImages',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-06939',
  ],
  [
    ['storage-image'],
    'maxPerStageDescriptorStorageImages',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03020',
  ],
  [
    ['input-attachment'],
    'maxPerStageDescriptorInputAttachments',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03021',
  ],
  [
    [
      'uniform-buffer',
      'storage-buffer',
      'sampled-image',
      'combined-image-sampler',
      'storage-image',
      'input-attachment',
    ],
    'maxPerStageResources',
    'VUID-VkComputePipelineCreateInfo-layout-01687',
  ],
];

/** One declaration for each binding of each set, in order. A used one wins over an unused alias. */
export function mergeBindings(shaders: readonly Shader[], limits: Limits): ShaderBinding[][] {
  const sets: ShaderBinding[][] = [];
  const all = shaders
    .flatMap(({ bindings }) => bindings)
    .sort((a, b) => a.binding - b.binding || Number(b.isUsed) - Number(a.isUsed));
  for (const next of all) {
    requireWithinLimit(
      next.set + 1,
      limits.maxBoundDescriptorSets,
      'maxBoundDescriptorSets',
      'VUID-VkPipelineLayoutCreateInfo-setLayoutCount-00286',
      "the shader's count of sets",
    );
    if (next.binding > HIGHEST_BINDING)
      refuse('LIMIT_EXCEEDED', 'code', `has ${next.name}; the limit is ${HIGHEST_BINDING}.`);
    while (sets.length <= next.set) sets.push([]);
    const last = sets[next.set].at(-1);
    if (last?.binding !== next.binding) {
      sets[next.set].push(next);
    } else if (next.isUsed && (last.type !== next.type || last.count !== next.count)) {
      refuse(
        'UNSUPPORTED_SHADER',
        'code',
        `declares ${next.name} of set ${next.set} as both ${last.count} '${last.type}' and ${next.count} '${next.type}'. Give each its own binding.`,
      );
    }
  }
  for (const [types, limit, code] of DESCRIPTOR_LIMITS) {
    const count = sets
      .flat()
      .reduce((sum, each) => sum + (types.includes(each.type) ? each.count : 0), 0);
    requireWithinLimit(
      count,
      limits[limit] as number,
      limit,
      code,
      "the shader's count of descriptors",
    );
  }
  return sets;
}

/** A device's layouts. There are few kinds, so they are shared, and live as long as it does. */
export class PipelineLayouts {
  readonly #context: Context;
  readonly #layouts = new Map<string, PipelineLayout>();

  constructor(context: Context) {
    this.#context = context;
  }

  get(bindings: readonly (readonly ShaderBinding[])[], pushConstantSize: number): PipelineLayout {
    const context = this.#context;
    const most = context.capabilities.limits.maxPushConstantsSize;
    requireWithinLimit(
      pushConstantSize,
      most,
      'maxPushConstantsSize',
      'VUID-VkPushConstantRange-size-00298',
      "the shader's push constant size",
    );
    const sets = bindings.map((set) =>
      set.map(({ binding, type, count }) => ({
        binding,
        descriptorType: DescriptorTypes[type],
        descriptorCount: count,
        stageFlags: type === 'input-attachment' ? ShaderStages.fragment : ShaderStages.all,
      })),
    );
    const setKeys = sets.map((set) => JSON.stringify(set));
    const key = `${pushConstantSize} ${setKeys.join()}`;
    let layout = this.#layouts.get(key);
    if (!layout) {
      const id = context.native.createPipelineLayout({
        sets,
        pushConstantSize,
        pushConstantStages: ShaderStages.all,
      });
      layout = {
        resource: context.adopt(PIPELINE_LAYOUT, id, '', null),
        setKeys,
        pushConstantSize,
      };
      this.#layouts.set(key, layout);
    }
    return layout;
  }
}
