/** What a device can do with each format, and which to use where it cannot. */
import { Names } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { FormatFeatures, ImageUsages } from '../generated/enums.js';
import type { ImageUsage } from '../vulkan/enums.js';
import { ALL_FORMATS, type FormatInfo, readFormat } from '../vulkan/formats.js';

/**
 * A VkFormatFeatureFlagBits.
 * @useDeclaredType
 */
export type FormatFeature = keyof typeof FormatFeatures;

/** What a device can do with a format. Both are empty if it lacks the format. */
export interface FormatProperties {
  /** For images, all of which have optimal tiling. */
  readonly optimalTilingFeatures: FormatFeature[];
  /** For vertex attributes and texel buffers. */
  readonly bufferFeatures: FormatFeature[];
}

const formatFeatures = new Names('a format feature', FormatFeatures);

/** A format needs one of these features for each usage. */
const FEATURES_FOR_USAGE: [ImageUsage, number][] = [
  ['transfer-src', FormatFeatures['transfer-src']],
  ['transfer-dst', FormatFeatures['transfer-dst']],
  ['sampled', FormatFeatures['sampled-image']],
  ['storage', FormatFeatures['storage-image']],
  ['color-attachment', FormatFeatures['color-attachment']],
  ['depth-stencil-attachment', FormatFeatures['depth-stencil-attachment']],
  [
    'input-attachment',
    FormatFeatures['color-attachment'] | FormatFeatures['depth-stencil-attachment'],
  ],
];

/** The image usages that a format with these features cannot serve. */
export function usagesLacking(features: number): number {
  return FEATURES_FOR_USAGE.reduce(
    (lacking, [name, needed]) => (features & needed ? lacking : lacking | ImageUsages[name]),
    0,
  );
}

export function formatProperties(context: Context, value: unknown): FormatProperties {
  const format = readFormat(value, 'format');
  context.requireAlive('vkGetPhysicalDeviceFormatProperties');
  const { optimalTilingFeatures, bufferFeatures } = context.native.formatProperties(format.value);
  return {
    optimalTilingFeatures: formatFeatures.namesOf(optimalTilingFeatures),
    bufferFeatures: formatFeatures.namesOf(bufferFeatures),
  };
}

/** The bits of each channel, by its letter. A compressed format stands for what it decodes to. */
function channelsOf({ name, blockWidth }: FormatInfo): Map<string, number> {
  const decoded = /^(bc6h|eac)/.test(name) ? 'r16g16b16a16' : 'r8g8b8a8';
  const channels = (blockWidth > 1 ? decoded : name).matchAll(/([rgbads])(\d+)/g);
  return new Map(Array.from(channels, ([, letter, bits]) => [letter, Number(bits)]));
}

function encodingOf({ name }: FormatInfo): string | undefined {
  return /[us](norm|scaled|int|float)|srgb/.exec(name)?.[0];
}

/** Losing a channel is worst, then another encoding, then losing bits, then wasting them. */
function distance(wanted: FormatInfo, other: FormatInfo): number {
  const offered = channelsOf(other);
  let cost = other.blockSize;
  if (encodingOf(wanted) !== encodingOf(other)) cost += wanted.depthBits ? 8 : 100;
  for (const [letter, bits] of channelsOf(wanted))
    cost += offered.has(letter) ? 10 * Math.max(0, bits - (offered.get(letter) ?? 0)) : 1000;
  return cost;
}

/** A sentence that names the nearest format of the same kind for which `works` holds. */
export function suggestFormat(
  { native }: Context,
  wanted: FormatInfo,
  works: (features: { image: number; buffer: number }, format: FormatInfo) => boolean,
): string {
  const best = ALL_FORMATS.filter(
    (each) =>
      each.blockWidth === 1 &&
      (each.aspects & wanted.aspects) === wanted.aspects &&
      (each.numeric === wanted.numeric || wanted.name === 's8-uint'),
  )
    .map((format) => ({ format, cost: distance(wanted, format) }))
    .sort((a, b) => a.cost - b.cost)
    .find(({ format }) => {
      const { optimalTilingFeatures, bufferFeatures } = native.formatProperties(format.value);
      return works({ image: optimalTilingFeatures, buffer: bufferFeatures }, format);
    });
  return best
    ? `Use '${best.format.name}', which works here.`
    : 'No format of its kind works here; see device.formatProperties().';
}

/** The same, for a format that lacks all of the image features `needed`. */
export function suggestFormatWith(context: Context, wanted: FormatInfo, needed: number): string {
  return suggestFormat(context, wanted, ({ image }) => (image & needed) !== 0);
}
