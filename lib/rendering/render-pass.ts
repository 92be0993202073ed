import type { AttachmentReference as NativeReference, RenderPassInfo } from '../../binding.js';
import {
  nested,
  readLabel,
  readList,
  readOptionalList,
  readUint,
  requireSome,
  Shape,
} from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import type { Mask } from '../base/names.js';
import type { Context } from '../device/context.js';
import {
  AttachmentLoadOps,
  DependencyFlags,
  FormatFeatures,
  ImageAspects,
  ImageLayouts,
} from '../generated/enums.js';
import type { Access, PipelineStage } from '../generated/sync.js';
import { readSamples, type SampleCount } from '../resources/image.js';
import {
  isReadOnlyLayout,
  layoutOfAspect,
  layoutSuitsAspect,
  readLayout,
} from '../rules/barriers/layout-rules.js';
import { requireWithinLimit } from '../rules/capabilities.js';
import { DeviceObject } from '../rules/device-object.js';
import { dependencyFlags, type ImageLayout, imageLayouts } from '../rules/enums.js';
import { type Format, type FormatInfo, readFormat } from '../rules/formats.js';
import { accesses, type Bits, stages } from '../rules/masks.js';
import { Kind, type Resource } from '../rules/resource.js';
import { FRAMEBUFFER_STAGES, GRAPHICS_STAGES } from './pass-rules.js';
import { type LoadOp, loadOps, readStoreOp, type StoreOp, type Target } from './pass.js';

/** VkAttachmentDescription. Left out: `'load'` and `'store'`, the same for stencil as for depth. */
export interface AttachmentDescription {
  format: Format;
  samples?: SampleCount;
  loadOp?: LoadOp;
  storeOp?: StoreOp;
  stencilLoadOp?: LoadOp;
  stencilStoreOp?: StoreOp;
  /** Left out: `'undefined'`. */
  initialLayout?: ImageLayout;
  finalLayout: ImageLayout;
}

/** Null is VK_ATTACHMENT_UNUSED. Left out, the layout is the usual one for its role. */
export type AttachmentReference = { attachment: number; layout?: ImageLayout } | null;

export interface SubpassDescription {
  inputAttachments?: readonly AttachmentReference[];
  colorAttachments?: readonly AttachmentReference[];
  resolveAttachments?: readonly AttachmentReference[];
  depthStencilAttachment?: AttachmentReference;
  preserveAttachments?: readonly number[];
}

export interface SubpassDependency {
  srcSubpass: number | 'external';
  dstSubpass: number | 'external';
  srcStageMask: Mask<PipelineStage>;
  dstStageMask: Mask<PipelineStage>;
  srcAccessMask?: Mask<Access>;
  dstAccessMask?: Mask<Access>;
  dependencyFlags?: Mask<'by-region' | 'device-group'>;
}

