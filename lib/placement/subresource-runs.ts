/** Between runs of numbered subresources and the ranges that barriers take. */
import { refuseCall } from '../base/errors.js';
import type { RangeMap } from '../base/range-map.js';
import { ImageAspects } from '../generated/enums.js';
import type { ImageResource } from '../objects/kinds.js';
import { showSubresource, type Subresources, trackedLayers } from '../objects/subresources.js';
import { layoutOfAspect } from '../rules/layout-rules.js';
import type { ImageUse } from '../tracking/layouts.js';
import { imageLayouts } from '../vulkan/enums.js';

export interface Run {
  readonly start: number;
  readonly end: number;
}

/** Subresources that are in another layout than a use names. */
export interface Mismatch extends Run {
  readonly from: number;
}

const BOTH = ImageAspects.depth | ImageAspects.stencil;
const NONE: readonly Mismatch[] = [];

function subresourcesPerAspect({ data }: ImageResource): number {
  return data.mipLevels * trackedLayers(data);
}

/** Without separateDepthStencilLayouts, every barrier takes depth and stencil together. */
function joinsAspects({ data, owner }: ImageResource): boolean {
  return data.format.aspects === BOTH && !owner.capabilities.features.separateDepthStencilLayouts;
}

/** What changes its layout along with a run. */
export function otherAspectOf(image: ImageResource, { start, end }: Run): Run | null {
  if (!joinsAspects(image)) return null;
  const count = subresourcesPerAspect(image);
  const shift = start < count ? count : -count;
  return { start: start + shift, end: end + shift };
}

export function mismatchesOf(
  layouts: RangeMap<number>,
  { image, spans, layout }: Pick<ImageUse, 'image' | 'spans' | 'layout'>,
): readonly Mismatch[] {
  let found: Mismatch[] | null = null;
  for (const { aspect, start, end } of spans) {
    if (layouts.isAll(start, end, layout)) continue;
    if (aspect !== spans[0].aspect && joinsAspects(image)) break;
    for (const [first, last, from] of layouts.runs(start, end)) {
      if (layoutOfAspect(from, aspect) !== layoutOfAspect(layout, aspect))
        (found ??= []).push({ start: first, end: last, from });
    }
  }
  return found ?? NONE;
}

export function aspectAt(image: ImageResource, subresource: number): number {
  if (image.data.format.aspects === ImageAspects.color) return ImageAspects.color;
  return subresource < subresourcesPerAspect(image) ? ImageAspects.depth : ImageAspects.stencil;
}

/** The fewest ranges that make up a run. */
export function rangesOf(image: ImageResource, { start, end }: Run): Subresources[] {
  const { data } = image;
  const layers = trackedLayers(data);
  const count = subresourcesPerAspect(image);
  const ranges: Subresources[] = [];
  for (let at = start; at < end;) {
    const baseMipLevel = Math.floor((at % count) / layers);
    const baseArrayLayer = at % layers;
    const room = Math.min(end, at - (at % count) + count) - at;
    // The levels of a sliced volume have ever fewer layers, so each is a range of its own.
    const levels = baseArrayLayer === 0 && !data.isSliced ? Math.floor(room / layers) : 0;
    const taken = levels > 0 ? layers : Math.min(room, layers - baseArrayLayer);
    const layerCount = Math.min(taken, trackedLayers(data, baseMipLevel) - baseArrayLayer);
    const aspectMask = joinsAspects(image) ? BOTH : aspectAt(image, at);
    const levelCount = Math.max(1, levels);
    if (layerCount > 0)
      ranges.push({ aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount });
    at += levelCount * taken;
  }
  return ranges;
}

export function meets({ spans, image }: ImageUse, mismatch: Mismatch): boolean {
  return [mismatch, otherAspectOf(image, mismatch) ?? mismatch].some(({ start, end }) =>
    spans.some((span) => span.start < end && start < span.end),
  );
}

export function refuseSecondLayout(
  { image, layout, path }: ImageUse,
  { start, from }: Mismatch,
): never {
  refuseCall(
    'BARRIER_CANNOT_BE_PLACED',
    `${showSubresource(image, start)} is needed in ${imageLayouts.show(layout)}, but the same pass or command has it in ` +
      `${imageLayouts.show(from)}, and no transition can stand inside one. Name one layout for both uses, such as 'general', or end the pass between them.`,
    path,
  );
}
