/** The commands of render pass objects, and the dependencies and transitions that they imply. */
import { readOptionalList, Shape } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import {
  AttachmentLoadOps,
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
import type { Pass } from '../../passes/pass.js';
import { checkRenderArea, readRect, type Rect, type Rect2D } from '../../passes/render-area.js';
import { RENDER_PASS, type RenderPass, type RenderPassResource } from '../../passes/render-pass.js';
import type { Reference } from '../../passes/subpass-descriptions.js';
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
import { trackImpliedDependency } from '../../tracking/event-commands.js';
import { EXTERNAL, type SubpassEdge } from '../../tracking/subpass-plan.js';
import { Bits } from '../../vulkan/masks.js';
import { attachedRange, endSubpass, requireLayout } from './attachments.js';
import { LAYOUT_CODE, subpassesOf } from './subpass-plans.js';

export type SubpassContents = keyof typeof Contents;

/** VkRenderPassBeginInfo. */
export interface RenderPassBeginInfo {
  /** The pass to begin. */
  renderPass: RenderPass;
  /** One that was made for this pass, or for a compatible one. */
  framebuffer: Framebuffer;
  /** Left out: all of the framebuffer. */
  renderArea?: Rect2D;
  /** By attachment. */
  clearValues?: readonly (ClearValue | undefined)[];
}

const BEGIN_INFO = new Shape('renderPass', 'framebuffer', 'renderArea', 'clearValues');
const contentKinds = new Names('a kind of contents', Contents);

type Masks = Pick<SubpassEdge, 'srcStage' | 'srcAccess' | 'dstStage' | 'dstAccess'>;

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

/**
 * Notes the chains and layouts on the way into `subpass`; one past the last stands for the way out.
 */
function crossInto(
  recording: Recording,
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
  subpass: number,
): void {
  const { tape } = recording;
  const { attachments, subpasses, dependencies, graph } = renderPass.data;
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
  for (const { attachment, from, to, before } of graph.transitions[subpass]) {
    const at = add(
      BarrierKind.Image,
      unionOf(isExit ? before : before.filter(({ dst }) => dst === subpass)),
    );
    const view = framebuffer.data.views[attachment];
    const slot = tape.slotOf(view.data.image);
    tape.words.set([slot, Family.Ignored, Family.Ignored], at + Barrier.Resource);
    const { aspects } = attachments[attachment].format;
    writeLayouts(tape.words, at, from, to, attachedRange(view, aspects, framebuffer.data.layers));
  }
  tape.endOp(dep);
  trackImpliedDependency(recording.tracker, dep);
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
    attachments: framebuffer && subpassesOf(renderPass, framebuffer)[subpass].attachments,
    area,
    layerCount: framebuffer?.data.layers ?? 0,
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
  subpassesOf(renderPass, framebuffer)[subpass].subpass.begin(recording, area);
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
    requireLayout(
      recording,
      {
        view,
        aspect: format.aspects,
        layout: initialLayout,
        code: LAYOUT_CODE,
        path: 'framebuffer',
      },
      framebuffer.data.layers,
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
  const { renderPass, framebuffer, subpass, area } = currentPass(recording, code);
  const contents = contentKinds.read(contentsValue, 'contents', Contents.inline);
  if (subpass + 1 === renderPass.data.subpasses.length)
    refuseCall(code, `this is the last subpass of ${renderPass.name}. Call endRenderPass.`);
  recording.tape.write(Op.NextSubpass, [contents]);
  endSubpass(recording);
  enter(recording, renderPass, framebuffer, subpass + 1, contents, area as Rect);
}

export function endRenderPass(recording: Recording): void {
  const { renderPass, framebuffer, subpass } = currentPass(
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
  endSubpass(recording);
  crossInto(recording, renderPass, framebuffer, count);
  recording.place.leave(null);
}
