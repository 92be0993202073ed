/**
 * Shares out large blocks of device memory, since a device may allow only 4096 allocations.
 * Buffers and images never share a block, so bufferImageGranularity cannot matter.
 */
import type { NativeDevice, Unbound } from '../../binding.js';
import { VulkanError } from '../base/errors.js';
import { MemoryProperties } from '../generated/enums.js';
import type { Capabilities } from '../vulkan/capabilities.js';

const DEVICE_LOCAL = MemoryProperties['device-local'];
const VISIBLE = MemoryProperties['host-visible'];
const COHERENT = MemoryProperties['host-coherent'];
const CACHED = MemoryProperties['host-cached'];
const ORDINARY = DEVICE_LOCAL | VISIBLE | COHERENT | CACHED;

const FIRST_BLOCK_SIZE = 4 << 20;
const LARGEST_BLOCK_SIZE = 64 << 20;
/** Rounding sizes up to this keeps the free lists clear of slivers. */
const GRAIN = 256;

export type Purpose = 'host-buffer' | 'device-buffer' | 'image';

interface Gap {
  start: number;
  end: number;
}

interface Block {
  readonly memory: number;
  readonly size: number;
  /** In order, and never touching. */
  readonly gaps: Gap[];
}

export interface Allocation {
  readonly memory: number;
  readonly offset: number;
  readonly isCoherent: boolean;
  readonly free: () => void;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}

function take({ gaps }: Block, size: number, alignment: number): number | undefined {
  const index = gaps.findLastIndex((gap) => roundUp(gap.start, alignment) + size <= gap.end);
  if (index < 0) return undefined;
  const { start, end } = gaps[index];
  const offset = roundUp(start, alignment);
  const rest = [
    { start, end: offset },
    { start: offset + size, end },
  ];
  gaps.splice(index, 1, ...rest.filter((gap) => gap.start < gap.end));
  return offset;
}

function giveBack({ gaps }: Block, start: number, end: number): void {
  const index = gaps.findLastIndex((gap) => gap.start < start) + 1;
  const joinsBefore = index > 0 && gaps[index - 1].end === start;
  const joinsAfter = index < gaps.length && gaps[index].start === end;
  gaps.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), {
    start: joinsBefore ? gaps[index - 1].start : start,
    end: joinsAfter ? gaps[index].end : end,
  });
}

function isEmpty({ gaps, size }: Block): boolean {
  return gaps.length === 1 && gaps[0].end - gaps[0].start === size;
}

/** Higher is better, and 0 is unusable. */
function suitability(flags: number, purpose: Purpose): number {
  const has = (flag: number): number => Number((flags & flag) !== 0);
  if (flags & ~ORDINARY) return 0;
  if (purpose !== 'host-buffer') return 2 + 2 * has(DEVICE_LOCAL) - has(VISIBLE);
  // On a discrete GPU, memory that is both is a small window, and slow to read.
  return has(VISIBLE) * (2 + 4 * has(COHERENT) + 2 * has(CACHED) - has(DEVICE_LOCAL));
}

export class Allocator {
  blockCount = 0;
  byteCount = 0;
  /** Whether `map()` has ever handed out memory that needs flushing. */
  hasIncoherentMappings = false;
  readonly #native: NativeDevice;
  readonly #capabilities: Capabilities;
  readonly #typeFlags: readonly number[];
  readonly #pools = new Map<string, Block[]>();

  constructor(
    native: NativeDevice,
    capabilities: Capabilities,
    types: readonly { propertyFlags: number }[],
  ) {
    this.#native = native;
    this.#capabilities = capabilities;
    this.#typeFlags = types.map(({ propertyFlags }) => propertyFlags);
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
    const scores = this.#typeFlags.map(
      (flags, type) => ((needs.memoryTypeBits >>> type) & 1) * suitability(flags, purpose),
    );
    const type = scores.indexOf(Math.max(...scores));
    if (!(scores[type] > 0) || needs.size > this.#capabilities.maxMemoryAllocationSize) {
      throw new VulkanError(
        'VK_ERROR_OUT_OF_DEVICE_MEMORY',
        `No memory type can hold these ${needs.size} bytes. Make it smaller.`,
      );
    }
    const isCoherent = (this.#typeFlags[type] & COHERENT) !== 0;
    // Flushing one buffer must not touch its neighbours.
    const grain = Math.max(GRAIN, isCoherent ? 0 : this.#capabilities.limits.nonCoherentAtomSize);
    const size = roundUp(needs.size, grain);
    const alignment = Math.max(needs.alignment, grain);
    const key = `${type} ${purpose === 'image' ? 'images' : 'buffers'}`;
    const pool = this.#pools.get(key) ?? [];
    this.#pools.set(key, pool);

    for (let index = pool.length - 1; ; index--) {
      const block = index >= 0 ? pool[index] : this.#addBlock(pool, type, size);
      const offset = take(block, size, alignment);
      if (offset === undefined) continue;
      const free = (): void => {
        giveBack(block, offset, offset + size);
        this.#trim(pool, block);
      };
      return { memory: block.memory, offset, isCoherent, free };
    }
  }

  #addBlock(pool: Block[], type: number, needed: number): Block {
    if (this.blockCount >= this.#capabilities.limits.maxMemoryAllocationCount) {
      throw new VulkanError(
        'VK_ERROR_TOO_MANY_OBJECTS',
        'The device allows no more memory allocations. Destroy some buffers or images.',
      );
    }
    const usual = Math.min(FIRST_BLOCK_SIZE * 2 ** pool.length, LARGEST_BLOCK_SIZE);
    const size = Math.max(needed, usual);
    const block = {
      memory: this.#native.allocateMemory(size, type),
      size,
      gaps: [{ start: 0, end: size }],
    };
    pool.push(block);
    this.blockCount++;
    this.byteCount += size;
    return block;
  }

  /** One empty block is kept, so that a create-and-destroy loop does not allocate each time. */
  #trim(pool: Block[], block: Block): void {
    if (!isEmpty(block)) return;
    const spares = pool.filter(isEmpty).sort((a, b) => b.size - a.size);
    const kept = spares.find(({ size }) => size <= LARGEST_BLOCK_SIZE);
    for (const spare of spares.filter((each) => each !== kept)) {
      pool.splice(pool.indexOf(spare), 1);
      this.blockCount--;
      this.byteCount -= spare.size;
      this.#native.destroyObject(spare.memory);
    }
  }
}
