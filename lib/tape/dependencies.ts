/** Reading, copying and comparing dependencies as they lie on a tape. */
import { WHOLE } from '../base/args.js';
import type { BufferResource, ImageResource, SharedData } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { resolved, type Subresources } from '../objects/subresources.js';
import { dependencyFlags, imageAspects, imageLayouts } from '../vulkan/enums.js';
import { accesses, type Bits, stages } from '../vulkan/masks.js';
import { Barrier, Dep } from './ops.js';
import { read64, Tape } from './tape.js';

export const enum Family {
  Ignored = -1,
  External = -2,
  Foreign = -3,
}

export function showFamily(family: number): string {
  return family >= 0
    ? String(family)
    : `'${['ignored', 'external', 'foreign'].at(-1 - family) ?? family >>> 0}'`;
}

export const enum BarrierKind {
  Memory,
  Buffer,
  Image,
}

export const BARRIER_LISTS = ['memoryBarriers', 'bufferMemoryBarriers', 'imageMemoryBarriers'];
const BARRIER_SIZES = [Barrier.MemorySize, Barrier.BufferSize, Barrier.ImageSize];

/** @inline */
export function firstBufferBarrier(words: Int32Array, dep: number): number {
  return dep + Dep.HeadSize + words[dep + Dep.MemoryCount] * Barrier.MemorySize;
}

export function firstImageBarrier(words: Int32Array, dep: number): number {
  return firstBufferBarrier(words, dep) + words[dep + Dep.BufferCount] * Barrier.BufferSize;
}

export interface BarrierAt {
  readonly kind: BarrierKind;
  readonly index: number;
  readonly at: number;
}

/** For paths that are not hot. */
export function barriersOf(words: Int32Array, dep: number): BarrierAt[] {
  const barriers: BarrierAt[] = [];
  let at = dep + Dep.HeadSize;
  for (let kind = BarrierKind.Memory; kind <= BarrierKind.Image; kind++) {
    for (let index = 0; index < words[dep + Dep.MemoryCount + kind]; index++) {
      barriers.push({ kind, index, at });
      at += BARRIER_SIZES[kind];
    }
  }
  return barriers;
}

export function pathOf({ kind, index }: BarrierAt, field = ''): string {
  return `${BARRIER_LISTS[kind]}[${index}]${field && '.'}${field}`;
}

export function stagesAt(words: Int32Array, at: number): Bits {
  return stages.of(words[at], words[at + 1]);
}

export function accessesAt(words: Int32Array, at: number): Bits {
  return accesses.of(words[at], words[at + 1]);
}

/** The usages in the first access scope of the barrier at `at`. */
export function srcUsagesAt(words: Int32Array, at: number): number {
  return (
    stagesAt(words, at + Barrier.SrcStage).usages & accessesAt(words, at + Barrier.SrcAccess).usages
  );
}

export function dstUsagesAt(words: Int32Array, at: number): number {
  return (
    stagesAt(words, at + Barrier.DstStage).usages & accessesAt(words, at + Barrier.DstAccess).usages
  );
}

export function resourceAt(tape: Tape, at: number): Resource<SharedData> {
  return tape.resources[tape.words[at + Barrier.Resource]] as Resource<SharedData>;
}

export function imageAt(tape: Tape, at: number): ImageResource {
  return resourceAt(tape, at) as ImageResource;
}

export function subresourcesAt(tape: Tape, at: number): Subresources {
  const { words } = tape;
  const range = at + Barrier.Range;
  return resolved(imageAt(tape, at).data, {
    aspectMask: words[range],
    baseMipLevel: words[range + 1],
    levelCount: words[range + 2],
    baseArrayLayer: words[range + 3],
    layerCount: words[range + 4],
  });
}

export function bufferEndAt(tape: Tape, at: number): number {
  const size = read64(tape.words, at + Barrier.Size);
  if (size === WHOLE) return (resourceAt(tape, at) as BufferResource).data.size;
  return read64(tape.words, at + Barrier.Offset) + size;
}

