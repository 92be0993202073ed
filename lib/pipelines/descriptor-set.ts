import { readLabel, Shape } from '../base/args.js';
import { api, refuseCall } from '../base/errors.js';
import { DeviceObject } from '../objects/device-object.js';
import { type Resource, WAIT_HINT } from '../objects/resource.js';
import { readDescriptors } from './read-bindings.js';
import type { DescriptorBindings, Written } from './read-descriptors.js';
import {
  type BindPointIndex,
  DESCRIPTOR_SET,
  noDescriptors,
  SetContents,
  type SetResource,
} from './set-contents.js';
import { judge, type Parties, type SetFit } from './set-fit.js';
import type { SetLayout } from './set-layout.js';
import type { SetPlan } from './set-plan.js';

const OPTIONS = new Shape('label');

/** The pipeline that a set is made by, and what it will do with it. */
export interface Maker {
  readonly parties: Parties;
  readonly bindPoint: BindPointIndex;
  readonly layout: SetLayout;
  readonly plan: SetPlan | undefined;
  readonly hasReflectedLayout: boolean;
}

/** @inline */
export function readForMaker(
  { layout, hasReflectedLayout }: Maker,
  bindings: unknown,
): (Written | null)[] {
  const descriptors = noDescriptors(layout);
  readDescriptors(layout, bindings, !hasReflectedLayout, descriptors);
  return descriptors;
}

/** What would fail each of the maker's commands fails here. @inline */
export function judgeForMaker(
  { plan, parties }: Maker,
  descriptors: readonly (Written | null)[],
): SetFit | null {
  return plan === undefined ? null : judge(plan, descriptors, parties);
}

/** `parent` is the pipeline or the layout whose method this is. */
export function createDescriptorSet(
  parent: Resource,
  layout: SetLayout,
  maker: Maker | null,
  bindings: unknown,
  options: unknown,
): DescriptorSet {
  const label = options === undefined ? '' : readLabel(OPTIONS.read(options).label);
  const descriptors = maker ? readForMaker(maker, bindings) : noDescriptors(layout);
  if (!maker) readDescriptors(layout, bindings, true, descriptors);
  const fit = maker && judgeForMaker(maker, descriptors);
  parent.requireAlive('OBJECT_DESTROYED');
  const id = layout.takeSet();
  const contents = new SetContents(
    layout,
    id,
    maker?.bindPoint ?? null,
    !maker?.hasReflectedLayout,
  );
  try {
    contents.write(descriptors, fit);
  } catch (error) {
    layout.giveBack(id);
    throw error;
  }
  return new DescriptorSet(
    layout.context.adopt(DESCRIPTOR_SET, id, label, contents, layout.afterFree),
  );
}

/** Buffers, images and samplers for shaders, from a pipeline or from a descriptor set layout. */
export class DescriptorSet extends DeviceObject {
  readonly #set: SetResource;

  static {
    DESCRIPTOR_SET.insideOf = (set: DescriptorSet) => set.#set;
  }

  /** @internal */
  constructor(set: SetResource) {
    super(set);
    this.#set = set;
  }

  /**
   * Replaces the descriptors given, and keeps the rest. It is refused while work that uses the set
   * is pending, and command buffers that have bound the set must be recorded again.
   */
  update(bindings: DescriptorBindings): void {
    api('update', () => {
      const set = this.#set;
      const { layout, isStrict } = set.data;
      const given = new Array<Written | null | undefined>(layout.descriptorCount).fill(undefined);
      readDescriptors(layout, bindings, isStrict, given as (Written | null)[]);
      set.requireAlive('VUID-VkWriteDescriptorSet-dstSet-00320');
      const queue = set.pendingQueue;
      if (queue) {
        refuseCall(
          'VUID-vkUpdateDescriptorSets-None-03047',
          `${set.name} is in use by work submitted to ${queue.name}. ${WAIT_HINT}, or keep a set for each frame in flight.`,
        );
      }
      set.data.write(
        set.data.descriptors.map((old, at) => (given[at] === undefined ? old : given[at])),
        null,
      );
      set.data.noteUpdate();
    });
  }
}
