/** Descriptors of a draw, set against the attachments of its pass. */
import { refuseCall } from '../../base/errors.js';
import { AttachmentLoadOps, AttachmentStoreOps, ImageAspects } from '../../generated/enums.js';
import { rangesOverlap } from '../../objects/subresources.js';
import type { AttachmentUse, Pass } from '../../passes/pass.js';
import type { ViewUse } from '../../pipelines/set-fit.js';
import type { Recording } from '../../recording/recording.js';
import type { ViewResource } from '../../resources/image-view.js';
import { isReadOnlyLayout } from '../../rules/layout-rules.js';
import { WRITES } from '../../vulkan/usages.js';
import { withAttachments } from './attachments.js';

const READ_RULES: Readonly<Record<number, string>> = {
  [ImageAspects.color]: '10795',
  [ImageAspects.depth]: '10796',
  [ImageAspects.stencil]: '10797',
};

function checkInput(
  { renderPass, subpass, framebuffer }: Pass,
  view: ViewResource,
  index: number,
  vulkan: string,
): void {
  const reference = renderPass?.data.subpasses[subpass].inputs.at(index);
  const actual = reference && framebuffer?.data.views[reference.attachment].data;
  if (actual?.image === view.data.image && rangesOverlap(actual.range, view.data.range)) return;
  refuseCall(
    `VUID-${vulkan}-None-07469`,
    `${view.name} is bound as input attachment ${index}, but the framebuffer has another image there. Bind that one.`,
  );
}

function isWritten(
  { aspect, layout, loadOp, storeOp, isResolve }: AttachmentUse,
  writtenAspects: number,
): boolean {
  if (isReadOnlyLayout(layout, aspect)) return false;
  const isOnlyKept =
    loadOp !== AttachmentLoadOps.clear &&
    loadOp !== AttachmentLoadOps['dont-care'] &&
    (storeOp ?? AttachmentStoreOps.none) === AttachmentStoreOps.none;
  return (
    !isOnlyKept || isResolve === true || (aspect & (writtenAspects | ImageAspects.color)) !== 0
  );
}

function checkFeedback(
  pass: Pass,
  { view, usages, binding }: ViewUse,
  writtenAspects: number,
  vulkan: string,
): void {
  const { image, range } = view.data;
  for (const attachment of pass.attachments ?? []) {
    const {
      aspect,
      view: { data: target },
    } = attachment;
    if (
      target.image !== image ||
      (range.aspectMask & aspect) === 0 ||
      !rangesOverlap(target.range, range)
    )
      continue;
    const stores = (usages & WRITES) !== 0;
    if (!stores && !isWritten(attachment, writtenAspects)) continue;
    refuseCall(
      `VUID-${vulkan}-None-${stores ? '06537' : READ_RULES[aspect]}`,
      `binding ${binding} ${stores ? 'stores to' : 'reads'} ${image.name}, which this pass draws to. ` +
        'Use a copy of the image, or an input attachment; depth can also be attached in a read-only layout.',
    );
  }
}

/** `writtenAspects` are those of the depth and stencil attachment that the pipeline writes. */
export function checkViewsInPass(
  recording: Recording,
  views: readonly ViewUse[],
  writtenAspects: number,
  vulkan: string,
): void {
  withAttachments(recording, (pass) => {
    for (const use of views) {
      if (use.inputIndex !== undefined) checkInput(pass, use.view, use.inputIndex, vulkan);
      else if (!use.isOptional) checkFeedback(pass, use, writtenAspects, vulkan);
    }
  });
}
