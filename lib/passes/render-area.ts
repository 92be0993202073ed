/** Rectangles as programs give them, and whether one fits its attachments. */
import { nested, readInt, readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { mipExtent } from '../objects/subresources.js';
import type { ViewResource } from '../resources/image-view.js';

/** VkRect2D, in pixels. */
export interface Rect2D {
  /** Left out: the origin. */
  offset?: { x?: number; y?: number };
  /** An image's extent will do. */
  extent: { width: number; height: number };
}

export type Rect = [x: number, y: number, width: number, height: number];

const RECT = new Shape('offset', 'extent');
const OFFSET = new Shape('x', 'y');
/** The depth is there so that an image's extent can be passed as it is. */
const EXTENT = new Shape('width', 'height', 'depth');

export function readRect(value: unknown, path: string): Rect {
  return nested(path, () => {
    const fields = RECT.read(value);
    const { x, y } = OFFSET.readOptional(fields.offset, 'offset');
    const { width, height } = EXTENT.read(fields.extent, 'extent');
    return [
      readInt(x, 'offset.x', 0),
      readInt(y, 'offset.y', 0),
      readUint(width, 'extent.width'),
      readUint(height, 'extent.height'),
    ];
  });
}

/** `codes` are for an empty area, a negative offset and an area too large, each for x and then y. */
export function checkRenderArea(
  area: Rect,
  size: readonly [number, number],
  what: string,
  codes: readonly string[],
): void {
  ['x', 'y'].forEach((name, axis) => {
    const [start, length] = [area[axis], area[axis + 2]];
    if (length === 0)
      refuse(codes[axis], 'renderArea.extent', 'is empty. Pass a width and height of 1 or more.');
    if (start < 0)
      refuse(codes[2 + axis], `renderArea.offset.${name}`, `is ${start}. Pass 0 or more.`);
    if (start + length > size[axis])
      refuse(
        codes[4 + axis],
        'renderArea',
        `reaches ${name} = ${start + length}, but ${what} is ${size.join(' by ')}.`,
      );
  });
}

export function sizeOfView({ data }: ViewResource): [width: number, height: number] {
  const { width, height } = mipExtent(data.image.data, data.range.baseMipLevel);
  return [width, height];
}
