/** Binding descriptor sets. The driver gets them at the next dispatch or draw. */
import { lengthOf, readUint, requireSome } from '../../base/args.js';
import { refuse, refuseCall, within } from '../../base/errors.js';
import type { Context } from '../../driver/context.js';
import { readObject } from '../../objects/device-object.js';
import { type BufferResource, requireAligned } from '../../objects/kinds.js';
import { readForMaker } from '../../pipelines/descriptor-set.js';
import { makerOf } from '../../pipelines/pipeline.js';
import type { Written } from '../../pipelines/read-descriptors.js';
import {
  BindPointIndex,
  DESCRIPTOR_SET,
  type SetContents,
  type SetResource,
} from '../../pipelines/set-contents.js';
import type { LayoutBinding } from '../../pipelines/set-layout.js';
import type { Recording } from '../../recording/recording.js';
import { bindPoints } from './bind-pipeline.js';

const SET_CODE = 'VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter';
const FOREIGN_CODE = 'VUID-vkCmdBindDescriptorSets-commonparent';

function readSet(owner: Context, value: unknown, index: number): SetResource {
  try {
    return readObject(value, DESCRIPTOR_SET, owner, '', SET_CODE, FOREIGN_CODE);
  } catch (error) {
    throw within(error, `sets[${index}]`);
  }
}

function refuseSetIndex(path: string, last: number, most: number): never {
  refuse(
    'VUID-vkCmdBindDescriptorSets-firstSet-00360',
    path,
    `reaches set ${last}, but the device has only ${most}.`,
  );
}

function refuseOffset(
  value: unknown,
  index: number,
  binding: LayoutBinding,
  descriptor: Written | null,
  alignment: number,
): never {
  const path = `dynamicOffsets[${index}]`;
  const offset = readUint(value, path);
  const isUniform = binding.plainType === 'uniform-buffer';
  requireAligned(
    offset,
    alignment,
    isUniform
      ? 'VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01971'
      : 'VUID-vkCmdBindDescriptorSets-pDynamicOffsets-01972',
    path,
  );
  const { buffer, offset: start, size } = descriptor as Written;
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

/** Reads those of one set, from `first` on, and gives the position after them. */
function readOffsets(
  { layout, descriptors }: SetContents,
  list: readonly unknown[],
  first: number,
  into: number[],
): number {
  const { limits } = layout.context.capabilities;
  const { dynamicBindings } = layout;
  let at = first;
  for (let i = 0; i < dynamicBindings.length; i++) {
    const binding = dynamicBindings[i];
    const alignment =
      binding.plainType === 'uniform-buffer'
        ? limits.minUniformBufferOffsetAlignment
        : limits.minStorageBufferOffsetAlignment;
    for (let element = 0; element < binding.count; element++, at++) {
      const value = list[at];
      const descriptor = descriptors[binding.first + element];
      const room = descriptor?.buffer
        ? descriptor.buffer.data.size - descriptor.offset - descriptor.size
        : Infinity;
      if (
        typeof value !== 'number' ||
        value >>> 0 !== value ||
        (value & (alignment - 1)) !== 0 ||
        value > room
      )
        refuseOffset(value, at, binding, descriptor, alignment);
      // A placeholder has no room to move in.
      into[at] = descriptor ? value : 0;
    }
  }
  return at;
}

function countOffsets(list: unknown): number {
  if (list === undefined) return 0;
  return ArrayBuffer.isView(list) && list instanceof Uint32Array
    ? list.length
    : lengthOf(list, 'dynamicOffsets');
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

export function bindDescriptorSets(
  recording: Recording,
  firstValue: unknown,
  list: unknown,
  pointValue: unknown,
  offsetList: unknown,
): void {
  const { owner, bindings, tape } = recording;
  const { points, givenSets: sets, givenOffsets: offsets } = bindings;
  const first = readUint(firstValue, 'firstSet');
  const point = pointValue === undefined ? null : bindPoints.read(pointValue, 'pipelineBindPoint');
  const count = lengthOf(list, 'sets');
  requireSome(count, 'VUID-vkCmdBindDescriptorSets-descriptorSetCount-arraylength', 'sets');
  const most = owner.capabilities.limits.maxBoundDescriptorSets;
  if (first + count > most) refuseSetIndex('firstSet', first + count - 1, most);
  let dynamicCount = 0;
  for (let i = 0; i < count; i++) {
    const set = (sets[i] = readSet(owner, (list as unknown[])[i], i));
    dynamicCount += set.data.layout.dynamicCount;
  }
  const offsetCount = countOffsets(offsetList);
  if (offsetCount !== dynamicCount) refuseOffsetCount(offsetCount, dynamicCount);
  for (let i = 0, at = 0; at < dynamicCount; i++)
    at = readOffsets(sets[i].data, offsetList as unknown[], at, offsets);

  recording.revisions.beforeBinding(tape);
  const last = bindings.lastPipeline?.data;
  for (let i = 0, at = 0; i < count; i++) {
    const set = sets[i];
    const index = first + i;
    const { layout, bindPoint } = set.data;
    tape.slotOf(set);
    const own = point ?? bindPoint;
    points[own ?? BindPointIndex.Graphics].slotAt(index).bind(set, offsets, at);
    if (own === null) points[BindPointIndex.Compute].slotAt(index).bind(set, offsets, at);
    else if (
      point === null &&
      last &&
      last.bindPoint !== own &&
      last.layout.sets.at(index) === layout
    )
      points[last.bindPoint].slotAt(index).bind(set, offsets, at);
    at += layout.dynamicCount;
  }
}

export function bindDescriptors(
  recording: Recording,
  indexValue: unknown,
  descriptorList: unknown,
): void {
  const { bindings, owner } = recording;
  const index = readUint(indexValue, 'set');
  const pipeline = bindings.lastPipeline;
  if (!pipeline)
    refuseCall(
      'VUID-vkCmdBindDescriptorSets-layout-parameter',
      'no pipeline is bound, and it gives the layout. Call bindPipeline first.',
    );
  const most = owner.capabilities.limits.maxBoundDescriptorSets;
  if (index >= most) refuseSetIndex('set', index, most);
  const maker = makerOf(pipeline, index);
  const [descriptors, fit] = readForMaker(maker, descriptorList);
  const set = recording.ownSets.take(maker.layout, descriptors, fit);
  bindings.points[maker.bindPoint].slotAt(index).bind(set, null, 0);
}
