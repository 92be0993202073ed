/** The attachments of a dynamic rendering. */
import { nested, Shape } from '../../base/args.js';
import { invalid, refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import {
  AttachmentLoadOps,
  ImageAspects,
  ImageLayouts,
  ImageViewTypes,
  ResolveModes,
} from '../../generated/enums.js';
import { rangesOverlap } from '../../objects/subresources.js';
import { type LoadOp, readLoadOp, readStoreOp, type StoreOp } from '../../passes/attachment-ops.js';
import type { AttachmentUse } from '../../passes/pass.js';
import type { Recording } from '../../recording/recording.js';
import { type ImageView, readView, type ViewResource } from '../../resources/image-view.js';
import { requireNoSwizzle, requireViewUsage } from '../../resources/view-format.js';
import { type ClearValue, readClearValue } from '../../rules/clear-values.js';
import {
  isReadOnlyLayout,
  layoutOfAspect,
  layoutSuitsAspect,
  readLayout,
} from '../../rules/layout-rules.js';
import { imageAspects, type ImageLayout, imageLayouts } from '../../vulkan/enums.js';

/** VkRenderingAttachmentInfo. Left out: the usual attachment layout, `'load'` and `'store'`. */
export interface RenderingAttachment {
  /** What is drawn to. */
  imageView: ImageView;
  /** The layout that it is in. Left out: the optimal one for such an attachment. */
  imageLayout?: ImageLayout;
  /** Left out with a `resolveImageView`: `'average'` where the format allows, else `'sample-zero'`. */
  resolveMode?: keyof typeof ResolveModes;
  /** Where its samples are resolved to when the instance ends. */
  resolveImageView?: ImageView;
  /** As `imageLayout`. */
  resolveImageLayout?: ImageLayout;
  /** Left out: `'load'`. */
  loadOp?: LoadOp;
  /** Left out: `'store'`. */
  storeOp?: StoreOp;
  /** For the load operation `'clear'`. */
  clearValue?: ClearValue;
}
const ATTACHMENT = new Shape(
  'imageView',
  'imageLayout',
  'resolveMode',
  'resolveImageView',
  'resolveImageLayout',
  'loadOp',
  'storeOp',
  'clearValue',
);
const resolveModes = new Names('a resolve mode', ResolveModes);
const NO_ATTACHMENT = [-1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0];

/** Where two codes are given, the second is for the resolve view. */
export const COLOR = {
  aspect: ImageAspects.color,
  format: 'VUID-VkRenderingInfo-colorAttachmentCount-06087',
  swizzle: [
    'VUID-VkRenderingInfo-colorAttachmentCount-09479',
    'VUID-VkRenderingInfo-colorAttachmentCount-09480',
  ],
  usage: [
    'VUID-VkRenderingInfo-colorAttachmentCount-06087',
    'VUID-VkRenderingInfo-colorAttachmentCount-09476',
  ],
  layout: [
    'VUID-VkRenderingInfo-colorAttachmentCount-06090',
    'VUID-VkRenderingInfo-colorAttachmentCount-06091',
  ],
  current: [
    'VUID-vkCmdBeginRendering-pRenderingInfo-09592',
    'VUID-vkCmdBeginRendering-pRenderingInfo-09593',
  ],
  layers: 'VUID-VkRenderingInfo-viewMask-10859',
  resolveMode: 'VUID-VkRenderingAttachmentInfo-imageView-06129',
};
export const DEPTH = {
  aspect: ImageAspects.depth,
  format: 'VUID-VkRenderingInfo-pDepthAttachment-06547',
  swizzle: [
    'VUID-VkRenderingInfo-pDepthAttachment-09481',
    'VUID-VkRenderingInfo-pDepthAttachment-09482',
  ],
  usage: [
    'VUID-VkRenderingInfo-pDepthAttachment-06088',
    'VUID-VkRenderingInfo-pDepthAttachment-09477',
  ],
  layout: [
    'VUID-VkRenderingInfo-pDepthAttachment-06092',
    'VUID-VkRenderingInfo-pDepthAttachment-06093',
  ],
  current: [
    'VUID-vkCmdBeginRendering-pRenderingInfo-09588',
    'VUID-vkCmdBeginRendering-pRenderingInfo-09589',
  ],
  layers: 'VUID-VkRenderingInfo-viewMask-10860',
  resolveMode: 'VUID-VkRenderingInfo-pDepthAttachment-06102',
};
export const STENCIL = {
  aspect: ImageAspects.stencil,
  format: 'VUID-VkRenderingInfo-pStencilAttachment-06548',
  swizzle: [
    'VUID-VkRenderingInfo-pStencilAttachment-09483',
    'VUID-VkRenderingInfo-pStencilAttachment-09484',
  ],
  usage: [
    'VUID-VkRenderingInfo-pStencilAttachment-06089',
    'VUID-VkRenderingInfo-pStencilAttachment-09478',
  ],
  layout: [
    'VUID-VkRenderingInfo-pStencilAttachment-06094',
    'VUID-VkRenderingInfo-pStencilAttachment-06095',
  ],
  current: [
    'VUID-vkCmdBeginRendering-pRenderingInfo-09590',
    'VUID-vkCmdBeginRendering-pRenderingInfo-09591',
  ],
  layers: 'VUID-VkRenderingInfo-viewMask-10861',
  resolveMode: 'VUID-VkRenderingInfo-pStencilAttachment-06103',
};
type Role = typeof COLOR | typeof DEPTH | typeof STENCIL;

export interface Attachment {
  readonly main: AttachmentUse;
  readonly resolve: AttachmentUse | null;
  readonly resolveMode: number;
  readonly clearValue: number[];
}

function readTarget(
  recording: Recording,
  viewValue: unknown,
  layoutValue: unknown,
  role: Role,
  isResolve: boolean,
  layerCount: number,
): { view: ViewResource; layout: number } {
  const { aspect } = role;
  const [viewPath, layoutPath] = isResolve
    ? ['resolveImageView', 'resolveImageLayout']
    : ['imageView', 'imageLayout'];
  const view = readView(
    viewValue,
    recording.owner,
    viewPath,
    `VUID-VkRenderingAttachmentInfo-${viewPath}-parameter`,
  );
  const { viewType, range } = view.data;
  const isColor = aspect === ImageAspects.color;
  const usual =
    ImageLayouts[isColor ? 'color-attachment-optimal' : 'depth-stencil-attachment-optimal'];
  const layout = readLayout(recording.owner.capabilities, layoutValue, layoutPath, usual);
  if ((view.data.format.aspects & aspect) === 0) {
    refuse(
      role.format,
      viewPath,
      `has the format '${view.data.format.name}', which has no ${imageAspects.show(aspect)}.`,
    );
  }
  requireNoSwizzle(view, role.swizzle[Number(isResolve)], viewPath);
  requireViewUsage(
    view,
    isColor ? 'color-attachment' : 'depth-stencil-attachment',
    role.usage[Number(isResolve)],
    viewPath,
  );
  if (viewType === ImageViewTypes['3d'])
    refuse(
      'VUID-VkRenderingAttachmentInfo-imageView-12470',
      viewPath,
      "is a '3d' view. Use a '2d' one.",
    );
  if (range.levelCount > 1)
    refuse(
      'VUID-VkRenderingAttachmentInfo-imageView-12486',
      viewPath,
      'has several mip levels. Give the view levelCount: 1.',
    );
  if (view.data.layerCount < layerCount)
    refuse(role.layers, viewPath, `has ${view.data.layerCount} layers, fewer than layerCount.`);
  const wrongLayout = (): string =>
    `is ${imageLayouts.show(layout)}, which is not for this attachment. Use ${imageLayouts.show(usual)} or 'general'.`;
  const isReadOnly = isReadOnlyLayout(layout, aspect);
  if (
    !isReadOnly &&
    layout !== ImageLayouts.general &&
    layoutOfAspect(layout, aspect) !== ImageLayouts['attachment-optimal']
  ) {
    refuse(
      isResolve
        ? 'VUID-VkRenderingAttachmentInfo-imageView-06136'
        : 'VUID-VkRenderingAttachmentInfo-imageView-06135',
      layoutPath,
      wrongLayout(),
    );
  }
  if (!layoutSuitsAspect(layout, aspect) || (isReadOnly && (isColor || isResolve)))
    refuse(role.layout[Number(isResolve)], layoutPath, wrongLayout());
  return { view, layout };
}

function checkResolve(
  { owner }: Recording,
  role: Role,
  from: ViewResource,
  to: ViewResource,
  mode: number,
): void {
  const [source, target] = [from.data.image.data, to.data.image.data];
  if (source.samples === 1)
    refuse(
      'VUID-VkRenderingAttachmentInfo-imageView-06861',
      'imageView',
      'has one sample, so there is nothing to resolve.',
    );
  if (target.samples > 1)
    refuse(
      'VUID-VkRenderingAttachmentInfo-imageView-06864',
      'resolveImageView',
      'is multisampled. Resolve into one sample.',
    );
  if (from.data.format !== to.data.format)
    refuse(
      'VUID-VkRenderingAttachmentInfo-imageView-06865',
      'resolveImageView',
      `must have the format '${from.data.format.name}'.`,
    );
  const { supportedDepthResolveModes: depth, supportedStencilResolveModes: stencil } =
    owner.capabilities;
  const isInteger = role === COLOR && from.data.format.numeric !== 'float';
  const allowed =
    role === DEPTH
      ? depth
      : role === STENCIL
        ? stencil
        : ResolveModes[isInteger ? 'sample-zero' : 'average'];
  if ((mode & allowed) === 0) {
    const code = isInteger ? 'VUID-VkRenderingAttachmentInfo-imageView-06130' : role.resolveMode;
    refuse(
      code,
      'resolveMode',
      `is ${resolveModes.show(mode)}, but this attachment allows ${resolveModes.showMask(allowed)}.`,
    );
  }
}

export function readAttachment(
  recording: Recording,
  value: unknown,
  role: Role,
  path: string,
  layerCount: number,
): Attachment | null {
  if (value === undefined || value === null) return null;
  const fields = ATTACHMENT.read(value);
  const {
    imageView,
    imageLayout,
    resolveMode: modeValue,
    resolveImageView,
    resolveImageLayout,
  } = fields;
  const { aspect, current } = role;
  const { view, layout } = readTarget(recording, imageView, imageLayout, role, false, layerCount);
  const main = {
    view,
    layout,
    aspect,
    loadOp: readLoadOp(recording.owner.capabilities, fields.loadOp, 'loadOp'),
    storeOp: readStoreOp(recording.owner.capabilities, fields.storeOp, 'storeOp'),
    code: current[0],
    path: `${path}.imageLayout`,
    isResolve: false,
  };
  const clearValue = nested('clearValue', () => readClearValue(fields.clearValue, role === COLOR));
  if (main.loadOp === AttachmentLoadOps.clear && isReadOnlyLayout(main.layout, aspect))
    invalid('loadOp', "is 'clear', but the layout is read-only.");
  const isAveraged = role === COLOR && main.view.data.format.numeric === 'float';
  const usual =
    resolveImageView === undefined
      ? ResolveModes.none
      : ResolveModes[isAveraged ? 'average' : 'sample-zero'];
  const resolveMode = resolveModes.read(modeValue, 'resolveMode', usual);
  if (resolveMode === ResolveModes.none) return { main, resolve: null, resolveMode, clearValue };
  const target = readTarget(
    recording,
    resolveImageView,
    resolveImageLayout,
    role,
    true,
    layerCount,
  );
  checkResolve(recording, role, main.view, target.view, resolveMode);
  const resolve = {
    ...main,
    view: target.view,
    layout: target.layout,
    code: current[1],
    path: `${path}.resolveImageLayout`,
    isResolve: true,
  };
  return { main, resolve, resolveMode, clearValue };
}

export function checkTogether(
  uses: readonly AttachmentUse[],
  depth: Attachment | null,
  stencil: Attachment | null,
): number {
  const samples = new Set(
    uses.filter((use) => !use.isResolve).map(({ view }) => view.data.image.data.samples),
  );
  if (samples.size > 1)
    refuseCall(
      'VUID-VkRenderingInfo-multisampledRenderToSingleSampled-06857',
      `the attachments have ${[...samples].join(' and ')} samples. Make them equal.`,
    );
  if (depth && stencil) {
    if (depth.main.view !== stencil.main.view)
      refuse(
        'VUID-VkRenderingInfo-pDepthAttachment-06085',
        'stencilAttachment.imageView',
        "must be the depth attachment's view.",
      );
    if (depth.resolveMode !== stencil.resolveMode)
      refuse(
        'VUID-VkRenderingInfo-pDepthAttachment-06104',
        'stencilAttachment.resolveMode',
        "must be the depth attachment's mode.",
      );
    if (depth.resolve?.view !== stencil.resolve?.view)
      refuse(
        'VUID-VkRenderingInfo-pDepthAttachment-06086',
        'stencilAttachment.resolveImageView',
        "must be the depth attachment's.",
      );
  }
  uses.forEach((use, index) => {
    const rangeOf = ({ view, aspect }: AttachmentUse) => ({
      ...view.data.range,
      aspectMask: aspect,
    });
    const { image } = use.view.data;
    if (
      uses
        .slice(0, index)
        .some(
          (other) => other.view.data.image === image && rangesOverlap(rangeOf(use), rangeOf(other)),
        )
    ) {
      refuseCall(
        'VUID-VkRenderingInfo-None-09044',
        `two attachments are the same part of ${image.name}. Give each its own.`,
      );
    }
  });
  return [...samples].at(0) ?? 0;
}

export function attachmentWords(
  attachment: Attachment | null,
  idOf: (view: ViewResource) => number,
): number[] {
  if (!attachment) return NO_ATTACHMENT;
  const { main, resolve, resolveMode, clearValue } = attachment;
  return [
    idOf(main.view),
    main.layout,
    resolveMode,
    resolve ? idOf(resolve.view) : -1,
    resolve?.layout ?? 0,
    main.loadOp ?? 0,
    main.storeOp ?? 0,
    ...clearValue,
  ];
}
