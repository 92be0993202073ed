import { type Bytes, nested, readLabel, readUint, Shape } from '../base/args.js';
import { api, refuse } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import { RangeMap } from '../base/range-map.js';
import type { Context } from '../driver/context.js';
import { ImageCreateFlags, ImageLayouts, ImageTypes, ImageUsages } from '../generated/enums.js';
import { DeviceObject } from '../objects/device-object.js';
import { IMAGE, type ImageData, type ImageResource } from '../objects/kinds.js';
import {
  type Capabilities,
  type Extent3D,
  requireFeature,
  requireWithinLimit,
} from '../vulkan/capabilities.js';
import { type ImageUsage, imageUsages } from '../vulkan/enums.js';
import { type Format, readFormat } from '../vulkan/formats.js';
import { suggestFormat, usagesLacking } from './format-support.js';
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
const CUBE = ImageCreateFlags['cube-compatible'];
const SLICEABLE = ImageCreateFlags['2d-array-compatible'];
const createFlags = new Names('an image flag', {
  'cube-compatible': CUBE,
  '2d-array-compatible': SLICEABLE,
  'mutable-format': ImageCreateFlags['mutable-format'],
  'extended-usage': ImageCreateFlags['extended-usage'],
});
const imageTypes = new Names('an image type', ImageTypes);
const TRANSFERS = ImageUsages['transfer-src'] | ImageUsages['transfer-dst'];
const TRANSIENT = ImageUsages['transient-attachment'];
const ATTACHMENTS =
  ImageUsages['color-attachment'] |
  ImageUsages['depth-stencil-attachment'] |
  ImageUsages['input-attachment'];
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

type Description = Pick<
  ImageData,
  'format' | 'imageType' | 'flags' | 'extent' | 'mipLevels' | 'arrayLayers' | 'samples' | 'usage'
>;

function checkShape(capabilities: Capabilities, image: Description): void {
  const { imageType, flags, mipLevels, arrayLayers, samples, usage } = image;
  const { width, height, depth } = image.extent;
  const is = (type: keyof typeof ImageTypes): boolean => imageType === ImageTypes[type];
  const isCube = (flags & CUBE) !== 0;
  const fullChain = 32 - Math.clz32(Math.max(width, height, depth));
  const rules: [isBroken: boolean, code: string, path: string, predicate: string][] = [
    [width === 0, 'VUID-VkImageCreateInfo-extent-00944', 'extent.width', 'is 0. Pass 1 or more.'],
    [height === 0, 'VUID-VkImageCreateInfo-extent-00945', 'extent.height', 'is 0. Pass 1 or more.'],
    [depth === 0, 'VUID-VkImageCreateInfo-extent-00946', 'extent.depth', 'is 0. Pass 1 or more.'],
    [
      mipLevels === 0,
      'VUID-VkImageCreateInfo-mipLevels-00947',
      'mipLevels',
      'is 0. Pass 1 or more.',
    ],
    [
      arrayLayers === 0,
      'VUID-VkImageCreateInfo-arrayLayers-00948',
      'arrayLayers',
      'is 0. Pass 1 or more.',
    ],
    [usage === 0, 'INVALID_ARGUMENT', 'usage', "is empty. Name a use, such as 'sampled'."],
    [
      is('1d') && height * depth > 1,
      'VUID-VkImageCreateInfo-imageType-00956',
      'extent',
      "must have a height and depth of 1 in a '1d' image.",
    ],
    [
      is('2d') && depth > 1,
      'VUID-VkImageCreateInfo-imageType-00957',
      'extent.depth',
      "must be 1 in a '2d' image. Use arrayLayers.",
    ],
    [
      is('3d') && arrayLayers > 1,
      'VUID-VkImageCreateInfo-imageType-00961',
      'arrayLayers',
      "must be 1 in a '3d' image.",
    ],
    [
      mipLevels > fullChain,
      'VUID-VkImageCreateInfo-mipLevels-00958',
      'mipLevels',
      `is ${mipLevels}, but this extent has only ${fullChain}.`,
    ],
    [
      isCube && !is('2d'),
      'VUID-VkImageCreateInfo-flags-00949',
      'flags',
      "has 'cube-compatible', which needs a '2d' image.",
    ],
    [
      isCube && width !== height,
      'VUID-VkImageCreateInfo-flags-08865',
      'extent',
      'must be square for a cube.',
    ],
    [
      isCube && arrayLayers < 6,
      'VUID-VkImageCreateInfo-flags-08866',
      'arrayLayers',
      'must be 6 or more for a cube.',
    ],
    [
      (flags & SLICEABLE) !== 0 && !is('3d'),
      'VUID-VkImageCreateInfo-flags-00950',
      'flags',
      "has '2d-array-compatible', which needs a '3d' image.",
    ],
    [
      samples > 1 && (!is('2d') || isCube || mipLevels > 1),
      'VUID-VkImageCreateInfo-samples-02257',
      'samples',
      "must be 1 unless the image is plain '2d' with one mip level.",
    ],
    [
      (usage & TRANSIENT) !== 0 && (usage & ~(TRANSIENT | ATTACHMENTS)) !== 0,
      'VUID-VkImageCreateInfo-usage-00963',
      'usage',
      "mixes 'transient-attachment' with a use outside render passes.",
    ],
    [
      usage === TRANSIENT,
      'VUID-VkImageCreateInfo-usage-00966',
      'usage',
      "needs an attachment usage beside 'transient-attachment'.",
    ],
  ];
  for (const [isBroken, code, path, predicate] of rules)
    if (isBroken) refuse(code, path, predicate);

  if (flags & SLICEABLE)
    requireFeature(
      capabilities,
      'imageView2DOn3DImage',
      'VUID-VkImageCreateInfo-imageView2DOn3DImage-04459',
      'flags',
    );
  if (samples > 1 && arrayLayers > 1)
    requireFeature(
      capabilities,
      'multisampleArrayImage',
      'VUID-VkImageCreateInfo-multisampleArrayImage-04460',
      'samples',
    );
  if (samples > 1 && usage & ImageUsages.storage)
    requireFeature(
      capabilities,
      'shaderStorageImageMultisample',
      'VUID-VkImageCreateInfo-usage-00968',
      'samples',
    );
  if (usage & ATTACHMENTS) {
    const { maxFramebufferWidth, maxFramebufferHeight } = capabilities.limits;
    requireWithinLimit(
      width,
      maxFramebufferWidth,
      'maxFramebufferWidth',
      'VUID-VkImageCreateInfo-usage-00964',
      'extent.width',
    );
    requireWithinLimit(
      height,
      maxFramebufferHeight,
      'maxFramebufferHeight',
      'VUID-VkImageCreateInfo-usage-00965',
      'extent.height',
    );
  }
}

