/** Saying what a pipeline or a secondary will render into. */
import type { RenderingFormats } from '../../../binding.js';
import { nested, readOptionalList, readUint, Shape } from '../../base/args.js';
import { invalid, refuse } from '../../base/errors.js';
import type { Mask } from '../../base/names.js';
import type { Context } from '../../driver/context.js';
import {
  FormatFeatures,
  ImageAspects,
  QueueFlags,
  RenderingFlags,
  SubpassContents,
} from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { FRAMEBUFFER, type Framebuffer } from '../../passes/framebuffer.js';
import type { Target } from '../../passes/pass.js';
import { RENDER_PASS, type RenderPass, targetOf } from '../../passes/render-pass.js';
import type { Continuation, Recording } from '../../recording/recording.js';
import { readSamples, type SampleCount } from '../../resources/image.js';
import { requireFeature, requireWithinLimit } from '../../vulkan/capabilities.js';
import { type Format, type FormatInfo, readOptionalFormat } from '../../vulkan/formats.js';
import { renderingFlags } from './dynamic-rendering.js';
import { passOf } from './subpasses.js';

/** A subpass of a render pass object, or else the formats of a dynamic rendering. */
export interface TargetOptions {
  renderPass?: RenderPass;
  subpass?: number;
  colorAttachmentFormats?: readonly (Format | null)[];
  depthAttachmentFormat?: Format;
  stencilAttachmentFormat?: Format;
}

export interface InheritanceInfo extends TargetOptions {
  framebuffer?: Framebuffer;
  /** These two are for dynamic rendering. */
  flags?: Mask<'suspending' | 'resuming'>;
  rasterizationSamples?: SampleCount;
}

export const TARGET_FIELDS = [
  'renderPass',
  'subpass',
  'colorAttachmentFormats',
  'depthAttachmentFormat',
  'stencilAttachmentFormat',
] as const;
const INHERITANCE = new Shape(...TARGET_FIELDS, 'framebuffer', 'flags', 'rasterizationSamples');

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
    refuse(code, path, `is '${format.name}', which this device cannot use for that attachment.`);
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

function readInheritance({ owner, isSecondary, family }: Recording, value: unknown): Continuation {
  const fields = INHERITANCE.read(value);
  const { framebuffer: framebufferValue } = fields;
  if (!isSecondary)
    invalid('', "is only for a secondary. Create the command buffer with level: 'secondary'.");
  if ((family.flags & QueueFlags.graphics) === 0)
    refuse(
      'VUID-VkCommandBufferBeginInfo-flags-09123',
      '',
      `needs a graphics queue, but ${family.describe()}.`,
    );
  const samples = readSamples(fields.rasterizationSamples, 'rasterizationSamples');
  const flags =
    renderingFlags.readMask(fields.flags, 'flags') &
    ~RenderingFlags['contents-secondary-command-buffers'];
  const target = readTarget(owner, fields, samples, {
    renderPass: 'VUID-VkCommandBufferBeginInfo-flags-06000',
    subpass: 'VUID-VkCommandBufferBeginInfo-flags-06001',
    feature: 'VUID-VkCommandBufferBeginInfo-flags-09240',
    colorCount: 'LIMIT_EXCEEDED',
    color: 'VUID-VkCommandBufferInheritanceRenderingInfo-pColorAttachmentFormats-06492',
    depth: 'VUID-VkCommandBufferInheritanceRenderingInfo-depthAttachmentFormat-06540',
    stencil: 'VUID-VkCommandBufferInheritanceRenderingInfo-stencilAttachmentFormat-06541',
    sameFormat: 'VUID-VkCommandBufferInheritanceRenderingInfo-depthAttachmentFormat-06200',
  });
  const code = 'VUID-VkCommandBufferBeginInfo-flags-00055';
  const framebuffer =
    framebufferValue === undefined
      ? null
      : readObject(framebufferValue, FRAMEBUFFER, owner, 'framebuffer', code);
  const { renderPass } = target;
  if (framebuffer && framebuffer.data.renderPassKey !== renderPass?.data.key)
    refuse(code, 'framebuffer', 'was not made for this render pass.');
  return {
    pass: renderPass
      ? passOf(renderPass, framebuffer, target.subpass, SubpassContents.inline)
      : {
          ...target,
          onlySecondaries: false,
          suspends: null,
          framebuffer,
          attachments: null,
          renderingFlags: flags,
        },
    native: {
      ...nativeTarget(target),
      framebuffer: framebuffer?.id ?? 0,
      renderingFlags: flags,
      rasterizationSamples: samples,
    },
    objects: [renderPass, framebuffer].filter((each) => each !== null),
  };
}

export function readContinuation(recording: Recording, value: unknown): Continuation | null {
  return value === undefined
    ? null
    : nested('inheritanceInfo', () => readInheritance(recording, value));
}
