/** Pipelines, descriptor sets and push constants: binding them, and readying them for work. */
import { readBytes, readList, readUint, requireSome } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { Names } from '../../base/names.js';
import { QueueFlags, ShaderStages } from '../../generated/enums.js';
import { readObject } from '../../objects/device-object.js';
import { requireAligned } from '../../objects/kinds.js';
import { DESCRIPTOR_SET, type DescriptorSetResource } from '../../pipelines/descriptor-set.js';
import { usesOf } from '../../pipelines/descriptor-use.js';
import { BindPointIndex, PIPELINE, type PipelineResource } from '../../pipelines/pipeline.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { checkInputAttachment } from '../passes/compatibility.js';

const bindPoints = new Names('a bind point', {
  graphics: BindPointIndex.Graphics,
  compute: BindPointIndex.Compute,
});

export function bindPipeline(recording: Recording, value: unknown): void {
  const { tape, family, bindings } = recording;
  const pipeline = readObject(
    value,
    PIPELINE,
    recording.owner,
    'pipeline',
    'VUID-vkCmdBindPipeline-pipeline-parameter',
    'VUID-vkCmdBindPipeline-commonparent',
  );
  const { bindPoint } = pipeline.data;
  const kind = bindPoints.nameOf(bindPoint);
  if ((family.flags & QueueFlags[kind]) === 0) {
    const code =
      kind === 'compute'
        ? 'VUID-vkCmdBindPipeline-pipelineBindPoint-00777'
        : 'VUID-vkCmdBindPipeline-pipelineBindPoint-00778';
    refuse(code, 'pipeline', `is a ${kind} pipeline, but ${family.describe()}.`);
  }
  tape.write(Op.BindPipeline, [bindPoint, tape.slotOf(pipeline)]);
  bindings.lastPipeline = bindings.points[bindPoint].pipeline = pipeline;
}

export function bindDescriptorSets(
  recording: Recording,
  firstValue: unknown,
  list: unknown,
  pointValue: unknown,
): void {
  const { owner, bindings } = recording;
  const first = readUint(firstValue, 'firstSet');
  const point =
    pointValue === undefined ? undefined : bindPoints.read(pointValue, 'pipelineBindPoint');
  const sets = readList(list, 'sets', (each) =>
    readObject(
      each,
      DESCRIPTOR_SET,
      owner,
      '',
      'VUID-vkCmdBindDescriptorSets-pDescriptorSets-parameter',
      'VUID-vkCmdBindDescriptorSets-commonparent',
    ),
  );
  requireSome(sets.length, 'VUID-vkCmdBindDescriptorSets-descriptorSetCount-arraylength', 'sets');
  const most = owner.capabilities.limits.maxBoundDescriptorSets;
  if (first + sets.length > most) {
    refuse(
      'VUID-vkCmdBindDescriptorSets-firstSet-00360',
      'firstSet',
      `reaches set ${first + sets.length - 1}, but the device has only ${most}.`,
    );
  }
  const last = bindings.lastPipeline?.data;
  sets.forEach((set, offset) => {
    const index = first + offset;
    recording.tape.slotOf(set);
    bindings.points[point ?? set.data.bindPoint].sets[index] = set;
    if (point === undefined && last?.layout.setKeys[index] === set.data.key)
      bindings.points[last.bindPoint].sets[index] = set;
  });
}

export function pushConstants(recording: Recording, data: unknown, offsetValue: unknown): void {
  const { bindings } = recording;
  const offset = readUint(offsetValue, 'offset', 0);
  const bytes = readBytes(data, 'data');
  const pipeline = bindings.lastPipeline;
  if (!pipeline)
    refuseCall(
      'VUID-vkCmdPushConstants-layout-parameter',
      'no pipeline is bound, and it gives the layout. Call bindPipeline first.',
    );
  const size = pipeline.data.layout.pushConstantSize;
  requireSome(bytes.length, 'VUID-vkCmdPushConstants-size-arraylength', 'data');
  requireAligned(offset, 4, 'VUID-vkCmdPushConstants-offset-00368', 'offset');
  requireAligned(bytes.length, 4, 'VUID-vkCmdPushConstants-size-00369', 'data.byteLength');
  if (offset + bytes.length > size) {
    refuse(
      'VUID-vkCmdPushConstants-offset-01795',
      'data',
      `ends at byte ${offset + bytes.length}, but ${pipeline.name} has ${size} bytes of push constants.`,
    );
  }
  bindings.constants ??= new Uint8Array(recording.owner.capabilities.limits.maxPushConstantsSize);
  bindings.constants.set(bytes, offset);
  for (let word = offset / 4; word < (offset + bytes.length) / 4; word++)
    bindings.givenConstants[word] = true;
  bindings.constantsLayout = null;
}

