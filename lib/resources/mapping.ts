/** The host's view of buffer memory. */
import { ValidationError, VulkanError } from '../base/errors.js';
import type { Allocation } from '../driver/allocator.js';
import { contextOf } from '../driver/context.js';
import { BUFFER, type BufferData } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';

export interface BoundBufferData extends BufferData {
  readonly allocation: Allocation;
  /** Whether its contents in fact need no ownership transfer. */
  readonly survivesFamilyChange: boolean;
  mapping: ArrayBuffer | null;
}

export type BoundBuffer = Resource<BoundBufferData>;

/** A mapping keeps its buffer, and so its device, from being collected. */
const owners = new WeakMap<ArrayBuffer, BoundBuffer>();

/** Moved bytes cannot be detached, and keep their whole block of memory until they are collected. */
function refuseTransfer(): never {
  throw new ValidationError(
    'INVALID_ARGUMENT',
    'A mapping cannot be transferred. Copy it with slice().',
  );
}

export function mapBuffer(buffer: BoundBuffer): ArrayBuffer {
  const { data } = buffer;
  // An empty one has had its bytes moved, as by a stream's reader.
  if (data.mapping?.byteLength) return data.mapping;
  const { native, allocator } = contextOf(buffer);
  const { memory, offset, isCoherent } = data.allocation;
  flushMappings([buffer]);
  native.invalidateMemory(memory, offset, data.size);
  const mapping = native.mapMemory(memory, offset, data.size, buffer.id);
  if (!mapping) {
    throw new VulkanError(
      'NO_EXTERNAL_BUFFERS',
      'map: this runtime forbids ArrayBuffers over outside memory, as Electron does. Use read() and write().',
    );
  }
  for (const method of ['transfer', 'transferToFixedLength']) {
    Object.defineProperty(mapping, method, { value: refuseTransfer });
  }
  owners.set(mapping, buffer);
  allocator.hasIncoherentMappings ||= !isCoherent;
  return (data.mapping = mapping);
}

function forEachIncoherent(
  resources: readonly Resource[],
  method: 'flushMemory' | 'invalidateMemory',
): void {
  for (const resource of resources) {
    if (!resource.is(BUFFER) || !resource.isAlive) continue;
    const { mapping, allocation, size } = (resource as BoundBuffer).data;
    if (mapping && !allocation.isCoherent)
      contextOf(resource).native[method](allocation.memory, allocation.offset, size);
  }
}

export function flushMappings(resources: readonly Resource[]): void {
  forEachIncoherent(resources, 'flushMemory');
}

/** Flushed first, so that what the host wrote meanwhile to other parts is not thrown away. */
export function invalidateMappings(resources: readonly Resource[]): void {
  flushMappings(resources);
  forEachIncoherent(resources, 'invalidateMemory');
}
