/**
 * Reads a dependency straight onto a tape, checking the rules of its structures on the way. The
 * rules of the command that takes it are in command-rules.ts.
 */
import { lengthOf, readSize, readSizeOrWhole, Shape, WHOLE } from '../base/args.js';
import { invalid, refuse, within, withinElement } from '../base/errors.js';
import { DependencyFlags, ImageLayouts } from '../generated/enums.js';
import { readIfObject, readObject } from '../objects/device-object.js';
import { BUFFER, IMAGE, type ImageResource, type SharedData } from '../objects/kinds.js';
import { Kind, type Resource } from '../objects/resource.js';
import { readSubresourceRange, type Subresources } from '../objects/subresources.js';
import {
  BARRIER_LISTS,
  BarrierKind,
  claimResources,
  Family,
  ignoresLayouts,
  isTransfer,
} from '../tape/dependencies.js';
import { Barrier, Dep, Trait } from '../tape/ops.js';
import { type Tape, write64 } from '../tape/tape.js';
import {
  addBarrier,
  addStages,
  type Fields,
  LEGACY_STRUCTS,
  startDependency,
  type Struct,
  STRUCTS_2,
  writeLayouts,
} from '../tape/write-dependency.js';
import { featureHint } from '../vulkan/capabilities.js';
import { dependencyFlags, imageLayouts } from '../vulkan/enums.js';
import { type Bits, HOST_STAGE, stages } from '../vulkan/masks.js';
import { checkBarrierLayout } from './layout-rules.js';
import type { RuleOwner } from './mask-rules.js';
import {
  checkBarrierRange,
  checkFamilies,
  readFamily,
  refuseBufferRange,
} from './resource-rules.js';

/** Made by `createDependency`. The words of many lie in one buffer, which keeps them close in memory. */
export interface Prepared {
  readonly words: Int32Array;
  readonly resources: readonly Resource[];
}

export const DEPENDENCY = new Kind<Prepared>('dependency', '');

const LIST_FIELDS = ['memoryBarriers', 'bufferMemoryBarriers', 'imageMemoryBarriers'] as const;
const [MEMORY_2, BUFFER_2, IMAGE_2] = STRUCTS_2;

const DEPENDENCY_INFO = new Shape('dependencyFlags', ...LIST_FIELDS);
const WAIT_EVENTS_INFO = new Shape('srcStageMask', 'dstStageMask', ...LIST_FIELDS);
const PIPELINE_BARRIER_INFO = new Shape(
  'srcStageMask',
  'dstStageMask',
  'dependencyFlags',
  ...LIST_FIELDS,
);

/** @inline */
function readFamilies(
  tape: Tape,
  dep: number,
  at: number,
  struct: Struct,
  resource: Resource<SharedData>,
  fields: Fields,
): void {
  const { srcQueueFamilyIndex: srcValue, dstQueueFamilyIndex: dstValue } = fields;
  const src = srcValue === undefined ? Family.Ignored : readFamily(srcValue, 'srcQueueFamilyIndex');
  const dst = dstValue === undefined ? Family.Ignored : readFamily(dstValue, 'dstQueueFamilyIndex');
  const words = tape.words;
  words[at + Barrier.Resource] = tape.slotOf(resource);
  words[at + Barrier.SrcFamily] = src;
  words[at + Barrier.DstFamily] = dst;
  if ((src & dst) !== (Family.Ignored as number))
    checkNamedFamilies(words, dep, at, struct, resource);
}

function checkNamedFamilies(
  words: Int32Array,
  dep: number,
  at: number,
  struct: Struct,
  resource: Resource<SharedData>,
): void {
  const [src, dst] = [words[at + Barrier.SrcFamily], words[at + Barrier.DstFamily]];
  const stageMask = words[at + Barrier.SrcStage] | words[at + Barrier.DstStage];
  checkFamilies(
    resource,
    [src, dst],
    struct.name,
    !struct.isLegacy && (stageMask & HOST_STAGE) !== 0,
  );
  if (src === dst) return;
  words[dep + Dep.Traits] |= Trait.ChangesFamily;
  resource.owner.notesBufferUse = true;
}

/** @inline */
function readBufferPart(
  tape: Tape,
  owner: RuleOwner,
  dep: number,
  at: number,
  struct: Struct,
  fields: Fields,
): void {
  const buffer = readObject(fields.buffer, BUFFER, owner, 'buffer', struct.resourceCode);
  const offset = readSize(fields.offset, 'offset', 0);
  const size = readSizeOrWhole(fields.size, 'size');
  if (size === 0 || offset + (size === WHOLE ? 1 : size) > buffer.data.size) {
    refuseBufferRange(buffer, offset, size, struct.name);
  }
  readFamilies(tape, dep, at, struct, buffer, fields);
  write64(tape.words, at + Barrier.Offset, offset);
  write64(tape.words, at + Barrier.Size, size);
}

