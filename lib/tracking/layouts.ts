/** Image layouts by subresource, and the transitions and transfers of a dependency. */
import { refuse, refuseCall, within } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import { RangeMap } from '../base/range-map.js';
import { ImageLayouts } from '../generated/enums.js';
import type { ImageResource } from '../objects/kinds.js';
import {
  showSubresource,
  type Span,
  spansOf,
  type Subresources,
  type TexelBox,
} from '../objects/subresources.js';
import { layoutOfAspect } from '../rules/layout-rules.js';
import {
  barriersOf,
  firstBufferBarrier,
  firstImageBarrier,
  ignoresLayouts,
  imageAt,
  isTransfer,
  pathOf,
  subresourcesAt,
} from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import { imageLayouts } from '../vulkan/enums.js';
import { WRITES } from '../vulkan/usages.js';
import { applyTransfer, checkAccess } from './ownership.js';
import { type Step, type Tracker, UNKNOWN_LAYOUT } from './tracker.js';

let disturbances = 0;

/** Notes that a recording has put an image in a barrier or drawn to it. */
export function disturb(image: ImageResource): void {
  image.data.disturbedAt = ++disturbances;
}

/** Greater than `disturbedAt` of any image so far, and no greater than the next. */
export function nextDisturbance(): number {
  return disturbances + 1;
}

function findUnlike(
  layouts: RangeMap<number>,
  { aspect, start, end }: Span,
  layout: number,
): number {
  const wanted = layoutOfAspect(layout, aspect);
  return layouts.find(
    start,
    end,
    (each) => each !== UNKNOWN_LAYOUT && layoutOfAspect(each, aspect) !== wanted,
  );
}

function findOtherLayout(layouts: RangeMap<number>, spans: Span[], layout: number): number {
  for (let i = 0; i < spans.length; i++) {
    const span = spans[i];
    const found =
      layouts.isAll(span.start, span.end, layout) ||
      layouts.isAll(span.start, span.end, UNKNOWN_LAYOUT)
        ? -1
        : findUnlike(layouts, span, layout);
    if (found >= 0) return found;
  }
  return -1;
}

/** By layout, for the core ones: an image that is all in it. Most are, and share these. */
const UNIFORM = Array.from({ length: ImageLayouts.preinitialized + 1 }, (_, layout) =>
  RangeMap.of(layout),
);

function setLayout(
  tracker: Tracker,
  cell: Cell<RangeMap<number>>,
  image: ImageResource,
  spans: Span[],
  layout: number,
): void {
  const { mipLevels, arrayLayers, format, isSliced } = image.data;
  const { aspect, start, end } = spans[0];
  if (
    aspect === format.aspects &&
    end - start === mipLevels * arrayLayers &&
    !isSliced &&
    layout >>> 0 < UNIFORM.length
  ) {
    tracker.journal.set(cell, UNIFORM[layout]);
    return;
  }
  for (let i = 0; i < spans.length; i++)
    tracker.journal.set(cell, cell.value.with(spans[i].start, spans[i].end, layout));
}

/** A command's use of an image, which must be in `layout` by then. */
export class ImageUse implements Step {
  readonly spans: Span[];

  constructor(
    readonly image: ImageResource,
    readonly range: Subresources,
    readonly layout: number,
    readonly usages: number,
    readonly code: string,
    readonly path: string,
    /** Whether it is known to replace every texel of the range. */
    readonly overwrites = false,
    /** Null for all of each subresource. */
    readonly box: TexelBox | null = null,
  ) {
    this.spans = spansOf(image.data, range);
  }

  /** Whether the command may well not touch it. */
  get isOptional(): boolean {
    return false;
  }

  /** Whether all of it has the very layout, and not only an equal one. */
  isPlainlyIn(layouts: RangeMap<number>): boolean {
    const { spans, layout } = this;
    for (let i = 0; i < spans.length; i++)
      if (!layouts.isAll(spans[i].start, spans[i].end, layout)) return false;
    return true;
  }

  isInLayout(tracker: Tracker): boolean {
    return findOtherLayout(tracker.layoutsOf(this.image).value, this.spans, this.layout) < 0;
  }

  run(tracker: Tracker): void {
    if (tracker.placesBarriers) {
      tracker.observer?.useImage(this);
      return;
    }
    const { image, spans } = this;
    const layouts = tracker.layoutsOf(image);
    if (!this.isPlainlyIn(layouts.value)) this.checkLayout(tracker, layouts);
    if (tracker.queue === null || (this.usages === 0 && !this.overwrites)) return;
    for (let i = 0; i < spans.length; i++)
      checkAccess(tracker, image, this.overwrites, spans[i].start, spans[i].end);
    if (this.usages & WRITES) tracker.noteWrite(image);
    tracker.observer?.useImage(this);
  }

