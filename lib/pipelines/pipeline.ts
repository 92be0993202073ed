import { type LabelOptions, readUint } from '../base/args.js';
import { api, refuse } from '../base/errors.js';
import { type Context, contextOf } from '../driver/context.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind, type Resource } from '../objects/resource.js';
import type { Target } from '../passes/target.js';
import type { AttachmentEffects } from '../tracking/subpass-plan.js';
import { type ShaderUsages, Use, WRITES } from '../vulkan/usages.js';
import { createDescriptorSet, type DescriptorSet, type Maker } from './descriptor-set.js';
import type { DynamicStates } from './dynamic-state.js';
import { readPipelineLayout } from './explicit-layouts.js';
import type { DescriptorBindings } from './read-descriptors.js';
import { reflectLayout } from './reflected-layout.js';
import { BindPointIndex } from './set-contents.js';
import type { LayoutDescriptorType } from './set-layout.js';
import { planSets, type SetPlan } from './set-plan.js';
import type { Shader } from './shader.js';
import { type Layout, SharedLayouts } from './shared-layouts.js';
import type { VertexBinding } from './vertex-input.js';

export interface GraphicsState {
  readonly target: Target;
  /** Depth, stencil or both. */
  readonly writtenAspects: number;
  readonly effects: AttachmentEffects;
  readonly states: DynamicStates;
  /** Those that the vertex shader reads. */
  readonly vertexBindings: readonly VertexBinding[];
}

export interface PipelineData {
  readonly bindPoint: BindPointIndex;
  readonly layout: Layout;
  /** Then it takes any set that holds what its shaders use. */
  readonly hasReflectedLayout: boolean;
  /** For the sets that are in use. */
  readonly plans: readonly SetPlan[];
  /** By set number; filled as they are asked for. */
  readonly makers: (Maker | undefined)[];
  /** Whether a texture of one set meets a sampler of another. */
  readonly samplesAcrossSets: boolean;
  /** Those that can reach memory by address. */
  readonly addressStages: readonly ShaderUsages[];
  /** Whether it draws, and its shaders write nothing. */
  readonly onlyDraws: boolean;
  /** In rising order. */
  readonly usedConstantWords: readonly number[];
  readonly graphics: GraphicsState | null;
}

export type PipelineResource = Resource<PipelineData>;
export const PIPELINE = new Kind<PipelineData>('pipeline', 'VUID-vkDestroyPipeline-pipeline-00765');

/** Reads the `layout` option, and works out what the shaders do with the layout. */
export function describePipeline(
  context: Context,
  shaders: readonly Shader[],
  graphics: GraphicsState | null,
  layoutValue: unknown,
): PipelineData {
  context.requireAlive(graphics ? 'vkCreateGraphicsPipelines' : 'vkCreateComputePipelines');
  const hasReflectedLayout = layoutValue === undefined;
  const given = hasReflectedLayout
    ? reflectLayout(context, shaders)
    : readPipelineLayout(
        context,
        layoutValue,
        shaders,
        graphics ? 'VkGraphicsPipelineCreateInfo' : 'VkComputePipelineCreateInfo',
      );
  const layout = graphics ? given : context.service(SharedLayouts).forCompute(given);
  const words = shaders.flatMap((shader) =>
    shader.usedConstantOffsets.map((offset) => offset >>> 2),
  );
  const plans = planSets(layout, shaders);
  const mayWrite =
    shaders.some(({ usesAddresses }) => usesAddresses) ||
    plans.some(({ needs }) => needs.some(({ usages }) => usages.some((each) => each & WRITES)));
  return {
    bindPoint: graphics ? BindPointIndex.Graphics : BindPointIndex.Compute,
    layout,
    hasReflectedLayout,
    plans,
    makers: [],
    samplesAcrossSets: shaders.some(({ bindings }) =>
      bindings.some(({ set, sampledWith }) => sampledWith.some((other) => other.set !== set)),
    ),
    addressStages: shaders
      .filter(({ usesAddresses }) => usesAddresses)
      .map(({ stage }) => Use[stage]),
    onlyDraws: graphics !== null && !mayWrite,
    usedConstantWords: [...new Set(words)].sort((a, b) => a - b),
    graphics,
  };
}

