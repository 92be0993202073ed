import { types } from 'node:util';
import {
  nested,
  readFloat,
  readInt,
  readList,
  readUint,
  requireSome,
  Shape,
} from '../../base/args.js';
import { invalid, refuse } from '../../base/errors.js';
import { ImageAspects } from '../../generated/enums.js';
import {
  checkRangeFits,
  type RangeCodes,
  readSubresourceRange,
  resolved,
  withAllSlices,
} from '../../objects/subresources.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { floatBits } from '../../tape/tape.js';
import { imageAspects } from '../../vulkan/enums.js';
import { Use } from '../../vulkan/usages.js';
import { Side } from './image-regions.js';

/** VkClearColorValue: four numbers of the kind that the format holds. */
export type ClearColorValue =
  { float32: ArrayLike<number> } | { int32: ArrayLike<number> } | { uint32: ArrayLike<number> };

export interface ClearDepthStencilValue {
  depth?: number;
  stencil?: number;
}

export type ClearValue = { color: ClearColorValue } | { depthStencil: ClearDepthStencilValue };

const COLOR = new Shape('float32', 'int32', 'uint32');
const DEPTH_STENCIL = new Shape('depth', 'stencil');
const CLEAR_VALUE = new Shape('color', 'depthStencil');
const CHANNEL_READERS = {
  float32: (value: unknown) => floatBits(typeof value === 'number' ? value : readFloat(value, '')),
  int32: (value: unknown) => readInt(value, ''),
  uint32: (value: unknown) => readUint(value, ''),
};

/** Gives four words. */
function readColor(value: unknown): number[] {
  const { float32, int32, uint32 } = COLOR.read(value);
  if (
    Number(float32 !== undefined) + Number(int32 !== undefined) + Number(uint32 !== undefined) !==
    1
  ) {
    invalid('', 'must have exactly one of float32, int32 and uint32.');
  }
  const kind = float32 !== undefined ? 'float32' : int32 !== undefined ? 'int32' : 'uint32';
  const channels = float32 ?? int32 ?? uint32;
  const isTyped = !Array.isArray(channels) && types.isTypedArray(channels);
  const list = isTyped
    ? [0, 1, 2, 3, 4].map((i) => channels[i] as unknown).filter((each) => each !== undefined)
    : channels;
  const words = readList(list, kind, CHANNEL_READERS[kind]);
  if (words.length !== 4) invalid(kind, 'must have four numbers: red, green, blue and alpha.');
  return words;
}

/** Gives two words. */
function readDepthStencil(value: unknown): number[] {
  const fields = DEPTH_STENCIL.read(value);
  const depth = readFloat(fields.depth, 'depth', 0);
  if (depth < 0 || depth > 1)
    refuse('VUID-VkClearDepthStencilValue-depth-00022', 'depth', `is ${depth}. Pass 0 to 1.`);
  return [floatBits(depth), readUint(fields.stencil, 'stencil', 0)];
}

/** Gives four words; zeros if it is left out. */
export function readClearValue(value: unknown, isColor: boolean): number[] {
  const { color, depthStencil } = CLEAR_VALUE.readOptional(value);
  if ((isColor ? depthStencil : color) !== undefined) {
    invalid(
      '',
      `is for the wrong kind of attachment. Pass { ${isColor ? 'color: { float32 }' : 'depthStencil: { depth, stencil }'} }.`,
    );
  }
  if (color !== undefined) return nested('color', () => readColor(color));
  return depthStencil === undefined
    ? [0, 0, 0, 0]
    : [...nested('depthStencil', () => readDepthStencil(depthStencil)), 0, 0];
}

