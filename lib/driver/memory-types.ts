/** Which memory types suit a purpose, best first. */
import type { PhysicalDeviceDescription } from '../../binding.js';
import { MemoryProperties } from '../generated/enums.js';

/** `'readback'` is host memory that only the device writes. */
export type Purpose = 'host-buffer' | 'readback' | 'device-buffer' | 'image';

export type MemoryLayout = Pick<PhysicalDeviceDescription, 'memoryTypes' | 'memoryHeaps'>;

const DEVICE_LOCAL = MemoryProperties['device-local'];
const VISIBLE = MemoryProperties['host-visible'];
const COHERENT = MemoryProperties['host-coherent'];
const CACHED = MemoryProperties['host-cached'];
const ORDINARY = DEVICE_LOCAL | VISIBLE | COHERENT | CACHED;

/** Higher is better, and 0 is unusable. */
function suitability(flags: number, purpose: Purpose): number {
  const has = (flag: number): number => Number((flags & flag) !== 0);
  if (flags & ~ORDINARY) return 0;
  if (purpose === 'device-buffer' || purpose === 'image')
    return 2 + 2 * has(DEVICE_LOCAL) - has(VISIBLE);
  // Uncached memory is slow to read. But where the host writes too, a flush of incoherent memory
  // could undo what the device has written to the same cache line.
  const [first, second] = purpose === 'readback' ? [CACHED, COHERENT] : [COHERENT, CACHED];
  // On a discrete GPU, memory that is both visible and local is a small window.
  return has(VISIBLE) * (2 + 4 * has(first) + 2 * has(second) - has(DEVICE_LOCAL));
}

export function rankTypes({ memoryTypes }: MemoryLayout, purpose: Purpose): number[] {
  const scores = memoryTypes.map(({ propertyFlags }) => suitability(propertyFlags, purpose));
  return [...scores.keys()]
    .filter((type) => scores[type] > 0)
    .sort((a, b) => scores[b] - scores[a]);
}

export function isCoherentType({ memoryTypes }: MemoryLayout, type: number): boolean {
  return (memoryTypes[type].propertyFlags & COHERENT) !== 0;
}
