/** The debug labels of a command buffer. */
import { readText } from '../base/args.js';
import { refuseCall } from '../base/errors.js';
import type { Recording } from '../recording/recording.js';
import { Op } from '../tape/ops.js';
import type { Step } from '../tracking/tracker.js';

/** A label may open in one primary and close in a later one, so depth is judged on the queue. */
function depthStep(change: number): Step {
  return {
    run({ queue, journal }): void {
      if (!queue) return;
      if (queue.labelDepth.value + change < 0) {
        refuseCall(
          'VUID-vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912',
          `no label is open on ${queue.name}. Call beginLabel first.`,
        );
      }
      journal.set(queue.labelDepth, queue.labelDepth.value + change);
    },
  };
}

const OPEN_LABEL = depthStep(1);
const CLOSE_LABEL = depthStep(-1);
const encoder = new TextEncoder();

export function beginLabel(recording: Recording, value: unknown): void {
  const label = readText(value, 'label');
  recording.tape.write(Op.BeginLabel, [], encoder.encode(label));
  recording.note(OPEN_LABEL);
  recording.tracer?.noteLabel('begin', label);
  recording.labels.open();
}

export function endLabel(recording: Recording): void {
  if (recording.isSecondary && !recording.labels.hasAny) {
    refuseCall(
      'VUID-vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913',
      'no label is open in this secondary. Call beginLabel first.',
    );
  }
  recording.tape.write(Op.EndLabel, []);
  recording.note(CLOSE_LABEL);
  recording.tracer?.noteLabel('end', '');
  recording.labels.close();
}

export function insertLabel(recording: Recording, value: unknown): void {
  const label = readText(value, 'label');
  recording.tape.write(Op.InsertLabel, [], encoder.encode(label));
  recording.tracer?.noteLabel('instant', label);
}
