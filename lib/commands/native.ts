/** `cmd.native`: a place for commands that the library does not wrap, and what they touch. */
import { types } from 'node:util';
import { nested, readOptionalList, readSize, readSizeOrWhole, Shape, WHOLE } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import type { Mask } from '../base/names.js';
import { show } from '../base/text.js';
import { ImageLayouts } from '../generated/enums.js';
import type { Access2 } from '../generated/sync.js';
import { type DeviceObject, readObject, resourceOf } from '../objects/device-object.js';
import { BUFFER, IMAGE, refuseRange } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import {
  checkRangeFits,
  readSubresourceRange,
  resolved,
  type SubresourceRange,
  trackedLayers,
} from '../objects/subresources.js';
import { BindPointIndex } from '../pipelines/set-contents.js';
import { NativeCall } from '../recording/native-calls.js';
import { COMMAND_BUFFER, type Recording } from '../recording/recording.js';
import type { Buffer } from '../resources/buffer.js';
import { IMAGE_VIEW, readView } from '../resources/image-view.js';
import type { Image } from '../resources/image.js';
import { checkLayoutUsage, readLayout } from '../rules/layout-rules.js';
import type { DeviceStage2 } from '../sync/barrier-types.js';
import { EVENT } from '../tracking/event-track.js';
import { ImageUse } from '../tracking/layouts.js';
import { type ImageLayout, imageLayouts } from '../vulkan/enums.js';
import { accesses, HOST_STAGE, stages } from '../vulkan/masks.js';
import { NOT_ATOMIC } from '../vulkan/usages.js';
import { readyIndirectDraw } from './draw/draw.js';
import { bindPoints, requirePipeline } from './shaders/bind-pipeline.js';
import { readyShaders } from './shaders/ready-shaders.js';

/** How foreign commands touch a buffer or an image. */
export interface NativeAccess {
  /** The stages that do so. The narrower they are, the narrower a barrier can be. */
  stageMask: Mask<DeviceStage2>;
  /** What those stages do. */
  accessMask: Mask<Access2>;
}

/** Bytes that foreign commands touch. */
export interface NativeBufferUse extends NativeAccess {
  /** The buffer that holds them. */
  buffer: Buffer;
  /** Left out: 0. */
  offset?: number;
  /** Left out: to the end. */
  size?: number | 'whole';
}

/** Subresources that foreign commands touch. */
export interface NativeImageUse extends NativeAccess {
  /** The image that holds them. */
  image: Image;
  /** The one that the commands need, and leave them in. */
  layout: ImageLayout;
  /** Left out: the whole image. */
  subresourceRange?: SubresourceRange;
}

/** The options of `cmd.native`. */
export interface NativeOptions {
  /** What the commands use of the library's. A bare object, such as a sampler, is only kept alive. */
  uses?: readonly (NativeBufferUse | NativeImageUse | DeviceObject)[];
  /**
   * For commands that dispatch or draw with the pipeline, sets and push constants bound so far.
   * Those are then checked and need no `uses`. Without it, the driver may not have them yet.
   */
  bindPoint?: 'compute' | 'graphics';
}

const OPTIONS = new Shape('uses', 'bindPoint');
const USE = new Shape(
  'buffer',
  'offset',
  'size',
  'image',
  'layout',
  'subresourceRange',
  'stageMask',
  'accessMask',
);
const INVALID = 'INVALID_ARGUMENT';
const BARRIER = 'VkMemoryBarrier2';
const WRITING = accesses.where(({ name }) => name.endsWith('-write'));

type Fields = ReturnType<typeof USE.read>;

/** A stage that none of the library's commands has gives no usage, so races cannot be seen there. */
function readAccess(
  { family, automatic }: Recording,
  fields: Fields,
): { usages: number; writes: boolean } {
  const stage = stages.read(fields.stageMask, BARRIER, 'stageMask');
  const access = accesses.read(fields.accessMask, BARRIER, 'accessMask');
  if ((stage.lo | stage.hi) === 0)
    invalid('stageMask', 'is empty. Name the stages of the commands.');
  if (stage.lo & HOST_STAGE)
    invalid('stageMask', "has 'host', which runs no command. Leave it out.");
  if ((access.lo | access.hi) === 0) invalid('accessMask', 'is empty. Name what the commands do.');
  family.checkStages(stage.lo, stage.hi, INVALID, 'stageMask');
  const [lo, hi] = [access.lo & ~stage.allowsLo, access.hi & ~stage.allowsHi];
  if (lo | hi)
    invalid(
      'accessMask',
      `has ${accesses.show(lo, hi)}, which ${stages.show(stage.lo, stage.hi)} cannot do. Add its stage.`,
    );
  const usages = stage.usages & access.usages;
  if (automatic.isOn && usages === 0) {
    refuse(
      'BARRIER_CANNOT_BE_PLACED',
      'stageMask',
      'names an access that automatic barriers do not know. Record this in a command buffer with barriers by hand.',
    );
  }
  return {
    usages: usages | NOT_ATOMIC,
    writes: ((access.lo & WRITING.lo) | (access.hi & WRITING.hi)) !== 0,
  };
}

