/** A device's layouts. There are few kinds, so equal ones are shared, and live as long as it does. */
import type { Context } from '../driver/context.js';
import { Kind, type Resource } from '../objects/resource.js';
import { type BindingDescription, SetLayout } from './set-layout.js';

export interface Layout {
  readonly resource: Resource;
  readonly sets: readonly SetLayout[];
  readonly pushConstantSize: number;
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

  forPipeline(sets: readonly SetLayout[], pushConstantSize: number): Layout {
    const context = this.#context;
    const ids = sets.map(({ id }) => id);
    const key = [pushConstantSize, ...ids].join();
    let layout = this.#pipelines.get(key);
    if (!layout) {
      const id = context.native.createPipelineLayout(ids, pushConstantSize);
      layout = { resource: context.adopt(SHARED_LAYOUT, id, '', null), sets, pushConstantSize };
      this.#pipelines.set(key, layout);
    }
    return layout;
  }
}
