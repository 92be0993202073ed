/** What the checker knows about buffers and images, and refusals of their usage and range. */
import { refuse } from '../base/errors.js';
import type { Cell } from '../base/journal.js';
import type { RangeMap } from '../base/range-map.js';
import { BufferUsages, ImageUsages } from '../generated/enums.js';
import type { Extent3D } from '../vulkan/capabilities.js';
import type { BufferUsage, ImageUsage } from '../vulkan/enums.js';
import type { FormatInfo } from '../vulkan/formats.js';
import type { Holder } from './holder.js';
import { Kind, type Resource } from './resource.js';

export interface SharedData {
  /** The families that may use it at once, or null if it is exclusive to one at a time. */
  readonly concurrentFamilies: readonly number[] | null;
  /** By byte, or by subresource. */
  readonly holders: Cell<RangeMap<Holder>>;
}

export interface BufferData extends SharedData {
  readonly size: number;
  readonly usage: number;
  readonly isHostMemory: boolean;
  /** All of it as a storage and as a uniform descriptor, once those have been checked. */
  readonly asDescriptor: [object | null, object | null];
}

export interface ImageData extends SharedData {
  readonly format: FormatInfo;
  readonly formatFeatures: number;
  readonly imageType: number;
  readonly flags: number;
  readonly extent: Extent3D;
  readonly mipLevels: number;
  readonly arrayLayers: number;
  readonly samples: number;
  readonly usage: number;
  /** Under maintenance9, the depth slices of a '2d-array-compatible' image count as layers. */
  readonly isSliced: boolean;
  readonly layouts: Cell<RangeMap<number>>;
  /** See `disturb`. */
  disturbedAt: number;
}

export type BufferResource = Resource<BufferData>;
export type ImageResource = Resource<ImageData>;

export const BUFFER = new Kind<BufferData>('buffer', 'VUID-vkDestroyBuffer-buffer-00922');
export const IMAGE = new Kind<ImageData>('image', 'VUID-vkDestroyImage-image-01000');

export function refuseUsage(resource: Resource, usage: string, code: string, path: string): never {
  refuse(
    code,
    path,
    `is ${resource.name}, whose usage lacks '${usage}'. Add it when creating the ${resource.kind.noun}.`,
  );
}

export function requireBufferUsage(
  buffer: BufferResource,
  usage: BufferUsage,
  code: string,
  path: string,
): void {
  if ((buffer.data.usage & BufferUsages[usage]) === 0) refuseUsage(buffer, usage, code, path);
}

export function requireImageUsage(
  image: ImageResource,
  usage: ImageUsage,
  code: string,
  path: string,
): void {
  if ((image.data.usage & ImageUsages[usage]) === 0) refuseUsage(image, usage, code, path);
}

/** Refuses a range that starts or ends outside a buffer. */
export function refuseRange(
  buffer: BufferResource,
  offset: number,
  size: number,
  code: string,
  path: string,
): never {
  const extent = `${buffer.name} has ${buffer.data.size} bytes`;
  if (offset >= buffer.data.size)
    refuse(code, path, `puts the start at byte ${offset}, but ${extent}.`);
  refuse(
    code,
    path,
    `needs ${size} bytes from offset ${offset}, but ${extent}: ${buffer.data.size - offset} fit.`,
  );
}

export function requireAligned(value: number, alignment: number, code: string, path: string): void {
  if (value % alignment !== 0) refuseUnaligned(value, alignment, code, path);
}

function refuseUnaligned(value: number, alignment: number, code: string, path: string): never {
  refuse(code, path, `is ${value}. Use a multiple of ${alignment}.`);
}
