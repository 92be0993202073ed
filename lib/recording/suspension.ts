/** A suspended rendering must be resumed by the very next thing that a queue does. */
import { refuseCall } from '../base/errors.js';
import type { Suspension } from '../passes/pass.js';
import type { Capabilities } from '../vulkan/capabilities.js';

export type SuspensionFault = 'notSuspended' | 'workBetween' | 'passBetween';

/** What a command buffer has recorded, as far as suspension cares. */
export interface PassSummary {
  /** Whether it has an action or synchronization command. */
  readonly hasWork: boolean;
  readonly hasPass: boolean;
  /** The instance of an earlier command buffer that it starts by resuming. */
  readonly resumes: Suspension | null;
  /** The instance that it leaves suspended. */
  readonly suspension: Suspension | null;
}

export function checkSameRendering(suspended: Suspension, resuming: Suspension): void {
  if (suspended.key === resuming.key) return;
  refuseCall(
    'RENDERING_RESUME_MISMATCH',
    `the rendering of ${resuming.origin} differs from the one suspended by ${suspended.origin}. ` +
      'Resume with the same attachments, layouts, operations, area and layers.',
  );
}

/** For a resume that is not preceded by its suspension in the same command buffer. */
export function resumeEarlier(
  { features }: Capabilities,
  before: PassSummary,
  resuming: Suspension,
): Suspension {
  if (!before.hasPass && !before.hasWork) return resuming;
  refuseCall(
    features.synchronization2
      ? 'VUID-VkSubmitInfo2-commandBuffer-06192'
      : 'VUID-VkSubmitInfo-pCommandBuffers-06193',
    "nothing is suspended right before this, since other work comes first in the command buffer. Resume at its start, or drop 'resuming'.",
  );
}

/** The suspension that is left after a command buffer. */
export function joinSuspension(
  suspended: Suspension | null,
  next: PassSummary,
  name: string,
  codeFor: (fault: SuspensionFault) => string,
): Suspension | null {
  if (next.resumes) {
    if (!suspended) {
      refuseCall(
        codeFor('notSuspended'),
        `${next.resumes.origin} resumes a rendering, but none is suspended. Submit the command buffer that suspends it right before.`,
      );
    }
    checkSameRendering(suspended, next.resumes);
    return next.suspension;
  }
  if (suspended && (next.hasPass || next.hasWork)) {
    refuseCall(
      codeFor(next.hasPass ? 'passBetween' : 'workBetween'),
      `${name} does other work while the rendering of ${suspended.origin} is suspended. Resume that first.`,
    );
  }
  return suspended ?? next.suspension;
}
