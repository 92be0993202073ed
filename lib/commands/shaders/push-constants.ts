import { readBytes, readUint, requireSome } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { requireAligned } from '../../objects/kinds.js';
import { PushConstants } from '../../recording/push-constants.js';
import type { Recording } from '../../recording/recording.js';

function refuseSize(offset: number, size: number, most: number): never {
  refuse(
    offset >= most ? 'VUID-vkCmdPushConstants-offset-00370' : 'VUID-vkCmdPushConstants-size-00371',
    'data',
    `ends at byte ${offset + size}, but this device's maxPushConstantsSize is ${most}. Put the rest in a uniform buffer.`,
  );
}

function pushBytes(constants: PushConstants, data: unknown, offset: number): void {
  const bytes = readBytes(data, 'data');
  requireSome(bytes.length, 'VUID-vkCmdPushConstants-size-arraylength', 'data');
  requireAligned(bytes.length, 4, 'VUID-vkCmdPushConstants-size-00369', 'data.byteLength');
  const most = constants.words.length * 4;
  if (offset + bytes.length > most) refuseSize(offset, bytes.length, most);
  constants.setBytes(bytes, offset);
}

function readOffset(value: unknown): number {
  const offset = readUint(value, 'offset');
  requireAligned(offset, 4, 'VUID-vkCmdPushConstants-offset-00368', 'offset');
  return offset;
}

/** @inline */
export function pushConstants(recording: Recording, data: unknown, offsetValue: unknown): void {
  const constants = (recording.bindings.constants ??= new PushConstants(
    recording.owner.capabilities.limits.maxPushConstantsSize,
  ));
  const offset = offsetValue === undefined ? 0 : readOffset(offsetValue);
  const first = offset >>> 2;
  // Arrays of words are read directly: asking a small one for its `buffer` moves it off the heap.
  const isIntegers = data instanceof Uint32Array || data instanceof Int32Array;
  const count =
    ArrayBuffer.isView(data) && (isIntegers || data instanceof Float32Array) ? data.length | 0 : 0;
  if (count <= 0 || first + count > constants.words.length) pushBytes(constants, data, offset);
  else if (isIntegers) constants.setIntegers(data, first, count);
  else constants.setFloats(data as Float32Array, first, count);
}
