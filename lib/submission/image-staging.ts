/** Copies between the host and an image, with the layout transitions round them. */
import { pipelineBarrier } from '../commands/sync/events.js';
import { copyBufferToImage, copyImageToBuffer } from '../commands/transfer/buffer-image-copies.js';
import { contextOf } from '../driver/context.js';
import { ImageAspects, ImageLayouts, QueueFlags } from '../generated/enums.js';
import { mipExtent, spansOf, type Subresources, withAllSlices } from '../objects/subresources.js';
import type { Recording } from '../recording/recording.js';
import { Buffer } from '../resources/buffer.js';
import { restingLayout } from '../resources/image-transfers.js';
import type { ImageTransfer, Stager, StagingPlan } from '../resources/stager.js';
import { Calls } from '../tape/calls.js';
import type { Batch } from '../tracking/batch.js';
import { owningFamily } from '../tracking/ownership.js';
import { chooseQueue, submitBetweenBarriers } from './staged-submit.js';

/** Subresources that have one layout. */
interface Run {
  readonly range: Subresources;
  readonly layout: number;
}

function coversLevel({ image, layers, extent }: ImageTransfer): boolean {
  const { width, height, depth } = mipExtent(image.data, layers.baseMipLevel);
  return extent.width === width && extent.height === height && extent.depth === depth;
}

function firstOf({ image }: ImageTransfer, range: Subresources): number {
  return spansOf(image.data, withAllSlices(image.data, range))[0].start;
}

function runsOfAspect({ image }: ImageTransfer, range: Subresources): Run[] {
  const [{ start, end }] = spansOf(image.data, range);
  return Array.from(image.data.layouts.value.runs(start, end), ([from, to, layout]) => ({
    range: { ...range, baseArrayLayer: range.baseArrayLayer + from - start, layerCount: to - from },
    layout,
  }));
}

/** Depth and stencil go together, as most devices demand, unless the program has parted them. */
function runsOf(transfer: ImageTransfer, layers: Subresources): Run[] {
  const { data } = transfer.image;
  const range = withAllSlices(data, layers);
  const own = runsOfAspect(transfer, range);
  const otherAspect = data.format.aspects & ~range.aspectMask;
  return own.map((run) => {
    const others = otherAspect
      ? runsOfAspect(transfer, { ...run.range, aspectMask: otherAspect })
      : [];
    return others.every(({ layout }) => layout === run.layout)
      ? { ...run, range: { ...run.range, aspectMask: data.format.aspects } }
      : run;
  });
}

function transition(
  recording: Recording,
  { object }: ImageTransfer,
  runs: readonly Run[],
  layoutsOf: (run: Run) => readonly [old: number, next: number],
): void {
  recording.run(Calls.pipelineBarrier, pipelineBarrier, {
    srcStageMask: 'all-commands',
    dstStageMask: 'all-commands',
    imageMemoryBarriers: runs.map((run) => ({
      image: object,
      subresourceRange: run.range,
      oldLayout: layoutsOf(run)[0],
      newLayout: layoutsOf(run)[1],
      srcAccessMask: 'memory-write',
      dstAccessMask: ['memory-read', 'memory-write'],
    })),
  });
}

function record(
  recording: Recording,
  transfer: ImageTransfer,
  layers: Subresources,
  staging: Buffer,
): void {
  const { object, image, isUpload, layerSize } = transfer;
  const { aspectMask, baseMipLevel: mipLevel, baseArrayLayer, layerCount } = layers;
  const during = ImageLayouts[isUpload ? 'transfer-dst-optimal' : 'transfer-src-optimal'];
  const region = {
    bufferOffset: (baseArrayLayer - transfer.layers.baseArrayLayer) * layerSize,
    imageSubresource: { aspectMask, mipLevel, baseArrayLayer, layerCount },
    imageOffset: transfer.offset,
    imageExtent: transfer.extent,
  };
  const runs = runsOf(transfer, layers);
  // Discarding lets any queue family take over what is about to be replaced.
  transition(recording, transfer, runs, ({ range, layout }) => [
    isUpload && coversLevel(transfer) && range.aspectMask === aspectMask
      ? ImageLayouts.undefined
      : layout,
    during,
  ]);
  if (isUpload)
    recording.run(Calls.copyBufferToImage, copyBufferToImage, staging, object, during, [region]);
  else recording.run(Calls.copyImageToBuffer, copyImageToBuffer, object, during, staging, [region]);
  transition(recording, transfer, runs, ({ layout }) => [
    during,
    transfer.layout ?? (layout === ImageLayouts.undefined ? restingLayout(image.data) : layout),
  ]);
}

/** Splits the layers where their owner changes, so that each family copies its own. */
function layersByOwner(transfer: ImageTransfer): Subresources[] {
  const { image, layers, layerSize } = transfer;
  const first = firstOf(transfer, layers);
  // A part must start at a multiple of 4 bytes on some queues; one queue then copies all, or refuses.
  const starts = Array.from({ length: layers.layerCount }, (_, layer) => layer).filter(
    (layer) =>
      layer === 0 ||
      ((layer * layerSize) % 4 === 0 &&
        owningFamily(image, first + layer) !== owningFamily(image, first + layer - 1)),
  );
  return starts.map((start, index) => ({
    ...layers,
    baseArrayLayer: layers.baseArrayLayer + start,
    layerCount: (starts.at(index + 1) ?? layers.layerCount) - start,
  }));
}

export function copyImage(transfer: ImageTransfer, plan: StagingPlan, stager: Stager): Batch {
  const { image, layers } = transfer;
  const context = contextOf(image);
  const { graphics, compute, transfer: copies } = QueueFlags;
  // Only graphics copies depth, and a transfer queue may copy nothing smaller than a tile.
  const needs =
    layers.aspectMask !== ImageAspects.color
      ? graphics
      : graphics | compute | (coversLevel(transfer) ? copies : 0);
  const staging = new Buffer(transfer.staging, stager);
  context.setListed(transfer.staging, false);
  const batches = (plan.queue ? [layers] : layersByOwner(transfer)).map((part) => {
    const queue = plan.queue ?? chooseQueue(image, firstOf(transfer, part), plan.blocks, needs);
    return submitBetweenBarriers(image, queue, plan.blocks, (recording) => {
      record(recording, transfer, part, staging);
    });
  });
  return batches[batches.length - 1];
}
