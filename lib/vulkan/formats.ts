import { Names } from '../base/names.js';
import { ImageAspects } from '../generated/enums.js';
import { FormatRows } from '../generated/formats.js';

/**
 * VkFormat.
 * @useDeclaredType
 */
export type Format = keyof typeof FormatRows;

/** How a shader or a clear sees a format's texels. */
export type NumericType = 'float' | 'sint' | 'uint';

export interface FormatInfo {
  readonly name: Format;
  readonly value: number;
  readonly blockSize: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly numeric: NumericType;
  readonly depthBits: number;
  readonly aspects: number;
}

const byValue = new Map<number, FormatInfo>();
for (const [name, row] of Object.entries(FormatRows)) {
  const [value, blockSize, blockWidth, blockHeight, numeric, depthBits, stencilBits] = row;
  const depthStencil =
    (depthBits ? ImageAspects.depth : 0) | (stencilBits ? ImageAspects.stencil : 0);
  byValue.set(value, {
    name: name as Format,
    value,
    blockSize,
    blockWidth,
    blockHeight,
    numeric: numeric === 'sint' || numeric === 'uint' ? numeric : 'float',
    depthBits,
    aspects: depthStencil || ImageAspects.color,
  });
}

export const ALL_FORMATS: readonly FormatInfo[] = [...byValue.values()];

const formats = new Names(
  'a format',
  Object.fromEntries([...byValue.values()].map(({ name, value }) => [name, value])),
);

export function readFormat(value: unknown, path: string): FormatInfo {
  return byValue.get(formats.read(value, path)) as FormatInfo;
}

/** Null stands for VK_FORMAT_UNDEFINED. */
export function readOptionalFormat(value: unknown, path: string): FormatInfo | null {
  const isUnused = value === undefined || value === null || value === 'undefined';
  return isUnused ? null : readFormat(value, path);
}

/** How many of red, green, blue and alpha an uncompressed format has. */
export function channelsOf(format: Format): number {
  return format.match(/[rgba]\d+(?=[rgba-])/g)?.length ?? 0;
}

export function showFormat(format: FormatInfo | null): string {
  return format ? `'${format.name}'` : 'none';
}

/** The bytes that one texel block of one aspect takes in a buffer. */
export function bufferBlockSize(format: FormatInfo, aspect: number): number {
  if (aspect === ImageAspects.stencil) return 1;
  if (aspect === ImageAspects.depth) return format.depthBits === 16 ? 2 : 4;
  return format.blockSize;
}
