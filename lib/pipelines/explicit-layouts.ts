/** Layouts that a program states itself, to share sets among pipelines or to have dynamic offsets. */
import {
  type LabelOptions,
  nested,
  readBoolean,
  readEntries,
  readLabel,
  readOptionalList,
  readUint,
  Shape,
} from '../base/args.js';
import { api, invalid, refuse } from '../base/errors.js';
import { Limit } from '../base/limits.js';
import { type Mask, Names, omit } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { DescriptorTypes, ShaderStages } from '../generated/enums.js';
import { DeviceObject, readObject } from '../objects/device-object.js';
import { requireAligned } from '../objects/kinds.js';
import { Kind, type Resource } from '../objects/resource.js';
import { requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { checkDescriptorLimits } from './descriptor-limits.js';
import { createDescriptorSet, type DescriptorSet } from './descriptor-set.js';
import { bindingPath } from './read-bindings.js';
import type { DescriptorBindings } from './read-descriptors.js';
import { serves } from './reflected-layout.js';
import {
  type BindingDescription,
  HIGHEST_BINDING,
  type LayoutDescriptorType,
  type SetLayout,
} from './set-layout.js';
import type { ShaderInterface } from './set-plan.js';
import { type Layout, SharedLayouts } from './shared-layouts.js';

/** A stage that a binding can be visible to. */
export type VisibleStage = 'vertex' | 'fragment' | 'compute' | 'all-graphics' | 'all';

/** VkDescriptorSetLayoutBinding. */
export interface DescriptorSetLayoutBinding {
  /** What it holds. */
  descriptorType: LayoutDescriptorType;
  /** For an array. Left out: 1. */
  descriptorCount?: number;
  /** Left out: all stages. */
  stageFlags?: Mask<VisibleStage>;
  /** A set may leave elements empty, which shaders are then trusted not to touch. */
  partiallyBound?: boolean;
}

/** For `Device.createDescriptorSetLayout`. */
export interface DescriptorSetLayoutOptions {
  /** By binding number. A type alone is one descriptor for all stages. */
  bindings: Readonly<Record<number, LayoutDescriptorType | DescriptorSetLayoutBinding>>;
  /** Names it in errors. */
  label?: string;
}

/** For `Device.createPipelineLayout`. */
export interface PipelineLayoutOptions {
  /** By set number. Left out: none. */
  setLayouts?: readonly DescriptorSetLayout[];
  /** Bytes from offset 0, for all stages. Left out: 0. */
  pushConstantSize?: number;
  /** Names it in errors. */
  label?: string;
}

export const SET_LAYOUT = new Kind<SetLayout>('descriptor set layout', '');
export const PIPELINE_LAYOUT = new Kind<Layout>('pipeline layout', '');

const SET_OPTIONS = new Shape('bindings', 'label');
const BINDING = new Shape('descriptorType', 'descriptorCount', 'stageFlags', 'partiallyBound');
const PIPELINE_OPTIONS = new Shape('setLayouts', 'pushConstantSize', 'label');
const descriptorTypes = new Names(
  'a descriptor type',
  omit(DescriptorTypes, 'inline-uniform-block'),
);
const stageNames = new Names(
  'a shader stage',
  omit(ShaderStages, 'geometry', 'tessellation-control', 'tessellation-evaluation'),
);

function readBinding({ capabilities }: Context, key: string, value: unknown): BindingDescription {
  if (!/^(0|[1-9]\d*)$/.test(key)) invalid('', 'is not a binding number.');
  if (Number(key) > HIGHEST_BINDING)
    refuse('LIMIT_EXCEEDED', '', `is past the limit of ${HIGHEST_BINDING}.`);
  const isBare = typeof value !== 'object';
  const {
    descriptorType,
    descriptorCount,
    stageFlags: stages,
    partiallyBound,
  } = BINDING.read(isBare ? { descriptorType: value } : value);
  const type = descriptorTypes.nameOf(
    descriptorTypes.read(
      descriptorType,
      isBare ? '' : 'descriptorType',
      undefined,
      'VUID-VkDescriptorSetLayoutBinding-descriptorType-parameter',
    ),
  );
  const isInput = type === 'input-attachment';
  const usualStages = isInput ? ShaderStages.fragment : ShaderStages.all;
  const stageFlags = stages === undefined ? usualStages : stageNames.readMask(stages, 'stageFlags');
  if (
    stageFlags !== ShaderStages.all &&
    stageFlags & ~(ShaderStages['all-graphics'] | ShaderStages.compute)
  )
    refuse(
      'VUID-VkDescriptorSetLayoutBinding-descriptorCount-09465',
      'stageFlags',
      'has bits that are no stage of a pipeline here.',
    );
  if (isInput && stageFlags & ~ShaderStages.fragment)
    refuse(
      'VUID-VkDescriptorSetLayoutBinding-descriptorType-01510',
      'stageFlags',
      "must be 'fragment' for an input attachment.",
    );
  const isPartial = readBoolean(partiallyBound, 'partiallyBound');
  if (isPartial) {
    const code =
      'VUID-VkDescriptorSetLayoutBindingFlagsCreateInfo-descriptorBindingPartiallyBound-03013';
    requireFeature(capabilities, 'descriptorBindingPartiallyBound', code, 'partiallyBound');
  }
  const count = readUint(descriptorCount, 'descriptorCount', 1);
  if (count > (Limit.ListLength as number))
    refuse('LIMIT_EXCEEDED', 'descriptorCount', `is ${count}; the limit is ${Limit.ListLength}.`);
  return { binding: Number(key), type, count, stageFlags, isPartial };
}

export function createDescriptorSetLayout(context: Context, options: unknown): DescriptorSetLayout {
  const fields = SET_OPTIONS.read(options);
  const label = readLabel(fields.label);
  const bindings = readEntries(fields.bindings, 'bindings', "{ 0: 'storage-buffer' }")
    .map(([key, value]) => nested(bindingPath(key), () => readBinding(context, key, value)))
    .filter(({ count }) => count > 0);
  // No pipeline layout could hold a set that is past these.
  checkDescriptorLimits(bindings, context.capabilities.limits, 'bindings');
  context.requireAlive('vkCreateDescriptorSetLayout');
  return new DescriptorSetLayout(
    context.adopt(SET_LAYOUT, 0, label, context.service(SharedLayouts).forSet(bindings)),
  );
}

export function createPipelineLayout(context: Context, options: unknown): PipelineLayout {
  const fields = PIPELINE_OPTIONS.readOptional(options);
  const { limits } = context.capabilities;
  const label = readLabel(fields.label);
  const size = readUint(fields.pushConstantSize, 'pushConstantSize', 0);
  const sets = readOptionalList(
    fields.setLayouts,
    'setLayouts',
    (each) =>
      readObject(
        each,
        SET_LAYOUT,
        context,
        '',
        'VUID-VkPipelineLayoutCreateInfo-pSetLayouts-parameter',
      ).data,
  );
  requireAligned(size, 4, 'VUID-VkPushConstantRange-size-00297', 'pushConstantSize');
  requireWithinLimit(
    size,
    limits.maxPushConstantsSize,
    'maxPushConstantsSize',
    'VUID-VkPushConstantRange-size-00298',
    'pushConstantSize',
  );
  requireWithinLimit(
    sets.length,
    limits.maxBoundDescriptorSets,
    'maxBoundDescriptorSets',
    'VUID-VkPipelineLayoutCreateInfo-setLayoutCount-00286',
    'setLayouts',
  );
  checkDescriptorLimits(
    sets.flatMap(({ bindings }) => bindings),
    limits,
    'setLayouts',
  );
  context.requireAlive('vkCreatePipelineLayout');
  return new PipelineLayout(
    context.adopt(
      PIPELINE_LAYOUT,
      0,
      label,
      context.service(SharedLayouts).forPipeline(sets, size),
    ),
  );
}

/** Reads a pipeline's `layout`, which must hold all that its shaders use. */
export function readPipelineLayout(
  context: Context,
  value: unknown,
  shaders: readonly ShaderInterface[],
  structure: string,
): Layout {
  const code =
    structure === 'VkComputePipelineCreateInfo'
      ? 'VUID-VkComputePipelineCreateInfo-layout-parameter'
      : 'VUID-VkGraphicsPipelineCreateInfo-layout-06602';
  const { name, data: layout } = readObject(value, PIPELINE_LAYOUT, context, 'layout', code);
  const fail = (rule: string, predicate: string): never =>
    refuse(`VUID-${structure}-layout-${rule}`, 'layout', `is ${name}, ${predicate}.`);
  for (const { stage, bindings, pushConstantSize, usedConstantOffsets } of shaders) {
    if (usedConstantOffsets.length > 0 && pushConstantSize > layout.pushConstantSize) {
      fail(
        layout.pushConstantSize === 0 ? '07987' : '10069',
        `with ${layout.pushConstantSize} bytes of push constants, but the ${stage} shader has ${pushConstantSize}. Raise pushConstantSize`,
      );
    }
    for (const declared of bindings.filter(({ isUsed }) => isUsed)) {
      const given = layout.sets.at(declared.set)?.find(declared.binding);
      const what = `${declared.name} of set ${declared.set}`;
      if (!given || (given.stageFlags & ShaderStages[stage]) === 0) {
        return fail(
          '07988',
          `which does not give the ${stage} shader ${what}. Add it, as a '${declared.type}' for that stage`,
        );
      }
      if (!serves(given.plainType, declared.type))
        fail(
          '07990',
          `in which ${what} is a '${given.type}', but the ${stage} shader declares a '${declared.type}'. Make them agree`,
        );
      if (given.count < declared.count)
        fail(
          '07991',
          `in which ${what} has ${given.count} descriptors, but the ${stage} shader declares ${declared.count}. Raise descriptorCount`,
        );
    }
  }
  return layout;
}

/** The bindings of a descriptor set. Equal layouts are interchangeable. */
export class DescriptorSetLayout extends DeviceObject {
  readonly #layout: Resource<SetLayout>;

  /** @internal */
  constructor(layout: Resource<SetLayout>) {
    super(layout);
    this.#layout = layout;
  }

  /** The VkDescriptorSetLayout, which equal layouts share; 0n once destroyed. */
  override get handle(): bigint {
    const { context, id } = this.#layout.data;
    return this.destroyed ? 0n : context.native.handleOf(id);
  }

  /** A set of this layout, which may outlive it. What it leaves out can be given by `update`. */
  createDescriptorSet(bindings: DescriptorBindings = {}, options?: LabelOptions): DescriptorSet {
    return api('createDescriptorSet', () =>
      createDescriptorSet(this.#layout, this.#layout.data, null, bindings, options),
    );
  }
}

/** The sets and push constants of the pipelines that are given it, which may outlive it. */
export class PipelineLayout extends DeviceObject {
  readonly #layout: Layout;

  /** @internal */
  constructor(layout: Resource<Layout>) {
    super(layout);
    this.#layout = layout.data;
  }

  /** The VkPipelineLayout, which equal layouts share; 0n once destroyed. */
  override get handle(): bigint {
    const { resource } = this.#layout;
    return this.destroyed ? 0n : resource.owner.handleOf(resource);
  }
}
