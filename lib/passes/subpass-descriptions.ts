/** The subpasses of a render pass object, and their references to its attachments. */
import type { AttachmentReference as NativeReference, RenderPassInfo } from '../../binding.js';
import { nested, readOptionalList, readUint, Shape } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { FormatFeatures, ImageAspects, ImageLayouts } from '../generated/enums.js';
import { suggestFormatWith } from '../resources/format-support.js';
import {
  isReadOnlyLayout,
  layoutOfAspect,
  layoutSuitsAspect,
  readLayout,
} from '../rules/layout-rules.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { type ImageLayout, imageLayouts } from '../vulkan/enums.js';
import type { FormatInfo } from '../vulkan/formats.js';

/** Null is VK_ATTACHMENT_UNUSED. Left out, the layout is the usual one for its role. */
export type AttachmentReference = { attachment: number; layout?: ImageLayout } | null;

/** VkSubpassDescription. */
export interface SubpassDescription {
  /** By `input_attachment_index`. */
  inputAttachments?: readonly AttachmentReference[];
  /** By the location of the output. */
  colorAttachments?: readonly AttachmentReference[];
  /** One for each colour attachment, if there are any. */
  resolveAttachments?: readonly AttachmentReference[];
  /** Left out: none. */
  depthStencilAttachment?: AttachmentReference;
  /** Those that it does not use, but whose contents later subpasses need. */
  preserveAttachments?: readonly number[];
}
export type AttachmentData = Omit<RenderPassInfo['attachments'][number], 'format'> & {
  readonly format: FormatInfo;
};

export type Reference = Readonly<NativeReference>;

export interface SubpassData {
  readonly inputs: readonly (Reference | null)[];
  readonly colors: readonly (Reference | null)[];
  readonly resolves: readonly (Reference | null)[];
  readonly depthStencil: Reference | null;
  readonly preserved: number[];
  /** Every reference that is not null. */
  readonly all: readonly Reference[];
}
const REFERENCE = new Shape('attachment', 'layout');
const SUBPASS = new Shape(
  'inputAttachments',
  'colorAttachments',
  'resolveAttachments',
  'depthStencilAttachment',
  'preserveAttachments',
);

export function aspectsOf({ aspects }: FormatInfo): number[] {
  return [ImageAspects.color, ImageAspects.depth, ImageAspects.stencil].filter(
    (aspect) => aspect & aspects,
  );
}

export function requireSuitable(
  layout: number,
  format: FormatInfo,
  code: string,
  path: string,
): void {
  if (aspectsOf(format).every((aspect) => layoutSuitsAspect(layout, aspect))) return;
  refuse(
    code,
    path,
    `is ${imageLayouts.show(layout)}, which is not for the format '${format.name}'.`,
  );
}

interface Role {
  readonly usual: ImageLayout;
  /** The one kind of layout it takes besides 'general'; both if undefined. */
  readonly isReadOnly: boolean | undefined;
  readonly features: number;
  readonly layoutCode: string;
  readonly formatCode: string;
}

const COLOR_FEATURE = FormatFeatures['color-attachment'];
const DEPTH_FEATURE = FormatFeatures['depth-stencil-attachment'];
const INPUT: Role = {
  usual: 'shader-read-only-optimal',
  isReadOnly: true,
  features: COLOR_FEATURE | DEPTH_FEATURE,
  layoutCode: 'VUID-VkSubpassDescription-attachment-06912',
  formatCode: 'VUID-VkSubpassDescription-pInputAttachments-02647',
};
const COLOR: Role = {
  usual: 'color-attachment-optimal',
  isReadOnly: false,
  features: COLOR_FEATURE,
  layoutCode: 'VUID-VkSubpassDescription-attachment-06913',
  formatCode: 'VUID-VkSubpassDescription-pColorAttachments-02648',
};
const RESOLVE: Role = {
  ...COLOR,
  layoutCode: 'VUID-VkSubpassDescription-attachment-06914',
  formatCode: 'VUID-VkSubpassDescription-pResolveAttachments-02649',
};
const DEPTH_STENCIL: Role = {
  usual: 'depth-stencil-attachment-optimal',
  isReadOnly: undefined,
  features: DEPTH_FEATURE,
  layoutCode: 'VUID-VkSubpassDescription-attachment-06915',
  formatCode: 'VUID-VkSubpassDescription-pDepthStencilAttachment-02650',
};

function readIndex(value: unknown, path: string, count: number): number {
  const index = readUint(value, path);
  if (index >= count)
    refuse(
      'VUID-VkRenderPassCreateInfo-attachment-00834',
      path,
      `is ${index}, but there are ${count} attachments.`,
    );
  return index;
}