/** Whether the buffer or image barrier at `at` hands its resource to another queue family. */
export function isTransfer(tape: Tape, at: number): boolean {
  const src = tape.words[at + Barrier.SrcFamily];
  const dst = tape.words[at + Barrier.DstFamily];
  if (src === dst) return false;
  return (
    resourceAt(tape, at).data.concurrentFamilies === null ||
    Math.min(src, dst) < (Family.Ignored as number)
  );
}

/** Equal layouts and families make a barrier that says nothing about layouts. */
export function ignoresLayouts(
  words: Int32Array,
  at: number,
  hasSynchronization2: boolean,
): boolean {
  return (
    hasSynchronization2 &&
    words[at + Barrier.OldLayout] === words[at + Barrier.NewLayout] &&
    words[at + Barrier.SrcFamily] === words[at + Barrier.DstFamily]
  );
}

/**
 * Gives slots to the `copy` on a tape of the dependency at `dep`, whose own stand for `resources`.
 * @inline
 */
export function claimResources(
  tape: Tape,
  copy: number,
  source: Int32Array,
  dep: number,
  resources: readonly Resource[],
): void {
  const { words } = tape;
  let at = firstBufferBarrier(source, dep) + Barrier.Resource;
  const buffers = source[dep + Dep.BufferCount];
  for (let index = 0, count = buffers + source[dep + Dep.ImageCount]; index < count; index++) {
    words[copy - dep + at] = tape.slotOf(resources[source[at]]);
    at += index < buffers ? Barrier.BufferSize : Barrier.ImageSize;
  }
}

/** Appends a dependency to another tape, and gives its position there. */
export function copyDependency(from: Tape, dep: number, to: Tape): number {
  const source = from.words;
  const length = source[dep + Dep.Length];
  const copy = to.extend(length);
  const target = to.words;
  for (let i = 0; i < length; i++) target[copy + i] = source[dep + i];
  claimResources(to, copy, source, dep, from.resources);
  return copy;
}

export function nextBarrier(words: Int32Array, dep: number, at: number): number {
  if (at < firstBufferBarrier(words, dep)) return at + Barrier.MemorySize;
  return at + (at < firstImageBarrier(words, dep) ? Barrier.BufferSize : Barrier.ImageSize);
}

/** The dependency of the `WaitEvents2` element at `element`. @inline */
export function dependencyOf(words: Int32Array, element: number): number {
  return words[element + 1] < 0 ? -words[element + 1] : element + 1;
}

export function nextElement(words: Int32Array, element: number): number {
  return element + 1 + (words[element + 1] < 0 ? 1 : words[element + 1 + Dep.Length]);
}

/** A dependency on a tape of its own, at position 0, to outlive the recording it came from. */
export function detachDependency(from: Tape, dep: number): Tape {
  const tape = new Tape();
  tape.name = from.name;
  copyDependency(from, dep, tape);
  tape.close();
  return tape;
}

/** Equality as Vulkan structures. @inline */
export function sameDependency(a: Tape, depA: number, b: Tape, depB: number): boolean {
  if (a !== b) return firstDifference(a, depA, b, depB) < 0;
  if (depA === depB) return true;
  const words = a.words;
  const length = words[depA + Dep.Length];
  // The rest of the head follows from the barriers.
  for (let i = 0; i <= Dep.ImageCount; i++) if (words[depA + i] !== words[depB + i]) return false;
  for (let i: number = Dep.HeadSize; i < length; i++)
    if (words[depA + i] !== words[depB + i]) return false;
  return true;
}

/** The offset of the first field that differs, or -1. */
function firstDifference(a: Tape, depA: number, b: Tape, depB: number): number {
  const wordsA = a.words;
  const wordsB = b.words;
  for (let i = Dep.Flags; i <= Dep.ImageCount; i++) {
    if (wordsA[depA + i] !== wordsB[depB + i]) return i;
  }
  const images = firstImageBarrier(wordsA, depA) - depA;
  let slot = firstBufferBarrier(wordsA, depA) - depA + Barrier.Resource;
  for (let i: number = Dep.HeadSize; i < wordsA[depA + Dep.Length]; i++) {
    if (i === slot) {
      if (a.resources[wordsA[depA + i]] !== b.resources[wordsB[depB + i]]) return i;
      slot += i < images ? Barrier.BufferSize : Barrier.ImageSize;
    } else if (wordsA[depA + i] !== wordsB[depB + i]) {
      return i;
    }
  }
  return -1;
}

