import { nested, readList, requireSome } from '../../base/args.js';
import { refuse } from '../../base/errors.js';
import { ImageAspects } from '../../generated/enums.js';
import {
  checkRangeFits,
  type RangeCodes,
  readSubresourceRange,
  resolved,
  withAllSlices,
} from '../../objects/subresources.js';
import type { Recording } from '../../recording/recording.js';
import { readClearColor, readClearDepthStencil } from '../../rules/clear-values.js';
import { Op } from '../../tape/ops.js';
import { imageAspects } from '../../vulkan/enums.js';
import { Use } from '../../vulkan/usages.js';
import { Side } from './image-regions.js';

function clear(
  recording: Recording,
  op: Op,
  side: Side,
  value: number[],
  list: unknown,
  aspectCode: string,
  emptyCode: string,
  rangeCodes: RangeCodes,
): void {
  const { tape } = recording;
  const { image } = side;
  const { data } = image;
  const ranges = readList(list === undefined ? [{}] : list, 'ranges', (each) => {
    const range = readSubresourceRange(each, data);
    if (range.aspectMask & ~data.format.aspects) {
      refuse(
        aspectCode,
        'aspectMask',
        `is ${imageAspects.showMask(range.aspectMask)}, but ${image.name} has ${imageAspects.showMask(data.format.aspects)}.`,
      );
    }
    checkRangeFits(image, range, data.arrayLayers, rangeCodes);
    return resolved(data, range, data.arrayLayers);
  });
  requireSome(ranges.length, emptyCode, 'ranges');
  const at = tape.op(op, 0);
  tape.append([tape.slotOf(image), side.layout]);
  tape.append(value);
  tape.append([ranges.length]);
  for (const range of ranges)
    tape.append([
      range.aspectMask,
      range.baseMipLevel,
      range.levelCount,
      range.baseArrayLayer,
      range.layerCount,
    ]);
  tape.endOp(at);
  for (const range of ranges) side.use(recording, withAllSlices(data, range), Use.clearWrite, true);
}

export function clearColorImage(
  recording: Recording,
  image: unknown,
  layout: unknown,
  color: unknown,
  ranges: unknown,
): void {
  const side = new Side(recording, image, layout, ['image', 'layout'], false, {
    image: 'VUID-vkCmdClearColorImage-image-parameter',
    foreign: 'VUID-vkCmdClearColorImage-commonparent',
    usage: 'VUID-vkCmdClearColorImage-image-00002',
    allowedLayout: 'VUID-vkCmdClearColorImage-imageLayout-01394',
    currentLayout: 'VUID-vkCmdClearColorImage-imageLayout-00004',
  });
  const { format } = side.image.data;
  if (format.aspects !== ImageAspects.color || format.blockWidth > 1) {
    refuse(
      'VUID-vkCmdClearColorImage-image-00007',
      'image',
      `has the format '${format.name}', which is not plain colour. Use clearDepthStencilImage, or a copy.`,
    );
  }
  if (format.name.startsWith('r64g64b64'))
    refuse(
      'VUID-vkCmdClearColorImage-image-09678',
      'image',
      'has texels wider than a clear value. Use a copy.',
    );
  clear(
    recording,
    Op.ClearColorImage,
    side,
    nested('color', () => readClearColor(color)),
    ranges,
    'VUID-vkCmdClearColorImage-aspectMask-02498',
    'VUID-vkCmdClearColorImage-rangeCount-arraylength',
    [
      'VUID-vkCmdClearColorImage-baseMipLevel-01470',
      'VUID-vkCmdClearColorImage-pRanges-01692',
      'VUID-vkCmdClearColorImage-baseArrayLayer-01472',
      'VUID-vkCmdClearColorImage-pRanges-01693',
    ],
  );
}

export function clearDepthStencilImage(
  recording: Recording,
  image: unknown,
  layout: unknown,
  value: unknown,
  ranges: unknown,
): void {
  const side = new Side(recording, image, layout, ['image', 'layout'], false, {
    image: 'VUID-vkCmdClearDepthStencilImage-image-parameter',
    foreign: 'VUID-vkCmdClearDepthStencilImage-commonparent',
    usage: 'VUID-vkCmdClearDepthStencilImage-pRanges-02660',
    allowedLayout: 'VUID-vkCmdClearDepthStencilImage-imageLayout-00012',
    currentLayout: 'VUID-vkCmdClearDepthStencilImage-imageLayout-00011',
  });
  if (side.image.data.format.aspects === ImageAspects.color) {
    refuse(
      'VUID-vkCmdClearDepthStencilImage-image-00014',
      'image',
      'has a colour format. Use clearColorImage.',
    );
  }
  clear(
    recording,
    Op.ClearDepthStencilImage,
    side,
    nested('depthStencil', () => readClearDepthStencil(value)),
    ranges,
    'VUID-vkCmdClearDepthStencilImage-aspectMask-02824',
    'VUID-vkCmdClearDepthStencilImage-rangeCount-arraylength',
    [
      'VUID-vkCmdClearDepthStencilImage-baseMipLevel-01474',
      'VUID-vkCmdClearDepthStencilImage-pRanges-01694',
      'VUID-vkCmdClearDepthStencilImage-baseArrayLayer-01476',
      'VUID-vkCmdClearDepthStencilImage-pRanges-01695',
    ],
  );
}
