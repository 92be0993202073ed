/** How many descriptors of each type a pipeline layout may hold. */
import { ShaderStages } from '../generated/enums.js';
import type { Limits } from '../generated/limits.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import type { BindingDescription } from './set-layout.js';

type Rule = readonly [types: RegExp, limit: keyof Limits, number: string];

const SAMPLERS = /sampler/;
const SAMPLED = /sampled|combined|uniform-texel/;
const STORED = /storage-(image|texel)/;

const PER_STAGE: readonly Rule[] = [
  [
    SAMPLERS,
    'maxPerStageDescriptorSamplers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03016',
  ],
  [
    /uniform-buffer/,
    'maxPerStageDescriptorUniformBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03017',
  ],
  [
    /storage-buffer/,
    'maxPerStageDescriptorStorageBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03018',
  ],
  [
    SAMPLED,
    'maxPerStageDescriptorSampledImages',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-06939',
  ],
  [
    STORED,
    'maxPerStageDescriptorStorageImages',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03020',
  ],
  [
    /input/,
    'maxPerStageDescriptorInputAttachments',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03021',
  ],
  [/buffer|image|input/, 'maxPerStageResources', 'VUID-VkComputePipelineCreateInfo-layout-01687'],
];

const IN_ALL: readonly Rule[] = [
  [SAMPLERS, 'maxDescriptorSetSamplers', 'VUID-VkPipelineLayoutCreateInfo-descriptorType-03028'],
  [
    /uniform-buffer$/,
    'maxDescriptorSetUniformBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03029',
  ],
  [
    /uniform-buffer-dynamic/,
    'maxDescriptorSetUniformBuffersDynamic',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03030',
  ],
  [
    /storage-buffer$/,
    'maxDescriptorSetStorageBuffers',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03031',
  ],
  [
    /storage-buffer-dynamic/,
    'maxDescriptorSetStorageBuffersDynamic',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03032',
  ],
  [
    SAMPLED,
    'maxDescriptorSetSampledImages',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03033',
  ],
  [STORED, 'maxDescriptorSetStorageImages', 'VUID-VkPipelineLayoutCreateInfo-descriptorType-03034'],
  [
    /input/,
    'maxDescriptorSetInputAttachments',
    'VUID-VkPipelineLayoutCreateInfo-descriptorType-03035',
  ],
];

function countOf(bindings: readonly BindingDescription[], types: RegExp): number {
  return bindings.reduce((sum, { type, count }) => sum + (types.test(type) ? count : 0), 0);
}

export function checkDescriptorLimits(
  bindings: readonly BindingDescription[],
  limits: Limits,
  path: string,
): void {
  const check = (some: readonly BindingDescription[], rules: readonly Rule[]): void => {
    for (const [types, limit, code] of rules)
      requireWithinLimit(countOf(some, types), limits[limit] as number, limit, code, path);
  };
  for (const stage of [ShaderStages.vertex, ShaderStages.fragment, ShaderStages.compute])
    check(
      bindings.filter(({ stageFlags }) => stageFlags & stage),
      PER_STAGE,
    );
  check(bindings, IN_ALL);
}

/** The most descriptors that each binding with a count of 0 could have, if all got as many. */
export function roomForUnsized(
  bindings: readonly BindingDescription[],
  type: string,
  limits: Limits,
): number {
  const rooms = [...PER_STAGE, ...IN_ALL]
    .filter(([types]) => types.test(type))
    .map(([types, limit]) => {
      const sharers = bindings.filter((each) => each.count === 0 && types.test(each.type)).length;
      return Math.floor(((limits[limit] as number) - countOf(bindings, types)) / sharers);
    });
  return Math.min(...rooms);
}
