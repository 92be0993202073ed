import {
  type Bytes,
  readBytes,
  readLabel,
  readSize,
  readSizeOrWhole,
  Shape,
  WHOLE,
} from '../base/args.js';
import { api, refuse, refuseCall } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import { pollBatch, waitForBatch } from '../driver/batch-waits.js';
import { type Context, contextOf } from '../driver/context.js';
import { type QueueHandle, readQueue } from '../driver/queue-handle.js';
import { BufferUsages } from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { BUFFER, refuseRange, requireBufferUsage, type SharedData } from '../objects/kinds.js';
import type { Batch } from '../tracking/batch.js';
import { openFamilies, requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { type BufferUsage, bufferUsages } from '../vulkan/enums.js';
import { type BufferView, type BufferViewOptions, createBufferView } from './buffer-view.js';
import { type BoundBuffer, type BoundBufferData, flushMappings, mapBuffer } from './mapping.js';
import { nativeFamilies, readSharing, type SharingOptions } from './sharing.js';
import type { Stager, StagingPlan } from './stager.js';

/** For `Device.createBuffer`. */
export interface BufferOptions extends SharingOptions {
  /** In bytes. */
  size: number;
  /** All that commands will use it as. Uploads and downloads need none. */
  usage: Mask<BufferUsage>;
  /** `'host'`, the default, starts zeroed and is read and written directly. */
  memory?: 'host' | 'device';
  /** Names it in errors. */
  label?: string;
}

/** For uploads and downloads. */
export interface TransferOptions {
  /** For the copy. Left out: the queue that used the buffer last. */
  queue?: QueueHandle;
}

const BUFFER_OPTIONS = new Shape(
  'size',
  'usage',
  'memory',
  'sharingMode',
  'queueFamilyIndices',
  'label',
);
const TRANSFER_OPTIONS = new Shape('queue');
const memoryKinds = new Names('a kind of memory', { host: 1, device: 0 });
const TRANSFERS = BufferUsages['transfer-src'] | BufferUsages['transfer-dst'];
const ZEROS = new Uint8Array(1 << 16);

function newBuffer(
  context: Context,
  size: number,
  usage: number,
  isHostMemory: boolean,
  shared: SharedData,
  label: string,
): BoundBuffer {
  const { capabilities } = context;
  const { maintenance9, synchronization2 } = capabilities.features;
  // Sharing a buffer costs nothing, and lets staged copies use any queue. But without
  // synchronization2, a barrier on a shared one could not name the families of a transfer.
  const isSharedAnyway = synchronization2 && !maintenance9 && !shared.concurrentFamilies;
  const families = nativeFamilies(
    isSharedAnyway ? openFamilies(capabilities) : shared.concurrentFamilies,
  );
  const unbound = context.native.createBuffer(size, usage | TRANSFERS, families);
  const hostPurpose = usage === BufferUsages['transfer-dst'] ? 'readback' : 'host-buffer';
  const allocation = context.allocator.bind(unbound, isHostMemory ? hostPurpose : 'device-buffer');
  const { concurrentFamilies, holders } = shared;
  if (
    concurrentFamilies &&
    openFamilies(capabilities).some((each) => !concurrentFamilies.includes(each))
  )
    context.notesBufferUse = true;
  const data: BoundBufferData = {
    size,
    usage,
    isHostMemory,
    concurrentFamilies,
    holders,
    allocation,
    survivesFamilyChange: maintenance9 || isSharedAnyway,
    mapping: null,
    asDescriptor: [null, null],
  };
  return context.adopt(BUFFER, unbound.id, label, data, allocation.free) as BoundBuffer;
}

function writeHost(buffer: BoundBuffer, offset: number, bytes: Uint8Array): void {
  const { memory, offset: start } = buffer.data.allocation;
  flushMappings([buffer]);
  contextOf(buffer).native.writeMemory(memory, start + offset, bytes);
}

function readHost(buffer: BoundBuffer, offset: number, size: number): Uint8Array<ArrayBuffer> {
  const { memory, offset: start } = buffer.data.allocation;
  const bytes = new Uint8Array(size);
  flushMappings([buffer]);
  contextOf(buffer).native.readMemory(memory, start + offset, bytes);
  return bytes;
}

export function createBuffer(context: Context, stager: Stager, options: unknown): Buffer {
  const fields = BUFFER_OPTIONS.read(options);
  const { capabilities } = context;
  const size = readSize(fields.size, 'size');
  if (size === 0) refuse('VUID-VkBufferCreateInfo-size-00912', 'size', 'is 0. Pass 1 or more.');
  const { maxBufferSize, maxMemoryAllocationSize } = capabilities;
  const tooLarge = 'VUID-VkBufferCreateInfo-size-06409';
  requireWithinLimit(size, maxBufferSize || Infinity, 'maxBufferSize', tooLarge, 'size');
  requireWithinLimit(size, maxMemoryAllocationSize, 'maxMemoryAllocationSize', tooLarge, 'size');
  const usage = bufferUsages.readMask(fields.usage, 'usage', 'VUID-VkBufferCreateInfo-None-09499');
  if (usage === 0)
    refuse(
      'VUID-VkBufferCreateInfo-None-09500',
      'usage',
      "is empty. Name a use, such as 'storage-buffer'.",
    );
  if (usage & BufferUsages['shader-device-address'])
    requireFeature(
      capabilities,
      'bufferDeviceAddress',
      'VUID-VkMemoryAllocateInfo-flags-03331',
      'usage',
    );
  const isHostMemory = memoryKinds.read(fields.memory, 'memory', 1) === 1;
  const shared = readSharing(
    capabilities,
    fields.sharingMode,
    fields.queueFamilyIndices,
    'VUID-VkBufferCreateInfo-sharingMode-01419',
  );
  const label = readLabel(fields.label);
  context.requireAlive('vkCreateBuffer');
  const buffer = newBuffer(context, size, usage, isHostMemory, shared, label);
  try {
    // The memory may have been another buffer's.
    for (let at = 0; isHostMemory && at < size; at += ZEROS.length)
      writeHost(buffer, at, ZEROS.subarray(0, size - at));
  } catch (error) {
    context.destroy(buffer);
    throw error;
  }
  return new Buffer(buffer, stager);
}

/** A copy through a staging buffer that has been submitted. */
interface Staged {
  readonly batch: Batch;
  readonly staging: BoundBuffer;
  readonly isUpload: boolean;
}

/** Has `copy` upload `bytes`, or download if there are none, through a new staging buffer. */
export function stage(
  context: Context,
  size: number,
  bytes: Uint8Array | null,
  copy: (staging: BoundBuffer) => Batch,
): Staged {
  const staging = newBuffer(
    context,
    size,
    BufferUsages[bytes ? 'transfer-src' : 'transfer-dst'],
    true,
    readSharing(context.capabilities, undefined, undefined, ''),
    'staging',
  );
  try {
    if (bytes) writeHost(staging, 0, bytes);
    return { batch: copy(staging), staging, isUpload: bytes !== null };
  } catch (error) {
    context.destroyLater(staging);
    throw error;
  }
}

/** Gives what was downloaded. `start` gives null if there is nothing to copy. */
export async function stageAndWait(
  context: Context,
  call: string,
  start: () => Staged | null,
): Promise<Uint8Array<ArrayBuffer>> {
  let result = new Uint8Array(0);
  let staged = null as Staged | null;
  try {
    await context.progress.waits.add(call, undefined, () => {
      staged = start();
      if (!staged) return () => true;
      const { batch, staging, isUpload } = staged;
      return () => {
        if (!pollBatch(context.progress, batch)) return false;
        if (!isUpload) result = readHost(staging, 0, staging.data.size);
        return true;
      };
    });
    return result;
  } finally {
    if (staged) context.destroyLater(staged.staging);
  }
}

/** Bytes that commands and shaders use, with the memory that holds them. */
export class Buffer extends DeviceObject {
  readonly #buffer: BoundBuffer;
  readonly #stager: Stager;
  #address = 0n;

  static {
    BUFFER.insideOf = (buffer: Buffer) => buffer.#buffer;
  }

  /** @internal */
  constructor(buffer: BoundBuffer, stager: Stager) {
    super(buffer);
    this.#buffer = buffer;
    this.#stager = stager;
  }

  /** In bytes. */
  get size(): number {
    return this.#buffer.data.size;
  }

  /** As it was created. */
  get usage(): BufferUsage[] {
    return bufferUsages.namesOf(this.#buffer.data.usage);
  }

  /** Host memory is read and written directly, device memory through copies. */
  get memory(): 'host' | 'device' {
    return this.#buffer.data.isHostMemory ? 'host' : 'device';
  }

  /** Where shaders find it. Name it in `useBuffers`, so that checks can see what they do there. */
  get address(): bigint {
    return api('address', () => {
      const buffer = this.#buffer;
      buffer.requireAlive('VUID-VkBufferDeviceAddressInfo-buffer-parameter');
      requireBufferUsage(
        buffer,
        'shader-device-address',
        'VUID-VkBufferDeviceAddressInfo-buffer-02601',
        'the buffer',
      );
      return (this.#address ||= contextOf(buffer).native.bufferAddress(buffer.id));
    });
  }

  /** For a texel buffer binding. The buffer needs one of the two texel usages. */
  createView(options: BufferViewOptions): BufferView {
    return api('createView', () => createBufferView(this.#buffer, options));
  }

  /** Copies `data` in. For device memory it submits a copy and blocks until that is done. */
  write(data: Bytes, offset?: number): void {
    api('write', () => {
      const start = readSize(offset, 'offset', 0);
      const bytes = readBytes(data, 'data');
      const size = this.#checkRange(start, bytes.length, 'data');
      const buffer = this.#buffer;
      if (buffer.data.isHostMemory) {
        contextOf(buffer).hazards?.hostAccess(buffer, true, start, start + size);
        writeHost(buffer, start, bytes);
      } else if (size > 0) {
        this.#stageAndBlock('write', start, size, bytes);
      }
    });
  }

  /** Gives a copy. For device memory it submits a copy and blocks until that is done. */
  read(offset?: number, size?: number | 'whole'): Uint8Array<ArrayBuffer> {
    return api('read', () => {
      const start = readSize(offset, 'offset', 0);
      const length = this.#checkRange(start, readSizeOrWhole(size, 'size'), 'size');
      const buffer = this.#buffer;
      if (length === 0) return new Uint8Array(0);
      if (!buffer.data.isHostMemory) return this.#stageAndBlock('read', start, length, null);
      contextOf(buffer).hazards?.hostAccess(buffer, false, start, start + length);
      return readHost(buffer, start, length);
    });
  }

  /** Copies `data` in after all submitted work that uses the buffer, without blocking. */
  async upload(data: Bytes, offset?: number, options?: TransferOptions): Promise<void> {
    await this.#stageAndWait('upload', options, () => {
      const start = readSize(offset, 'offset', 0);
      const bytes = readBytes(data, 'data');
      return [start, this.#checkRange(start, bytes.length, 'data'), bytes];
    });
  }

  /** Copies bytes out after all submitted work that uses the buffer, without blocking. */
  download(
    offset?: number,
    size?: number | 'whole',
    options?: TransferOptions,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return this.#stageAndWait('download', options, () => {
      const start = readSize(offset, 'offset', 0);
      return [start, this.#checkRange(start, readSizeOrWhole(size, 'size'), 'size'), null];
    });
  }

  /** The memory of a host buffer itself, with no copy. It is detached when the buffer goes. */
  map(): ArrayBuffer {
    return api('map', () => {
      const buffer = this.#buffer;
      buffer.requireAlive('OBJECT_DESTROYED');
      if (!buffer.data.isHostMemory) {
        refuseCall(
          'VUID-vkMapMemory-memory-00682',
          `${buffer.name} is in device memory. Create it with memory: 'host', or use upload() and download().`,
        );
      }
      return mapBuffer(buffer);
    });
  }

  #checkRange(offset: number, size: number, path: string): number {
    const buffer = this.#buffer;
    buffer.requireAlive('OBJECT_DESTROYED');
    const room = buffer.data.size - offset;
    if (room < 0 || size > room)
      refuseRange(buffer, offset, size, 'INVALID_ARGUMENT', room <= 0 ? 'offset' : path);
    return size === WHOLE ? room : size;
  }

  /** Uploads `bytes`, or downloads if there are none. */
  #stage(plan: StagingPlan, offset: number, size: number, bytes: Uint8Array | null): Staged {
    const buffer = this.#buffer;
    return stage(contextOf(buffer), size, bytes, (staging) =>
      this.#stager.copyBuffer({ buffer, offset, size, staging, isUpload: bytes !== null }, plan),
    );
  }

  #stageAndBlock(
    call: string,
    offset: number,
    size: number,
    bytes: Uint8Array | null,
  ): Uint8Array<ArrayBuffer> {
    const context = contextOf(this.#buffer);
    const { batch, staging } = this.#stage({ queue: null, blocks: true }, offset, size, bytes);
    try {
      waitForBatch(context.progress, batch, call, Infinity);
      return readHost(staging, 0, bytes ? 0 : size);
    } finally {
      context.destroyLater(staging);
    }
  }

  #stageAndWait(
    call: string,
    options: unknown,
    readArguments: () => [offset: number, size: number, bytes: Uint8Array | null],
  ): Promise<Uint8Array<ArrayBuffer>> {
    const context = contextOf(this.#buffer);
    return stageAndWait(context, call, () => {
      const { queue } = TRANSFER_OPTIONS.readOptional(options);
      const [offset, size, bytes] = readArguments();
      if (size === 0) return null;
      const plan = { queue: queue === undefined ? null : readQueue(queue, context), blocks: false };
      return this.#stage(plan, offset, size, bytes);
    });
  }
}
