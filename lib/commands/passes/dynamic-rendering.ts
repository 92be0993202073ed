import { nested, readOptionalList, readUint, Shape } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { type Mask, Names } from '../../base/names.js';
import { RenderingFlags } from '../../generated/enums.js';
import type { AttachmentUse, Pass, Suspension } from '../../passes/pass.js';
import {
  checkRenderArea,
  readRect,
  type Rect,
  type Rect2D,
  sizeOfView,
} from '../../passes/render-area.js';
import type { Recording } from '../../recording/recording.js';
import { checkSameRendering, resumeEarlier } from '../../recording/suspension.js';
import { Op } from '../../tape/ops.js';
import { featureHint, requireWithinLimit } from '../../vulkan/capabilities.js';
import { beginRenderingOn, endSubpass } from './attachments.js';
import {
  type Attachment,
  attachmentWords,
  checkTogether,
  COLOR,
  DEPTH,
  readAttachment,
  type RenderingAttachment,
  STENCIL,
} from './rendering-attachments.js';

/**
 * VkRenderingFlagBits.
 * @useDeclaredType
 */
export type RenderingFlag = keyof typeof RenderingFlags;

/** VkRenderingInfo. */
export interface RenderingInfo {
  /** With `'suspending'` and `'resuming'`, an instance spans the command buffers of one submit. */
  flags?: Mask<RenderingFlag>;
  /** Left out: all of the smallest attachment. */
  renderArea?: Rect2D;
  /** Left out: 1. */
  layerCount?: number;
  /** By the location of the output. Null is unused. */
  colorAttachments?: readonly (RenderingAttachment | null)[];
  /** A view with depth. */
  depthAttachment?: RenderingAttachment;
  /** A view with stencil: the same one, if there is depth too. */
  stencilAttachment?: RenderingAttachment;
}

const INFO = new Shape(
  'flags',
  'renderArea',
  'layerCount',
  'colorAttachments',
  'depthAttachment',
  'stencilAttachment',
);
export const renderingFlags = new Names('a rendering flag', RenderingFlags);

function readArea(recording: Recording, value: unknown, uses: readonly AttachmentUse[]): Rect {
  const { maxFramebufferWidth, maxFramebufferHeight } = recording.owner.capabilities.limits;
  const sizes = uses.map(({ view }) => sizeOfView(view));
  const room: [number, number] = [
    Math.min(maxFramebufferWidth, ...sizes.map(([w]) => w)),
    Math.min(maxFramebufferHeight, ...sizes.map(([, h]) => h)),
  ];
  const area: Rect =
    value === undefined && uses.length > 0 ? [0, 0, ...room] : readRect(value, 'renderArea');
  checkRenderArea(
    area,
    room,
    uses.length > 0 ? 'the smallest attachment' : 'the largest framebuffer',
    [
      'VUID-VkRenderingInfo-None-08994',
      'VUID-VkRenderingInfo-None-08995',
      'VUID-VkRenderingInfo-pNext-06077',
      'VUID-VkRenderingInfo-pNext-06078',
      'VUID-VkRenderingInfo-pNext-06079',
      'VUID-VkRenderingInfo-pNext-06080',
    ],
  );
  return area;
}

/** Clear values are no part of what a resumed instance must repeat. */
function asSuspension(
  { tape, tracker }: Recording,
  shape: readonly number[],
  attachments: readonly (Attachment | null)[],
): Suspension {
  const words = attachments.map((each) =>
    attachmentWords(each, (view) => view.number).slice(0, -4),
  );
  return { key: [shape, words].join(), origin: `${tape.name}, command ${tracker.command}` };
}

