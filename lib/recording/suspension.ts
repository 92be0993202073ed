/** A suspended rendering must be resumed by the very next thing that a queue does. */
import { refuseCall } from '../base/errors.js';
import type { Owner } from '../objects/resource.js';
import type { Suspension } from '../passes/pass.js';
import { Mode } from '../tape/calls.js';

export type SuspensionFault = 'notSuspended' | 'workBetween' | 'passBetween';

/** What a command buffer has recorded, as far as suspension cares. */
interface Contents {
  readonly callKinds: number;
  readonly hasPass: boolean;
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
  before: Contents & { readonly owner: Owner },
  resuming: Suspension,
): Suspension {
  if (!before.hasPass && (before.callKinds & Mode.Suspended) === 0) return resuming;
  refuseCall(
    before.owner.capabilities.features.synchronization2
      ? 'VUID-VkSubmitInfo2-commandBuffer-06192'
      : 'VUID-VkSubmitInfo-pCommandBuffers-06193',
    "nothing is suspended right before this, since other work comes first in the command buffer. Resume at its start, or drop 'resuming'.",
  );
}

/** The suspension that is left after a command buffer. */
export function joinSuspension(
  suspended: Suspension | null,
  next: Contents & {
    readonly resumes: Suspension | null;
    readonly suspension: Suspension | null;
    readonly tape: { name: string };
  },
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
  if (suspended && (next.hasPass || next.callKinds & Mode.Suspended)) {
    refuseCall(
      codeFor(next.hasPass ? 'passBetween' : 'workBetween'),
      `${next.tape.name} does other work while the rendering of ${suspended.origin} is suspended. Resume that first.`,
    );
  }
  return suspended ?? next.suspension;
}
