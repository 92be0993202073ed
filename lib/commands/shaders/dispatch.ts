import { isUint, readSize, refuseUint } from '../../base/args.js';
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

/** The least that a device's `maxComputeWorkGroupCount` can be. */
const ALWAYS_ALLOWED = 0xffff;
const COUNT_CODES = [
  'VUID-vkCmdDispatch-groupCountX-00386',
  'VUID-vkCmdDispatch-groupCountY-00387',
  'VUID-vkCmdDispatch-groupCountZ-00388',
];

function checkGroupCounts({ owner }: Recording, counts: readonly number[]): void {
  const most = owner.capabilities.limits.maxComputeWorkGroupCount;
  counts.forEach((count, axis) => {
    requireWithinLimit(
      count,
      most[axis],
      `maxComputeWorkGroupCount[${axis}]`,
      COUNT_CODES[axis],
      'xyz'[axis],
    );
  });
}

export function dispatch(recording: Recording, x: unknown, y: unknown = 1, z: unknown = 1): void {
  if (!isUint(x)) refuseUint(x, 'x');
  if (!isUint(y)) refuseUint(y, 'y');
  if (!isUint(z)) refuseUint(z, 'z');
  if ((x | y | z) >>> 0 > ALWAYS_ALLOWED) checkGroupCounts(recording, [x, y, z]);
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