export function beginRendering(recording: Recording, info: unknown): void {
  const { tape, owner, place } = recording;
  const { suspension } = place;
  const { features, limits } = owner.capabilities;
  if (!features.dynamicRendering) {
    refuseCall(
      'VUID-vkCmdBeginRendering-dynamicRendering-06446',
      `this needs ${featureHint(owner.capabilities, 'dynamicRendering')}, or use beginRenderPass.`,
    );
  }
  const fields = INFO.read(info);
  const flags = renderingFlags.readMask(
    fields.flags,
    'flags',
    'VUID-VkRenderingInfo-flags-parameter',
  );
  const onlySecondaries = (flags & RenderingFlags['contents-secondary-command-buffers']) !== 0;
  if (onlySecondaries && recording.isSecondary)
    refuse(
      'VUID-vkCmdBeginRendering-commandBuffer-06068',
      'flags',
      'asks for secondaries, which a secondary cannot run.',
    );
  const layerCount = readUint(fields.layerCount, 'layerCount', 1);
  if (layerCount === 0)
    refuse('VUID-VkRenderingInfo-viewMask-06069', 'layerCount', 'is 0. Pass 1 or more.');
  requireWithinLimit(
    layerCount,
    limits.maxFramebufferLayers,
    'maxFramebufferLayers',
    'VUID-VkRenderingInfo-layerCount-07817',
    'layerCount',
  );
  const colors = readOptionalList(fields.colorAttachments, 'colorAttachments', (each, i) =>
    readAttachment(recording, each, COLOR, `colorAttachments[${i}]`, layerCount),
  );
  requireWithinLimit(
    colors.length,
    limits.maxColorAttachments,
    'maxColorAttachments',
    'VUID-VkRenderingInfo-colorAttachmentCount-06106',
    'colorAttachments',
  );
  const depth = nested('depthAttachment', () =>
    readAttachment(recording, fields.depthAttachment, DEPTH, 'depthAttachment', layerCount),
  );
  const stencil = nested('stencilAttachment', () =>
    readAttachment(recording, fields.stencilAttachment, STENCIL, 'stencilAttachment', layerCount),
  );
  const all = [...colors, depth, stencil];
  // No flatMap, which would take a quarter of this call's time.
  const uses: AttachmentUse[] = [];
  for (const each of all) {
    if (each) uses.push(each.main);
    if (each?.resolve) uses.push(each.resolve);
  }
  const samples = checkTogether(uses, depth, stencil);
  const area = readArea(recording, fields.renderArea, uses);
  const shape = [...area, layerCount, colors.length];

  const isResuming = (flags & RenderingFlags.resuming) !== 0;
  const self =
    flags & (RenderingFlags.suspending | RenderingFlags.resuming)
      ? asSuspension(recording, shape, all)
      : null;
  if (suspension && !isResuming) {
    const code = features.synchronization2
      ? 'VUID-VkSubmitInfo2-commandBuffer-06012'
      : 'VUID-VkSubmitInfo-pCommandBuffers-06016';
    refuseCall(
      code,
      `the rendering of ${suspension.origin} is suspended. Resume it first, with flags: 'resuming'.`,
    );
  }
  if (suspension && self) checkSameRendering(suspension, self);
  const resumes =
    self && isResuming && !suspension
      ? resumeEarlier(owner.capabilities, place, self)
      : place.resumes;

  beginRenderingOn(recording, all, area, layerCount, isResuming);
  const at = tape.op(Op.BeginRendering, 1);
  tape.words[at] = flags;
  tape.append(shape);
  for (const each of all) tape.append(attachmentWords(each, (view) => tape.slotOf(view)));
  tape.endOp(at);
  const formatOf = (each: Attachment | null) => each?.main.view.data.format ?? null;
  const pass: Pass = {
    renderPass: null,
    subpass: 0,
    colorFormats: colors.map(formatOf),
    depthFormat: formatOf(depth),
    stencilFormat: formatOf(stencil),
    samples,
    onlySecondaries,
    suspends: flags & RenderingFlags.suspending ? self : null,
    framebuffer: null,
    attachments: uses,
    area,
    layerCount,
    renderingFlags: flags,
  };
  place.enter(pass, resumes);
}

export function endRendering(recording: Recording): void {
  const { renderPass, suspends } = recording.pass as Pass;
  if (renderPass)
    refuseCall(
      'VUID-vkCmdEndRendering-None-06161',
      'this pass was begun with beginRenderPass. Call endRenderPass.',
    );
  if (recording.place.continuation)
    refuseCall(
      'VUID-vkCmdEndRendering-commandBuffer-06162',
      'this secondary only continues the pass. End it in the primary.',
    );
  recording.tape.write(Op.EndRendering, []);
  if (!suspends) endSubpass(recording);
  recording.place.leave(suspends);
}
