/** A device's layouts. There are few kinds, so equal ones are shared, and live as long as it does. */
import type { Context } from '../driver/context.js';
import { ShaderStages } from '../generated/enums.js';
import { Kind, type Resource } from '../objects/resource.js';
import { takesSparePushStages } from '../vulkan/capabilities.js';
import { type BindingDescription, SetLayout } from './set-layout.js';

export interface Layout {
  readonly resource: Resource;
  readonly sets: readonly SetLayout[];
  readonly pushConstantSize: number;
  readonly pushStages: number;
}

const SHARED_LAYOUT = new Kind<null>('pipeline layout', '');

export class SharedLayouts {
  readonly #context: Context;
  readonly #sets = new Map<string, SetLayout>();
  readonly #pipelines = new Map<string, Layout>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** `bindings` are in order of their numbers. */
  forSet(bindings: readonly BindingDescription[]): SetLayout {
    const key = bindings
      .map((each) => [each.binding, each.type, each.count, each.stageFlags, each.isPartial])
      .join();
    const layout = this.#sets.get(key) ?? new SetLayout(this.#context, bindings);
    this.#sets.set(key, layout);
    return layout;
  }

  forPipeline(
    sets: readonly SetLayout[],
    pushConstantSize: number,
    pushStages: number = ShaderStages.all,
  ): Layout {
    const context = this.#context;
    const ids = sets.map(({ id }) => id);
    const key = [pushConstantSize, pushStages, ...ids].join();
    let layout = this.#pipelines.get(key);
    if (!layout) {
      const id = context.native.createPipelineLayout(ids, pushConstantSize, pushStages);
      layout = {
        resource: context.adopt(SHARED_LAYOUT, id, '', null),
        sets,
        pushConstantSize,
        pushStages,
      };
      this.#pipelines.set(key, layout);
    }
    return layout;
  }

  /** What a compute pipeline is given in place of `layout`: mostly that itself. */
  forCompute(layout: Layout): Layout {
    const { sets, pushConstantSize } = layout;
    return pushConstantSize === 0 || takesSparePushStages(this.#context.capabilities)
      ? layout
      : this.forPipeline(sets, pushConstantSize, ShaderStages.compute);
  }
}
