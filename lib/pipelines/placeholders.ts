/**
 * Stand-ins for the descriptors that a set leaves out. Shaders never touch them, but lavapipe reads
 * every descriptor of a set as it is bound.
 */
import type { Context } from '../driver/context.js';
import {
  BufferUsages,
  ImageAspects,
  ImageTypes,
  ImageUsages,
  ImageViewTypes,
} from '../generated/enums.js';
import { FormatRows } from '../generated/formats.js';
import { readSamplerInfo } from '../resources/sampler.js';

export class Placeholders {
  readonly #context: Context;
  #buffer = 0;
  #view = 0;
  #sampler = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  /** These live as long as the device. */
  get buffer(): number {
    if (this.#buffer !== 0) return this.#buffer;
    const { native, allocator } = this.#context;
    const usage = BufferUsages['uniform-buffer'] | BufferUsages['storage-buffer'];
    const unbound = native.createBuffer(PLACEHOLDER_SIZE, usage, []);
    allocator.bind(unbound, 'device-buffer');
    return (this.#buffer = unbound.id);
  }

  get view(): number {
    if (this.#view !== 0) return this.#view;
    const { native, allocator } = this.#context;
    const [format] = FormatRows['r8g8b8a8-unorm'];
    const unbound = native.createImage({
      flags: 0,
      imageType: ImageTypes['2d'],
      format,
      extent: { width: 1, height: 1, depth: 1 },
      mipLevels: 1,
      arrayLayers: 1,
      samples: 1,
      usage: ImageUsages.sampled | ImageUsages.storage | ImageUsages['input-attachment'],
      queueFamilyIndices: [],
    });
    allocator.bind(unbound, 'image');
    return (this.#view = native.createImageView({
      image: unbound.id,
      viewType: ImageViewTypes['2d'],
      format,
      aspectMask: ImageAspects.color,
      baseMipLevel: 0,
      levelCount: 1,
      baseArrayLayer: 0,
      layerCount: 1,
    }));
  }

  get sampler(): number {
    return (this.#sampler ||= this.#context.native.createSampler(readSamplerInfo({})));
  }
}

export const PLACEHOLDER_SIZE = 16;