function readReference(
  context: Context,
  value: unknown,
  role: Role,
  attachments: readonly AttachmentData[],
): Reference | null {
  if (value === undefined || value === null) return null;
  const fields = REFERENCE.read(value);
  const attachment = readIndex(fields.attachment, 'attachment', attachments.length);
  const layout = readLayout(
    context.capabilities,
    fields.layout,
    'layout',
    ImageLayouts[role.usual],
  );
  const { format, samples } = attachments[attachment];
  context.requireAlive('vkCreateRenderPass');
  if ((context.native.formatProperties(format.value).optimalTilingFeatures & role.features) === 0) {
    refuse(
      role.formatCode,
      'attachment',
      `has the format '${format.name}', which this device cannot use in that role. ` +
        suggestFormatWith(context, format, role.features),
    );
  }
  const { framebufferColorSampleCounts, framebufferDepthSampleCounts } =
    context.capabilities.limits;
  if (
    ((format.aspects === ImageAspects.color
      ? framebufferColorSampleCounts
      : framebufferDepthSampleCounts) &
      samples) ===
    0
  ) {
    refuse(
      'VUID-VkAttachmentDescription-samples-08745',
      'attachment',
      `has ${samples} samples, which this device cannot render.`,
    );
  }
  requireSuitable(layout, format, role.layoutCode, 'layout');
  const fits = (aspect: number): boolean =>
    isReadOnlyLayout(layout, aspect)
      ? role.isReadOnly !== false
      : role.isReadOnly !== true &&
        layoutOfAspect(layout, aspect) === ImageLayouts['attachment-optimal'];
  if (
    layout !== ImageLayouts.general &&
    layout !== ImageLayouts[role.usual] &&
    !aspectsOf(format).some(fits)
  ) {
    refuse(
      role.layoutCode,
      'layout',
      `is ${imageLayouts.show(layout)}, which is not for this role. Use '${role.usual}' or 'general'.`,
    );
  }
  return { attachment, layout };
}

function checkResolves(
  { colors, resolves }: SubpassData,
  attachments: readonly AttachmentData[],
): void {
  if (resolves.length > 0 && resolves.length !== colors.length)
    invalid('resolveAttachments', 'must have one element, or null, for each colour attachment.');
  resolves.forEach((resolve, index) => {
    if (!resolve) return;
    const fail = (code: string, predicate: string): never =>
      refuse(code, `resolveAttachments[${index}]`, predicate);
    const color =
      colors[index] ??
      fail(
        'VUID-VkSubpassDescription-pResolveAttachments-00847',
        'has no colour attachment to resolve.',
      );
    const [from, to] = [attachments[color.attachment], attachments[resolve.attachment]];
    if (from.samples === 1)
      fail(
        'VUID-VkSubpassDescription-pResolveAttachments-00848',
        'resolves an attachment that has only one sample.',
      );
    if (to.samples > 1)
      fail(
        'VUID-VkSubpassDescription-pResolveAttachments-00849',
        'is multisampled. Resolve into one sample.',
      );
    if (from.format !== to.format)
      fail(
        'VUID-VkSubpassDescription-pResolveAttachments-00850',
        `must have the format '${from.format.name}'.`,
      );
  });
}

export function readSubpass(
  context: Context,
  value: unknown,
  attachments: readonly AttachmentData[],
): SubpassData {
  const fields = SUBPASS.read(value);
  const { limits } = context.capabilities;
  const list = (path: keyof typeof fields, role: Role) =>
    readOptionalList(fields[path], path, (each) => readReference(context, each, role, attachments));
  const [inputs, colors, resolves] = [
    list('inputAttachments', INPUT),
    list('colorAttachments', COLOR),
    list('resolveAttachments', RESOLVE),
  ];
  const depthStencil = nested('depthStencilAttachment', () =>
    readReference(context, fields.depthStencilAttachment, DEPTH_STENCIL, attachments),
  );
  const preserved = readOptionalList(fields.preserveAttachments, 'preserveAttachments', (each) =>
    readIndex(each, '', attachments.length),
  );
  requireWithinLimit(
    colors.length,
    limits.maxColorAttachments,
    'maxColorAttachments',
    'VUID-VkSubpassDescription-colorAttachmentCount-00845',
    'colorAttachments',
  );
  requireWithinLimit(
    inputs.length,
    limits.maxPerStageDescriptorInputAttachments,
    'maxPerStageDescriptorInputAttachments',
    'VUID-VkSubpassDescription-inputAttachmentCount-12293',
    'inputAttachments',
  );
  const all = [...inputs, ...colors, ...resolves, depthStencil].filter((each) => each !== null);
  const subpass = { inputs, colors, resolves, depthStencil, preserved, all };
  checkResolves(subpass, attachments);
  if (
    new Set(
      [...colors, depthStencil].flatMap((each) =>
        each ? [attachments[each.attachment].samples] : [],
      ),
    ).size > 1
  ) {
    refuse(
      'VUID-VkSubpassDescription-pDepthStencilAttachment-01418',
      '',
      'has attachments with different sample counts. Make them equal.',
    );
  }
  for (const { attachment, layout } of all) {
    if (all.some((other) => other.attachment === attachment && other.layout !== layout)) {
      refuse(
        'VUID-VkSubpassDescription-layout-02519',
        '',
        `uses attachment ${attachment} in two layouts. Use 'general' for both.`,
      );
    }
    if (preserved.includes(attachment))
      refuse(
        'VUID-VkSubpassDescription-pPreserveAttachments-00854',
        'preserveAttachments',
        `has ${attachment}, which the subpass uses.`,
      );
  }
  return subpass;
}
