/** Which image layouts a device, an image's usage and its aspects allow. */
import { refuse } from '../base/errors.js';
import { oneOf } from '../base/text.js';
import { ImageAspects, ImageUsages, ImageLayouts as Layout } from '../generated/enums.js';
import type { ImageResource } from '../objects/kinds.js';
import { type Capabilities, featureHint } from '../vulkan/capabilities.js';
import { type ImageLayout, imageLayouts, imageUsages } from '../vulkan/enums.js';

const COLOR = ImageUsages['color-attachment'];
const DEPTH = ImageUsages['depth-stencil-attachment'];
const READ = ImageUsages.sampled | ImageUsages['input-attachment'];
/** A usage that no image of this library can have. */
const UNOBTAINABLE = 0;

/** The barrier VUID of each layout, and the usages of which it needs one. */
const USAGE_RULES: Partial<Record<ImageLayout, [rule: string, usages: number]>> = {
  'color-attachment-optimal': ['oldLayout-01208', COLOR],
  'depth-stencil-attachment-optimal': ['oldLayout-01209', DEPTH],
  'depth-stencil-read-only-optimal': ['oldLayout-01210', DEPTH],
  'shader-read-only-optimal': ['oldLayout-01211', READ],
  'transfer-src-optimal': ['oldLayout-01212', ImageUsages['transfer-src']],
  'transfer-dst-optimal': ['oldLayout-01213', ImageUsages['transfer-dst']],
  'depth-read-only-stencil-attachment-optimal': ['oldLayout-01658', DEPTH],
  'depth-attachment-stencil-read-only-optimal': ['oldLayout-01659', DEPTH],
  'depth-read-only-optimal': ['srcQueueFamilyIndex-04065', DEPTH | READ],
  'depth-attachment-optimal': ['srcQueueFamilyIndex-04066', DEPTH],
  'stencil-read-only-optimal': ['srcQueueFamilyIndex-04067', DEPTH | READ],
  'stencil-attachment-optimal': ['srcQueueFamilyIndex-04068', DEPTH],
  'attachment-optimal': ['srcQueueFamilyIndex-03938', COLOR | DEPTH],
  'read-only-optimal': ['srcQueueFamilyIndex-03939', DEPTH | READ],
  'fragment-shading-rate-attachment-optimal': ['oldLayout-02088', UNOBTAINABLE],
  'video-decode-src': ['srcQueueFamilyIndex-07120', UNOBTAINABLE],
  'video-decode-dst': ['srcQueueFamilyIndex-07121', UNOBTAINABLE],
  'video-decode-dpb': ['srcQueueFamilyIndex-07122', UNOBTAINABLE],
  'video-encode-src': ['srcQueueFamilyIndex-07123', UNOBTAINABLE],
  'video-encode-dst': ['srcQueueFamilyIndex-07124', UNOBTAINABLE],
  'video-encode-dpb': ['srcQueueFamilyIndex-07125', UNOBTAINABLE],
  'video-encode-quantization-map': ['srcQueueFamilyIndex-10287', UNOBTAINABLE],
  'attachment-feedback-loop-optimal': ['srcQueueFamilyIndex-07006', UNOBTAINABLE],
};
const usageRules = new Map(
  Object.entries(USAGE_RULES).map(([name, rule]) => [Layout[name as ImageLayout] as number, rule]),
);

/** Layouts whose feature has a VUID of its own, for oldLayout and for newLayout. */
const FEATURE_RULES = new Map<number, [old: string, next: string]>([
  [Layout['attachment-optimal'], ['synchronization2-07793', 'synchronization2-07794']],
  [Layout['read-only-optimal'], ['synchronization2-07793', 'synchronization2-07794']],
  [Layout['zero-initialized'], ['oldLayout-10767', 'newLayout-01198']],
  [Layout['attachment-feedback-loop-optimal'], ['', 'attachmentFeedbackLoopLayout-07313']],
  [
    Layout['rendering-local-read'],
    ['dynamicRenderingLocalRead-09551', 'dynamicRenderingLocalRead-09552'],
  ],
]);

const DEPTH_ONLY: number[] = [
  Layout['depth-attachment-optimal'],
  Layout['depth-read-only-optimal'],
];
const STENCIL_ONLY: number[] = [
  Layout['stencil-attachment-optimal'],
  Layout['stencil-read-only-optimal'],
];

/** Why a device cannot use a layout at all; empty if it can. */
export function whyUnavailable(capabilities: Capabilities, layout: number): string {
  if (layout <= Layout.preinitialized) return '';
  if (layout === Layout['attachment-optimal'] || layout === Layout['read-only-optimal']) {
    return capabilities.features.synchronization2
      ? ''
      : `needs ${featureHint(capabilities, 'synchronization2')}`;
  }
  if (DEPTH_ONLY.includes(layout) || STENCIL_ONLY.includes(layout)) {
    return capabilities.features.separateDepthStencilLayouts
      ? ''
      : `needs ${featureHint(capabilities, 'separateDepthStencilLayouts')}`;
  }
  const isMixed =
    layout === Layout['depth-read-only-stencil-attachment-optimal'] ||
    layout === Layout['depth-attachment-stencil-read-only-optimal'];
  return isMixed
    ? ''
    : "needs an extension or feature that this library does not enable. Use 'general'";
}

