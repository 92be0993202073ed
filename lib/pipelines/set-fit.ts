/** What one pipeline does with one set's descriptors. It is judged once, and kept with the set. */
import { refuseCall } from '../base/errors.js';
import type { ImageResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import type { ViewResource } from '../resources/image-view.js';
import type { SamplerData } from '../resources/sampler.js';
import type { ShaderBinding } from '../spirv/reflect.js';
import { ImageUse, nextDisturbance } from '../tracking/layouts.js';
import type { Tracker } from '../tracking/tracker.js';
import { WRITES } from '../vulkan/usages.js';
import { findMisfit, isUnfilterable, type Misfit, refuseFilter } from './image-fit.js';
import type { Written } from './read-descriptors.js';
import { mayTouch, type Need, type SetPlan } from './set-plan.js';

export interface ViewUse {
  readonly view: ViewResource;
  readonly image: ImageResource;
  readonly layout: number;
  readonly usages: number;
  readonly binding: number;
  /** Of an input attachment: its index in the subpass. */
  readonly inputIndex: number | undefined;
  /** In a partially bound array that is indexed at run time. */
  readonly isOptional: boolean;
}

const NO_VIEWS: ViewUse[] = [];
const NO_STEPS: readonly { vulkan: string; uses: ImageUse[] }[] = [];

/** An element of a bindless array. In another layout it cannot be one that the shader touches. */
class OptionalImageUse extends ImageUse {
  override get isOptional(): boolean {
    return true;
  }

  override run(tracker: Tracker): void {
    if (tracker.placesBarriers || (tracker.queue && this.isInLayout(tracker))) super.run(tracker);
  }
}

export class SetFit {
  views = NO_VIEWS;
  /** The OR of all its usages. */
  usages = 0;
  writesHostMemory = false;
  /** The stretch of a recording (see `Stretch`) that it was last noted in. */
  notedIn = 0;
  /** The era of a recording (see `Stretch.era`) in which its views were last checked, and when. */
  private checkedIn = 0;
  private checkedAt = 0;
  private steps = NO_STEPS;

  constructor(readonly plan: SetPlan) {}

  /**
   * Whether that check still holds: since then its images were in no barrier and no attachment.
   * @inline
   */
  isCheckedIn(era: number): boolean {
    const { views } = this;
    if (this.checkedIn !== era) return false;
    for (let i = 0; i < views.length; i++) {
      if (views[i].image.data.disturbedAt >= this.checkedAt || views[i].inputIndex !== undefined)
        return false;
    }
    return true;
  }

  noteChecked(era: number): void {
    this.checkedIn = era;
    this.checkedAt = nextDisturbance();
  }

  /** The command is part of the key because it is part of the VUID. */
  imageUses(vulkan: string): ImageUse[] {
    const known = this.steps;
    for (let i = 0; i < known.length; i++) if (known[i].vulkan === vulkan) return known[i].uses;
    return this.addImageUses(vulkan);
  }

  private addImageUses(vulkan: string): ImageUse[] {
    const uses = this.views.map(({ view, layout, usages, binding, isOptional }) => {
      const path = `sets[${this.plan.index}][${binding}]`;
      const code = `VUID-${vulkan}-imageLayout-00344`;
      return new (isOptional ? OptionalImageUse : ImageUse)(
        view.data.image,
        view.data.range,
        layout,
        usages,
        code,
        path,
      );
    });
    this.steps = [...this.steps, { vulkan, uses }];
    return uses;
  }
}

/** For messages. */
export interface Parties {
  readonly set: { readonly name: string };
  readonly pipeline: { readonly name: string };
  readonly vulkan: string;
}

function refuseMissing(
  { binding, variables }: Need,
  element: number,
  gone: Resource | null | undefined,
  parties: Parties,
): never {
  const what = `${binding.count > 1 ? `element ${element} of ` : ''}${variables[0].declared.name}`;
  const { set, pipeline, vulkan } = parties;
  refuseCall(
    `VUID-${vulkan}-None-08114`,
    gone
      ? `${pipeline.name} uses ${what}, where ${set.name} holds ${gone.name}, which was destroyed. Update the set, or create a new one.`
      : `${pipeline.name} uses ${what}, a '${binding.plainType}', which ${set.name} leaves out. Give it one.`,
    'bindings',
  );
}

/** Gives false for an element that the shader can only be passing over. */
function checkTexels(
  need: Need,
  element: number,
  descriptor: Written,
  { vulkan }: Parties,
): boolean {
  const variables = need.variables.filter(
    ({ declared }) => declared.image && mayTouch(declared, element),
  );
  const misfits = variables.map(({ declared }) => findMisfit(descriptor, declared, vulkan));
  const index = misfits.findIndex(Boolean);
  // Arrays of several kinds of texture may share a binding, and each index picks one that suits.
  if (index < 0 || (need.isIndexed && misfits.includes(undefined))) return true;
  if (need.isIndexed && need.binding.isPartial) return false;
  const [code, text] = misfits[index] as Misfit;
  const { name, binding } = variables[index].declared;
  refuseCall(code, `the shader declares ${name} ${text}. Make them agree.`, `bindings[${binding}]`);
}

function addView(
  fit: SetFit,
  need: Need,
  element: number,
  { view, layout }: Written,
  usages: number,
): void {
  const { binding, isPartial } = need.binding;
  const firstInput = need.variables[0].declared.inputAttachmentIndex;
  if (fit.views === NO_VIEWS) fit.views = [];
  fit.views.push({
    view: view as ViewResource,
    image: (view as ViewResource).data.image,
    layout,
    usages,
    binding,
    inputIndex: firstInput === undefined ? undefined : firstInput + element,
    isOptional: isPartial && need.isIndexed,
  });
}

export function judge(
  plan: SetPlan,
  descriptors: readonly (Written | null)[],
  parties: Parties,
): SetFit {
  const fit = new SetFit(plan);
  const { needs } = plan;
  for (let i = 0; i < needs.length; i++) {
    const need = needs[i];
    const { binding, elements } = need;
    for (let at = 0; at < elements.length; at++) {
      const element = elements[at];
      const descriptor = descriptors[binding.first + element];
      if (descriptor === null || descriptor.gone !== null) {
        if (binding.isPartial && need.isIndexed) continue;
        refuseMissing(need, element, descriptor?.gone, parties);
      }
      const { buffer, view, texels } = descriptor;
      const usages = need.usages[at];
      const hasTexels = view !== null || texels !== null;
      if ((hasTexels && !checkTexels(need, element, descriptor, parties)) || usages === 0) continue;
      fit.usages |= usages;
      if (view !== null) addView(fit, need, element, descriptor, usages);
      if (usages & WRITES && buffer?.data.isHostMemory) fit.writesHostMemory = true;
    }
  }
  if (fit.views.length > 0 && descriptors.some(isUnfilterable))
    checkFilters(
      plan,
      [plan],
      (set) => (set === plan.index ? descriptors : undefined),
      parties.vulkan,
    );
  return fit;
}

/** The descriptors that a variable may touch. */
function candidatesOf(
  { binding, elements }: Need,
  declared: ShaderBinding,
  descriptors: readonly (Written | null)[],
): Written[] {
  return elements.flatMap(
    (element) => (mayTouch(declared, element) && descriptors[binding.first + element]) || [],
  );
}

/** Refuses only what is certain: where indices decide the pairs, every choice must be wrong. */
export function checkFilters(
  plan: SetPlan,
  plans: readonly SetPlan[],
  descriptorsOf: (set: number) => readonly (Written | null)[] | undefined,
  vulkan: string,
): void {
  for (const need of plan.needs) {
    for (const { declared } of need.variables.filter(
      (each) => each.declared.sampledWith.length > 0,
    )) {
      const images = candidatesOf(need, declared, descriptorsOf(plan.index) ?? []);
      for (const { set, binding } of declared.sampledWith) {
        if (set === plan.index && binding === declared.binding) {
          const wrong = images.filter(
            (each) => isUnfilterable(each) && each.sampler?.data.isLinear,
          );
          if (wrong.length > 0 && (!need.isIndexed || wrong.length === images.length))
            refuseFilter(wrong[0], wrong[0].sampler as Resource<SamplerData>, declared, vulkan);
          continue;
        }
        const other = plans
          .find(({ index }) => index === set)
          ?.needs.find((each) => each.binding.binding === binding);
        const samplers =
          other?.elements.flatMap(
            (element) => descriptorsOf(set)?.[other.binding.first + element]?.sampler ?? [],
          ) ?? [];
        const isCertain =
          images.length * samplers.length > 0 &&
          images.every(isUnfilterable) &&
          samplers.every(({ data }) => data.isLinear);
        if (isCertain) refuseFilter(images[0], samplers[0], declared, vulkan);
      }
    }
  }
}
