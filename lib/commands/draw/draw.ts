import { isUint, readInt, readUint, refuseUint } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { refuseRange } from '../../objects/kinds.js';
import type { GraphicsState, PipelineResource } from '../../pipelines/pipeline.js';
import { BindPointIndex } from '../../pipelines/set-contents.js';
import { refuseMisaligned } from '../../pipelines/vertex-input.js';
import type { BoundRange } from '../../recording/bindings.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { words64 } from '../../tape/tape.js';
import { requireFeature, requireWithinLimit } from '../../vulkan/capabilities.js';
import { Use } from '../../vulkan/usages.js';
import { checkPipelineFitsPass } from '../passes/compatibility.js';
import { requirePipeline } from '../shaders/bind-pipeline.js';
import { readIndirect } from '../shaders/dispatch.js';
import { readyShaders } from '../shaders/ready-shaders.js';
import { refuseDynamicState } from './dynamic-state.js';

/** As a count: only the device will know. */
const UNKNOWN = -1;

function noteRead(
  recording: Recording,
  bound: BoundRange,
  usages: number,
  start: number,
  end: number,
): void {
  const stretch = recording.stretch.current();
  if (bound.notedIn === stretch && start >= bound.notedStart && end <= bound.notedEnd) return;
  if (recording.bindings.points[BindPointIndex.Graphics].pipeline?.data.onlyDraws)
    recording.drawReads.add(recording, bound.buffer, usages, start, end);
  else recording.useBuffer(bound.buffer, usages, start, end);
  bound.notedIn = stretch;
  bound.notedStart = start;
  bound.notedEnd = end;
}

function refuseOverrun(
  bound: BoundRange,
  start: number,
  end: number,
  code: string,
  path: string,
): never {
  if (bound.end === bound.buffer.data.size)
    refuseRange(bound.buffer, start, end - start, code, path);
  refuse(
    code,
    path,
    `reaches byte ${end} of ${bound.buffer.name}, which is bound only up to ${bound.end}. Bind it with a larger size.`,
  );
}

function refuseUnbound(pipeline: PipelineResource, binding: number, vulkan: string): never {
  refuseCall(
    `VUID-${vulkan}-None-04007`,
    `${pipeline.name} reads vertex binding ${binding}, but no live buffer is bound there. Call bindVertexBuffers first.`,
  );
}

function useVertexBuffers(
  recording: Recording,
  pipeline: PipelineResource,
  vulkan: string,
  firstVertex: number,
  vertexCount: number,
  firstInstance: number,
  instanceCount: number,
): void {
  const { vertexBindings } = pipeline.data.graphics as GraphicsState;
  for (let i = 0; i < vertexBindings.length; i++) {
    const { binding, stride, isPerInstance, extent, alignment, remainder } = vertexBindings[i];
    const bound = recording.bindings.vertexBuffers[binding];
    if (!bound || bound.buffer.destroyed) refuseUnbound(pipeline, binding, vulkan);
    if (vertexCount === 0 || instanceCount === 0) continue;
    if ((bound.offset & (alignment - 1)) !== remainder)
      refuseMisaligned(vertexBindings[i], bound.offset, vulkan);
    const count = isPerInstance ? instanceCount : vertexCount;
    const start = bound.offset + (isPerInstance ? firstInstance : firstVertex) * stride;
    const end = count === UNKNOWN ? bound.end : start + (count - 1) * stride + extent;
    // Robustness is the driver's, which knows of no size but the buffer's.
    if (
      end > bound.end &&
      (bound.end < bound.buffer.data.size ||
        !recording.owner.capabilities.features.robustBufferAccess)
    )
      refuseOverrun(
        bound,
        start,
        end,
        `VUID-${vulkan}-None-02721`,
        isPerInstance ? 'instanceCount' : 'vertexCount',
      );
    if (recording.notesBufferUse)
      noteRead(
        recording,
        bound,
        Use.vertexRead,
        Math.min(start, bound.end),
        Math.min(end, bound.end),
      );
  }
}

function refuseNoIndices(vulkan: string): never {
  refuseCall(
    `VUID-${vulkan}-None-07312`,
    'no live index buffer is bound. Call bindIndexBuffer first.',
  );
}

/** @inline */
function useIndexBuffer(recording: Recording, vulkan: string, first: number, count: number): void {
  const bound = recording.bindings.indexBuffer;
  if (bound === null || bound.buffer.destroyed) refuseNoIndices(vulkan);
  const start = bound.offset + first * bound.indexSize;
  const end = count === UNKNOWN ? bound.end : start + count * bound.indexSize;
  if (end > bound.end)
    refuseOverrun(
      bound,
      start,
      end,
      'VUID-vkCmdDrawIndexed-robustBufferAccess2-08798',
      'indexCount',
    );
  if (recording.notesBufferUse) noteRead(recording, bound, Use.indexRead, start, end);
}

/** A limit that no draw is within, and one that every draw is. */
const [NONE, ALL] = [UNKNOWN - 1, 2 ** 30 - 1];

