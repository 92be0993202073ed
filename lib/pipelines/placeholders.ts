/**
 * Stand-ins for the descriptors that a set leaves out. Shaders never touch them, but lavapipe reads
 * every descriptor of a set as it is bound.
 */
import type { Context } from '../driver/context.js';
import {
  BufferUsages,
  ImageAspects,
  ImageLayouts,
  ImageTypes,
  ImageUsages,
  ImageViewTypes,
} from '../generated/enums.js';
import { FormatRows } from '../generated/formats.js';
import { readSamplerInfo } from '../resources/sampler.js';
import type { DescriptorType } from '../spirv/reflect.js';

const SIZE = 16;

export class Placeholders {
  readonly #context: Context;
  #buffer = 0;
  #texels = 0;
  #view = 0;
  #sampler = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The last arguments of `DescriptorWrites.add`. The objects live as long as the device. */
  standInFor(type: DescriptorType): [object: number, a: number, b: number] {
    if (type.includes('texel')) return [this.#texelView(), 0, 0];
    if (type.endsWith('buffer')) return [this.#plainBuffer(), 0, SIZE];
    return [
      type === 'sampler' ? 0 : this.#imageView(),
      ImageLayouts.general,
      type.endsWith('sampler') ? this.#plainSampler() : 0,
    ];
  }

  #texelView(): number {
    const [format] = FormatRows['r32-uint'];
    return (this.#texels ||= this.#context.native.createBufferView(
      this.#plainBuffer(),
      format,
      0,
      SIZE,
    ));
  }

  #plainBuffer(): number {
    if (this.#buffer !== 0) return this.#buffer;
    const { native, allocator } = this.#context;
    const usage =
      BufferUsages['uniform-buffer'] |
      BufferUsages['storage-buffer'] |
      BufferUsages['uniform-texel-buffer'] |
      BufferUsages['storage-texel-buffer'];
    const unbound = native.createBuffer(SIZE, usage, []);
    allocator.bind(unbound, 'device-buffer');
    return (this.#buffer = unbound.id);
  }

  #imageView(): number {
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

  #plainSampler(): number {
    return (this.#sampler ||= this.#context.native.createSampler(readSamplerInfo({})));
  }
}
