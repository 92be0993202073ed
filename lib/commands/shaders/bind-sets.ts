/** Binding descriptor sets. The driver gets them at the next dispatch or draw. */
import { lengthOf, readUint, requireSome } from '../../base/args.js';
import { refuse, refuseCall, withinElement } from '../../base/errors.js';
import type { Context } from '../../driver/context.js';
import { readObject } from '../../objects/device-object.js';
import { type BufferResource, requireAligned } from '../../objects/kinds.js';
import { judgeForMaker, readForMaker } from '../../pipelines/descriptor-set.js';
import { makerOf } from '../../pipelines/pipeline.js';
import type { Written } from '../../pipelines/read-descriptors.js';
import {
  BindPointIndex,
  DESCRIPTOR_SET,
  type SetContents,
  type SetResource,
} from '../../pipelines/set-contents.js';
import { type Bindings, NO_OFFSETS } from '../../recording/bindings.js';
import type { Recording } from '../../recording/recording.js';
import { bindPoints } from './bind-pipeline.js';

const SET_CODE = 'VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter';
const FOREIGN_CODE = 'VUID-vkCmdBindDescriptorSets-commonparent';

function readSet(owner: Context, value: unknown, index: number): SetResource {
  try {
    return readObject(value, DESCRIPTOR_SET, owner, '', SET_CODE, FOREIGN_CODE);
  } catch (error) {
    throw withinElement(error, 'sets', index);
  }
}

/** The least that a device's `maxBoundDescriptorSets` can be. */
const ALWAYS_BOUND = 4;

function checkSetCount({ capabilities }: Context, count: number, path: string): void {
  const most = capabilities.limits.maxBoundDescriptorSets;
  if (count <= most) return;
  refuse(
    'VUID-vkCmdBindDescriptorSets-firstSet-00360',
    path,
    `reaches set ${count - 1}, but the device has only ${most}.`,
  );
}

function refuseOffset(
  { layout, descriptors }: SetContents,
  position: number,
  value: unknown,
  index: number,
): never {
  const path = `dynamicOffsets[${index}]`;
  const offset = readUint(value, path);
  const { binding, place, alignment } = layout.dynamics[position];
  requireAligned(
    offset,
    alignment,
    binding.plainType === 'uniform-buffer'
      ? 'VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01971'
      : 'VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01972',
    path,
  );
  const { buffer, offset: start, size } = descriptors[place] as Written;
  const { name, data } = buffer as BufferResource;
  const mend =
    start + size === data.size
      ? ` Give binding ${binding.binding} the size of one item: { buffer, size }.`
      : '';
  refuse(
    'VUID-vkCmdBindDescriptorSets-pDescriptorSets-01979',
    path,
    `is ${offset}, which moves the ${size} bytes at ${start} past the end of ${name} (${data.size} bytes).${mend}`,
  );
}

/** Reads those of one set, from `first` on, and gives the position after them. @inline */
function readOffsets(
  set: SetContents,
  list: readonly unknown[],
  first: number,
  into: number[],
): number {
  const { dynamics } = set.layout;
  for (let i = 0; i < dynamics.length; i++) {
    const value = list[first + i];
    const { place, alignment } = dynamics[i];
    const descriptor = set.descriptors[place];
    if (
      typeof value !== 'number' ||
      value >>> 0 !== value ||
      (value & (alignment - 1)) !== 0 ||
      (descriptor !== null && value > descriptor.room)
    )
      refuseOffset(set, i, value, first + i);
    // A placeholder has no room to move in.
    into[first + i] = descriptor === null ? 0 : value;
  }
  return first + dynamics.length;
}

function requireOffsetCount(list: unknown, wanted: number): void {
  const isTyped = ArrayBuffer.isView(list) && list instanceof Uint32Array;
  const given = list === undefined ? 0 : isTyped ? list.length : lengthOf(list, 'dynamicOffsets');
  if (given !== wanted) refuseOffsetCount(given, wanted);
}

function refuseOffsetCount(given: number, wanted: number): never {
  refuse(
    'VUID-vkCmdBindDescriptorSets-dynamicOffsetCount-00359',
    'dynamicOffsets',
    `has ${given} offsets, but the sets have ${wanted} dynamic descriptors. ` +
      (given > wanted
        ? "Only a layout's 'uniform-buffer-dynamic' and 'storage-buffer-dynamic' bindings take one."
        : 'Pass one for each, in order of set and binding.'),
  );
}

