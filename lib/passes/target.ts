/** Saying what a pipeline or a secondary will render into. */
import type { RenderingFormats } from '../../binding.js';
import { readOptionalList, readUint } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { FormatFeatures, ImageAspects } from '../generated/enums.js';
import { readObject } from '../objects/device-object.js';
import { suggestFormatWith } from '../resources/format-support.js';
import { requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { type Format, type FormatInfo, readOptionalFormat } from '../vulkan/formats.js';
import { RENDER_PASS, type RenderPass, type RenderPassResource } from './render-pass.js';
import type { AttachmentData, Reference } from './subpass-descriptions.js';

/** What a pipeline or a secondary must agree with. */
export interface Target {
  /** Null for dynamic rendering. */
  readonly renderPass: RenderPassResource | null;
  readonly subpass: number;
  readonly colorFormats: readonly (FormatInfo | null)[];
  readonly depthFormat: FormatInfo | null;
  readonly stencilFormat: FormatInfo | null;
  /** 0 if there are no attachments to tell. */
  readonly samples: number;
}

/** A subpass of a render pass object, or else the formats of a dynamic rendering. */
export interface TargetOptions {
  /** Leave it out for dynamic rendering. */
  renderPass?: RenderPass;
  /** Of `renderPass`. Left out: 0. */
  subpass?: number;
  /** For dynamic rendering, by location. */
  colorAttachmentFormats?: readonly (Format | null)[];
  /** For dynamic rendering. */
  depthAttachmentFormat?: Format;
  /** For dynamic rendering. */
  stencilAttachmentFormat?: Format;
}

export const TARGET_FIELDS = [
  'renderPass',
  'subpass',
  'colorAttachmentFormats',
  'depthAttachmentFormat',
  'stencilAttachmentFormat',
] as const;

export function targetOf(renderPass: RenderPassResource, subpass: number): Target {
  const { attachments, subpasses } = renderPass.data;
  const { colors, depthStencil } = subpasses[subpass];
  const described = (reference: Reference | null): AttachmentData | null =>
    reference && attachments[reference.attachment];
  const formatWith = (aspect: number): FormatInfo | null => {
    const format = described(depthStencil)?.format;
    return format && format.aspects & aspect ? format : null;
  };
  return {
    renderPass,
    subpass,
    colorFormats: colors.map((each) => described(each)?.format ?? null),
    depthFormat: formatWith(ImageAspects.depth),
    stencilFormat: formatWith(ImageAspects.stencil),
    samples: Math.max(0, ...[...colors, depthStencil].map((each) => described(each)?.samples ?? 0)),
  };
}

export interface TargetCodes {
  readonly renderPass: string;
  readonly subpass: string;
  readonly feature: string;
  readonly colorCount: string;
  readonly color: string;
  readonly depth: string;
  readonly stencil: string;
  readonly sameFormat: string;
}

export function readTarget(
  context: Context,
  fields: Readonly<Record<(typeof TARGET_FIELDS)[number], unknown>>,
  samples: number,
  codes: TargetCodes,
): Target {
  const {
    renderPass: passValue,
    subpass: subpassValue,
    colorAttachmentFormats,
    depthAttachmentFormat,
    stencilAttachmentFormat,
  } = fields;
  const subpass = readUint(subpassValue, 'subpass', 0);
  if (passValue !== undefined) {
    const renderPass = readObject(passValue, RENDER_PASS, context, 'renderPass', codes.renderPass);
    if (
      (colorAttachmentFormats ?? depthAttachmentFormat ?? stencilAttachmentFormat) !== undefined
    ) {
      invalid('renderPass', 'gives the formats, so leave the attachment formats out.');
    }
    const count = renderPass.data.subpasses.length;
    if (subpass >= count)
      refuse(codes.subpass, 'subpass', `is ${subpass}, but ${renderPass.name} has ${count}.`);
    return targetOf(renderPass, subpass);
  }
  const read = (value: unknown, path: string, aspect: number, code: string): FormatInfo | null => {
    const format = readOptionalFormat(value, path);
    if (!format) return null;
    context.requireAlive('vkCreateGraphicsPipelines');
    const needed =
      FormatFeatures[
        aspect === ImageAspects.color ? 'color-attachment' : 'depth-stencil-attachment'
      ];
    if (
      format.aspects & aspect &&
      context.native.formatProperties(format.value).optimalTilingFeatures & needed
    )
      return format;
    refuse(
      code,
      path,
      `is '${format.name}', which this device cannot use for that attachment. ${format.aspects & aspect ? suggestFormatWith(context, format, needed) : 'Use a format with that aspect.'}`,
    );
  };
  requireFeature(context.capabilities, 'dynamicRendering', codes.feature, 'leaving out renderPass');
  const colorFormats = readOptionalList(colorAttachmentFormats, 'colorAttachmentFormats', (each) =>
    read(each, '', ImageAspects.color, codes.color),
  );
  requireWithinLimit(
    colorFormats.length,
    context.capabilities.limits.maxColorAttachments,
    'maxColorAttachments',
    codes.colorCount,
    'colorAttachmentFormats',
  );
  const depthFormat = read(
    depthAttachmentFormat,
    'depthAttachmentFormat',
    ImageAspects.depth,
    codes.depth,
  );
  const stencilFormat = read(
    stencilAttachmentFormat,
    'stencilAttachmentFormat',
    ImageAspects.stencil,
    codes.stencil,
  );
  if (depthFormat && stencilFormat && depthFormat !== stencilFormat)
    refuse(codes.sameFormat, 'stencilAttachmentFormat', 'must equal depthAttachmentFormat.');
  return { renderPass: null, subpass: 0, colorFormats, depthFormat, stencilFormat, samples };
}

export function nativeTarget(
  target: Target,
): RenderingFormats & { renderPass: number; subpass: number } {
  return {
    renderPass: target.renderPass?.id ?? 0,
    subpass: target.subpass,
    colorAttachmentFormats: target.colorFormats.map((format) => format?.value ?? 0),
    depthAttachmentFormat: target.depthFormat?.value ?? 0,
    stencilAttachmentFormat: target.stencilFormat?.value ?? 0,
  };
}
