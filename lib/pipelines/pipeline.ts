import { api } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind, type Resource } from '../objects/resource.js';
import type { Target } from '../passes/target.js';
import type { DescriptorType, ShaderBinding } from '../spirv/reflect.js';
import {
  createDescriptorSet,
  type DescriptorBindings,
  type DescriptorSet,
} from './descriptor-set.js';
import { mergeBindings, type PipelineLayout, PipelineLayouts } from './layout.js';
import type { Shader } from './shader.js';

/** VkPipelineBindPoint */
export const enum BindPointIndex {
  Graphics = 0,
  Compute = 1,
}

export interface GraphicsState {
  readonly target: Target;
  /** Depth, stencil or both. */
  readonly writtenAspects: number;
  /** Those that the vertex shader reads. `extent` is how far into an element its attributes reach. */
  readonly vertexBindings: readonly {
    binding: number;
    stride: number;
    isPerInstance: boolean;
    extent: number;
  }[];
}

export interface PipelineData {
  readonly bindPoint: BindPointIndex;
  readonly layout: PipelineLayout;
  readonly sets: readonly (readonly ShaderBinding[])[];
  /** Without their code. */
  readonly shaders: readonly Omit<Shader, 'native'>[];
  readonly usedSets: readonly number[];
  readonly usedConstantWords: readonly number[];
  readonly graphics: GraphicsState | null;
}

export type PipelineResource = Resource<PipelineData>;
export const PIPELINE = new Kind<PipelineData>('pipeline', 'VUID-vkDestroyPipeline-pipeline-00765');

/** `create` makes the Vulkan pipeline, given its layout's id. */
export function newPipeline(
  context: Context,
  shaders: readonly Shader[],
  graphics: GraphicsState | null,
  label: string,
  create: (layout: number) => number,
): Pipeline {
  const sets = mergeBindings(shaders, context.capabilities.limits);
  context.requireAlive(graphics ? 'vkCreateGraphicsPipelines' : 'vkCreateComputePipelines');
  const layout = context
    .service(PipelineLayouts)
    .get(sets, Math.max(...shaders.map((shader) => shader.pushConstantSize)));
  const data: PipelineData = {
    bindPoint: graphics ? BindPointIndex.Graphics : BindPointIndex.Compute,
    layout,
    sets,
    shaders: shaders.map((shader) => ({ ...shader, native: undefined })),
    usedSets: sets.flatMap((bindings, index) =>
      bindings.some(({ isUsed }) => isUsed) ? [index] : [],
    ),
    usedConstantWords: [
      ...new Set(
        shaders.flatMap((shader) => shader.usedConstantOffsets.map((offset) => offset >>> 2)),
      ),
    ],
    graphics,
  };
  return new Pipeline(context.adopt(PIPELINE, create(layout.resource.id), label, data));
}

/** One descriptor binding that a pipeline's shaders declare. */
export interface PipelineBinding {
  readonly set: number;
  readonly binding: number;
  readonly descriptorType: DescriptorType;
  readonly descriptorCount: number;
}

/** A compute or graphics pipeline, with a layout reflected from its shaders. */
export class Pipeline extends DeviceObject {
  readonly #pipeline: PipelineResource;

  /** @internal */
  constructor(pipeline: PipelineResource) {
    super(pipeline);
    this.#pipeline = pipeline;
  }

  get bindPoint(): 'compute' | 'graphics' {
    return this.#pipeline.data.graphics ? 'graphics' : 'compute';
  }

  get bindings(): PipelineBinding[] {
    return this.#pipeline.data.sets.flat().map(({ set, binding, type, count }) => ({
      set,
      binding,
      descriptorType: type,
      descriptorCount: count,
    }));
  }

  get pushConstantSize(): number {
    return this.#pipeline.data.layout.pushConstantSize;
  }

  /**
   * A descriptor set, which never changes. It also fits other pipelines that declare the set alike.
   *
   * @example
   * pipeline.createDescriptorSet(0, { 0: buffer, 1: { buffer, offset: 256, size: 64 } });
   */
  createDescriptorSet(
    set: number,
    bindings: DescriptorBindings,
    options?: { label?: string },
  ): DescriptorSet {
    return api('createDescriptorSet', () =>
      createDescriptorSet(this.#pipeline, set, bindings, options),
    );
  }
}