function readBarrierRange(value: unknown, image: ImageResource, struct: Struct): Subresources {
  try {
    const range = readSubresourceRange(value, image.data);
    checkBarrierRange(image, range, struct.name);
    return range;
  } catch (error) {
    throw within(error, 'subresourceRange');
  }
}

const HOST_LAYOUTS: number[] = [
  ImageLayouts.undefined,
  ImageLayouts.general,
  ImageLayouts.preinitialized,
];

function readImagePart(
  tape: Tape,
  owner: RuleOwner,
  dep: number,
  at: number,
  struct: Struct,
  fields: Fields,
): void {
  const image = readObject(fields.image, IMAGE, owner, 'image', struct.resourceCode);
  const { oldLayout: oldValue, newLayout: newValue } = fields;
  if (oldValue === undefined && newValue !== undefined) {
    invalid(
      'oldLayout',
      "is missing. Pass the current layout, or 'undefined' to discard the contents.",
    );
  }
  const oldLayout = imageLayouts.read(
    oldValue,
    'oldLayout',
    ImageLayouts.undefined,
    struct.oldLayoutCode,
  );
  const newLayout = imageLayouts.read(
    newValue,
    'newLayout',
    ImageLayouts.undefined,
    struct.newLayoutCode,
  );
  const range = readBarrierRange(fields.subresourceRange, image, struct);
  readFamilies(tape, dep, at, struct, image, fields);
  const words = tape.words;
  writeLayouts(words, at, oldLayout, newLayout, range);

  const isIgnored = ignoresLayouts(
    words,
    at,
    !struct.isLegacy || owner.capabilities.features.synchronization2,
  );
  checkBarrierLayout(image, range.aspectMask, oldLayout, isIgnored, struct.name, 'oldLayout');
  checkBarrierLayout(image, range.aspectMask, newLayout, isIgnored, struct.name, 'newLayout');
  const fromHost = !struct.isLegacy && (words[at + Barrier.SrcStage] & HOST_STAGE) !== 0;
  if (fromHost && !isIgnored && !HOST_LAYOUTS.includes(oldLayout)) {
    refuse(
      'VUID-VkImageMemoryBarrier2-srcStageMask-03855',
      'oldLayout',
      `is ${imageLayouts.show(oldLayout)}, which the host cannot use. Drop 'host' from srcStageMask.`,
    );
  }
}

/** @inline */
function readResourcePart(
  tape: Tape,
  owner: RuleOwner,
  dep: number,
  at: number,
  struct: Struct,
  fields: Fields,
): void {
  if (struct.kind === BarrierKind.Buffer) readBufferPart(tape, owner, dep, at, struct, fields);
  else if (struct.kind === BarrierKind.Image) readImagePart(tape, owner, dep, at, struct, fields);
}

function checkSuspectHalf(
  tape: Tape,
  owner: RuleOwner,
  at: number,
  struct: Struct,
  side: string,
  stage: Bits,
  access: Bits,
): void {
  owner.masks.checkStages2(stage, struct.name, `${side}StageMask`);
  // One half of an ownership transfer is ignored, and only the command knows which.
  if (struct.kind === BarrierKind.Memory || !isTransfer(tape, at)) {
    owner.masks.checkAccessNeedsStage2(stage, access, struct.name, `${side}AccessMask`);
  }
  owner.masks.checkAccesses(access, struct.name, `${side}AccessMask`, false);
}

/** @inline */
function readBarrier2(
  tape: Tape,
  owner: RuleOwner,
  dep: number,
  struct: Struct,
  value: unknown,
): void {
  const fields = struct.shape.read(value);
  const srcStage = struct.srcStage.read(fields.srcStageMask);
  const srcAccess = struct.srcAccess.read(fields.srcAccessMask);
  const dstStage = struct.dstStage.read(fields.dstStageMask);
  const dstAccess = struct.dstAccess.read(fields.dstAccessMask);
  const at = addBarrier(tape, dep, struct, srcStage, srcAccess, dstStage, dstAccess);
  readResourcePart(tape, owner, dep, at, struct, fields);
  const { masks } = owner;
  if (!masks.isPlain(srcStage, srcAccess))
    checkSuspectHalf(tape, owner, at, struct, 'src', srcStage, srcAccess);
  if (!masks.isPlain(dstStage, dstAccess))
    checkSuspectHalf(tape, owner, at, struct, 'dst', dstStage, dstAccess);
}

/** @inline */
function readList2(tape: Tape, owner: RuleOwner, dep: number, struct: Struct, list: unknown): void {
  const length = lengthOf(list, BARRIER_LISTS[struct.kind]);
  let index = 0;
  try {
    for (; index < length; index++)
      readBarrier2(tape, owner, dep, struct, (list as unknown[])[index]);
  } catch (error) {
    throw withinElement(error, BARRIER_LISTS[struct.kind], index);
  }
}