/** Reads a layout that the device must know. */
export function readLayout(
  capabilities: Capabilities,
  value: unknown,
  path: string,
  fallback?: number,
): number {
  const layout = imageLayouts.read(value, path, fallback);
  const why = whyUnavailable(capabilities, layout);
  if (why) refuse('INVALID_ARGUMENT', path, `is ${imageLayouts.show(layout)}, which ${why}.`);
  return layout;
}

/** Refuses a layout that the image's usage rules out. An empty `code` means the barrier's own. */
export function checkLayoutUsage(
  image: ImageResource,
  layout: number,
  owner: string,
  path: string,
  code = '',
): void {
  const rule = usageRules.get(layout);
  if (!rule || (image.data.usage & rule[1]) !== 0) return;
  const needs =
    rule[1] === UNOBTAINABLE
      ? 'a usage that this library does not offer'
      : `the usage ${oneOf(imageUsages.namesOf(rule[1]))}`;
  refuse(
    code || `VUID-${owner}-${rule[0]}`,
    path,
    `is ${imageLayouts.show(layout)}, which needs ${needs}, but ${image.name} has ` +
      `${imageUsages.showMask(image.data.usage)}. Change the usage, or use 'general'.`,
  );
}

/** One of the two layouts of the barrier structure `owner`. */
export function checkBarrierLayout(
  image: ImageResource,
  aspectMask: number,
  layout: number,
  isIgnored: boolean,
  owner: string,
  field: 'oldLayout' | 'newLayout',
): void {
  const fail = (rule: string, reason: string): never =>
    refuse(`VUID-${owner}-${rule}`, field, `is ${imageLayouts.show(layout)}, which ${reason}.`);
  const why = whyUnavailable(image.owner.capabilities, layout);
  const featureRule = FEATURE_RULES.get(layout)?.[field === 'oldLayout' ? 0 : 1];
  if (why && featureRule) fail(featureRule, why);
  if (layout > Layout.preinitialized) {
    if (aspectMask & ImageAspects.depth && STENCIL_ONLY.includes(layout)) {
      fail(
        'aspectMask-08702',
        "is not for the 'depth' aspect. Use a depth or depth-stencil layout",
      );
    }
    if (aspectMask & ImageAspects.stencil && DEPTH_ONLY.includes(layout)) {
      fail(
        'aspectMask-08703',
        "is not for the 'stencil' aspect. Use a stencil or depth-stencil layout",
      );
    }
  }
  if (!isIgnored) {
    if (
      field === 'newLayout' &&
      (layout === Layout.undefined || layout === Layout.preinitialized)
    ) {
      fail('newLayout-01198', 'an image can only leave. Name the layout of its next use');
    }
    checkLayoutUsage(image, layout, owner, field);
  }
  if (why) fail(`${field}-parameter`, why);
}

const ATTACHMENT = Layout['attachment-optimal'];
const READ_ONLY = Layout['read-only-optimal'];

/** What a layout means for one aspect: several names stand for one arrangement of memory. */
export function layoutOfAspect(layout: number, aspect: number): number {
  switch (layout) {
    case Layout['color-attachment-optimal']:
    case Layout['depth-stencil-attachment-optimal']:
    case Layout['depth-attachment-optimal']:
    case Layout['stencil-attachment-optimal']:
      return ATTACHMENT;
    case Layout['depth-stencil-read-only-optimal']:
    case Layout['depth-read-only-optimal']:
    case Layout['stencil-read-only-optimal']:
      return READ_ONLY;
    case Layout['shader-read-only-optimal']:
      return aspect === ImageAspects.color ? READ_ONLY : layout;
    case Layout['depth-read-only-stencil-attachment-optimal']:
      return aspect === ImageAspects.depth ? READ_ONLY : ATTACHMENT;
    case Layout['depth-attachment-stencil-read-only-optimal']:
      return aspect === ImageAspects.depth ? ATTACHMENT : READ_ONLY;
    default:
      return layout;
  }
}

export function isReadOnlyLayout(layout: number, aspect: number): boolean {
  return layoutOfAspect(layout, aspect) === READ_ONLY;
}

/** Whether a layout is for the given aspect at all. */
export function layoutSuitsAspect(layout: number, aspect: number): boolean {
  if (DEPTH_ONLY.includes(layout)) return aspect === ImageAspects.depth;
  if (STENCIL_ONLY.includes(layout)) return aspect === ImageAspects.stencil;
  if (layout === Layout['color-attachment-optimal']) return aspect === ImageAspects.color;
  return aspect !== ImageAspects.color || !imageLayouts.nameOf(layout).startsWith('depth-');
}
