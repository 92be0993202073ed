/** The commands of render pass objects, and the dependencies and transitions that they imply. */
import { readOptionalList, Shape } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import {
  AttachmentLoadOps,
  AttachmentStoreOps,
  SubpassContents as Contents,
  ImageAspects,
  ImageLayouts,
} from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import {
  FRAMEBUFFER,
  type Framebuffer,
  type FramebufferResource,
} from '../../passes/framebuffer.js';
import type { AttachmentUse, Pass } from '../../passes/pass.js';
import { checkRenderArea, readRect, type Rect, type Rect2D } from '../../passes/render-area.js';
import { RENDER_PASS, type RenderPass, type RenderPassResource } from '../../passes/render-pass.js';
import { EXTERNAL, type SubpassDependencyData } from '../../passes/subpass-dependencies.js';
import { aspectsOf, type Reference } from '../../passes/subpass-descriptions.js';
import { targetOf } from '../../passes/target.js';
import type { Recording } from '../../recording/recording.js';
import { type ClearValue, readClearValue } from '../../rules/clear-values.js';
import { checkLayoutUsage } from '../../rules/layout-rules.js';
import { BarrierKind, Family } from '../../tape/dependencies.js';
import { Barrier, Op } from '../../tape/ops.js';
import {
  addBarrier,
  startDependency,
  STRUCTS_2,
  writeLayouts,
} from '../../tape/write-dependency.js';
import { trackBarrier } from '../../tracking/event-commands.js';
import { accesses, ALL_COMMANDS, Bits, stages } from '../../vulkan/masks.js';
import { loadAttachments, storeAttachments, useAttachment } from './attachments.js';

export type SubpassContents = keyof typeof Contents;

export interface RenderPassBeginInfo {
  renderPass: RenderPass;
  framebuffer: Framebuffer;
  /** Left out: all of the framebuffer. */
  renderArea?: Rect2D;
  /** By attachment. */
  clearValues?: readonly (ClearValue | undefined)[];
}

const BEGIN_INFO = new Shape('renderPass', 'framebuffer', 'renderArea', 'clearValues');
const contentKinds = new Names('a kind of contents', Contents);
const LAYOUT_CODE = 'VUID-vkCmdBeginRenderPass-initialLayout-00900';

type Masks = Pick<SubpassDependencyData, 'srcStage' | 'srcAccess' | 'dstStage' | 'dstAccess'>;

/** Vulkan's dependencies around a transition at the edge of a pass that declares none there. */
const ATTACHMENT_WRITES = ['color-attachment-write', 'depth-stencil-attachment-write'];
const IMPLICIT_ENTRY: Masks = {
  srcStage: stages.none,
  srcAccess: accesses.none,
  dstStage: ALL_COMMANDS,
  dstAccess: accesses.named(
    ...ATTACHMENT_WRITES,
    'input-attachment-read',
    'color-attachment-read',
    'depth-stencil-attachment-read',
  ),
};
const IMPLICIT_EXIT: Masks = {
  srcStage: ALL_COMMANDS,
  srcAccess: accesses.named(...ATTACHMENT_WRITES),
  dstStage: stages.none,
  dstAccess: accesses.none,
};

function unionOf(all: readonly Masks[]): Masks {
  const union = (field: keyof Masks): Bits =>
    all.reduce((bits, each) => bits.add(each[field]), new Bits());
  return {
    srcStage: union('srcStage'),
    srcAccess: union('srcAccess'),
    dstStage: union('dstStage'),
    dstAccess: union('dstAccess'),
  };
}

function referenceIn(
  { data }: RenderPassResource,
  subpass: number,
  attachment: number,
): Reference | undefined {
  return data.subpasses[subpass].all.find((each) => each.attachment === attachment);
}

/** The last subpass before `subpass` that uses the attachment, or EXTERNAL. */
function previousUse(renderPass: RenderPassResource, subpass: number, attachment: number): number {
  let earlier = subpass - 1;
  while (earlier >= 0 && !referenceIn(renderPass, earlier, attachment)) earlier--;
  return earlier;
}