function clear(
  recording: Recording,
  op: Op,
  side: Side,
  value: number[],
  list: unknown,
  aspectCode: string,
  emptyCode: string,
  rangeCodes: RangeCodes,
): void {
  const { tape } = recording;
  const { image } = side;
  const { data } = image;
  const ranges = readList(list === undefined ? [{}] : list, 'ranges', (each) => {
    const range = readSubresourceRange(each, data);
    if (range.aspectMask & ~data.format.aspects) {
      refuse(
        aspectCode,
        'aspectMask',
        `is ${imageAspects.showMask(range.aspectMask)}, but ${image.name} has ${imageAspects.showMask(data.format.aspects)}.`,
      );
    }
    checkRangeFits(image, range, data.arrayLayers, rangeCodes);
    return resolved(data, range, data.arrayLayers);
  });
  requireSome(ranges.length, emptyCode, 'ranges');
  const at = tape.op(op, 0);
  tape.append([tape.slotOf(image), side.layout]);
  tape.append(value);
  tape.append([ranges.length]);
  for (const range of ranges)
    tape.append([
      range.aspectMask,
      range.baseMipLevel,
      range.levelCount,
      range.baseArrayLayer,
      range.layerCount,
    ]);
  tape.endOp(at);
  for (const range of ranges) side.use(recording, withAllSlices(data, range), Use.clearWrite);
}

export function clearColorImage(
  recording: Recording,
  image: unknown,
  layout: unknown,
  color: unknown,
  ranges: unknown,
): void {
  const side = new Side(recording, image, layout, ['image', 'layout'], false, {
    image: 'VUID-vkCmdClearColorImage-image-parameter',
    foreign: 'VUID-vkCmdClearColorImage-commonparent',
    usage: 'VUID-vkCmdClearColorImage-image-00002',
    allowedLayout: 'VUID-vkCmdClearColorImage-imageLayout-01394',
    currentLayout: 'VUID-vkCmdClearColorImage-imageLayout-00004',
  });
  const { format } = side.image.data;
  if (format.aspects !== ImageAspects.color || format.blockWidth > 1) {
    refuse(
      'VUID-vkCmdClearColorImage-image-00007',
      'image',
      `has the format '${format.name}', which is not plain colour. Use clearDepthStencilImage, or a copy.`,
    );
  }
  if (format.name.startsWith('r64g64b64'))
    refuse(
      'VUID-vkCmdClearColorImage-image-09678',
      'image',
      'has texels wider than a clear value. Use a copy.',
    );
  clear(
    recording,
    Op.ClearColorImage,
    side,
    nested('color', () => readColor(color)),
    ranges,
    'VUID-vkCmdClearColorImage-aspectMask-02498',
    'VUID-vkCmdClearColorImage-rangeCount-arraylength',
    [
      'VUID-vkCmdClearColorImage-baseMipLevel-01470',
      'VUID-vkCmdClearColorImage-pRanges-01692',
      'VUID-vkCmdClearColorImage-baseArrayLayer-01472',
      'VUID-vkCmdClearColorImage-pRanges-01693',
    ],
  );
}

export function clearDepthStencilImage(
  recording: Recording,
  image: unknown,
  layout: unknown,
  value: unknown,
  ranges: unknown,
): void {
  const side = new Side(recording, image, layout, ['image', 'layout'], false, {
    image: 'VUID-vkCmdClearDepthStencilImage-image-parameter',
    foreign: 'VUID-vkCmdClearDepthStencilImage-commonparent',
    usage: 'VUID-vkCmdClearDepthStencilImage-pRanges-02660',
    allowedLayout: 'VUID-vkCmdClearDepthStencilImage-imageLayout-00012',
    currentLayout: 'VUID-vkCmdClearDepthStencilImage-imageLayout-00011',
  });
  if (side.image.data.format.aspects === ImageAspects.color) {
    refuse(
      'VUID-vkCmdClearDepthStencilImage-image-00014',
      'image',
      'has a colour format. Use clearColorImage.',
    );
  }
  clear(
    recording,
    Op.ClearDepthStencilImage,
    side,
    nested('depthStencil', () => readDepthStencil(value)),
    ranges,
    'VUID-vkCmdClearDepthStencilImage-aspectMask-02824',
    'VUID-vkCmdClearDepthStencilImage-rangeCount-arraylength',
    [
      'VUID-vkCmdClearDepthStencilImage-baseMipLevel-01474',
      'VUID-vkCmdClearDepthStencilImage-pRanges-01694',
      'VUID-vkCmdClearDepthStencilImage-baseArrayLayer-01476',
      'VUID-vkCmdClearDepthStencilImage-pRanges-01695',
    ],
  );
}
