import { readInt, readUint } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { refuseRange } from '../../objects/kinds.js';
import {
  BindPointIndex,
  type GraphicsState,
  type PipelineResource,
} from '../../pipelines/pipeline.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { words64 } from '../../tape/tape.js';
import { requireFeature, requireWithinLimit } from '../../vulkan/capabilities.js';
import { Use } from '../../vulkan/usages.js';
import { checkPipelineFitsPass } from '../passes/compatibility.js';
import { readIndirect } from '../shaders/dispatch.js';
import { readyShaders, requirePipeline } from '../shaders/shader-state.js';

/** The first and the count; null where only the device will know. */
type Run = readonly [first: number, count: number] | null;

function useVertexBuffers(
  recording: Recording,
  pipeline: PipelineResource,
  vulkan: string,
  vertices: Run,
  instances: Run,
): void {
  for (const { binding, stride, isPerInstance, extent } of (pipeline.data.graphics as GraphicsState)
    .vertexBindings) {
    const bound = recording.bindings.vertexBuffers[binding];
    if (!bound || bound.buffer.destroyed) {
      refuseCall(
        `VUID-${vulkan}-None-04007`,
        `${pipeline.name} reads vertex binding ${binding}, but no live buffer is bound there. Call bindVertexBuffers first.`,
      );
    }
    if (vertices?.[1] === 0 || instances?.[1] === 0) continue;
    const { buffer, offset } = bound;
    const { size } = buffer.data;
    const run = isPerInstance ? instances : vertices;
    const start = offset + (run ? run[0] * stride : 0);
    const end = run ? start + (run[1] - 1) * stride + extent : size;
    if (end > size && !recording.owner.capabilities.features.robustBufferAccess) {
      refuseRange(
        buffer,
        start,
        end - start,
        `VUID-${vulkan}-None-02721`,
        isPerInstance ? 'instanceCount' : 'vertexCount',
      );
    }
    recording.useBuffer(buffer, Use.vertexRead, Math.min(start, size), Math.min(end, size));
  }
}

function useIndexBuffer(recording: Recording, vulkan: string, indices: Run): void {
  const bound = recording.bindings.indexBuffer;
  if (!bound || bound.buffer.destroyed)
    refuseCall(
      `VUID-${vulkan}-None-07312`,
      'no live index buffer is bound. Call bindIndexBuffer first.',
    );
  const { buffer, offset, indexSize } = bound;
  const start = offset + (indices ? indices[0] * indexSize : 0);
  const end = indices ? start + indices[1] * indexSize : buffer.data.size;
  if (end > buffer.data.size)
    refuseRange(
      buffer,
      start,
      end - start,
      'VUID-vkCmdDrawIndexed-robustBufferAccess2-08798',
      'indexCount',
    );
  recording.useBuffer(buffer, Use.indexRead, start, end);
}

function readyDraw(recording: Recording, vulkan: string, vertices: Run, instances: Run): void {
  const { bindings } = recording;
  const pipeline = requirePipeline(recording, BindPointIndex.Graphics, vulkan);
  checkPipelineFitsPass(recording, pipeline, vulkan);
  if (!bindings.hasViewport)
    refuseCall(`VUID-${vulkan}-None-07831`, 'no viewport is set. Call setViewport first.');
  if (!bindings.hasScissor)
    refuseCall(`VUID-${vulkan}-None-07832`, 'no scissor is set. Call setScissor first.');
  useVertexBuffers(recording, pipeline, vulkan, vertices, instances);
  readyShaders(recording, pipeline, vulkan);
}

export function draw(
  recording: Recording,
  count: unknown,
  instanceCount: unknown,
  first: unknown,
  firstInstance: unknown,
): void {
  const vertices = [readUint(first, 'firstVertex', 0), readUint(count, 'vertexCount')] as const;
  const instances = [
    readUint(firstInstance, 'firstInstance', 0),
    readUint(instanceCount, 'instanceCount', 1),
  ] as const;
  readyDraw(recording, 'vkCmdDraw', vertices, instances);
  recording.tape.write(Op.Draw, [vertices[1], instances[1], vertices[0], instances[0]]);
}

export function drawIndexed(
  recording: Recording,
  count: unknown,
  instanceCount: unknown,
  first: unknown,
  offset: unknown,
  firstInstance: unknown,
): void {
  const indices = [readUint(first, 'firstIndex', 0), readUint(count, 'indexCount')] as const;
  const instances = [
    readUint(firstInstance, 'firstInstance', 0),
    readUint(instanceCount, 'instanceCount', 1),
  ] as const;
  const vertexOffset = readInt(offset, 'vertexOffset', 0);
  useIndexBuffer(recording, 'vkCmdDrawIndexed', indices);
  readyDraw(recording, 'vkCmdDrawIndexed', null, instances);
  recording.tape.write(Op.DrawIndexed, [
    indices[1],
    instances[1],
    indices[0],
    vertexOffset,
    instances[0],
  ]);
}

const INDIRECT = {
  op: Op.DrawIndirect,
  vulkan: 'vkCmdDrawIndirect',
  commandSize: 16,
  strideCode: 'VUID-vkCmdDrawIndirect-drawCount-00476',
  sizeCodes: ['VUID-vkCmdDrawIndirect-drawCount-00487', 'VUID-vkCmdDrawIndirect-drawCount-00488'],
};
const INDEXED_INDIRECT = {
  op: Op.DrawIndexedIndirect,
  vulkan: 'vkCmdDrawIndexedIndirect',
  commandSize: 20,
  strideCode: 'VUID-vkCmdDrawIndexedIndirect-drawCount-00528',
  sizeCodes: [
    'VUID-vkCmdDrawIndexedIndirect-drawCount-00539',
    'VUID-vkCmdDrawIndexedIndirect-drawCount-00540',
  ],
};

function indirectDraw(kind: typeof INDIRECT) {
  const { op, vulkan, commandSize } = kind;
  return (
    recording: Recording,
    bufferValue: unknown,
    offsetValue: unknown,
    countValue: unknown,
    strideValue: unknown,
  ): void => {
    const { tape } = recording;
    const { capabilities } = recording.owner;
    const drawCount = readUint(countValue, 'drawCount', 1);
    const stride = readUint(strideValue, 'stride', commandSize);
    if (drawCount > 1) {
      requireFeature(
        capabilities,
        'multiDrawIndirect',
        `VUID-${vulkan}-drawCount-02718`,
        'drawCount',
      );
      requireWithinLimit(
        drawCount,
        capabilities.limits.maxDrawIndirectCount,
        'maxDrawIndirectCount',
        `VUID-${vulkan}-drawCount-02719`,
        'drawCount',
      );
      if (stride % 4 !== 0 || stride < commandSize)
        refuse(
          kind.strideCode,
          'stride',
          `is ${stride}. Use a multiple of 4, at least ${commandSize}.`,
        );
    }
    const size = drawCount === 0 ? 0 : (drawCount - 1) * stride + commandSize;
    const [buffer, offset] = readIndirect(
      recording,
      bufferValue,
      offsetValue,
      size,
      vulkan,
      kind.sizeCodes[Number(drawCount > 1)],
    );
    if (op === Op.DrawIndexedIndirect) useIndexBuffer(recording, vulkan, null);
    readyDraw(recording, vulkan, null, null);
    tape.write(op, [tape.slotOf(buffer), ...words64(offset), drawCount, stride]);
  };
}

export const drawIndirect = indirectDraw(INDIRECT);
export const drawIndexedIndirect = indirectDraw(INDEXED_INDIRECT);
