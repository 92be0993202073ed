/** What waits and pipeline barriers may hold inside a render pass instance. */
import { refuse, refuseCall } from '../../base/errors.js';
import { DependencyFlags } from '../../generated/enums.js';
import type { ImageResource } from '../../objects/kinds.js';
import type { Pass } from '../../passes/pass.js';
import type { SubpassDependencyData } from '../../passes/subpass-dependencies.js';
import type { Reference } from '../../passes/subpass-descriptions.js';
import type { Recording } from '../../recording/recording.js';
import { refuseFamilyChange, refuseHostStage } from '../../rules/command-rules.js';
import {
  BarrierKind,
  barriersOf,
  dstUsagesAt,
  imageAt,
  pathOf,
  srcUsagesAt,
  stagesAt,
} from '../../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../../tape/ops.js';
import { imageLayouts } from '../../vulkan/enums.js';
import {
  type Bits,
  FRAMEBUFFER_STAGES,
  GRAPHICS_STAGES,
  HOST_STAGE,
  stages,
} from '../../vulkan/masks.js';
import { noteNextDraw, withAttachments } from './attachments.js';

const BY_REGION = DependencyFlags['by-region'];

function findReference(
  pass: Pass,
  references: readonly (Reference | null)[],
  image: ImageResource,
): Reference | null | undefined {
  return references.find(
    (each) => each && pass.framebuffer?.data.views[each.attachment].data.image === image,
  );
}

function checkImagesAndFamilies(recording: Recording, dep: number, vulkan: string): void {
  const { tape } = recording;
  const { words } = tape;
  for (const barrier of barriersOf(words, dep)) {
    if (barrier.kind !== BarrierKind.Image) continue;
    const [oldLayout, newLayout] = [Barrier.OldLayout, Barrier.NewLayout].map((field) =>
      imageLayouts.show(words[barrier.at + field]),
    );
    if (oldLayout !== newLayout) {
      refuse(
        `VUID-${vulkan}-oldLayout-01181`,
        pathOf(barrier, 'newLayout'),
        `is ${newLayout} after ${oldLayout}, but no layout can change inside a render pass. Transition before it.`,
      );
    }
    const image = imageAt(tape, barrier.at);
    if (!recording.pass?.renderPass) continue;
    withAttachments(recording, (pass) => {
      if (!findReference(pass, pass.renderPass?.data.subpasses[pass.subpass].resolves ?? [], image))
        return;
      refuse(
        `VUID-${vulkan}-image-09373`,
        pathOf(barrier, 'image'),
        `is ${image.name}, which this subpass resolves into. Order it with a subpass dependency instead.`,
      );
    });
  }
  if (words[dep + Dep.Traits] & Trait.ChangesFamily) {
    refuseFamilyChange(
      words,
      dep,
      `VUID-${vulkan}-srcQueueFamilyIndex-01182`,
      'ownership cannot change inside a render pass. Transfer it before',
    );
  }
}

export function checkWaitInPass(recording: Recording, dep: number, vulkan: string): void {
  const { words } = recording.tape;
  if (words[dep + Dep.SrcStage] & HOST_STAGE) {
    const why = 'a render pass cannot wait for the host. Wait before the pass';
    if (vulkan === 'vkCmdWaitEvents')
      refuse('VUID-vkCmdWaitEvents-srcStageMask-07308', 'srcStageMask', `has 'host', but ${why}.`);
    refuseHostStage(words, dep, 0, 'VUID-vkCmdWaitEvents2-dependencyFlags-03844', why);
  }
  checkImagesAndFamilies(recording, dep, vulkan);
  noteNextDraw(recording);
}