/** Notes what happens on the way into `subpass`; one past the last stands for the way out. */
function crossInto(
  recording: Recording,
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
  subpass: number,
): void {
  const { tape } = recording;
  const { attachments, subpasses, dependencies } = renderPass.data;
  const isExit = subpass === subpasses.length;
  const incoming = dependencies.filter(
    ({ src, dst }) => src !== dst && dst === (isExit ? EXTERNAL : subpass),
  );
  const dep = tape.op(Op.NoteDependency, 0);
  startDependency(tape, 0, 0);
  const add = (kind: BarrierKind, masks: Masks): number =>
    addBarrier(
      tape,
      dep,
      STRUCTS_2[kind],
      masks.srcStage,
      masks.srcAccess,
      masks.dstStage,
      masks.dstAccess,
    );
  for (const masks of incoming) add(BarrierKind.Memory, masks);
  attachments.forEach(({ format, initialLayout, finalLayout }, index) => {
    const earlier = previousUse(renderPass, subpass, index);
    const from =
      earlier === EXTERNAL ? initialLayout : referenceIn(renderPass, earlier, index)?.layout;
    const to = isExit ? finalLayout : referenceIn(renderPass, subpass, index)?.layout;
    if (from === undefined || to === undefined || from === to) return;
    const declared = incoming.filter(({ src }) => src === earlier);
    const implicit = isExit ? [IMPLICIT_EXIT] : earlier === EXTERNAL ? [IMPLICIT_ENTRY] : [];
    const at = add(BarrierKind.Image, unionOf(declared.length > 0 ? declared : implicit));
    const { image, range } = framebuffer.data.views[index].data;
    tape.words.set([tape.slotOf(image), Family.Ignored, Family.Ignored], at + Barrier.Resource);
    writeLayouts(tape.words, at, from, to, { ...range, aspectMask: format.aspects });
  });
  tape.endOp(dep);
  trackBarrier(recording.tracker, dep);
}

function attachmentsOf(
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
  subpass: number,
): AttachmentUse[] {
  const { attachments, subpasses } = renderPass.data;
  const { colors, resolves, depthStencil } = subpasses[subpass];
  return [...colors, depthStencil, ...resolves].flatMap((reference) => {
    if (!reference) return [];
    const { attachment: index, layout } = reference;
    const described = attachments[index];
    const isFirst = previousUse(renderPass, subpass, index) === EXTERNAL;
    const isLast = previousUse(renderPass, subpasses.length, index) === subpass;
    return aspectsOf(described.format).map((aspect) => {
      const [loadOp, storeOp] =
        aspect === ImageAspects.stencil
          ? [described.stencilLoadOp, described.stencilStoreOp]
          : [described.loadOp, described.storeOp];
      return {
        view: framebuffer.data.views[index],
        aspect,
        layout,
        loadOp: isFirst ? loadOp : undefined,
        storeOp: isLast ? storeOp : AttachmentStoreOps.none,
        code: LAYOUT_CODE,
        path: 'framebuffer',
        isResolve: resolves.includes(reference),
      };
    });
  });
}

export function passOf(
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource | null,
  subpass: number,
  contents: number,
  area: Rect | null,
): Pass {
  return {
    ...targetOf(renderPass, subpass),
    onlySecondaries: contents === Contents['secondary-command-buffers'],
    suspends: null,
    framebuffer,
    attachments: framebuffer && attachmentsOf(renderPass, framebuffer, subpass),
    area,
    renderingFlags: 0,
  };
}

function enter(
  recording: Recording,
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
  subpass: number,
  contents: number,
  area: Rect,
): void {
  const pass = passOf(renderPass, framebuffer, subpass, contents, area);
  crossInto(recording, renderPass, framebuffer, subpass);
  loadAttachments(recording, pass.attachments ?? [], false, area);
  recording.place.enter(pass);
}

function checkAttachments(
  recording: Recording,
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
): void {
  const { attachments, subpasses } = renderPass.data;
  attachments.forEach(({ format, initialLayout, finalLayout }, index) => {
    const view = framebuffer.data.views[index];
    const gone = [view, view.data.image].find((each) => each.destroyed);
    if (gone)
      refuse(
        'VUID-VkRenderPassBeginInfo-framebuffer-parameter',
        'framebuffer',
        `holds ${gone.name}, which was destroyed.`,
      );
    for (const layout of [
      initialLayout,
      finalLayout,
      ...subpasses.map((_, subpass) => referenceIn(renderPass, subpass, index)?.layout),
    ]) {
      if (layout !== undefined)
        checkLayoutUsage(
          view.data.image,
          layout,
          '',
          `attachment ${index}'s layout`,
          usageCode(layout),
        );
    }
    recording.tape.slotOf(view);
    if (initialLayout === ImageLayouts.undefined) return;
    useAttachment(
      recording,
      {
        view,
        aspect: format.aspects,
        layout: initialLayout,
        loadOp: undefined,
        storeOp: 0,
        code: LAYOUT_CODE,
        path: 'framebuffer',
      },
      0,
    );
  });
}

function usageCode(layout: number): string {
  if (layout === ImageLayouts['color-attachment-optimal'])
    return 'VUID-vkCmdBeginRenderPass-initialLayout-00895';
  if (layout === ImageLayouts['shader-read-only-optimal'])
    return 'VUID-vkCmdBeginRenderPass-initialLayout-00897';
  if (layout === ImageLayouts['transfer-src-optimal'])
    return 'VUID-vkCmdBeginRenderPass-initialLayout-00898';
  if (layout === ImageLayouts['transfer-dst-optimal'])
    return 'VUID-vkCmdBeginRenderPass-initialLayout-00899';
  return 'VUID-vkCmdBeginRenderPass-initialLayout-01758';
}

