import { nested, readInt, readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names, omit } from '../base/names.js';
import { AttachmentLoadOps, AttachmentStoreOps, ImageAspects } from '../generated/enums.js';
import { mipExtent } from '../objects/subresources.js';
import type { Recording } from '../recording/recording.js';
import type { Suspension } from '../recording/suspension.js';
import type { ViewResource } from '../resources/image-view.js';
import { isReadOnlyLayout } from '../rules/layout-rules.js';
import type { Step } from '../tape/tape.js';
import { ImageUse } from '../tracking/layouts.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import type { FormatInfo } from '../vulkan/formats.js';
import { Use } from '../vulkan/usages.js';
import type { FramebufferResource } from './framebuffer.js';
import type { RenderPassResource } from './render-pass.js';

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

/** One aspect, or the colour, of an attachment in a subpass. */
export interface AttachmentUse {
  readonly view: ViewResource;
  readonly aspect: number;
  readonly layout: number;
  /** Undefined if an earlier subpass has loaded it. */
  readonly loadOp: number | undefined;
  readonly storeOp: number;
  /** The VUID and the argument for a wrong layout. */
  readonly code: string;
  readonly path: string;
  /** Only written, when the subpass ends. */
  readonly isResolve?: boolean;
}

/** The subpass that commands are being recorded in. */
export interface Pass extends Target {
  readonly onlySecondaries: boolean;
  /** Set if it ends by suspending. */
  readonly suspends: Suspension | null;
  /** These two are unknown in a secondary, unless it was given the framebuffer. */
  readonly framebuffer: FramebufferResource | null;
  readonly attachments: readonly AttachmentUse[] | null;
  readonly renderingFlags: number;
}

export interface Rect2D {
  offset?: { x?: number; y?: number };
  extent: { width: number; height: number };
}

export type Rect = [x: number, y: number, width: number, height: number];

const RECT = new Shape('offset', 'extent');
const OFFSET = new Shape('x', 'y');
const EXTENT = new Shape('width', 'height');

const usableLoadOps = omit(AttachmentLoadOps, 'none');
export type LoadOp = keyof typeof usableLoadOps;
export type StoreOp = keyof typeof AttachmentStoreOps;
export const loadOps = new Names('a load operation', usableLoadOps);
const storeOps = new Names('a store operation', AttachmentStoreOps);

export function readStoreOp(
  { features, minorVersion }: Capabilities,
  value: unknown,
  path: string,
): number {
  const op = storeOps.read(value, path, AttachmentStoreOps.store);
  if (op === AttachmentStoreOps.none && minorVersion < 3 && !features.dynamicRendering) {
    refuse(
      'VUID-VkAttachmentDescription-storeOp-parameter',
      path,
      "is 'none', which needs Vulkan 1.3. Use 'store'.",
    );
  }
  return op;
}

export function readRect(value: unknown, path: string): Rect {
  return nested(path, () => {
    const fields = RECT.read(value);
    const { x, y } = OFFSET.readOptional(fields.offset, 'offset');
    const { width, height } = EXTENT.read(fields.extent, 'extent');
    return [
      readInt(x, 'offset.x', 0),
      readInt(y, 'offset.y', 0),
      readUint(width, 'extent.width'),
      readUint(height, 'extent.height'),
    ];
  });
}

/** `codes` are for an empty area, a negative offset and an area too large, each for x and then y. */
export function checkRenderArea(
  area: Rect,
  size: readonly [number, number],
  what: string,
  codes: readonly string[],
): void {
  ['x', 'y'].forEach((name, axis) => {
    const [start, length] = [area[axis], area[axis + 2]];
    if (length === 0)
      refuse(codes[axis], 'renderArea.extent', 'is empty. Pass a width and height of 1 or more.');
    if (start < 0)
      refuse(codes[2 + axis], `renderArea.offset.${name}`, `is ${start}. Pass 0 or more.`);
    if (start + length > size[axis])
      refuse(
        codes[4 + axis],
        'renderArea',
        `reaches ${name} = ${start + length}, but ${what} is ${size.join(' by ')}.`,
      );
  });
}

export function sizeOfView({ data }: ViewResource): [width: number, height: number] {
  const { width, height } = mipExtent(data.image.data, data.range.baseMipLevel);
  return [width, height];
}

export function useAttachment(
  recording: Recording,
  { view, aspect, layout, code, path }: AttachmentUse,
  usages: number,
): void {
  const { image, range } = view.data;
  recording.tape.slotOf(view);
  recording.tape.slotOf(image);
  recording.step(
    new ImageUse(image, { ...range, aspectMask: aspect }, layout, usages, code, path, true),
  );
}

const BEGIN_SUBPASS: Step = {
  run({ observer }): void {
    observer?.beginSubpass();
  },
};

/** Notes the load operations. A resumed instance has none, and goes on with the same subpass. */
export function loadAttachments(
  recording: Recording,
  attachments: readonly AttachmentUse[],
  isResumed: boolean,
): void {
  if (!isResumed) recording.note(BEGIN_SUBPASS);
  for (const attachment of attachments) {
    const isColor = attachment.aspect === ImageAspects.color;
    const keeps = (attachment.loadOp ?? AttachmentLoadOps.load) === AttachmentLoadOps.load;
    const isReadOnly = isReadOnlyLayout(attachment.layout, attachment.aspect);
    const isLoaded =
      !isResumed && !attachment.isResolve && (attachment.loadOp !== undefined || isReadOnly);
    const usages = keeps
      ? isColor
        ? Use.colorRead
        : Use.depthLoad
      : isColor
        ? Use.colorWrite
        : Use.depthClear;
    useAttachment(recording, attachment, isLoaded ? usages : 0);
  }
}

/** Notes what the subpass's draws, resolves and store operations write. */
export function storeAttachments(
  recording: Recording,
  attachments: readonly AttachmentUse[],
): void {
  for (const attachment of attachments) {
    const { aspect, layout, storeOp, isResolve } = attachment;
    if (storeOp === AttachmentStoreOps.none && isReadOnlyLayout(layout, aspect)) continue;
    // Even a depth resolve counts as a colour attachment write.
    useAttachment(
      recording,
      attachment,
      isResolve || aspect === ImageAspects.color ? Use.colorWrite : Use.depthStore,
    );
  }
}

export function leavePass(recording: Recording, suspension: Suspension | null): void {
  recording.setPlace(null, suspension);
  for (const record of recording.afterPass.splice(0)) record();
}

/** Runs a check that needs the attachments; in a secondary, once a primary supplies them. */
export function withAttachments(recording: Recording, check: (pass: Pass) => void): void {
  if (recording.pass?.attachments) check(recording.pass);
  else recording.tracker.journal.onCommit(() => recording.passChecks.push(check));
}