/** @inline */
function readBindPoint(value: unknown): BindPointIndex | null {
  if (value === undefined) return null;
  return value === 'graphics'
    ? BindPointIndex.Graphics
    : bindPoints.read(value, 'pipelineBindPoint');
}

/**
 * For a set with no bind point given. Its dynamic offsets are the `givenOffsets`, from `at` on.
 * @inline
 */
function bindWhereItFits(bindings: Bindings, index: number, set: SetResource, at: number): void {
  const { layout, bindPoint } = set.data;
  const own = bindPoint ?? BindPointIndex.Graphics;
  bindings.bind(own, index, set, at);
  const last = bindings.lastPipeline;
  if (
    bindPoint === null ||
    (last !== null && last.data.bindPoint !== own && last.data.layout.sets.at(index) === layout)
  )
    bindings.bind(1 - own, index, set, at);
}

function bindSeveral(
  recording: Recording,
  first: number,
  list: readonly unknown[],
  count: number,
  point: BindPointIndex | null,
  offsetList: unknown,
): void {
  const { owner, bindings, tape } = recording;
  requireSome(count, 'VUID-vkCmdBindDescriptorSets-descriptorSetCount-arraylength', 'sets');
  const sets = new Array<SetResource>(count);
  let dynamicCount = 0;
  for (let i = 0; i < count; i++) {
    sets[i] = readSet(owner, list[i], i);
    dynamicCount += sets[i].data.layout.dynamicCount;
  }
  requireOffsetCount(offsetList, dynamicCount);
  for (let i = 0, at = 0; at < dynamicCount; i++)
    at = readOffsets(sets[i].data, offsetList as unknown[], at, bindings.givenOffsets);
  recording.validity.beforeBinding();
  for (let i = 0, at = 0; i < count; at += sets[i++].data.layout.dynamicCount) {
    tape.slotOf(sets[i]);
    if (point === null) bindWhereItFits(bindings, first + i, sets[i], at);
    else bindings.bind(point, first + i, sets[i], at);
  }
}

/** @inline */
export function bindDescriptorSets(
  recording: Recording,
  firstValue: unknown,
  list: unknown,
  pointValue: unknown,
  offsetList: unknown,
): void {
  const { owner, bindings, tape } = recording;
  const first = readUint(firstValue, 'firstSet');
  const point = readBindPoint(pointValue);
  const count = lengthOf(list, 'sets');
  if (first + count > ALWAYS_BOUND) checkSetCount(owner, first + count, 'firstSet');
  if (count !== 1) {
    bindSeveral(recording, first, list as unknown[], count, point, offsetList);
    return;
  }
  // One set is what changes from draw to draw, and needs no list of what has been read.
  const set = readObject(
    (list as unknown[])[0],
    DESCRIPTOR_SET,
    owner,
    'sets[0]',
    SET_CODE,
    FOREIGN_CODE,
  );
  const { dynamicCount } = set.data.layout;
  if (dynamicCount > 0 || offsetList !== undefined) {
    if (!Array.isArray(offsetList) || offsetList.length !== dynamicCount)
      requireOffsetCount(offsetList, dynamicCount);
    readOffsets(set.data, offsetList as unknown[], 0, bindings.givenOffsets);
  }
  recording.validity.beforeBinding();
  tape.slotOf(set);
  if (point === null) bindWhereItFits(bindings, first, set, 0);
  else bindings.bind(point, first, set, 0);
}

/** @inline */
export function bindDescriptors(
  recording: Recording,
  indexValue: unknown,
  descriptorList: unknown,
): void {
  const { bindings, owner } = recording;
  const index = readUint(indexValue, 'set');
  const pipeline = bindings.lastPipeline;
  if (pipeline === null)
    refuseCall(
      'VUID-vkCmdBindDescriptorSets-layout-parameter',
      'no pipeline is bound, and it gives the layout. Call bindPipeline first.',
    );
  if (index >= ALWAYS_BOUND) checkSetCount(owner, index + 1, 'set');
  const maker = makerOf(pipeline, index);
  const descriptors = readForMaker(maker, descriptorList);
  const set = recording.ownSets.take(maker.layout, descriptors, judgeForMaker(maker, descriptors));
  bindings.bind(maker.bindPoint, index, set, NO_OFFSETS);
}