/** Where reads are noted, only a draw of unknown vertices is sure to read what this one has. */
function noteLimits(recording: Recording, pipeline: PipelineResource, hasReadAll: boolean): void {
  const { bindings } = recording;
  let [vertexLimit, instanceLimit] = [ALL, ALL];
  for (const { binding, stride, isPerInstance, extent } of (pipeline.data.graphics as GraphicsState)
    .vertexBindings) {
    const { offset, end } = bindings.vertexBuffers[binding] as BoundRange;
    const room = end - offset - extent;
    const fitting = room < 0 ? 0 : stride === 0 ? ALL : Math.floor(room / stride) + 1;
    const limit = recording.notesBufferUse && (isPerInstance || !hasReadAll) ? NONE : fitting;
    if (isPerInstance) instanceLimit = Math.min(instanceLimit, limit);
    else vertexLimit = Math.min(vertexLimit, limit);
  }
  bindings.drawableIn = recording.stretch.current();
  bindings.vertexLimit = vertexLimit;
  bindings.instanceLimit = instanceLimit;
}

function checkDrawState(
  recording: Recording,
  vulkan: string,
  firstVertex: number,
  vertexCount: number,
  firstInstance: number,
  instanceCount: number,
): void {
  const { bindings } = recording;
  const pipeline = requirePipeline(recording, BindPointIndex.Graphics, vulkan);
  if (bindings.fitPipeline !== pipeline || bindings.fitPass !== recording.pass)
    checkPipelineFitsPass(recording, pipeline, vulkan);
  const { needed, judged } = (pipeline.data.graphics as GraphicsState).states;
  if ((bindings.setStates & judged) !== needed)
    refuseDynamicState(pipeline, bindings.setStates, vulkan);
  if (!bindings.hasViewport)
    refuseCall(`VUID-${vulkan}-None-07831`, 'no viewport is set. Call setViewport first.');
  if (!bindings.hasScissor)
    refuseCall(`VUID-${vulkan}-None-07832`, 'no scissor is set. Call setScissor first.');
  useVertexBuffers(
    recording,
    pipeline,
    vulkan,
    firstVertex,
    vertexCount,
    firstInstance,
    instanceCount,
  );
  if (vertexCount !== 0 && instanceCount !== 0)
    noteLimits(recording, pipeline, vertexCount === UNKNOWN);
}

/** @inline */
function readyDraw(
  recording: Recording,
  vulkan: string,
  firstVertex: number,
  vertexCount: number,
  firstInstance: number,
  instanceCount: number,
): void {
  const { bindings } = recording;
  if (
    bindings.drawableIn !== recording.stretch.current() ||
    firstVertex + vertexCount > bindings.vertexLimit ||
    firstInstance + instanceCount > bindings.instanceLimit
  )
    checkDrawState(recording, vulkan, firstVertex, vertexCount, firstInstance, instanceCount);
  readyShaders(
    recording,
    bindings.points[BindPointIndex.Graphics].pipeline as PipelineResource,
    vulkan,
  );
}

export function draw(
  recording: Recording,
  vertexCount: unknown,
  instanceCount: unknown = 1,
  firstVertex: unknown = 0,
  firstInstance: unknown = 0,
): void {
  if (!isUint(vertexCount)) refuseUint(vertexCount, 'vertexCount');
  if (!isUint(instanceCount)) refuseUint(instanceCount, 'instanceCount');
  if (!isUint(firstVertex)) refuseUint(firstVertex, 'firstVertex');
  if (!isUint(firstInstance)) refuseUint(firstInstance, 'firstInstance');
  readyDraw(recording, 'vkCmdDraw', firstVertex, vertexCount, firstInstance, instanceCount);
  const { tape } = recording;
  const at = tape.op(Op.Draw, 4);
  const { words } = tape;
  words[at] = vertexCount;
  words[at + 1] = instanceCount;
  words[at + 2] = firstVertex;
  words[at + 3] = firstInstance;
}

export function drawIndexed(
  recording: Recording,
  indexCount: unknown,
  instanceCount: unknown = 1,
  firstIndex: unknown = 0,
  offsetValue?: unknown,
  firstInstance: unknown = 0,
): void {
  if (!isUint(indexCount)) refuseUint(indexCount, 'indexCount');
  if (!isUint(instanceCount)) refuseUint(instanceCount, 'instanceCount');
  if (!isUint(firstIndex)) refuseUint(firstIndex, 'firstIndex');
  const vertexOffset = offsetValue === undefined ? 0 : readInt(offsetValue, 'vertexOffset');
  if (!isUint(firstInstance)) refuseUint(firstInstance, 'firstInstance');
  useIndexBuffer(recording, 'vkCmdDrawIndexed', firstIndex, indexCount);
  readyDraw(recording, 'vkCmdDrawIndexed', 0, UNKNOWN, firstInstance, instanceCount);
  const { tape } = recording;
  const at = tape.op(Op.DrawIndexed, 5);
  const { words } = tape;
  words[at] = indexCount;
  words[at + 1] = instanceCount;
  words[at + 2] = firstIndex;
  words[at + 3] = vertexOffset;
  words[at + 4] = firstInstance;
}

/** For a draw whose counts only the device will know. */
export function readyIndirectDraw(recording: Recording, vulkan: string, isIndexed: boolean): void {
  if (isIndexed) useIndexBuffer(recording, vulkan, 0, UNKNOWN);
  readyDraw(recording, vulkan, 0, UNKNOWN, 0, UNKNOWN);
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
    readyIndirectDraw(recording, vulkan, op === Op.DrawIndexedIndirect);
    tape.write(op, [tape.slotOf(buffer), ...words64(offset), drawCount, stride]);
  };
}

export const drawIndirect = indirectDraw(INDIRECT);
export const drawIndexedIndirect = indirectDraw(INDEXED_INDIRECT);
