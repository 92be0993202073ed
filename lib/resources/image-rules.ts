/** Whether Vulkan, and then this device, can make an image of some description. */
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { ImageCreateFlags, ImageTypes, ImageUsages } from '../generated/enums.js';
import type { ImageData } from '../objects/kinds.js';
import { type Capabilities, requireFeature, requireWithinLimit } from '../vulkan/capabilities.js';
import { imageUsages } from '../vulkan/enums.js';
import { suggestFormat, usagesLacking } from './format-support.js';

export const CUBE = ImageCreateFlags['cube-compatible'];
const TRANSIENT = ImageUsages['transient-attachment'];
const ATTACHMENTS =
  ImageUsages['color-attachment'] |
  ImageUsages['depth-stencil-attachment'] |
  ImageUsages['input-attachment'];
export const imageTypes = new Names('an image type', ImageTypes);
export const SLICEABLE = ImageCreateFlags['2d-array-compatible'];
export const IMAGE_TRANSFERS = ImageUsages['transfer-src'] | ImageUsages['transfer-dst'];

export type Description = Pick<
  ImageData,
  'format' | 'imageType' | 'flags' | 'extent' | 'mipLevels' | 'arrayLayers' | 'samples' | 'usage'
>;

export function checkShape(capabilities: Capabilities, image: Description): void {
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
  const own = flags & ImageCreateFlags['extended-usage'] ? usage & IMAGE_TRANSFERS : usage;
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
export function checkSupport(context: Context, image: Description): number {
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
