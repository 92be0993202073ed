import { type Bytes, nested, readLabel, readUint, Shape } from '../base/args.js';
import { api, refuse } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import { RangeMap } from '../base/range-map.js';
import type { Context } from '../driver/context.js';
import { ImageCreateFlags, ImageLayouts, ImageTypes } from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { IMAGE, type ImageResource } from '../objects/kinds.js';
import type { Extent3D } from '../vulkan/capabilities.js';
import { type ImageUsage, imageUsages } from '../vulkan/enums.js';
import { type Format, readFormat } from '../vulkan/formats.js';
import {
  checkShape,
  checkSupport,
  CUBE,
  type Description,
  imageTypes,
  SLICEABLE,
} from './image-rules.js';
import {
  type ImageDownloadOptions,
  type ImageUploadOptions,
  transferImage,
} from './image-transfers.js';
import { createImageView, type ImageView, type ImageViewOptions } from './image-view.js';
import { nativeFamilies, readSharing, type SharingOptions } from './sharing.js';
import type { Stager } from './stager.js';

/** The VkImageCreateFlagBits that the library takes. */
export type ImageCreateFlag =
  'cube-compatible' | '2d-array-compatible' | 'mutable-format' | 'extended-usage';
/** VkSampleCountFlagBits. */
export type SampleCount = 1 | 2 | 4 | 8 | 16 | 32 | 64;

/** For `Device.createImage`. */
export interface ImageOptions extends SharingOptions {
  /** Of its texels. */
  format: Format;
  /** Of mip level 0, in texels. */
  extent: { width: number; height?: number; depth?: number };
  /** All that commands will use it as. */
  usage: Mask<ImageUsage>;
  /** Left out: `'3d'` if the depth is over 1, else `'2d'`. */
  imageType?: keyof typeof ImageTypes;
  /** Left out: 1. */
  mipLevels?: number;
  /** Left out: 1. */
  arrayLayers?: number;
  /** Left out: 1. */
  samples?: SampleCount;
  /** Which other kinds of view it allows. */
  flags?: Mask<ImageCreateFlag>;
  /** Names it in errors. */
  label?: string;
}

const IMAGE_OPTIONS = new Shape(
  'format',
  'extent',
  'usage',
  'imageType',
  'mipLevels',
  'arrayLayers',
  'samples',
  'flags',
  'sharingMode',
  'queueFamilyIndices',
  'label',
);
const EXTENT = new Shape('width', 'height', 'depth');
const createFlags = new Names('an image flag', {
  'cube-compatible': CUBE,
  '2d-array-compatible': SLICEABLE,
  'mutable-format': ImageCreateFlags['mutable-format'],
  'extended-usage': ImageCreateFlags['extended-usage'],
});
const UNDEFINED_LAYOUTS = RangeMap.of<number>(ImageLayouts.undefined);

export function readExtent(value: unknown, path: string, fallback?: Extent3D): Extent3D {
  if (value === undefined && fallback) return fallback;
  return nested(path, () => {
    const { width, height, depth } = EXTENT.read(value);
    return {
      width: readUint(width, 'width'),
      height: readUint(height, 'height', 1),
      depth: readUint(depth, 'depth', 1),
    };
  });
}

export function readSamples(value: unknown, path: string): number {
  const samples = readUint(value, path, 1);
  if (![1, 2, 4, 8, 16, 32, 64].includes(samples))
    refuse('INVALID_ARGUMENT', path, `is ${samples}. Pass a power of two from 1 to 64.`);
  return samples;
}

export function createImage(context: Context, stager: Stager, options: unknown): Image {
  const fields = IMAGE_OPTIONS.read(options);
  const { capabilities } = context;
  const extent = Object.freeze(readExtent(fields.extent, 'extent'));
  const description: Description = {
    format: readFormat(fields.format, 'format'),
    imageType: imageTypes.read(
      fields.imageType,
      'imageType',
      ImageTypes[extent.depth > 1 ? '3d' : '2d'],
    ),
    flags: createFlags.readMask(fields.flags, 'flags'),
    extent,
    mipLevels: readUint(fields.mipLevels, 'mipLevels', 1),
    arrayLayers: readUint(fields.arrayLayers, 'arrayLayers', 1),
    samples: readSamples(fields.samples, 'samples'),
    usage: imageUsages.readMask(fields.usage, 'usage'),
  };
  const shared = readSharing(
    capabilities,
    fields.sharingMode,
    fields.queueFamilyIndices,
    'VUID-VkImageCreateInfo-sharingMode-01420',
  );
  const label = readLabel(fields.label);
  checkShape(capabilities, description);
  context.requireAlive('vkCreateImage');
  const formatFeatures = checkSupport(context, description);
  const unbound = context.native.createImage({
    ...description,
    format: description.format.value,
    queueFamilyIndices: nativeFamilies(shared.concurrentFamilies),
  });
  const { free } = context.allocator.bind(unbound, 'image');
  const isSliced = (description.flags & SLICEABLE) !== 0 && capabilities.features.maintenance9;
  // The spreads come last: V8 gives an object that starts with one a hidden class of its own.
  const data = {
    formatFeatures,
    isSliced,
    layouts: { value: UNDEFINED_LAYOUTS },
    disturbedAt: 0,
    ...description,
    ...shared,
  };
  return new Image(context.adopt(IMAGE, unbound.id, label, data, free), stager);
}

/** An image in device memory. It starts in the layout `'undefined'`. */
export class Image extends DeviceObject {
  readonly #image: ImageResource;
  readonly #stager: Stager;

  static {
    IMAGE.insideOf = (image: Image) => image.#image;
  }

  /** @internal */
  constructor(image: ImageResource, stager: Stager) {
    super(image);
    this.#image = image;
    this.#stager = stager;
  }

  /** Of its texels. */
  get format(): Format {
    return this.#image.data.format.name;
  }

  /** Of mip level 0, in texels. */
  get extent(): Extent3D {
    return this.#image.data.extent;
  }

  /** How many it has. */
  get mipLevels(): number {
    return this.#image.data.mipLevels;
  }

  /** How many it has. */
  get arrayLayers(): number {
    return this.#image.data.arrayLayers;
  }

  /** For each texel. */
  get samples(): SampleCount {
    return this.#image.data.samples as SampleCount;
  }

  /** As given to `createImage`, or as it chose. */
  get imageType(): NonNullable<ImageOptions['imageType']> {
    return imageTypes.nameOf(this.#image.data.imageType);
  }

  /** As given to `createImage`. */
  get flags(): ImageCreateFlag[] {
    return createFlags.namesOf(this.#image.data.flags);
  }

  /** As it was created. */
  get usage(): ImageUsage[] {
    return imageUsages.namesOf(this.#image.data.usage);
  }

  /**
   * Copies tightly packed texels in, after all submitted work that uses the image and without
   * blocking. Needs the usage `'transfer-dst'`.
   */
  async upload(data: Bytes, options?: ImageUploadOptions): Promise<void> {
    await transferImage(this, this.#image, this.#stager, options, { data });
  }

  /**
   * Copies tightly packed texels out, after all submitted work that uses the image and without
   * blocking. It keeps the layout. Needs the usage `'transfer-src'`.
   */
  download(options?: ImageDownloadOptions): Promise<Uint8Array<ArrayBuffer>> {
    return transferImage(this, this.#image, this.#stager, options, null);
  }

  /** Left out, the options give a view of the whole image. */
  createView(options?: ImageViewOptions): ImageView {
    return api('createView', () => createImageView(this, this.#image, options));
  }
}
