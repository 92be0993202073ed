/** Telling the checker what shaders reach by address, which it cannot see for itself. */

import { readList, readSize, readSizeOrWhole, Shape, WHOLE } from '../../base/args.js';
import { Names } from '../../base/names.js';
import { readObject } from '../../objects/device-object.js';
import { BUFFER, refuseRange, requireBufferUsage } from '../../objects/kinds.js';
import type { Reached } from '../../recording/bindings.js';
import type { Recording } from '../../recording/recording.js';
import type { Buffer } from '../../resources/buffer.js';
import type { ShaderUsages } from '../../vulkan/usages.js';
/** For `CommandBuffer.useBuffers`. */
export interface BufferAccess {
  /** It has the usage `'shader-device-address'`. */
  buffer: Buffer;
  /** In bytes. Left out: 0. */
  offset?: number;
  /** In bytes. Left out: the rest of the buffer. */
  size?: number | 'whole';
  /** What the shaders do there. */
  access: 'read' | 'write' | 'read-write';
}

const READ = 1;
const WRITE = 2;
const FIELDS = new Shape('buffer', 'offset', 'size', 'access');
const kindsOfAccess = new Names('an access', {
  read: READ,
  write: WRITE,
  'read-write': READ | WRITE,
});

export function useBuffers(recording: Recording, list: unknown): void {
  const reached = readList(list, 'buffers', (each): Reached => {
    const { buffer: value, offset, size, access } = FIELDS.read(each);
    const buffer = readObject(value, BUFFER, recording.owner, 'buffer', 'INVALID_ARGUMENT');
    requireBufferUsage(
      buffer,
      'shader-device-address',
      'VUID-VkBufferDeviceAddressInfo-buffer-02601',
      'buffer',
    );
    const start = readSize(offset, 'offset', 0);
    const length = readSizeOrWhole(size, 'size');
    const end = length === WHOLE ? buffer.data.size : start + length;
    if (start > end || end > buffer.data.size)
      refuseRange(
        buffer,
        start,
        length,
        'INVALID_ARGUMENT',
        start > buffer.data.size ? 'offset' : 'size',
      );
    const kind = kindsOfAccess.read(access, 'access');
    return { buffer, start, end, reads: (kind & READ) !== 0, writes: (kind & WRITE) !== 0 };
  });
  for (const { buffer } of reached) recording.tape.slotOf(buffer);
  recording.bindings.reached = [...(recording.bindings.reached ?? []), ...reached];
}

export function noteReached(
  recording: Recording,
  reached: readonly Reached[],
  stages: readonly ShaderUsages[],
): void {
  for (const { buffer, start, end, reads, writes } of reached) {
    const usages = stages.reduce(
      (all, stage) => all | (reads ? stage.storageRead : 0) | (writes ? stage.storageWrite : 0),
      0,
    );
    if (usages !== 0) recording.useBuffer(buffer, usages, start, end);
  }
}
