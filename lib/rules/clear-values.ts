import { types } from 'node:util';
import { nested, readFloat, readInt, readList, readUint, Shape } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { floatBits } from '../tape/tape.js';

/** VkClearColorValue: four numbers of the kind that the format holds. */
export type ClearColorValue =
  { float32: ArrayLike<number> } | { int32: ArrayLike<number> } | { uint32: ArrayLike<number> };

/** VkClearDepthStencilValue. */
export interface ClearDepthStencilValue {
  /** From 0 to 1. */
  depth?: number;
  /** From 0 to 255. */
  stencil?: number;
}

/** VkClearValue. */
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
export function readClearColor(value: unknown): number[] {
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
export function readClearDepthStencil(value: unknown): number[] {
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
  if (color !== undefined) return nested('color', () => readClearColor(color));
  return depthStencil === undefined
    ? [0, 0, 0, 0]
    : [...nested('depthStencil', () => readClearDepthStencil(depthStencil)), 0, 0];
}
