import { refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import { QueueFlags } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { PIPELINE, type PipelineResource } from '../../pipelines/pipeline.js';
import { BindPointIndex } from '../../pipelines/set-contents.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';

export const bindPoints = new Names('a bind point', {
  graphics: BindPointIndex.Graphics,
  compute: BindPointIndex.Compute,
});

export function bindPipeline(recording: Recording, value: unknown): void {
  const { tape, family, bindings } = recording;
  const pipeline = readObject(
    value,
    PIPELINE,
    recording.owner,
    'pipeline',
    'VUID-vkCmdBindPipeline-pipeline-parameter',
    'VUID-vkCmdBindPipeline-commonparent',
  );
  const { bindPoint, graphics, onlyDraws } = pipeline.data;
  if ((family.flags & (graphics ? QueueFlags.graphics : QueueFlags.compute)) === 0) {
    refuse(
      graphics
        ? 'VUID-vkCmdBindPipeline-pipelineBindPoint-00778'
        : 'VUID-vkCmdBindPipeline-pipelineBindPoint-00777',
      'pipeline',
      `is a ${bindPoints.nameOf(bindPoint)} pipeline, but ${family.describe()}.`,
    );
  }
  const at = tape.op(Op.BindPipeline, 2);
  tape.words[at] = bindPoint;
  tape.words[at + 1] = tape.slotOf(pipeline);
  bindings.drawableIn = 0;
  if (graphics) bindings.setStates &= graphics.states.dynamic;
  // Reads are gathered for each stretch, and must stay on their side of a write.
  if (graphics && !onlyDraws) recording.stretch.end();
  bindings.lastPipeline = bindings.points[bindPoint].pipeline = pipeline;
}

function refuseUnbound(
  pipeline: PipelineResource | null,
  point: BindPointIndex,
  vulkan: string,
): never {
  const fact = pipeline
    ? `the bound ${pipeline.name} was destroyed`
    : `no ${bindPoints.nameOf(point)} pipeline is bound`;
  refuseCall(`VUID-${vulkan}-None-08606`, `${fact}. Call bindPipeline first.`);
}

/** @inline */
export function requirePipeline(
  { bindings }: Recording,
  point: BindPointIndex,
  vulkan: string,
): PipelineResource {
  const { pipeline } = bindings.points[point];
  if (pipeline === null || pipeline.destroyed) refuseUnbound(pipeline, point, vulkan);
  return pipeline;
}
