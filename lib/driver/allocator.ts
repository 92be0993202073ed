/**
 * Shares out large blocks of device memory, since a device may allow only 4096 allocations.
 * Buffers and images never share a block, so bufferImageGranularity cannot matter.
 */
import type { NativeDevice, Unbound } from '../../binding.js';
import { VulkanError } from '../base/errors.js';
import type { Capabilities } from '../vulkan/capabilities.js';
import { Block, roundUp } from './memory-block.js';
import { isCoherentType, type MemoryLayout, type Purpose, rankTypes } from './memory-types.js';

const FIRST_BLOCK_SIZE = 4 << 20;
const LARGEST_BLOCK_SIZE = 64 << 20;
/** Rounding sizes up to this keeps the free lists clear of slivers. */
const GRAIN = 256;

export interface Allocation {
  readonly memory: number;
  readonly offset: number;
  readonly isCoherent: boolean;
  /** If JavaScript can still reach the bytes, their block takes nothing new. */
  readonly free: (isStillMapped?: boolean) => void;
}

function isOutOfMemory(error: unknown): boolean {
  return error instanceof VulkanError && /OUT_OF_\w+_MEMORY|MEMORY_MAP_FAILED/.test(error.code);
}

export class Allocator {
  /** Whether `map()` has ever handed out memory that needs flushing. */
  hasIncoherentMappings = false;
  readonly #native: NativeDevice;
  readonly #capabilities: Capabilities;
  readonly #layout: MemoryLayout;
  #blocks: Block[] = [];

  constructor(native: NativeDevice, capabilities: Capabilities, layout: MemoryLayout) {
    this.#native = native;
    this.#capabilities = capabilities;
    this.#layout = layout;
  }

  get blockCount(): number {
    return this.#blocks.length;
  }

  get byteCount(): number {
    return this.#blocks.reduce((sum, { size }) => sum + size, 0);
  }

  /** Gives a new buffer or image its memory, or else destroys it. */
  bind(object: Unbound, purpose: Purpose): Allocation {
    let allocation: Allocation | undefined;
    try {
      allocation = this.#allocate(object, purpose);
      this.#native.bindMemory(object.id, allocation.memory, allocation.offset);
      return allocation;
    } catch (error) {
      this.#native.destroyObject(object.id);
      allocation?.free();
      throw error;
    }
  }

