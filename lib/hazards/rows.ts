/** The history of an image is kept by row of texels, with room for level 0's in each subresource. */
import type { ImageResource } from '../objects/kinds.js';

export function rowsPerSubresource({ data }: ImageResource): number {
  return data.extent.height;
}
