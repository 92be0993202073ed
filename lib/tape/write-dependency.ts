/** The six barrier structures, and writing them onto a tape. */
import { Shape } from '../base/args.js';
import type { Subresources } from '../objects/subresources.js';
import { accesses, type Bits, MaskField, stages } from '../vulkan/masks.js';
import { COMMAND_ITSELF } from '../vulkan/scopes.js';
import { BarrierKind } from './dependencies.js';
import { Barrier, Dep } from './ops.js';
import type { Tape } from './tape.js';

const ACCESS_FIELDS = ['srcAccessMask', 'dstAccessMask'] as const;
const MASK_FIELDS = ['srcStageMask', 'srcAccessMask', 'dstStageMask', 'dstAccessMask'] as const;
const FAMILY_FIELDS = ['srcQueueFamilyIndex', 'dstQueueFamilyIndex'] as const;
const BUFFER_FIELDS = ['buffer', 'offset', 'size', ...FAMILY_FIELDS] as const;
const IMAGE_FIELDS = [
  'oldLayout',
  'newLayout',
  'image',
  'subresourceRange',
  ...FAMILY_FIELDS,
] as const;

type Field = (typeof MASK_FIELDS | typeof BUFFER_FIELDS | typeof IMAGE_FIELDS)[number];
export type Fields = Readonly<Record<Field, unknown>>;

/** One of the six barrier structures. */
export class Struct {
  readonly isLegacy: boolean;
  readonly shape: Shape<Field>;
  readonly resourceCode: string;
  readonly oldLayoutCode: string;
  readonly newLayoutCode: string;
  readonly srcStage: MaskField;
  readonly srcAccess: MaskField;
  readonly dstStage: MaskField;
  readonly dstAccess: MaskField;

  constructor(
    readonly name: string,
    readonly kind: BarrierKind,
    readonly size: number,
    fields: readonly Field[],
  ) {
    this.isLegacy = !name.endsWith('2');
    this.srcStage = new MaskField(stages, name, 'srcStageMask');
    this.srcAccess = new MaskField(accesses, name, 'srcAccessMask');
    this.dstStage = new MaskField(stages, name, 'dstStageMask');
    this.dstAccess = new MaskField(accesses, name, 'dstAccessMask');

    this.shape = new Shape(...(this.isLegacy ? ACCESS_FIELDS : MASK_FIELDS), ...fields);
    this.resourceCode = `VUID-${name}-${kind === BarrierKind.Image ? 'image' : 'buffer'}-parameter`;
    this.oldLayoutCode = `VUID-${name}-oldLayout-parameter`;
    this.newLayoutCode = `VUID-${name}-newLayout-parameter`;
  }
}

function structs(suffix: string): Struct[] {
  return [
    new Struct(`VkMemoryBarrier${suffix}`, BarrierKind.Memory, Barrier.MemorySize, []),
    new Struct(
      `VkBufferMemoryBarrier${suffix}`,
      BarrierKind.Buffer,
      Barrier.BufferSize,
      BUFFER_FIELDS,
    ),
    new Struct(`VkImageMemoryBarrier${suffix}`, BarrierKind.Image, Barrier.ImageSize, IMAGE_FIELDS),
  ];
}

export const LEGACY_STRUCTS = structs('');
export const STRUCTS_2 = structs('2');

/** Starts a dependency with no barriers. @inline */
export function startDependency(tape: Tape, flags: number, traits: number): number {
  const dep = tape.extend(Dep.HeadSize);
  const words = tape.words;
  words[dep + Dep.Flags] = flags;
  words[dep + Dep.MemoryCount] = 0;
  words[dep + Dep.BufferCount] = 0;
  words[dep + Dep.ImageCount] = 0;
  words[dep + Dep.SrcStage] = 0;
  words[dep + Dep.SrcStage + 1] = 0;
  words[dep + Dep.DstStage] = 0;
  words[dep + Dep.DstStage + 1] = 0;
  words[dep + Dep.FirstScope] = COMMAND_ITSELF;
  words[dep + Dep.SecondScope] = 0;
  words[dep + Dep.Traits] = traits;
  words[dep + Dep.Length] = Dep.HeadSize;
  return dep;
}

/** @inline */
export function addStages(words: Int32Array, dep: number, src: Bits, dst: Bits): void {
  words[dep + Dep.SrcStage] |= src.lo;
  words[dep + Dep.SrcStage + 1] |= src.hi;
  words[dep + Dep.DstStage] |= dst.lo;
  words[dep + Dep.DstStage + 1] |= dst.hi;
  words[dep + Dep.FirstScope] |= src.first;
  words[dep + Dep.SecondScope] |= dst.second;
}

/**
 * Appends a barrier with its masks, and gives its position. Global first, then buffer, then image.
 * @inline
 */
export function addBarrier(
  tape: Tape,
  dep: number,
  struct: Struct,
  srcStage: Bits,
  srcAccess: Bits,
  dstStage: Bits,
  dstAccess: Bits,
): number {
  const at = tape.extend(struct.size);
  const words = tape.words;
  words[dep + Dep.MemoryCount + struct.kind]++;
  words[dep + Dep.Length] += struct.size;
  addStages(words, dep, srcStage, dstStage);
  words[at + Barrier.SrcStage] = srcStage.lo;
  words[at + Barrier.SrcStage + 1] = srcStage.hi;
  words[at + Barrier.SrcAccess] = srcAccess.lo;
  words[at + Barrier.SrcAccess + 1] = srcAccess.hi;
  words[at + Barrier.DstStage] = dstStage.lo;
  words[at + Barrier.DstStage + 1] = dstStage.hi;
  words[at + Barrier.DstAccess] = dstAccess.lo;
  words[at + Barrier.DstAccess + 1] = dstAccess.hi;
  return at;
}

export function writeLayouts(
  words: Int32Array,
  at: number,
  oldLayout: number,
  newLayout: number,
  range: Subresources,
): void {
  words[at + Barrier.OldLayout] = oldLayout;
  words[at + Barrier.NewLayout] = newLayout;
  words[at + Barrier.Range] = range.aspectMask;
  words[at + Barrier.Range + 1] = range.baseMipLevel;
  words[at + Barrier.Range + 2] = range.levelCount;
  words[at + Barrier.Range + 3] = range.baseArrayLayer;
  words[at + Barrier.Range + 4] = range.layerCount;
}
