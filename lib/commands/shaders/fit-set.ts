/** Finding the Vulkan set that a pipeline is given for the set that the program has bound. */
import { refuseCall } from '../../base/errors.js';
import type { PipelineResource } from '../../pipelines/pipeline.js';
import { Written } from '../../pipelines/read-descriptors.js';
import { serves } from '../../pipelines/reflected-layout.js';
import { noDescriptors, type SetResource } from '../../pipelines/set-contents.js';
import { judge, type SetFit } from '../../pipelines/set-fit.js';
import type { SetPlan } from '../../pipelines/set-plan.js';
import type { SetSlot } from '../../recording/bindings.js';
import type { Recording } from '../../recording/recording.js';

function refuseUnfit(
  { name, data }: PipelineResource,
  { index }: SetPlan,
  fact: string,
  vulkan: string,
): never {
  const source = data.hasReflectedLayout
    ? `pipeline.createDescriptorSet(${index}, ...)`
    : `the layout's setLayouts[${index}]`;
  refuseCall(
    `VUID-${vulkan}-None-08600`,
    `${name} uses descriptor set ${index}, but ${fact}. Bind one from ${source}.`,
  );
}

/** What a set of another layout holds, put in the plan's. Dynamic offsets become plain ones. */
function project(
  set: SetResource,
  offsets: readonly number[],
  pipeline: PipelineResource,
  plan: SetPlan,
  vulkan: string,
): (Written | null)[] {
  const { layout, descriptors } = set.data;
  const projected = noDescriptors(plan.layout);
  for (const { binding, variables } of plan.needs) {
    const from = layout.find(binding.binding);
    if (!from || !serves(from.plainType, binding.plainType)) {
      const has = from ? `a '${from.type}'` : 'nothing';
      refuseUnfit(
        pipeline,
        plan,
        `${set.name} was made for other bindings: it has ${has} for ${variables[0].declared.name}, a '${binding.type}'`,
        vulkan,
      );
    }
    for (let element = 0; element < Math.min(from.count, binding.count); element++) {
      const descriptor = descriptors[from.first + element];
      const shift = from.firstDynamic < 0 ? 0 : offsets[from.firstDynamic + element];
      projected[binding.first + element] =
        descriptor && shift !== 0
          ? new Written(descriptor.buffer, descriptor.offset + shift, descriptor.size)
          : descriptor;
    }
  }
  return projected;
}

/** A set of the command buffer's own, in the plan's layout and with no destroyed object. */
function copyOf(
  recording: Recording,
  set: SetResource,
  offsets: readonly number[],
  pipeline: PipelineResource,
  plan: SetPlan,
  vulkan: string,
): SetResource {
  const { layout } = set.data;
  if (layout !== plan.layout && !pipeline.data.hasReflectedLayout)
    refuseUnfit(pipeline, plan, `${set.name} was made for other bindings`, vulkan);
  const isReusable = layout === plan.layout || layout.dynamicCount === 0;
  const known = isReusable ? recording.ownSets.findCopy(set, plan) : undefined;
  if (known && !known.data.holdsDestroyed) return known;
  const descriptors =
    layout === plan.layout ? set.data.descriptors : project(set, offsets, pipeline, plan, vulkan);
  const fit = judge(plan, descriptors, { set, pipeline, vulkan });
  const copy = recording.ownSets.take(
    plan.layout,
    descriptors.map((each) => (each?.gone ? null : each)),
    fit,
  );
  if (isReusable) recording.ownSets.keepCopy(set, plan, copy);
  return copy;
}

/** Sets the slot's `given`, and says what the pipeline does with it. @inline */
export function fitSet(
  recording: Recording,
  slot: SetSlot,
  pipeline: PipelineResource,
  plan: SetPlan,
  vulkan: string,
): SetFit {
  const { set } = slot;
  if (set === null || set.destroyed)
    refuseUnfit(pipeline, plan, set ? `${set.name} was destroyed` : 'none is bound', vulkan);
  const given =
    set.data.layout === plan.layout && !set.data.holdsDestroyed
      ? set
      : copyOf(recording, set, slot.offsets, pipeline, plan, vulkan);
  const contents = given.data;
  slot.given = given;
  return (
    contents.knownFit(plan) ??
    contents.keepFit(judge(plan, contents.descriptors, { set, pipeline, vulkan }))
  );
}
