/** How a view reads its image's texels: as which format, for which usages, with which swizzle. */
import { nested, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { contextOf } from '../driver/context.js';
import { ImageAspects, ImageCreateFlags, ImageUsages } from '../generated/enums.js';
import { type ImageResource, refuseUsage } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { requireFeature } from '../vulkan/capabilities.js';
import { type ImageUsage, imageUsages } from '../vulkan/enums.js';
import { type FormatInfo, readFormat } from '../vulkan/formats.js';
import { suggestFormat, usagesLacking } from './format-support.js';

/** A VkComponentSwizzle. */
export type ComponentSwizzle = 'identity' | 'zero' | 'one' | 'r' | 'g' | 'b' | 'a';

/** What a shader reads in each channel. One that is left out stays itself. */
export interface ComponentMapping {
  /** The source of red. */
  r?: ComponentSwizzle;
  /** The source of green. */
  g?: ComponentSwizzle;
  /** The source of blue. */
  b?: ComponentSwizzle;
  /** The source of alpha. */
  a?: ComponentSwizzle;
}

export interface ViewFormat {
  readonly format: FormatInfo;
  readonly formatFeatures: number;
  /** The image's, or fewer. */
  readonly usage: number;
  /** Four VkComponentSwizzles, with 0 for each channel that stays itself. */
  readonly components: readonly number[];
}

const CHANNELS = ['r', 'g', 'b', 'a'] as const;
const COMPONENTS = new Shape(...CHANNELS);
const SWIZZLES = { identity: 0, zero: 1, one: 2, r: 3, g: 4, b: 5, a: 6 };
const swizzles = new Names('a swizzle', SWIZZLES);
const IDENTITY = [0, 0, 0, 0];
/** These give a view nothing to do. */
const NOT_FOR_VIEWS =
  ImageUsages['transfer-src'] | ImageUsages['transfer-dst'] | ImageUsages['transient-attachment'];
const USAGE_CODES: Partial<Record<ImageUsage, string>> = {
  sampled: 'VUID-VkImageViewCreateInfo-usage-02274',
  storage: 'VUID-VkImageViewCreateInfo-usage-02275',
  'color-attachment': 'VUID-VkImageViewCreateInfo-usage-08931',
  'depth-stencil-attachment': 'VUID-VkImageViewCreateInfo-usage-02277',
  'input-attachment': 'VUID-VkImageViewCreateInfo-usage-08932',
};

/** Vulkan's compatibility class: plain colours go by size, the others by all but their encoding. */
export function compatibilityClass({ name, aspects, blockWidth, blockSize }: FormatInfo): string {
  if (aspects !== ImageAspects.color) return name;
  return blockWidth > 1 ? name.replace(/-\w+-block$/, '') : `${blockSize * 8}-bit`;
}

function channelBits({ name, blockWidth }: FormatInfo): string {
  const channels = blockWidth > 1 ? [] : [...name.matchAll(/[rgba]\d+/g)];
  return channels
    .map(([each]) => each)
    .sort()
    .join('')
    .replace(/\D/g, ' ');
}

function checkFormat(image: ImageResource, format: FormatInfo): void {
  const own = image.data.format;
  if (format === own) return;
  const fact = `is '${format.name}', but ${image.name} is '${own.name}'`;
  if (!(image.data.flags & ImageCreateFlags['mutable-format'])) {
    const code = 'VUID-VkImageViewCreateInfo-image-12397';
    refuse(code, 'format', `${fact}. Create the image with flags: 'mutable-format'.`);
  }
  if (compatibilityClass(format) !== compatibilityClass(own)) {
    const code = 'VUID-VkImageViewCreateInfo-image-01761';
    refuse(code, 'format', `${fact}. Use a format of its class, ${compatibilityClass(own)}.`);
  }
  if (channelBits(format) !== channelBits(own)) {
    const code = 'VUID-VkImageViewCreateInfo-imageViewFormatReinterpretation-04466';
    requireFeature(image.owner.capabilities, 'imageViewFormatReinterpretation', code, 'format');
  }
}

function readComponents(image: ImageResource, value: unknown): readonly number[] {
  if (value === undefined) return IDENTITY;
  const components = nested('components', () => {
    const fields = COMPONENTS.read(value);
    return CHANNELS.map((channel) => {
      const swizzle = swizzles.read(fields[channel], channel, 0);
      return swizzle === SWIZZLES[channel] ? 0 : swizzle;
    });
  });
  if (!components.some(Boolean)) return IDENTITY;
  const code = 'VUID-VkImageViewCreateInfo-imageViewFormatSwizzle-04465';
  requireFeature(image.owner.capabilities, 'imageViewFormatSwizzle', code, 'components');
  return components;
}

function checkUsage(
  image: ImageResource,
  format: FormatInfo,
  usage: number,
  lacking: number,
): void {
  const missing = imageUsages.namesOf(usage & lacking & ~NOT_FOR_VIEWS).at(0);
  if (!missing) return;
  const mend = suggestFormat(
    contextOf(image),
    format,
    (features, other) =>
      compatibilityClass(other) === compatibilityClass(format) &&
      (usagesLacking(features.image) & usage) === 0,
  );
  refuse(
    USAGE_CODES[missing] ?? '',
    'format',
    `is '${format.name}', which this device does not support for '${missing}'. ${mend}`,
  );
}

export function readViewFormat(
  image: ImageResource,
  fields: Readonly<Record<'format' | 'usage' | 'components', unknown>>,
): ViewFormat {
  const { format: formatValue, usage: usageValue } = fields;
  const { data } = image;
  const format = formatValue === undefined ? data.format : readFormat(formatValue, 'format');
  const given = usageValue === undefined ? null : imageUsages.readMask(usageValue, 'usage');
  const components = readComponents(image, fields.components);
  image.requireAlive('VUID-VkImageViewCreateInfo-image-parameter');
  checkFormat(image, format);
  if (given !== null && (given & ~NOT_FOR_VIEWS) === 0)
    refuse('INVALID_ARGUMENT', 'usage', "names no use of a view. Add one such as 'sampled'.");
  if (given !== null && given & ~data.usage) {
    const [extra] = imageUsages.namesOf(given & ~data.usage);
    const predicate = `has '${extra}', which ${image.name} lacks. Add it when creating the image.`;
    refuse('VUID-VkImageViewCreateInfo-pNext-02662', 'usage', predicate);
  }
  const formatFeatures =
    format === data.format
      ? data.formatFeatures
      : contextOf(image).native.formatProperties(format.value).optimalTilingFeatures;
  const lacking = usagesLacking(formatFeatures) & ~NOT_FOR_VIEWS;
  const possible = data.usage & ~lacking;
  const usage = given ?? (possible & ~NOT_FOR_VIEWS ? possible : data.usage);
  checkUsage(image, format, usage, lacking);
  return { format, formatFeatures, usage, components };
}

type View = Resource<ViewFormat & { readonly image: ImageResource }>;

export function requireViewUsage(view: View, usage: ImageUsage, code: string, path: string): void {
  const { image, format, formatFeatures } = view.data;
  const bit = ImageUsages[usage];
  if (view.data.usage & bit) return;
  if (!(image.data.usage & bit)) refuseUsage(image, usage, code, path);
  if (!(usagesLacking(formatFeatures) & bit)) refuseUsage(view, usage, code, path);
  refuse(
    code,
    path,
    `is ${view.name}, whose format '${format.name}' this device does not support for '${usage}'. Use a view of another format.`,
  );
}

/** For attachments and storage images. */
export function requireNoSwizzle(view: View, code: string, path: string): void {
  if (view.data.components === IDENTITY) return;
  refuse(code, path, `is ${view.name}, which swizzles. Use a view without \`components\` here.`);
}