type Field = [offset: number, name: string, show: (tape: Tape, at: number) => string];

const showStages = ({ words }: Tape, at: number): string => stages.show(words[at], words[at + 1]);
const showAccesses = ({ words }: Tape, at: number): string =>
  accesses.show(words[at], words[at + 1]);
const showResource = (tape: Tape, at: number): string => tape.resources[tape.words[at]].name;
const showLayout = ({ words }: Tape, at: number): string => imageLayouts.show(words[at]);
const showCount = ({ words }: Tape, at: number): string =>
  words[at] === WHOLE ? "'remaining'" : String(words[at]);
const showSize = ({ words }: Tape, at: number): string =>
  read64(words, at) === WHOLE ? "'whole'" : String(read64(words, at));

const MASK_FIELDS: Field[] = [
  [Barrier.SrcStage, 'srcStageMask', showStages],
  [Barrier.SrcAccess, 'srcAccessMask', showAccesses],
  [Barrier.DstStage, 'dstStageMask', showStages],
  [Barrier.DstAccess, 'dstAccessMask', showAccesses],
];
const FAMILY_FIELDS: Field[] = [
  [Barrier.SrcFamily, 'srcQueueFamilyIndex', ({ words }, at) => showFamily(words[at])],
  [Barrier.DstFamily, 'dstQueueFamilyIndex', ({ words }, at) => showFamily(words[at])],
];
const FIELDS: Field[][] = [
  MASK_FIELDS,
  [
    ...MASK_FIELDS,
    [Barrier.Resource, 'buffer', showResource],
    ...FAMILY_FIELDS,
    [Barrier.Offset, 'offset', showSize],
    [Barrier.Size, 'size', showSize],
  ],
  [
    ...MASK_FIELDS,
    [Barrier.Resource, 'image', showResource],
    ...FAMILY_FIELDS,
    [Barrier.OldLayout, 'oldLayout', showLayout],
    [Barrier.NewLayout, 'newLayout', showLayout],
    [
      Barrier.Range,
      'subresourceRange.aspectMask',
      ({ words }, at) => imageAspects.showMask(words[at]),
    ],
    [Barrier.Range + 1, 'subresourceRange.baseMipLevel', showCount],
    [Barrier.Range + 2, 'subresourceRange.levelCount', showCount],
    [Barrier.Range + 3, 'subresourceRange.baseArrayLayer', showCount],
    [Barrier.Range + 4, 'subresourceRange.layerCount', showCount],
  ],
];
const HEAD_FIELDS: Field[] = [
  [Dep.Flags, 'dependencyFlags', ({ words }, at) => dependencyFlags.showMask(words[at])],
  ...BARRIER_LISTS.map((list, kind): Field => [
    Dep.MemoryCount + kind,
    `${list}.length`,
    showCount,
  ]),
];

/** The first field in which two unequal dependencies differ, and its value in each. */
export function describeDifference(
  a: Tape,
  depA: number,
  b: Tape,
  depB: number,
): { path: string; inA: string; inB: string } {
  const differing = depA + firstDifference(a, depA, b, depB);
  const barrier = barriersOf(a.words, depA).findLast(({ at }) => at <= differing);
  const start = barrier?.at ?? depA;
  const fields = barrier ? FIELDS[barrier.kind] : HEAD_FIELDS;
  const [offset, name, show] = fields.findLast(([each]) => start + each <= differing) ?? fields[0];
  return {
    path: barrier ? pathOf(barrier, name) : name,
    inA: show(a, start + offset),
    inB: show(b, start - depA + depB + offset),
  };
}
