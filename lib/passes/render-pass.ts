import type { AttachmentReference as NativeReference, RenderPassInfo } from '../../binding.js';
import { readLabel, readList, readOptionalList, requireSome, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { AttachmentLoadOps, ImageAspects, ImageLayouts } from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { Kind, type Resource } from '../objects/resource.js';
import { readSamples, type SampleCount } from '../resources/image.js';
import { isReadOnlyLayout, readLayout } from '../rules/layout-rules.js';
import { requireFamily } from '../vulkan/capabilities.js';
import type { ImageLayout } from '../vulkan/enums.js';
import { type Format, readFormat } from '../vulkan/formats.js';
import { type LoadOp, readLoadOp, readStoreOp, type StoreOp } from './attachment-ops.js';
import {
  readDependency,
  type SubpassDependency,
  type SubpassDependencyData,
} from './subpass-dependencies.js';
import {
  aspectsOf,
  type AttachmentData,
  readSubpass,
  type Reference,
  requireSuitable,
  type SubpassData,
  type SubpassDescription,
} from './subpass-descriptions.js';
import { graphOf, type PassGraph } from './transitions.js';

/** VkAttachmentDescription. Left out: `'load'` and `'store'`, the same for stencil as for depth. */
export interface AttachmentDescription {
  /** That of the view. */
  format: Format;
  /** Left out: 1. */
  samples?: SampleCount;
  /** For colour or depth. */
  loadOp?: LoadOp;
  /** For colour or depth. */
  storeOp?: StoreOp;
  /** For stencil. */
  stencilLoadOp?: LoadOp;
  /** For stencil. */
  stencilStoreOp?: StoreOp;
  /** Left out: `'undefined'`. */
  initialLayout?: ImageLayout;
  /** The layout that the pass leaves it in. */
  finalLayout: ImageLayout;
}

/** VkRenderPassCreateInfo. */
export interface RenderPassOptions {
  /** Subpasses name them by index. */
  attachments?: readonly AttachmentDescription[];
  /** One or more, in the order in which they are recorded. */
  subpasses: readonly SubpassDescription[];
  /** Between subpasses, and with what lies outside the pass. */
  dependencies?: readonly SubpassDependency[];
  /** Names it in errors. */
  label?: string;
}

interface RenderPassData {
  readonly attachments: readonly AttachmentData[];
  readonly subpasses: readonly SubpassData[];
  readonly dependencies: readonly SubpassDependencyData[];
  readonly graph: PassGraph;
  /** Equal for compatible render passes. */
  readonly key: string;
}

export type RenderPassResource = Resource<RenderPassData>;
export const RENDER_PASS = new Kind<RenderPassData>(
  'render pass',
  'VUID-vkDestroyRenderPass-renderPass-00873',
);

const OPTIONS = new Shape('attachments', 'subpasses', 'dependencies', 'label');
const DESCRIPTION = new Shape(
  'format',
  'samples',
  'loadOp',
  'storeOp',
  'stencilLoadOp',
  'stencilStoreOp',
  'initialLayout',
  'finalLayout',
);

function readAttachment({ capabilities }: Context, value: unknown): AttachmentData {
  const fields = DESCRIPTION.read(value);
  const { stencilStoreOp: stencilStore } = fields;
  const format = readFormat(fields.format, 'format');
  const loadOp = readLoadOp(capabilities, fields.loadOp, 'loadOp');
  const storeOp = readStoreOp(capabilities, fields.storeOp, 'storeOp');
  const hasStencil = (format.aspects & ImageAspects.stencil) !== 0;
  const stencilLoadOp = readLoadOp(
    capabilities,
    fields.stencilLoadOp,
    'stencilLoadOp',
    hasStencil ? loadOp : AttachmentLoadOps['dont-care'],
  );
  const stencilStoreOp =
    stencilStore === undefined
      ? storeOp
      : readStoreOp(capabilities, stencilStore, 'stencilStoreOp');
  const initialLayout = readLayout(
    capabilities,
    fields.initialLayout,
    'initialLayout',
    ImageLayouts.undefined,
  );
  const finalLayout = readLayout(capabilities, fields.finalLayout, 'finalLayout');
  const isColor = format.aspects === ImageAspects.color;
  requireSuitable(
    initialLayout,
    format,
    isColor
      ? 'VUID-VkAttachmentDescription-format-03280'
      : 'VUID-VkAttachmentDescription-format-03281',
    'initialLayout',
  );
  requireSuitable(
    finalLayout,
    format,
    isColor
      ? 'VUID-VkAttachmentDescription-format-03282'
      : 'VUID-VkAttachmentDescription-format-03283',
    'finalLayout',
  );
  if (finalLayout === ImageLayouts.undefined || finalLayout === ImageLayouts.preinitialized) {
    refuse(
      'VUID-VkAttachmentDescription-finalLayout-00843',
      'finalLayout',
      "is one that an image can only leave. Name that of the image's next use.",
    );
  }
  if (initialLayout === ImageLayouts.undefined) {
    const predicate =
      "is 'load', but the initialLayout 'undefined' has no contents. Use 'clear', or give the layout.";
    if (format.aspects !== ImageAspects.stencil && loadOp === AttachmentLoadOps.load)
      refuse('VUID-VkAttachmentDescription-format-06699', 'loadOp', predicate);
    if (hasStencil && stencilLoadOp === AttachmentLoadOps.load)
      refuse('VUID-VkAttachmentDescription-format-06700', 'stencilLoadOp', predicate);
  }
  return {
    format,
    samples: readSamples(fields.samples, 'samples'),
    loadOp,
    storeOp,
    stencilLoadOp,
    stencilStoreOp,
    initialLayout,
    finalLayout,
  };
}

function checkFirstUses(
  attachments: readonly AttachmentData[],
  subpasses: readonly SubpassData[],
): void {
  attachments.forEach(({ format, loadOp, stencilLoadOp }, index) => {
    const subpass = subpasses.find(({ all }) => all.some(({ attachment }) => attachment === index));
    const use = subpass?.all.find(({ attachment }) => attachment === index);
    if (!subpass || !use) return;
    const isWritten = [...subpass.colors, ...subpass.resolves, subpass.depthStencil].some(
      (each) => each?.attachment === index,
    );
    for (const aspect of aspectsOf(format)) {
      if ((aspect === ImageAspects.stencil ? stencilLoadOp : loadOp) !== AttachmentLoadOps.clear)
        continue;
      if (isWritten && !isReadOnlyLayout(use.layout, aspect)) continue;
      const code = isWritten
        ? 'VUID-VkRenderPassCreateInfo-pAttachments-00836'
        : 'VUID-VkSubpassDescription-loadOp-00846';
      refuse(
        code,
        `attachments[${index}]`,
        "is cleared, but its first use only reads it. Use loadOp: 'load'.",
      );
    }
  });
}

export function createRenderPass(context: Context, options: unknown): RenderPass {
  const fields = OPTIONS.read(options);
  const attachments = readOptionalList(fields.attachments, 'attachments', (each) =>
    readAttachment(context, each),
  );
  const subpasses = readList(fields.subpasses, 'subpasses', (each) =>
    readSubpass(context, each, attachments),
  );
  requireSome(
    subpasses.length,
    'VUID-VkRenderPassCreateInfo-subpassCount-arraylength',
    'subpasses',
  );
  const dependencies = readOptionalList(fields.dependencies, 'dependencies', (each) =>
    readDependency(context, each, subpasses.length),
  );
  const label = readLabel(fields.label);
  checkFirstUses(attachments, subpasses);
  requireFamily(context.capabilities, 'graphics', 'VUID-vkCreateRenderPass-device-10000');
  context.requireAlive('vkCreateRenderPass');

  const toNative = (reference: Reference | null): NativeReference =>
    reference ?? { attachment: -1, layout: 0 };
  const info: RenderPassInfo = {
    attachments: attachments.map((each) => ({ ...each, format: each.format.value })),
    subpasses: subpasses.map((each) => ({
      inputAttachments: each.inputs.map(toNative),
      colorAttachments: each.colors.map(toNative),
      resolveAttachments: each.resolves.map(toNative),
      depthStencilAttachment: toNative(each.depthStencil),
      preserveAttachments: each.preserved,
    })),
    dependencies: dependencies.map((each) => ({
      srcSubpass: each.src,
      dstSubpass: each.dst,
      srcStageMask: each.srcStage.lo,
      dstStageMask: each.dstStage.lo,
      srcAccessMask: each.srcAccess.lo,
      dstAccessMask: each.dstAccess.lo,
      dependencyFlags: each.flags,
    })),
  };
  // Layouts and load and store operations do not matter to compatibility.
  const key = JSON.stringify(info, (name, value: unknown) =>
    /(layout|Op)$/i.test(name) ? undefined : value,
  );
  return new RenderPass(
    context.adopt(RENDER_PASS, context.native.createRenderPass(info), label, {
      attachments,
      subpasses,
      dependencies,
      graph: graphOf(attachments, subpasses, dependencies),
      key,
    }),
  );
}

/** Attachments, subpasses and the dependencies between them. */
export class RenderPass extends DeviceObject {
  declare private readonly isRenderPass: true;
}
