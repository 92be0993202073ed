/** The inside of a descriptor set: what it holds, and getting that to the driver. */
import { Kind, type Resource } from '../objects/resource.js';
import type { Tape } from '../tape/tape.js';
import { isUnfilterable } from './image-fit.js';
import { Placeholders } from './placeholders.js';
import type { Written } from './read-descriptors.js';
import type { SetFit } from './set-fit.js';
import type { Place, SetLayout } from './set-layout.js';
import type { SetPlan } from './set-plan.js';

/** VkPipelineBindPoint */
export const enum BindPointIndex {
  Graphics = 0,
  Compute = 1,
}

export type SetResource = Resource<SetContents>;

export const DESCRIPTOR_SET = new Kind<SetContents>(
  'descriptor set',
  'VUID-vkFreeDescriptorSets-pDescriptorSets-00309',
  undefined,
  true,
);

/** Of all sets. An update invalidates the recordings that have bound its set. */
export const setUpdates = { count: 0 };

/** @inline */
export function noDescriptors({ descriptorCount }: SetLayout): (Written | null)[] {
  const descriptors = new Array<Written | null>(descriptorCount);
  for (let index = 0; index < descriptorCount; index++) descriptors[index] = null;
  return descriptors;
}

const NOTHING_YET: readonly (Written | null)[] = [];

export class SetContents {
  /** `setUpdates.count` after its last update. */
  updatedAt = 0;
  /** Whether a sampler might meet a format that it cannot filter. */
  hasUnfilterable = false;
  private held = NOTHING_YET;
  private lastFit: SetFit | null = null;
  private otherFits: WeakMap<SetPlan, SetFit> | null = null;
  /** The device's `destroyCount` when all that it holds was last found alive. */
  private aliveAt = -1;

  constructor(
    readonly layout: SetLayout,
    /** The id of the Vulkan set. */
    readonly id: number,
    /** That of the pipeline that made it, if one did. */
    readonly bindPoint: BindPointIndex | null,
    /** Whether it takes no binding that its layout lacks. */
    readonly isStrict: boolean,
  ) {}

  /** By position; see `LayoutBinding.first`. */
  get descriptors(): readonly (Written | null)[] {
    return this.held;
  }

  /** Replaces all that it holds. `fit` is a judgement of the new descriptors, if one is at hand. */
  write(descriptors: readonly (Written | null)[], fit: SetFit | null): void {
    const before = this.held;
    const { context, places } = this.layout;
    const { id } = this;
    const writes = context.descriptorWrites;
    let hasUnfilterable = false;
    for (let at = 0; at < places.length; at++) {
      const descriptor = descriptors[at];
      if (descriptor !== null && descriptor.view !== null)
        hasUnfilterable ||= isUnfilterable(descriptor);
      if (at < before.length && descriptor === before[at]) continue;
      if (descriptor === null) this.writeEmpty(places[at]);
      else if (descriptor.buffer !== null)
        writes.add(id, places[at], descriptor.objectId, descriptor.offset, descriptor.size);
      else
        writes.add(
          id,
          places[at],
          descriptor.objectId,
          descriptor.layout,
          descriptor.sampler?.id ?? 0,
        );
    }
    this.hasUnfilterable = hasUnfilterable;
    this.held = descriptors;
    this.lastFit = fit;
    this.otherFits = null;
    this.aliveAt = context.destroyCount;
  }

  /** What an update has kept may have been destroyed, so everyone must look again. */
  noteUpdate(): void {
    this.updatedAt = ++setUpdates.count;
    this.layout.context.destroyCount++;
  }

  /** Whether it holds an object that has been destroyed. */
  get holdsDestroyed(): boolean {
    return this.aliveAt !== this.layout.context.destroyCount && this.findsDestroyed();
  }

  /** @inline */
  knownFit(plan: SetPlan): SetFit | undefined {
    const last = this.lastFit;
    return last !== null && last.plan === plan ? last : this.otherFits?.get(plan);
  }

  keepFit(fit: SetFit): SetFit {
    if (this.lastFit) (this.otherFits ??= new WeakMap()).set(this.lastFit.plan, this.lastFit);
    return (this.lastFit = fit);
  }

  /** Gives all that it holds a slot, so that a command buffer keeps those alive. @inline */
  claimObjects(tape: Tape): void {
    const descriptors = this.held;
    for (let i = 0; i < descriptors.length; i++) {
      const descriptor = descriptors[i];
      if (descriptor === null) continue;
      const { buffer, view, sampler, texels } = descriptor;
      if (buffer !== null) tape.slotOf(buffer);
      if (sampler !== null) tape.slotOf(sampler);
      if (texels !== null) tape.slotOf(texels);
      if (view !== null) {
        tape.slotOf(view);
        tape.slotOf(view.data.image);
      }
    }
  }

  private findsDestroyed(): boolean {
    if (this.held.some((each) => each?.gone)) return true;
    this.aliveAt = this.layout.context.destroyCount;
    return false;
  }

  private writeEmpty(place: Place): void {
    const { context } = this.layout;
    const { isPartial, plainType } = place.of;
    if (isPartial && context.capabilities.features.descriptorBindingPartiallyBound) return;
    context.descriptorWrites.add(
      this.id,
      place,
      ...context.service(Placeholders).standInFor(plainType),
    );
  }
}
