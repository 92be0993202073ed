import { readSize, readUint } from '../../base/args.js';
import { readObject } from '../../objects/device-object.js';
import {
  BUFFER,
  type BufferResource,
  refuseRange,
  requireAligned,
  requireBufferUsage,
} from '../../objects/kinds.js';
import { BindPointIndex } from '../../pipelines/set-contents.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { words64 } from '../../tape/tape.js';
import { requireWithinLimit } from '../../vulkan/capabilities.js';
import { Use } from '../../vulkan/usages.js';
import { requirePipeline } from './bind-pipeline.js';
import { readyShaders } from './ready-shaders.js';

const DISPATCH_COMMAND_SIZE = 12;

export function dispatch(
  recording: Recording,
  xValue: unknown,
  yValue: unknown,
  zValue: unknown,
): void {
  const x = readUint(xValue, 'x');
  const y = readUint(yValue, 'y', 1);
  const z = readUint(zValue, 'z', 1);
  const most = recording.owner.capabilities.limits.maxComputeWorkGroupCount;
  requireWithinLimit(
    x,
    most[0],
    'maxComputeWorkGroupCount[0]',
    'VUID-vkCmdDispatch-groupCountX-00386',
    'x',
  );
  requireWithinLimit(
    y,
    most[1],
    'maxComputeWorkGroupCount[1]',
    'VUID-vkCmdDispatch-groupCountY-00387',
    'y',
  );
  requireWithinLimit(
    z,
    most[2],
    'maxComputeWorkGroupCount[2]',
    'VUID-vkCmdDispatch-groupCountZ-00388',
    'z',
  );
  readyShaders(
    recording,
    requirePipeline(recording, BindPointIndex.Compute, 'vkCmdDispatch'),
    'vkCmdDispatch',
  );
  const { tape } = recording;
  const at = tape.op(Op.Dispatch, 3);
  const { words } = tape;
  words[at] = x;
  words[at + 1] = y;
  words[at + 2] = z;
}

/** Reads where an indirect command's parameters lie, and notes that they are read. */
export function readIndirect(
  recording: Recording,
  bufferValue: unknown,
  offsetValue: unknown,
  size: number,
  vulkan: string,
  sizeCode: string,
): [buffer: BufferResource, offset: number] {
  const buffer = readObject(
    bufferValue,
    BUFFER,
    recording.owner,
    'buffer',
    `VUID-${vulkan}-buffer-parameter`,
    `VUID-${vulkan}-commonparent`,
  );
  const offset = readSize(offsetValue, 'offset', 0);
  requireBufferUsage(buffer, 'indirect-buffer', `VUID-${vulkan}-buffer-02709`, 'buffer');
  requireAligned(offset, 4, `VUID-${vulkan}-offset-02710`, 'offset');
  if (offset + size > buffer.data.size) refuseRange(buffer, offset, size, sizeCode, 'offset');
  recording.useBuffer(buffer, Use.indirectRead, offset, offset + size);
  return [buffer, offset];
}

export function dispatchIndirect(
  recording: Recording,
  bufferValue: unknown,
  offsetValue: unknown,
): void {
  const { tape } = recording;
  const vulkan = 'vkCmdDispatchIndirect';
  const [buffer, offset] = readIndirect(
    recording,
    bufferValue,
    offsetValue,
    DISPATCH_COMMAND_SIZE,
    vulkan,
    'VUID-vkCmdDispatchIndirect-offset-00407',
  );
  readyShaders(recording, requirePipeline(recording, BindPointIndex.Compute, vulkan), vulkan);
  tape.write(Op.DispatchIndirect, [tape.slotOf(buffer), ...words64(offset)]);
}