export interface RenderPassOptions {
  attachments?: readonly AttachmentDescription[];
  subpasses: readonly SubpassDescription[];
  dependencies?: readonly SubpassDependency[];
  label?: string;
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

export const EXTERNAL = -1;

export interface SubpassDependencyData {
  readonly src: number;
  readonly dst: number;
  readonly srcStage: Bits;
  readonly srcAccess: Bits;
  readonly dstStage: Bits;
  readonly dstAccess: Bits;
  readonly flags: number;
}

interface RenderPassData {
  readonly attachments: readonly AttachmentData[];
  readonly subpasses: readonly SubpassData[];
  readonly dependencies: readonly SubpassDependencyData[];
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
const REFERENCE = new Shape('attachment', 'layout');
const SUBPASS = new Shape(
  'inputAttachments',
  'colorAttachments',
  'resolveAttachments',
  'depthStencilAttachment',
  'preserveAttachments',
);
const DEPENDENCY = new Shape(
  'srcSubpass',
  'dstSubpass',
  'srcStageMask',
  'dstStageMask',
  'srcAccessMask',
  'dstAccessMask',
  'dependencyFlags',
);

export function aspectsOf({ aspects }: FormatInfo): number[] {
  return [ImageAspects.color, ImageAspects.depth, ImageAspects.stencil].filter(
    (aspect) => aspect & aspects,
  );
}

function requireSuitable(layout: number, format: FormatInfo, code: string, path: string): void {
  if (aspectsOf(format).every((aspect) => layoutSuitsAspect(layout, aspect))) return;
  refuse(
    code,
    path,
    `is ${imageLayouts.show(layout)}, which is not for the format '${format.name}'.`,
  );
}

function readAttachment({ capabilities }: Context, value: unknown): AttachmentData {
  const fields = DESCRIPTION.read(value);
  const { stencilStoreOp: stencilStore } = fields;
  const format = readFormat(fields.format, 'format');
  const loadOp = loadOps.read(fields.loadOp, 'loadOp', AttachmentLoadOps.load);
  const storeOp = readStoreOp(capabilities, fields.storeOp, 'storeOp');
  const hasStencil = (format.aspects & ImageAspects.stencil) !== 0;
  const stencilLoadOp = loadOps.read(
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
      `has the format '${format.name}', which this device cannot use in that role.`,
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

function readSubpass(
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

function readDependency(
  context: Context,
  value: unknown,
  subpassCount: number,
): SubpassDependencyData {
  const fields = DEPENDENCY.read(value);
  const family = context.families[context.defaultQueue.family];
  const [[src, srcStage, srcAccess], [dst, dstStage, dstAccess]] = (['src', 'dst'] as const).map(
    (side, i) => {
      const given = fields[`${side}Subpass`];
      const subpass = given === 'external' ? EXTERNAL : readUint(given, `${side}Subpass`) | 0;
      const [stagePath, accessPath] = [`${side}StageMask`, `${side}AccessMask`] as const;
      const stage = stages.read(fields[stagePath], 'VkSubpassDependency', stagePath);
      const access = accesses.read(fields[accessPath], 'VkSubpassDependency', accessPath);
      if (subpass !== EXTERNAL && subpass >>> 0 >= subpassCount) {
        const code = [
          'VUID-VkRenderPassCreateInfo-pDependencies-06866',
          'VUID-VkRenderPassCreateInfo-pDependencies-06867',
        ][i];
        refuse(
          code,
          `${side}Subpass`,
          `is ${subpass >>> 0}, but there are ${subpassCount} subpasses.`,
        );
      }
      context.masks.checkLegacyStages(stage, 'VkSubpassDependency', stagePath);
      context.masks.checkAccesses(access, 'VkSubpassDependency', accessPath, true);
      const accessCode = [
        'VUID-VkSubpassDependency-srcAccessMask-00868',
        'VUID-VkSubpassDependency-dstAccessMask-00869',
      ][i];
      family.checkLegacyAccess(stage.lo, access.lo, accessCode, accessCode, accessPath);
      if (
        subpass !== EXTERNAL &&
        stages.of(stage.lo & ~stages.named('all-commands').lo, 0).accessed & ~GRAPHICS_STAGES
      ) {
        const code = [
          'VUID-VkRenderPassCreateInfo-pDependencies-00837',
          'VUID-VkRenderPassCreateInfo-pDependencies-00838',
        ][i];
        refuse(
          code,
          stagePath,
          "has a stage that a subpass does not run. Keep such stages to the 'external' side.",
        );
      }
      return [subpass, stage, access] as const;
    },
  );
  const flags = dependencyFlags.readMask(fields.dependencyFlags, 'dependencyFlags');
  if (flags & ~(DependencyFlags['by-region'] | DependencyFlags['device-group'])) {
    refuse(
      'VUID-VkSubpassDependency-dependencyFlags-parameter',
      'dependencyFlags',
      "can only have 'by-region' and 'device-group'.",
    );
  }
  if (src === EXTERNAL && dst === EXTERNAL)
    refuse(
      'VUID-VkSubpassDependency-srcSubpass-00865',
      'dstSubpass',
      "is 'external' like srcSubpass. Name a subpass.",
    );
  if (dst !== EXTERNAL && src > dst)
    refuse(
      'VUID-VkSubpassDependency-srcSubpass-00864',
      'srcSubpass',
      `is ${src}, later than dstSubpass.`,
    );
  if (src === dst && srcStage.accessed & FRAMEBUFFER_STAGES) {
    if (dstStage.accessed & ~FRAMEBUFFER_STAGES)
      refuse(
        'VUID-VkSubpassDependency-srcSubpass-06809',
        'dstStageMask',
        'must have only fragment stages, to wait for fragment work of the same subpass.',
      );
    if (dstStage.accessed && !(flags & DependencyFlags['by-region']))
      refuse(
        'VUID-VkSubpassDependency-srcSubpass-02243',
        'dependencyFlags',
        "needs 'by-region' between fragment stages of one subpass.",
      );
  }
  return { src, dst, srcStage, srcAccess, dstStage, dstAccess, flags };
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
      key,
    }),
  );
}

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

export class RenderPass extends DeviceObject {
  declare private readonly isRenderPass: true;
}
