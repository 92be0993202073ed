import { readLabel, readOptionalList, readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { ImageAspects, ImageTypes, ImageViewTypes } from '../generated/enums.js';
import { DeviceObject, readObject } from '../objects/device-object.js';
import { Kind, type Resource } from '../objects/resource.js';
import { rangesOverlap } from '../objects/subresources.js';
import { type ImageView, readView, type ViewResource } from '../resources/image-view.js';
import { requireNoSwizzle, requireViewUsage } from '../resources/view-format.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { sizeOfView } from './render-area.js';
import { RENDER_PASS, type RenderPass, type RenderPassResource } from './render-pass.js';
import type { Reference } from './subpass-descriptions.js';

/** VkFramebufferCreateInfo. */
export interface FramebufferOptions {
  /** It also suits passes that are compatible with this one. */
  renderPass: RenderPass;
  /** One view for each of the pass's attachments. */
  attachments?: readonly ImageView[];
  /** Left out: that of the smallest attachment. */
  width?: number;
  /** As `width`. */
  height?: number;
  /** How many layers are drawn to. */
  layers?: number;
  /** Names it in errors. */
  label?: string;
}

interface FramebufferData {
  readonly renderPassKey: string;
  readonly views: readonly ViewResource[];
  readonly size: readonly [width: number, height: number];
  readonly layers: number;
}

export type FramebufferResource = Resource<FramebufferData>;
export const FRAMEBUFFER = new Kind<FramebufferData>(
  'framebuffer',
  'VUID-vkDestroyFramebuffer-framebuffer-00892',
);

const OPTIONS = new Shape('renderPass', 'attachments', 'width', 'height', 'layers', 'label');

function checkView(
  view: ViewResource,
  index: number,
  { data }: RenderPassResource,
  size: readonly number[],
  earlier: readonly ViewResource[],
): void {
  const { image, range, viewType, layerCount } = view.data;
  const { format, samples } = data.attachments[index];
  const path = `attachments[${index}]`;
  const isIn = (references: readonly (Reference | null)[]): boolean =>
    references.some((each) => each?.attachment === index);
  if (view.data.format !== format)
    refuse(
      'VUID-VkFramebufferCreateInfo-pAttachments-00880',
      path,
      `has the format '${view.data.format.name}', but the render pass says '${format.name}'.`,
    );
  if (image.data.samples !== samples)
    refuse(
      'VUID-VkFramebufferCreateInfo-pAttachments-00881',
      path,
      `has ${image.data.samples} samples, but the render pass says ${samples}.`,
    );
  requireNoSwizzle(view, 'VUID-VkFramebufferCreateInfo-pAttachments-00884', path);
  if (range.levelCount > 1)
    refuse(
      'VUID-VkFramebufferCreateInfo-pAttachments-00883',
      path,
      'has several mip levels. Give the view levelCount: 1.',
    );
  if (viewType === ImageViewTypes['3d'])
    refuse('VUID-VkFramebufferCreateInfo-flags-04113', path, "is a '3d' view. Use a '2d' one.");
  if (image.data.imageType === ImageTypes['3d'] && format.aspects !== ImageAspects.color)
    refuse(
      'VUID-VkFramebufferCreateInfo-pAttachments-00891',
      path,
      "is a slice of a 3D depth or stencil image. Use a '2d' image with layers.",
    );
  for (const { inputs, colors, resolves, depthStencil } of data.subpasses) {
    if (isIn([...colors, ...resolves]))
      requireViewUsage(
        view,
        'color-attachment',
        'VUID-VkFramebufferCreateInfo-pAttachments-00877',
        path,
      );
    if (isIn([depthStencil]))
      requireViewUsage(
        view,
        'depth-stencil-attachment',
        'VUID-VkFramebufferCreateInfo-pAttachments-02633',
        path,
      );
    if (isIn(inputs))
      requireViewUsage(
        view,
        'input-attachment',
        'VUID-VkFramebufferCreateInfo-pAttachments-00879',
        path,
      );
  }
  const own = [...sizeOfView(view), layerCount];
  const codes = [
    'VUID-VkFramebufferCreateInfo-flags-04533',
    'VUID-VkFramebufferCreateInfo-flags-04534',
    'VUID-VkFramebufferCreateInfo-flags-04535',
  ];
  const short = own.findIndex((length, axis) => length < size[axis]);
  if (short >= 0)
    refuse(
      codes[short],
      path,
      `is ${own.join(' by ')}, smaller than the framebuffer's ${size.join(' by ')}.`,
    );
  const anyAspect = ImageAspects.color | ImageAspects.depth | ImageAspects.stencil;
  if (
    earlier.some(
      (other) =>
        other.data.image === image &&
        rangesOverlap(other.data.range, { ...range, aspectMask: anyAspect }),
    )
  ) {
    refuse(
      'VUID-vkCmdBeginRenderPass-framebuffer-09045',
      path,
      `is a part of ${image.name} that another attachment is too.`,
    );
  }
}

export function createFramebuffer(context: Context, options: unknown): Framebuffer {
  const fields = OPTIONS.read(options);
  const { limits } = context.capabilities;
  const renderPass = readObject(
    fields.renderPass,
    RENDER_PASS,
    context,
    'renderPass',
    'VUID-VkFramebufferCreateInfo-renderPass-parameter',
    'VUID-VkFramebufferCreateInfo-commonparent',
  );
  const views = readOptionalList(fields.attachments, 'attachments', (each) =>
    readView(each, context, '', 'VUID-VkFramebufferCreateInfo-flags-02778'),
  );
  const wanted = renderPass.data.attachments.length;
  if (views.length !== wanted)
    refuse(
      'VUID-VkFramebufferCreateInfo-attachmentCount-00876',
      'attachments',
      `has ${views.length} elements, but ${renderPass.name} has ${wanted}.`,
    );
  const smallest = (axis: number): number | undefined =>
    views.length > 0 ? Math.min(...views.map((view) => sizeOfView(view)[axis])) : undefined;
  const read = (
    path: 'width' | 'height' | 'layers',
    fallback: number | undefined,
    most: number,
    zeroCode: string,
    limitCode: string,
  ): number => {
    const value = readUint(fields[path], path, fallback);
    if (value === 0) refuse(zeroCode, path, 'is 0. Pass 1 or more.');
    requireWithinLimit(value, most, 'limit for framebuffers', limitCode, path);
    return value;
  };
  const width = read(
    'width',
    smallest(0),
    limits.maxFramebufferWidth,
    'VUID-VkFramebufferCreateInfo-width-00885',
    'VUID-VkFramebufferCreateInfo-width-00886',
  );
  const height = read(
    'height',
    smallest(1),
    limits.maxFramebufferHeight,
    'VUID-VkFramebufferCreateInfo-height-00887',
    'VUID-VkFramebufferCreateInfo-height-00888',
  );
  const layers = read(
    'layers',
    1,
    limits.maxFramebufferLayers,
    'VUID-VkFramebufferCreateInfo-layers-00889',
    'VUID-VkFramebufferCreateInfo-layers-00890',
  );
  const label = readLabel(fields.label);
  views.forEach((view, index) => {
    checkView(view, index, renderPass, [width, height, layers], views.slice(0, index));
    view.data.image.requireAlive('VUID-VkFramebufferCreateInfo-flags-02778');
  });
  context.requireAlive('vkCreateFramebuffer');
  const id = context.native.createFramebuffer({
    renderPass: renderPass.id,
    attachments: views.map((view) => view.id),
    width,
    height,
    layers,
  });
  return new Framebuffer(
    context.adopt(FRAMEBUFFER, id, label, {
      renderPassKey: renderPass.data.key,
      views,
      size: [width, height],
      layers,
    }),
  );
}

/** The attachments for a render pass. */
export class Framebuffer extends DeviceObject {
  declare private readonly isFramebuffer: true;
}