export function beginRenderPass(recording: Recording, info: unknown, contentsValue: unknown): void {
  const { tape, owner, family } = recording;
  const {
    renderPass: passValue,
    framebuffer: framebufferValue,
    renderArea,
    clearValues,
  } = BEGIN_INFO.read(info);
  const foreign = 'VUID-VkRenderPassBeginInfo-commonparent';
  const renderPass = readObject(
    passValue,
    RENDER_PASS,
    owner,
    'renderPass',
    'VUID-VkRenderPassBeginInfo-renderPass-parameter',
    foreign,
  );
  const framebuffer = readObject(
    framebufferValue,
    FRAMEBUFFER,
    owner,
    'framebuffer',
    'VUID-VkRenderPassBeginInfo-framebuffer-parameter',
    foreign,
  );
  const contents = contentKinds.read(contentsValue, 'contents', Contents.inline);
  const { attachments, dependencies, key } = renderPass.data;
  if (framebuffer.data.renderPassKey !== key) {
    refuse(
      'VUID-VkRenderPassBeginInfo-renderPass-00904',
      'framebuffer',
      `was made for a render pass that does not match ${renderPass.name}.`,
    );
  }
  const area: Rect =
    renderArea === undefined
      ? [0, 0, ...framebuffer.data.size]
      : readRect(renderArea, 'renderArea');
  checkRenderArea(area, framebuffer.data.size, framebuffer.name, [
    'VUID-VkRenderPassBeginInfo-None-08996',
    'VUID-VkRenderPassBeginInfo-None-08997',
    'VUID-VkRenderPassBeginInfo-pNext-02850',
    'VUID-VkRenderPassBeginInfo-pNext-02851',
    'VUID-VkRenderPassBeginInfo-pNext-02852',
    'VUID-VkRenderPassBeginInfo-pNext-02853',
  ]);
  const clears = readOptionalList(clearValues, 'clearValues', (each, index) =>
    readClearValue(
      index < attachments.length ? each : undefined,
      attachments.at(index)?.format.aspects === ImageAspects.color,
    ),
  );
  const lastCleared = attachments.findLastIndex(({ loadOp, stencilLoadOp }) =>
    [loadOp, stencilLoadOp].includes(AttachmentLoadOps.clear),
  );
  if (clears.length <= lastCleared) {
    refuse(
      'VUID-VkRenderPassBeginInfo-clearValueCount-00902',
      'clearValues',
      `has ${clears.length} elements, but attachment ${lastCleared} is cleared.`,
    );
  }
  for (const { srcStage, dstStage } of dependencies) {
    family.checkStages(
      srcStage.lo,
      0,
      'VUID-vkCmdBeginRenderPass-srcStageMask-06451',
      'renderPass',
    );
    family.checkStages(
      dstStage.lo,
      0,
      'VUID-vkCmdBeginRenderPass-dstStageMask-06452',
      'renderPass',
    );
  }
  checkAttachments(recording, renderPass, framebuffer);
  tape.write(
    Op.BeginRenderPass,
    [tape.slotOf(renderPass), tape.slotOf(framebuffer), ...area, contents, clears.length].concat(
      clears.flat(),
    ),
  );
  enter(recording, renderPass, framebuffer, 0, contents, area);
}

function currentPass(
  { pass }: Recording,
  code: string,
): Pass & { renderPass: RenderPassResource; framebuffer: FramebufferResource } {
  if (!pass?.renderPass || !pass.framebuffer)
    refuseCall(
      code,
      'this pass was begun with beginRendering, which has no subpasses. Call endRendering.',
    );
  return { ...pass, renderPass: pass.renderPass, framebuffer: pass.framebuffer };
}

export function nextSubpass(recording: Recording, contentsValue: unknown): void {
  const code = 'VUID-vkCmdNextSubpass-None-00909';
  const { renderPass, framebuffer, subpass, attachments, area } = currentPass(recording, code);
  const contents = contentKinds.read(contentsValue, 'contents', Contents.inline);
  if (subpass + 1 === renderPass.data.subpasses.length)
    refuseCall(code, `this is the last subpass of ${renderPass.name}. Call endRenderPass.`);
  recording.tape.write(Op.NextSubpass, [contents]);
  storeAttachments(recording, attachments ?? []);
  enter(recording, renderPass, framebuffer, subpass + 1, contents, area as Rect);
}

export function endRenderPass(recording: Recording): void {
  const { renderPass, framebuffer, subpass, attachments } = currentPass(
    recording,
    'VUID-vkCmdEndRenderPass-None-06170',
  );
  const count = renderPass.data.subpasses.length;
  if (subpass + 1 < count)
    refuseCall(
      'VUID-vkCmdEndRenderPass-None-00910',
      `this is subpass ${subpass} of ${count}. Call nextSubpass up to the last.`,
    );
  recording.tape.write(Op.EndRenderPass, []);
  storeAttachments(recording, attachments ?? []);
  crossInto(recording, renderPass, framebuffer, count);
  recording.place.leave(null);
}