function readFlags(owner: RuleOwner, value: unknown, structure: string): number {
  const code = `VUID-${structure}-dependencyFlags-parameter`;
  const flags = dependencyFlags.readMask(value, 'dependencyFlags', code);
  if (flags & DependencyFlags['asymmetric-event'] && !owner.capabilities.features.maintenance9) {
    refuse(
      code,
      'dependencyFlags',
      `has 'asymmetric-event', which needs ${featureHint(owner.capabilities, 'maintenance9')}.`,
    );
  }
  return flags;
}

/** The prepared dependency that `value` is, or undefined if it is none of our objects. @inline */
export function readPrepared(
  owner: RuleOwner,
  value: unknown,
  code: string,
): Resource<Prepared> | undefined {
  return readIfObject(value, DEPENDENCY, owner, code);
}

/** @inline */
export function requireIntact({ data: { resources } }: Resource<Prepared>): void {
  for (let i = 0; i < resources.length; i++) {
    if (resources[i].destroyed) refuseDestroyed(resources[i]);
  }
}

/** @inline */
export function copyPrepared(tape: Tape, prepared: Resource<Prepared>): number {
  requireIntact(prepared);
  const { words, resources } = prepared.data;
  const dep = tape.extend(words.length);
  tape.words.set(words, dep);
  claimResources(tape, dep, words, 0, resources);
  return dep;
}

function refuseDestroyed(resource: Resource): never {
  const struct = resource.is(IMAGE) ? IMAGE_2 : BUFFER_2;
  refuse(struct.resourceCode, '', `refers to ${resource.name}, which was destroyed.`);
}

/** Reads a `dependencyInfo`, or copies a prepared one. `code` is for a bad prepared one. */
export function readDependency2(
  tape: Tape,
  owner: RuleOwner,
  value: unknown,
  code: string,
): number {
  const prepared = readPrepared(owner, value, code);
  return prepared ? copyPrepared(tape, prepared) : readDependencyInfo(tape, owner, value);
}

export function readDependencyInfo(tape: Tape, owner: RuleOwner, value: unknown): number {
  const {
    dependencyFlags: flags,
    memoryBarriers,
    bufferMemoryBarriers,
    imageMemoryBarriers,
  } = DEPENDENCY_INFO.read(value);
  const dep = startDependency(
    tape,
    flags === undefined ? 0 : readFlags(owner, flags, 'VkDependencyInfo'),
    0,
  );
  if (memoryBarriers !== undefined) readList2(tape, owner, dep, MEMORY_2, memoryBarriers);
  if (bufferMemoryBarriers !== undefined)
    readList2(tape, owner, dep, BUFFER_2, bufferMemoryBarriers);
  if (imageMemoryBarriers !== undefined) readList2(tape, owner, dep, IMAGE_2, imageMemoryBarriers);
  return dep;
}

function readLegacyList(
  tape: Tape,
  owner: RuleOwner,
  dep: number,
  struct: Struct,
  list: unknown,
  src: Bits,
  dst: Bits,
): void {
  if (list === undefined) return;
  const length = lengthOf(list, BARRIER_LISTS[struct.kind]);
  let index = 0;
  try {
    for (; index < length; index++) {
      const fields = struct.shape.read((list as unknown[])[index]);
      const srcAccess = struct.srcAccess.read(fields.srcAccessMask);
      const dstAccess = struct.dstAccess.read(fields.dstAccessMask);
      const at = addBarrier(tape, dep, struct, src, srcAccess, dst, dstAccess);
      readResourcePart(tape, owner, dep, at, struct, fields);
    }
  } catch (error) {
    throw withinElement(error, BARRIER_LISTS[struct.kind], index);
  }
}

/** Reads the last argument of the legacy command `vulkan`. Its accesses are the command's to check. */
export function readLegacyDependency(
  tape: Tape,
  owner: RuleOwner,
  value: unknown,
  vulkan: string,
): number {
  const shape = vulkan === 'vkCmdWaitEvents' ? WAIT_EVENTS_INFO : PIPELINE_BARRIER_INFO;
  const fields: Readonly<Record<string, unknown>> = shape.read(value);
  const src = stages.read(fields.srcStageMask, vulkan, 'srcStageMask');
  const dst = stages.read(fields.dstStageMask, vulkan, 'dstStageMask');
  owner.masks.checkLegacyStages(src, vulkan, 'srcStageMask');
  owner.masks.checkLegacyStages(dst, vulkan, 'dstStageMask');
  const given = shape === PIPELINE_BARRIER_INFO ? fields.dependencyFlags : undefined;
  const flags = given === undefined ? 0 : readFlags(owner, given, vulkan);
  const dep = startDependency(tape, flags, Trait.Legacy);
  addStages(tape.words, dep, src, dst);
  readLegacyList(tape, owner, dep, LEGACY_STRUCTS[0], fields.memoryBarriers, src, dst);
  readLegacyList(tape, owner, dep, LEGACY_STRUCTS[1], fields.bufferMemoryBarriers, src, dst);
  readLegacyList(tape, owner, dep, LEGACY_STRUCTS[2], fields.imageMemoryBarriers, src, dst);
  return dep;
}
