/**
 * The layout of a pipeline that was given none, made from what its shaders declare. Bindings are
 * visible to all stages, so that pipelines which declare a set alike share one layout for it.
 */
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { ShaderStages } from '../generated/enums.js';
import type { DescriptorType, ShaderBinding } from '../spirv/reflect.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { checkDescriptorLimits, roomForUnsized } from './descriptor-limits.js';
import { type BindingDescription, HIGHEST_BINDING } from './set-layout.js';
import type { ShaderInterface } from './set-plan.js';
import { type Layout, SharedLayouts } from './shared-layouts.js';

/** The descriptors that an array with no length gets, where the device allows as many. */
export const UNSIZED_CAPACITY = 1024;

const PARTS_OF_COMBINED: readonly string[] = ['sampler', 'sampled-image', 'combined-image-sampler'];

/** Whether a descriptor of one type will do for a variable of another. */
export function serves(descriptor: DescriptorType, declared: DescriptorType): boolean {
  return (
    descriptor === declared ||
    (descriptor === 'combined-image-sampler' && PARTS_OF_COMBINED.includes(declared))
  );
}

/** One binding for variables that share it. Those in use decide, if there are any. */
function merge(aliases: readonly ShaderBinding[]): BindingDescription {
  const used = aliases.filter(({ isUsed }) => isUsed);
  const [first, ...others] = used.length > 0 ? used : aliases.slice(0, 1);
  const other = others.find(({ type }) => type !== first.type);
  const type = other ? 'combined-image-sampler' : first.type;
  if (other && !used.every((each) => serves(type, each.type))) {
    refuse(
      'UNSUPPORTED_SHADER',
      'code',
      `uses ${first.name} of set ${first.set} as both a '${first.type}' and a '${other.type}'. Give each its own binding.`,
    );
  }
  const counts = [first, ...others].map(({ count }) => count);
  return {
    binding: first.binding,
    type,
    count: counts.includes(0) ? 0 : Math.max(...counts),
    stageFlags: type === 'input-attachment' ? ShaderStages.fragment : ShaderStages.all,
    isPartial: counts.includes(0),
  };
}

export function reflectLayout(context: Context, shaders: readonly ShaderInterface[]): Layout {
  const { limits } = context.capabilities;
  const aliases: Map<number, ShaderBinding[]>[] = [];
  for (const next of shaders
    .flatMap(({ bindings }) => bindings)
    .sort((a, b) => a.binding - b.binding)) {
    requireWithinLimit(
      next.set + 1,
      limits.maxBoundDescriptorSets,
      'maxBoundDescriptorSets',
      'VUID-VkPipelineLayoutCreateInfo-setLayoutCount-00286',
      "the shader's count of sets",
    );
    if (next.binding > HIGHEST_BINDING)
      refuse('LIMIT_EXCEEDED', 'code', `has ${next.name}; the limit is ${HIGHEST_BINDING}.`);
    while (aliases.length <= next.set) aliases.push(new Map());
    aliases[next.set].set(next.binding, [...(aliases[next.set].get(next.binding) ?? []), next]);
  }
  const merged = aliases.map((set) => [...set.values()].map(merge));
  const capacityOf = (type: string): number =>
    Math.max(1, Math.min(UNSIZED_CAPACITY, roomForUnsized(merged.flat(), type, limits)));
  const sets = merged.map((set) =>
    set.map((each) => ({ ...each, count: each.count || capacityOf(each.type) })),
  );
  checkDescriptorLimits(sets.flat(), limits, "the shader's count of descriptors");
  const pushConstantSize = Math.max(...shaders.map((shader) => shader.pushConstantSize));
  requireWithinLimit(
    pushConstantSize,
    limits.maxPushConstantsSize,
    'maxPushConstantsSize',
    'VUID-VkPushConstantRange-size-00298',
    "the shader's push constant size",
  );
  const shared = context.service(SharedLayouts);
  return shared.forPipeline(
    sets.map((set) => shared.forSet(set)),
    pushConstantSize,
  );
}