export function newPipeline(
  context: Context,
  id: number,
  label: string,
  data: PipelineData,
): Pipeline {
  return new Pipeline(context.adopt(PIPELINE, id, label, data));
}

/**
 * For a set that a reflected layout lacks it gives an empty one, as it does for a binding.
 * @inline
 */
export function makerOf(pipeline: PipelineResource, index: number): Maker {
  const { makers } = pipeline.data;
  return (
    (index < makers.length ? makers[index] : undefined) ??
    (makers[index] = newMaker(pipeline, index))
  );
}

function newMaker(pipeline: PipelineResource, index: number): Maker {
  const context = contextOf(pipeline);
  const {
    bindPoint,
    layout: { sets },
    plans,
    hasReflectedLayout,
  } = pipeline.data;
  const most = hasReflectedLayout
    ? context.capabilities.limits.maxBoundDescriptorSets
    : sets.length;
  if (index >= most)
    refuse(
      'INVALID_ARGUMENT',
      'set',
      `is ${index}, but ${hasReflectedLayout ? 'this device' : `the layout of ${pipeline.name}`} has only ${most} sets.`,
    );
  const layout = sets.at(index) ?? context.service(SharedLayouts).forSet([]);
  const vulkan = bindPoint === BindPointIndex.Graphics ? 'vkCmdDraw' : 'vkCmdDispatch';
  return {
    parties: { set: { name: 'the set' }, pipeline, vulkan },
    bindPoint,
    layout,
    plan: plans.find((plan) => plan.index === index),
    hasReflectedLayout,
  };
}

/** One binding of a pipeline's layout. */
export interface PipelineBinding {
  /** The number of its set. */
  readonly set: number;
  /** Its number in the set. */
  readonly binding: number;
  /** What it holds. */
  readonly descriptorType: LayoutDescriptorType;
  /** More than 1 for an array. */
  readonly descriptorCount: number;
}

/** A compute or graphics pipeline. Unless it was given a layout, it has its shaders' own. */
export class Pipeline extends DeviceObject {
  readonly #pipeline: PipelineResource;

  static {
    PIPELINE.insideOf = (pipeline: Pipeline) => pipeline.#pipeline;
  }

  /** @internal */
  constructor(pipeline: PipelineResource) {
    super(pipeline);
    this.#pipeline = pipeline;
  }

  /** Which commands run it: dispatches or draws. */
  get bindPoint(): 'compute' | 'graphics' {
    return this.#pipeline.data.graphics ? 'graphics' : 'compute';
  }

  /** Those of its layout. */
  get bindings(): PipelineBinding[] {
    return this.#pipeline.data.layout.sets.flatMap(({ bindings }, set) =>
      bindings.map(({ binding, type, count }) => ({
        set,
        binding,
        descriptorType: type,
        descriptorCount: count,
      })),
    );
  }

  /** In bytes. */
  get pushConstantSize(): number {
    return this.#pipeline.data.layout.pushConstantSize;
  }

  /**
   * A descriptor set. It also fits other pipelines, if it holds all that their shaders use.
   *
   * @example
   * pipeline.createDescriptorSet(0, { 0: buffer, 1: { buffer, offset: 256, size: 64 } });
   */
  createDescriptorSet(
    set: number,
    bindings: DescriptorBindings,
    options?: LabelOptions,
  ): DescriptorSet {
    return api('createDescriptorSet', () => {
      const pipeline = this.#pipeline;
      const index = readUint(set, 'set');
      pipeline.requireAlive('OBJECT_DESTROYED');
      const maker = makerOf(pipeline, index);
      return createDescriptorSet(pipeline, maker.layout, maker, bindings, options);
    });
  }
}