/** With 'extended-usage', only transfers need the image's own format: the rest go through views. */
function unsupportedUsages({ usage, flags }: Description, features: number): number {
  const own = flags & ImageCreateFlags['extended-usage'] ? usage & TRANSFERS : usage;
  return own & usagesLacking(features);
}

function refuseFormat(context: Context, image: Description, what: string): never {
  const { format, imageType, usage, flags, samples } = image;
  const mend = suggestFormat(context, format, (features, { value }) => {
    if (unsupportedUsages(image, features.image)) return false;
    const most = context.native.imageFormatProperties(value, imageType, usage, flags);
    return ((most?.sampleCounts ?? 0) & samples) !== 0;
  });
  refuse(
    'VUID-VkImageCreateInfo-imageCreateMaxMipLevels-02251',
    'format',
    `is '${format.name}', which this device does not support ${what}. ${mend}`,
  );
}

/** Gives the format's features. */
function checkSupport(context: Context, image: Description): number {
  const { native } = context;
  const { format, extent, mipLevels, arrayLayers, samples, usage } = image;
  const features = native.formatProperties(format.value).optimalTilingFeatures;
  const unsupported = unsupportedUsages(image, features);
  if (unsupported) refuseFormat(context, image, `for ${imageUsages.showMask(unsupported)}`);
  const most = native.imageFormatProperties(format.value, image.imageType, usage, image.flags);
  if (!most)
    refuseFormat(context, image, `for a ${imageTypes.show(image.imageType)} image with this usage`);
  const limit = 'limit for such images';
  requireWithinLimit(
    extent.width,
    most.maxExtent.width,
    limit,
    'VUID-VkImageCreateInfo-extent-02252',
    'extent.width',
  );
  requireWithinLimit(
    extent.height,
    most.maxExtent.height,
    limit,
    'VUID-VkImageCreateInfo-extent-02253',
    'extent.height',
  );
  requireWithinLimit(
    extent.depth,
    most.maxExtent.depth,
    limit,
    'VUID-VkImageCreateInfo-extent-02254',
    'extent.depth',
  );
  requireWithinLimit(
    mipLevels,
    most.maxMipLevels,
    limit,
    'VUID-VkImageCreateInfo-mipLevels-02255',
    'mipLevels',
  );
  requireWithinLimit(
    arrayLayers,
    most.maxArrayLayers,
    limit,
    'VUID-VkImageCreateInfo-arrayLayers-02256',
    'arrayLayers',
  );
  if ((most.sampleCounts & samples) === 0) {
    const supported = [1, 2, 4, 8, 16, 32, 64].filter((count) => most.sampleCounts & count);
    refuse(
      'VUID-VkImageCreateInfo-samples-02258',
      'samples',
      `is ${samples}, but such images can have ${supported.join(', ')}.`,
    );
  }
  const blocks =
    Math.ceil(extent.width / format.blockWidth) * Math.ceil(extent.height / format.blockHeight);
  const bytes = blocks * extent.depth * arrayLayers * samples * format.blockSize;
  requireWithinLimit(bytes, most.maxResourceSize, 'maxResourceSize', 'LIMIT_EXCEEDED', 'extent');
  return features;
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