function refuseFields(fields: Fields, names: (keyof Fields)[], kind: string): void {
  const stray = names.find((name) => fields[name] !== undefined);
  if (stray)
    invalid(stray, `is not for ${kind}. Give each buffer and image an element of its own.`);
}

function useBuffer(recording: Recording, value: unknown, fields: Fields): void {
  const buffer = readObject(value, BUFFER, recording.owner, 'buffer', INVALID);
  refuseFields(fields, ['layout', 'subresourceRange'], 'a buffer');
  const offset = readSize(fields.offset, 'offset', 0);
  const size = readSizeOrWhole(fields.size, 'size');
  const end = size === WHOLE ? buffer.data.size : offset + size;
  if (offset >= buffer.data.size || end > buffer.data.size)
    refuseRange(buffer, offset, size, INVALID, offset >= buffer.data.size ? 'offset' : 'size');
  const { usages, writes } = readAccess(recording, fields);
  recording.tape.slotOf(buffer);
  recording.useBuffer(buffer, usages, offset, end);
  if (writes && buffer.data.isHostMemory) recording.noteHostWrite();
}

function useImage(recording: Recording, value: unknown, fields: Fields, index: number): void {
  const image = readObject(value, IMAGE, recording.owner, 'image', INVALID);
  refuseFields(fields, ['buffer', 'offset', 'size'], 'an image');
  const layout = readLayout(recording.owner.capabilities, fields.layout, 'layout');
  if (layout === ImageLayouts.undefined || layout === ImageLayouts.preinitialized)
    invalid(
      'layout',
      `is ${imageLayouts.show(layout)}. Transition the image with a barrier first.`,
    );
  checkLayoutUsage(image, layout, '', 'layout', INVALID);
  const range = nested('subresourceRange', () => {
    const given = readSubresourceRange(fields.subresourceRange, image.data);
    if (given.aspectMask & ~image.data.format.aspects)
      invalid('aspectMask', `has an aspect that ${image.name} lacks.`);
    checkRangeFits(image, given, trackedLayers(image.data), [INVALID, INVALID, INVALID, INVALID]);
    return resolved(image.data, given);
  });
  const { usages } = readAccess(recording, fields);
  recording.tape.slotOf(image);
  recording.step(
    new ImageUse(image, range, layout, usages, 'NATIVE_IMAGE_LAYOUT', `uses[${index}].layout`),
  );
}

function keepAlive({ owner, tape }: Recording, value: unknown, found: Resource): void {
  const { kind, name } = found;
  if (kind === BUFFER || kind === IMAGE)
    refuse(INVALID, '', `is ${name}. Say how it is used: { ${kind.noun}, stageMask, accessMask }.`);
  if (kind === EVENT || kind === COMMAND_BUFFER)
    refuse(INVALID, '', `is ${name}, whose state the library must follow. Use its own commands.`);
  tape.slotOf(readObject(value, kind, owner, '', INVALID));
  if (kind === IMAGE_VIEW) tape.slotOf(readView(value, owner, '', INVALID).data.image);
}

function readUse(recording: Recording, value: unknown, index: number): void {
  const found = resourceOf(value);
  if (found) {
    keepAlive(recording, value, found);
    return;
  }
  const fields = USE.read(value);
  const { image } = fields;
  if (image === undefined) useBuffer(recording, fields.buffer, fields);
  else useImage(recording, image, fields, index);
}

function readyBoundState(recording: Recording, value: unknown): void {
  const isGraphics = bindPoints.read(value, 'bindPoint') === (BindPointIndex.Graphics as number);
  if (isGraphics !== (recording.pass !== null))
    invalid(
      'bindPoint',
      `is ${show(value)}, which is only for ${isGraphics ? 'inside' : 'outside'} a render pass.`,
    );
  if (isGraphics)
    readyIndirectDraw(recording, 'vkCmdDraw', recording.bindings.indexBuffer !== null);
  else
    readyShaders(
      recording,
      requirePipeline(recording, BindPointIndex.Compute, 'vkCmdDispatch'),
      'vkCmdDispatch',
    );
}

export function native(recording: Recording, callback: unknown, options: unknown): void {
  if (typeof callback !== 'function') invalid('callback', `is ${show(callback)}. Pass a function.`);
  if (types.isAsyncFunction(callback) || types.isGeneratorFunction(callback))
    invalid('callback', 'would run on after the recording has. Pass a plain function.');
  const { uses, bindPoint } = OPTIONS.readOptional(options);
  readOptionalList(uses, 'uses', (each, index) => {
    readUse(recording, each, index);
  });
  if (bindPoint !== undefined) readyBoundState(recording, bindPoint);
  recording.noteNativeCall(new NativeCall(callback as NativeCall['callback']));
  // The foreign commands may have bound anything.
  recording.bindings.reset();
}
