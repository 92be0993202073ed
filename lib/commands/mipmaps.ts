/** `generateMipmaps`: a blit for each level, with the barriers between them. */
import { Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { Filters, FormatFeatures, ImageAspects, ImageLayouts } from '../generated/enums.js';
import { readObject } from '../objects/device-object.js';
import { IMAGE, type ImageResource, requireImageUsage } from '../objects/kinds.js';
import type { Recording } from '../recording/recording.js';
import { suggestFormat } from '../resources/format-support.js';
import { readImageLayout } from '../resources/image-transfers.js';
import { type Filter, filters, type ImageLayout } from '../vulkan/enums.js';
import { pipelineBarrier } from './sync/events.js';
import { blitImage } from './transfer/blit.js';

/** The options of `cmd.generateMipmaps`. */
export interface MipmapOptions {
  /** That of mip level 0. Left out: the one that a first `image.upload()` leaves. */
  oldLayout?: ImageLayout;
  /** That of every level afterwards. Left out: the one that a first `image.upload()` leaves. */
  newLayout?: ImageLayout;
  /** Left out: `'linear'` where the device can filter the format, else `'nearest'`. */
  filter?: Filter;
}

const OPTIONS = new Shape('oldLayout', 'newLayout', 'filter');
const SOURCE = ImageLayouts['transfer-src-optimal'];
const TARGET = ImageLayouts['transfer-dst-optimal'];
const BLITS = FormatFeatures['blit-src'] | FormatFeatures['blit-dst'];

function checkCanBlit({ owner }: Recording, image: ImageResource): void {
  const { format, formatFeatures } = image.data;
  requireImageUsage(image, 'transfer-src', 'VUID-vkCmdBlitImage-srcImage-00219', 'image');
  requireImageUsage(image, 'transfer-dst', 'VUID-vkCmdBlitImage-dstImage-00224', 'image');
  if ((formatFeatures & BLITS) === BLITS) return;
  refuse(
    formatFeatures & FormatFeatures['blit-src']
      ? 'VUID-vkCmdBlitImage-dstImage-02000'
      : 'VUID-vkCmdBlitImage-srcImage-01999',
    'image',
    `has the format '${format.name}', which this device cannot blit. Upload each level, or change ` +
      `the format. ${suggestFormat(owner, format, (features) => (features.image & BLITS) === BLITS)}`,
  );
}

function usualFilter({ data: { format, formatFeatures } }: ImageResource): number {
  const canFilter = formatFeatures & FormatFeatures['sampled-image-filter-linear'];
  return Filters[canFilter && format.aspects === ImageAspects.color ? 'linear' : 'nearest'];
}

export function generateMipmaps(recording: Recording, value: unknown, options: unknown): void {
  const image = readObject(
    value,
    IMAGE,
    recording.owner,
    'image',
    'VUID-vkCmdBlitImage-srcImage-parameter',
    'VUID-vkCmdBlitImage-commonparent',
  );
  const fields = OPTIONS.readOptional(options);
  const oldLayout = readImageLayout(image, fields.oldLayout, 'oldLayout');
  const newLayout = readImageLayout(image, fields.newLayout, 'newLayout');
  const filter = filters.read(fields.filter, 'filter', usualFilter(image));
  const { mipLevels } = image.data;
  const move = (baseMipLevel: number, levelCount: number, from: number, to: number): void => {
    // The first and last barriers face work that this command knows nothing of.
    const [isFirst, isLast] = [from !== TARGET || baseMipLevel === 0, baseMipLevel === 0];
    pipelineBarrier(recording, {
      srcStageMask: isFirst ? 'all-commands' : 'transfer',
      dstStageMask: isLast && levelCount === mipLevels ? 'all-commands' : 'transfer',
      imageMemoryBarriers: [
        {
          image: value,
          subresourceRange: { baseMipLevel, levelCount },
          oldLayout: from,
          newLayout: to,
          srcAccessMask: 'memory-write',
          dstAccessMask: ['memory-read', 'memory-write'],
        },
      ],
    });
  };
  if (mipLevels > 1) {
    checkCanBlit(recording, image);
    move(0, 1, oldLayout, SOURCE);
    move(1, mipLevels - 1, ImageLayouts.undefined, TARGET);
  }
  for (let mipLevel = 1; mipLevel < mipLevels; mipLevel++) {
    const region = { srcSubresource: { mipLevel: mipLevel - 1 }, dstSubresource: { mipLevel } };
    blitImage(recording, value, SOURCE, value, TARGET, [region], filter);
    move(mipLevel, 1, TARGET, SOURCE);
  }
  move(0, mipLevels, mipLevels > 1 ? SOURCE : oldLayout, newLayout);
}
