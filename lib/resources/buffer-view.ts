/** Texel buffers. */
import { readLabel, readSize, readSizeOrWhole, Shape, WHOLE } from '../base/args.js';
import { refuse, refuseCall } from '../base/errors.js';
import { contextOf } from '../driver/context.js';
import { BufferUsages, FormatFeatures } from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { type BufferResource, refuseRange, requireAligned } from '../objects/kinds.js';
import { Kind, type Resource } from '../objects/resource.js';
import { requireWithinLimit } from '../vulkan/capabilities.js';
import { type Format, type FormatInfo, readFormat } from '../vulkan/formats.js';

/** For `Buffer.createView`. */
export interface BufferViewOptions {
  /** Of its texels. */
  format: Format;
  /** In bytes. Left out: 0. */
  offset?: number;
  /** In bytes. Left out: as many texels as the rest of the buffer holds. */
  size?: number | 'whole';
  /** Names it in errors. */
  label?: string;
}

export interface BufferViewData {
  readonly buffer: BufferResource;
  readonly format: FormatInfo;
  readonly formatFeatures: number;
  readonly offset: number;
  readonly size: number;
}

export type BufferViewResource = Resource<BufferViewData>;
export const BUFFER_VIEW = new Kind<BufferViewData>(
  'buffer view',
  'VUID-vkDestroyBufferView-bufferView-00936',
);

const OPTIONS = new Shape('format', 'offset', 'size', 'label');
const TEXEL_USAGES = [
  [
    'uniform-texel-buffer',
    'VUID-VkBufferViewCreateInfo-format-08778',
    'VUID-VkBufferViewCreateInfo-buffer-02751',
  ],
  [
    'storage-texel-buffer',
    'VUID-VkBufferViewCreateInfo-format-08779',
    'VUID-VkBufferViewCreateInfo-buffer-02750',
  ],
] as const;

function checkRange(
  buffer: BufferResource,
  { blockSize }: FormatInfo,
  offset: number,
  given: number,
): number {
  const { limits } = buffer.owner.capabilities;
  const room = buffer.data.size - offset;
  if (room <= 0)
    refuseRange(buffer, offset, 0, 'VUID-VkBufferViewCreateInfo-offset-00925', 'offset');
  const size = given === WHOLE ? room - (room % blockSize) : given;
  if (size === 0) refuse('VUID-VkBufferViewCreateInfo-range-00928', 'size', 'holds no texel.');
  requireAligned(size, blockSize, 'VUID-VkBufferViewCreateInfo-range-00929', 'size');
  if (size > room)
    refuseRange(buffer, offset, size, 'VUID-VkBufferViewCreateInfo-offset-00931', 'size');
  const tooMany =
    given === WHOLE
      ? 'VUID-VkBufferViewCreateInfo-range-04059'
      : 'VUID-VkBufferViewCreateInfo-range-00930';
  requireWithinLimit(
    size / blockSize,
    limits.maxTexelBufferElements,
    'maxTexelBufferElements',
    tooMany,
    'the count of texels',
  );
  return size;
}

export function createBufferView(buffer: BufferResource, options: unknown): BufferView {
  const context = contextOf(buffer);
  const fields = OPTIONS.read(options);
  const format = readFormat(fields.format, 'format');
  const offset = readSize(fields.offset, 'offset', 0);
  const size = checkRange(buffer, format, offset, readSizeOrWhole(fields.size, 'size'));
  const label = readLabel(fields.label);
  buffer.requireAlive('VUID-VkBufferViewCreateInfo-buffer-parameter');
  const formatFeatures = context.native.formatProperties(format.value).bufferFeatures;
  const usages = TEXEL_USAGES.filter(([usage]) => buffer.data.usage & BufferUsages[usage]);
  if (usages.length === 0) {
    refuseCall(
      'VUID-VkBufferViewCreateInfo-buffer-00932',
      `${buffer.name} has no texel usage. Create it with 'uniform-texel-buffer' or 'storage-texel-buffer'.`,
    );
  }
  for (const [usage, formatCode, alignmentCode] of usages) {
    if ((formatFeatures & FormatFeatures[usage]) === 0)
      refuse(
        formatCode,
        'format',
        `is '${format.name}', which this device does not support for '${usage}'. 'r32g32b32a32-sfloat' and 'r32-uint' always work.`,
      );
    requireAligned(
      offset,
      context.capabilities.limits.minTexelBufferOffsetAlignment,
      alignmentCode,
      'offset',
    );
  }
  const id = context.native.createBufferView(buffer.id, format.value, offset, size);
  return new BufferView(
    context.adopt(BUFFER_VIEW, id, label, { buffer, format, formatFeatures, offset, size }),
  );
}

/** Part of a buffer as formatted texels: the descriptor of a texel buffer binding. */
export class BufferView extends DeviceObject {
  readonly #view: BufferViewResource;

  /** @internal */
  constructor(view: BufferViewResource) {
    super(view);
    this.#view = view;
  }

  /** Of its texels. */
  get format(): Format {
    return this.#view.data.format.name;
  }
}