function checkFeedbackImages(recording: Recording, dep: number, vulkan: string): void {
  const { tape } = recording;
  for (const barrier of barriersOf(tape.words, dep)) {
    if (barrier.kind !== BarrierKind.Image) continue;
    const image = imageAt(tape, barrier.at);
    const layout = tape.words[barrier.at + Barrier.OldLayout];
    withAttachments(recording, (pass) => {
      const subpass = pass.renderPass?.data.subpasses[pass.subpass];
      const input = findReference(pass, subpass?.inputs ?? [], image);
      if (
        !subpass ||
        !input ||
        !findReference(pass, [...subpass.colors, subpass.depthStencil], image)
      ) {
        refuse(
          `VUID-${vulkan}-image-04073`,
          pathOf(barrier, 'image'),
          `is ${image.name}, which this subpass does not both read as an input and write. Use a memory barrier.`,
        );
      }
      if (vulkan === 'vkCmdPipelineBarrier' && layout !== input.layout) {
        refuse(
          'VUID-vkCmdPipelineBarrier-oldLayout-10758',
          pathOf(barrier, 'oldLayout'),
          `must be the subpass's layout, ${imageLayouts.show(input.layout)}.`,
        );
      }
    });
  }
}

function isWithin(words: Int32Array, dep: number, allowed: SubpassDependencyData): boolean {
  const usages = (stage: Bits, access: Bits): number => stage.usages & access.usages;
  const excess = barriersOf(words, dep).reduce(
    (all, { at }) =>
      all |
      (srcUsagesAt(words, at) & ~usages(allowed.srcStage, allowed.srcAccess)) |
      (dstUsagesAt(words, at) & ~usages(allowed.dstStage, allowed.dstAccess)),
    (words[dep + Dep.FirstScope] & ~allowed.srcStage.first & GRAPHICS_STAGES) |
      (words[dep + Dep.SecondScope] & ~allowed.dstStage.second & GRAPHICS_STAGES) |
      (allowed.flags & ~words[dep + Dep.Flags] & BY_REGION),
  );
  return excess === 0;
}

export function checkBarrierInPass(recording: Recording, dep: number, vulkan: string): void {
  const { words } = recording.tape;
  const { renderPass, subpass } = recording.pass as Pass;
  if (!renderPass) {
    refuseCall(
      `VUID-${vulkan}-None-09553`,
      'dynamic rendering takes no pipeline barrier. End the rendering first, or wait for an event that was set before it.',
    );
  }
  checkImagesAndFamilies(recording, dep, vulkan);
  noteNextDraw(recording);
  if (words[dep + Dep.BufferCount] > 0) {
    refuse(
      `VUID-${vulkan}-bufferMemoryBarrierCount-01178`,
      'bufferMemoryBarriers',
      'is not empty, but a render pass takes none. Use a memory barrier.',
    );
  }
  checkFeedbackImages(recording, dep, vulkan);
  const src = stagesAt(words, dep + Dep.SrcStage);
  const dst = stagesAt(words, dep + Dep.DstStage);
  if ((src.accessed | dst.accessed) & ~GRAPHICS_STAGES) {
    const all = stages.show(src.lo | dst.lo, src.hi | dst.hi);
    refuseCall(
      `VUID-${vulkan}-None-07892`,
      `the barrier names ${all}, but inside a render pass it can only name graphics stages.`,
    );
  }
  if (src.accessed & FRAMEBUFFER_STAGES) {
    if (dst.accessed & ~FRAMEBUFFER_STAGES) {
      refuseCall(
        `VUID-${vulkan}-None-07890`,
        `${stages.show(dst.lo, dst.hi)} cannot wait for fragment work inside a render pass. End the pass first.`,
      );
    }
    if ((words[dep + Dep.Flags] & BY_REGION) === 0) {
      refuse(
        `VUID-${vulkan}-dependencyFlags-07891`,
        'dependencyFlags',
        "needs 'by-region' to wait for fragment work inside a render pass.",
      );
    }
  }
  if (
    !renderPass.data.dependencies.some(
      (each) => each.src === subpass && each.dst === subpass && isWithin(words, dep, each),
    )
  ) {
    refuseCall(
      `VUID-${vulkan}-None-07889`,
      `${renderPass.name} has no dependency from subpass ${subpass} to itself that covers this barrier. Add one with the same masks and flags.`,
    );
  }
}