  private checkLayout(tracker: Tracker, layouts: Cell<RangeMap<number>>): void {
    const { image, spans, layout } = this;
    const wrong = findOtherLayout(layouts.value, spans, layout);
    if (wrong >= 0) {
      refuseCall(
        this.code,
        `${showSubresource(image, wrong)} is in the layout ${imageLayouts.show(layouts.value.at(wrong))}, ` +
          `but is used as ${imageLayouts.show(layout)}. Transition it with an image barrier first.`,
        this.path,
      );
    }
    if (!tracker.queue) setLayout(tracker, layouts, image, spans, layout);
  }
}

/** @inline */
export function hasTransitions(words: Int32Array, dep: number): boolean {
  return (words[dep + Dep.ImageCount] | (words[dep + Dep.Traits] & Trait.ChangesFamily)) !== 0;
}

function applyLayoutChange(tracker: Tracker, dep: number, at: number): void {
  const { tape } = tracker;
  const { words } = tape;
  const image = imageAt(tape, at);
  const isLegacy = (words[dep + Dep.Traits] & Trait.Legacy) !== 0;
  if (ignoresLayouts(words, at, !isLegacy || image.owner.capabilities.features.synchronization2))
    return;
  if (!tracker.queue) disturb(image);
  const layouts = tracker.layoutsOf(image);
  const spans = spansOf(image.data, subresourcesAt(tape, at));
  const oldLayout = words[at + Barrier.OldLayout];
  // An acquire repeats the transition of its release, which has been made.
  const isAcquire = isTransfer(tape, at) && words[at + Barrier.DstFamily] === tracker.family;
  const needsOldLayout = !isAcquire && oldLayout !== ImageLayouts.undefined;
  if (needsOldLayout && tracker.placesBarriers)
    new ImageUse(image, subresourcesAt(tape, at), oldLayout, 0, '', 'oldLayout').run(tracker);
  const wrong =
    needsOldLayout && !tracker.placesBarriers
      ? findOtherLayout(layouts.value, spans, oldLayout)
      : -1;
  if (wrong >= 0) {
    refuse(
      isLegacy
        ? 'VUID-VkImageMemoryBarrier-oldLayout-01197'
        : 'VUID-VkImageMemoryBarrier2-oldLayout-01197',
      'oldLayout',
      `is ${imageLayouts.show(oldLayout)}, but ${showSubresource(image, wrong)} is in ` +
        `${imageLayouts.show(layouts.value.at(wrong))}. Pass that, or 'undefined' to discard the contents.`,
    );
  }
  const newLayout = words[at + Barrier.NewLayout];
  const discards = oldLayout === ImageLayouts.undefined;
  setLayout(tracker, layouts, image, spans, newLayout);
  if (tracker.queue && !isTransfer(tape, at) && (discards || oldLayout !== newLayout)) {
    for (const { start, end } of spans) checkAccess(tracker, image, discards, start, end);
    tracker.noteWrite(image);
  }
}

export function applyTransitions(tracker: Tracker, dep: number, path: string): void {
  const { tape } = tracker;
  const images = firstImageBarrier(tape.words, dep);
  const end = dep + tape.words[dep + Dep.Length];
  let at = firstBufferBarrier(tape.words, dep);
  try {
    for (; at < end; at += at < images ? Barrier.BufferSize : Barrier.ImageSize) {
      if (at >= images) applyLayoutChange(tracker, dep, at);
      if (tracker.queue && isTransfer(tape, at)) applyTransfer(tracker, at, at >= images);
    }
  } catch (error) {
    const barrier = barriersOf(tape.words, dep).find((each) => each.at === at);
    throw within(within(error, barrier ? pathOf(barrier) : ''), path);
  }
}

/** While recording, for transitions that may or may not happen. */
export function forgetTransitions(tracker: Tracker, dep: number): void {
  const { tape } = tracker;
  const end = dep + tape.words[dep + Dep.Length];
  for (let at = firstImageBarrier(tape.words, dep); at < end; at += Barrier.ImageSize) {
    const image = imageAt(tape, at);
    disturb(image);
    setLayout(
      tracker,
      tracker.layoutsOf(image),
      image,
      spansOf(image.data, subresourcesAt(tape, at)),
      UNKNOWN_LAYOUT,
    );
  }
}
