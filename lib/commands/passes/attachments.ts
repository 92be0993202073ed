/** What a subpass does to its attachments as it begins and ends. */
import { AttachmentLoadOps, AttachmentStoreOps, ImageAspects } from '../../generated/enums.js';
import type { AttachmentUse, Pass } from '../../passes/pass.js';
import { type Rect, sizeOfView } from '../../passes/render-area.js';
import type { Recording } from '../../recording/recording.js';
import { isReadOnlyLayout } from '../../rules/layout-rules.js';
import { ImageUse } from '../../tracking/layouts.js';
import type { Step } from '../../tracking/tracker.js';
import { Use } from '../../vulkan/usages.js';

export function useAttachment(
  recording: Recording,
  { view, aspect, layout, code, path }: AttachmentUse,
  usages: number,
  overwrites = false,
): void {
  const { image, range } = view.data;
  recording.tape.slotOf(view);
  recording.tape.slotOf(image);
  recording.step(
    new ImageUse(
      image,
      { ...range, aspectMask: aspect },
      layout,
      usages,
      code,
      path,
      true,
      overwrites,
    ),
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
  area: Rect,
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
        : Use.earlyRead
      : isColor
        ? Use.colorWrite
        : Use.earlyWrite;
    const isWhole = String(area) === String([0, 0, ...sizeOfView(attachment.view)]);
    const overwrites = isWhole && !isResumed && (!keeps || attachment.isResolve === true);
    useAttachment(recording, attachment, isLoaded ? usages : 0, overwrites);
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
      isResolve || aspect === ImageAspects.color ? Use.colorWrite : Use.lateWrite,
    );
  }
}

/**
 * Notes the writes of a `clearAttachments`. `colors` has a bit for each colour attachment's
 * position in the subpass, and `aspects` those of the depth and stencil attachment.
 */
export function noteClearedAttachments(
  recording: Recording,
  colors: number,
  aspects: number,
): void {
  const cleared = recording.pass?.attachments?.filter(({ isResolve }) => !isResolve) ?? [];
  for (const attachment of cleared) {
    if (attachment.aspect & aspects) useAttachment(recording, attachment, Use.lateWrite);
    else if (attachment.aspect === ImageAspects.color && colors !== 0)
      useAttachment(recording, attachment, Use.colorWrite);
  }
}

/** Runs a check that needs the attachments; in a secondary, once a primary supplies them. */
export function withAttachments(recording: Recording, check: (pass: Pass) => void): void {
  if (recording.pass?.attachments) check(recording.pass);
  else
    recording.tracker.journal.onCommit(() => {
      recording.place.deferCheck(check);
    });
}