  #allocate(needs: Unbound, purpose: Purpose): Allocation {
    const types = rankTypes(this.#layout, purpose).filter(
      (type) => (needs.memoryTypeBits >>> type) & 1 && needs.size <= this.#largestIn(type),
    );
    // Some drivers page a full heap out, which is slow, so that is the last resort.
    for (const mayOverfill of [false, true]) {
      for (const type of types) {
        const allocation = this.#allocateIn(type, needs, purpose === 'image', mayOverfill);
        if (allocation) return allocation;
      }
    }
    if (this.#isAtLimit) {
      throw new VulkanError(
        'VK_ERROR_TOO_MANY_OBJECTS',
        'The device allows no more memory allocations. Destroy some buffers or images.',
      );
    }
    throw new VulkanError(
      'VK_ERROR_OUT_OF_DEVICE_MEMORY',
      types.length > 0
        ? `No heap has room for ${needs.size} more bytes. Destroy or shrink buffers and images, then try again.`
        : `No heap of this device can hold ${needs.size} bytes at once. Make it smaller.`,
    );
  }

  #allocateIn(
    type: number,
    needs: Unbound,
    holdsImages: boolean,
    mayOverfill: boolean,
  ): Allocation | undefined {
    const { maxMemoryAllocationCount, nonCoherentAtomSize } = this.#capabilities.limits;
    const isCoherent = isCoherentType(this.#layout, type);
    const isDedicated =
      needs.requiresDedicated > 0 ||
      (needs.prefersDedicated > 0 && this.blockCount < maxMemoryAllocationCount / 2);
    // Flushing one buffer must not touch its neighbours.
    const grain = Math.max(GRAIN, isCoherent ? 0 : nonCoherentAtomSize);
    const size = isDedicated
      ? needs.size
      : Math.min(roundUp(needs.size, grain), this.#largestIn(type));
    const cutFrom = (block: Block | undefined): Allocation | undefined => {
      const offset = block?.take(size, Math.max(needs.alignment, grain));
      if (!block || offset === undefined) return undefined;
      const free = (isStillMapped = false): void => {
        if (isStillMapped) block.isShared = false;
        block.giveBack(offset, offset + size);
        if (block.isEmpty) this.#trim(block);
      };
      return { memory: block.memory, offset, isCoherent, free };
    };
    const pool = isDedicated ? [] : this.#poolOf(type, holdsImages);
    for (let index = pool.length - 1; index >= 0; index--) {
      const allocation = cutFrom(pool[index]);
      if (allocation) return allocation;
    }
    const usual = Math.min(
      FIRST_BLOCK_SIZE * 2 ** pool.length,
      LARGEST_BLOCK_SIZE,
      roundUp(this.#largestIn(type) / 8, GRAIN),
    );
    const add = (blockSize: number): Block | undefined =>
      mayOverfill || blockSize <= this.#roomIn(type)
        ? this.#addBlock(blockSize, type, holdsImages, isDedicated ? needs.id : 0)
        : undefined;
    for (let blockSize = usual; !isDedicated && blockSize > size; blockSize >>>= 1) {
      const block = add(blockSize);
      if (block) return cutFrom(block);
    }
    return cutFrom(add(size) ?? (this.#freeSpares() ? add(size) : undefined));
  }

  get #isAtLimit(): boolean {
    return this.blockCount >= this.#capabilities.limits.maxMemoryAllocationCount;
  }

  #poolOf(type: number, holdsImages: boolean): Block[] {
    return this.#blocks.filter(
      (each) => each.isShared && each.type === type && each.holdsImages === holdsImages,
    );
  }

  #largestIn(type: number): number {
    const { memoryTypes, memoryHeaps } = this.#layout;
    return Math.min(
      memoryHeaps[memoryTypes[type].heapIndex].size,
      this.#capabilities.maxMemoryAllocationSize,
    );
  }

  #roomIn(type: number): number {
    const { memoryTypes, memoryHeaps } = this.#layout;
    const heap = memoryTypes[type].heapIndex;
    return this.#blocks
      .filter((block) => memoryTypes[block.type].heapIndex === heap)
      .reduce((room, { size }) => room - size, memoryHeaps[heap].size);
  }

  #addBlock(
    size: number,
    type: number,
    holdsImages: boolean,
    dedicatedTo: number,
  ): Block | undefined {
    if (this.#isAtLimit) return undefined;
    try {
      const { bufferDeviceAddress } = this.#capabilities.features;
      const memory = this.#native.allocateMemory(size, type, dedicatedTo, bufferDeviceAddress);
      const block = new Block(memory, size, type, holdsImages, dedicatedTo === 0);
      this.#blocks.push(block);
      return block;
    } catch (error) {
      if (isOutOfMemory(error)) return undefined;
      throw error;
    }
  }

  /** One empty block of each pool is kept, so that a create-and-destroy loop does not allocate. */
  #trim(emptied: Block): void {
    const spares = this.#poolOf(emptied.type, emptied.holdsImages)
      .filter(({ isEmpty }) => isEmpty)
      .sort((a, b) => b.size - a.size);
    const kept = spares.find(({ size }) => size <= LARGEST_BLOCK_SIZE);
    this.#release(emptied.isShared ? spares.filter((each) => each !== kept) : [emptied]);
  }

  /** Gives whether there were any. */
  #freeSpares(): boolean {
    const spares = this.#blocks.filter(({ isEmpty }) => isEmpty);
    this.#release(spares);
    return spares.length > 0;
  }

  #release(blocks: readonly Block[]): void {
    this.#blocks = this.#blocks.filter((each) => !blocks.includes(each));
    for (const { memory } of blocks) this.#native.destroyObject(memory);
  }
}