export function requirePipeline(
  { bindings }: Recording,
  point: BindPointIndex,
  vulkan: string,
): PipelineResource {
  const { pipeline } = bindings.points[point];
  if (pipeline && !pipeline.destroyed) return pipeline;
  const fact = pipeline
    ? `the bound ${pipeline.name} was destroyed`
    : `no ${bindPoints.nameOf(point)} pipeline is bound`;
  refuseCall(`VUID-${vulkan}-None-08606`, `${fact}. Call bindPipeline first.`);
}

function requireSet(
  recording: Recording,
  pipeline: PipelineResource,
  index: number,
  vulkan: string,
): DescriptorSetResource {
  const set = recording.bindings.points[pipeline.data.bindPoint].sets[index];
  if (set && !set.destroyed && set.data.key === pipeline.data.layout.setKeys[index]) return set;
  const fact = !set
    ? 'none is bound'
    : set.destroyed
      ? `${set.name} was destroyed`
      : `${set.name} was made for other bindings`;
  refuseCall(
    `VUID-${vulkan}-None-08600`,
    `${pipeline.name} uses descriptor set ${index}, but ${fact}. Bind one from pipeline.createDescriptorSet(${index}, ...).`,
  );
}

function useSet(
  recording: Recording,
  set: DescriptorSetResource,
  pipeline: PipelineResource,
  index: number,
  vulkan: string,
): void {
  const { objects, buffers, images, inputs } = usesOf(set, pipeline, index, vulkan);
  for (const object of objects) {
    if (object.destroyed)
      refuseCall(
        `VUID-${vulkan}-None-08114`,
        `${set.name} holds ${object.name}, which was destroyed. Create a new set.`,
      );
    recording.tape.slotOf(object);
  }
  for (const { buffer, usages, start, end } of buffers)
    recording.useBuffer(buffer, usages, start, end);
  for (const use of images) recording.step(use);
  for (const input of inputs) checkInputAttachment(recording, input.view, input.index, vulkan);
}

/**
 * Checks and notes what the shaders will touch, and tells the driver what has changed. It is the
 * last part of a dispatch or draw that can fail.
 */
export function readyShaders(
  recording: Recording,
  pipeline: PipelineResource,
  vulkan: string,
): void {
  const { tape, bindings } = recording;
  const { layout, usedSets, usedConstantWords, bindPoint } = pipeline.data;
  const point = bindings.points[bindPoint];
  for (const index of usedSets)
    useSet(recording, requireSet(recording, pipeline, index, vulkan), pipeline, index, vulkan);
  for (const word of usedConstantWords) {
    if (bindings.givenConstants[word]) continue;
    refuseCall(
      `VUID-${vulkan}-None-08601`,
      `${pipeline.name} reads push constants at byte ${word * 4}, which have not been given. Call pushConstants first.`,
    );
  }

  if (point.boundLayout !== layout) point.boundSets.length = 0;
  point.boundLayout = layout;
  for (const index of usedSets) {
    const set = point.sets[index] as DescriptorSetResource;
    if (point.boundSets[index] === set) continue;
    tape.write(Op.BindDescriptorSets, [
      bindPoint,
      tape.slotOf(layout.resource),
      index,
      1,
      tape.slotOf(set),
    ]);
    point.boundSets[index] = set;
  }
  if (bindings.constants && layout.pushConstantSize > 0 && bindings.constantsLayout !== layout) {
    tape.write(
      Op.PushConstants,
      [tape.slotOf(layout.resource), ShaderStages.all, 0],
      bindings.constants.subarray(0, layout.pushConstantSize),
    );
    bindings.constantsLayout = layout;
  }
}
