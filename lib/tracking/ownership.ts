/** Queue family ownership, by byte of a buffer and by subresource of an image. Judged at submit. */
import { refuseCall } from '../base/errors.js';
import { ImageLayouts, ImageUsages } from '../generated/enums.js';
import type { Holder, Release } from '../objects/holder.js';
import { BUFFER, IMAGE, type SharedData } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { spansOf } from '../objects/subresources.js';
import {
  bufferEndAt,
  imageAt,
  resourceAt,
  showFamily,
  subresourcesAt,
} from '../tape/dependencies.js';
import { Barrier } from '../tape/ops.js';
import { read64, type Tape } from '../tape/tape.js';
import { imageLayouts } from '../vulkan/enums.js';
import type { QueueState } from './queue-state.js';
import { timeIn } from './reach.js';
import type { Tracker } from './tracker.js';

function familyOf(holder: Holder): number | undefined {
  if (typeof holder === 'number') return holder;
  return holder && 'family' in holder ? holder.family : undefined;
}

function releaseOf(holder: Holder): Release | undefined {
  return typeof holder === 'object' && holder && 'terms' in holder ? holder : undefined;
}

/** The family that owns a byte or subresource, if one does. */
export function owningFamily(resource: Resource<SharedData>, position: number): number | undefined {
  return familyOf(resource.data.holders.value.at(position));
}

const ATTACHMENT_USAGES =
  ImageUsages['color-attachment'] |
  ImageUsages['depth-stencil-attachment'] |
  ImageUsages['transient-attachment'] |
  ImageUsages['input-attachment'];

/** Under maintenance9, buffers and some images keep their contents with no transfer. */
function keepsContents(resource: Resource, holder: Holder, family: number): boolean {
  const from = familyOf(holder);
  if (holder === null || from === family) return true;
  const { features, queueFamilies } = resource.owner.capabilities;
  if (from === undefined || !features.maintenance9) return false;
  return (
    !resource.is(IMAGE) ||
    ((resource.data.usage & ATTACHMENT_USAGES) === 0 &&
      ((queueFamilies[from].optimalImageTransferToQueueFamilies >>> family) & 1) !== 0)
  );
}

function refuseForeign(resource: Resource, holder: Holder, family: number): never {
  const release = releaseOf(holder);
  const fact = release
    ? `was released to family ${showFamily(release.to)} (${release.origin}) and not acquired`
    : `belongs to queue family ${String(familyOf(holder))}`;
  const discard = resource.is(IMAGE) ? "transition it from 'undefined'" : 'fill it';
  refuseCall(
    'VUID-vkQueueSubmit-pSubmits-02808',
    `${resource.name} ${fact}, so to family ${family} its contents are undefined.\n` +
      "  To keep them, transfer it with a release and an acquire barrier, or create it with sharingMode: 'concurrent', or upload() them with this { queue }.\n" +
      `  To discard them, first ${discard} on this family.`,
  );
}

function checkReadable(
  resource: Resource<SharedData>,
  family: number,
  start: number,
  end: number,
): void {
  const holders = resource.data.holders.value;
  const foreign = holders.find(start, end, (holder) => !keepsContents(resource, holder, family));
  if (foreign >= 0) refuseForeign(resource, holders.at(foreign), family);
}

/** Whether any use of the range is allowed, and changes nothing. */
export function isSettled(
  { family }: Tracker,
  resource: Resource<SharedData>,
  start: number,
  end: number,
): boolean {
  const { holders, concurrentFamilies } = resource.data;
  if (concurrentFamilies !== null) return concurrentFamilies.includes(family);
  // Under maintenance9 a buffer needs no owner until it is transferred, and one run stays one.
  return (
    holders.value.isAll(start, end, family) ||
    (resource.owner.capabilities.features.maintenance9 &&
      !resource.is(IMAGE) &&
      holders.value.isAll(start, end, null))
  );
}

/** A use needs ownership, unless it `overwrites` all of its range; then it simply takes it. */
export function checkAccess(
  tracker: Tracker,
  resource: Resource<SharedData>,
  overwrites: boolean,
  start: number,
  end: number,
): void {
  if (start < end && !isSettled(tracker, resource, start, end))
    claim(tracker, resource, overwrites, start, end);
}

function claim(
  tracker: Tracker,
  resource: Resource<SharedData>,
  overwrites: boolean,
  start: number,
  end: number,
): void {
  const { family } = tracker;
  const { holders, concurrentFamilies } = resource.data;
  if (concurrentFamilies) {
    refuseCall(
      'VUID-vkQueueSubmit-pSubmits-04626',
      `${resource.name} is shared among queue families ${concurrentFamilies.join(', ')}, not ${family}. ` +
        'Add it to queueFamilyIndices.',
    );
  }
  if (!overwrites) checkReadable(resource, family, start, end);
  const released = holders.value.find(start, end, (holder) => releaseOf(holder) !== undefined);
  const spoilt = released < 0 ? undefined : releaseOf(holders.value.at(released));
  tracker.journal.set(
    holders,
    holders.value.with(start, end, spoilt ? { family, spoilt } : family),
  );
}

/**
 * For commands that were recorded before any transfer was, and so without notes of their ranges:
 * refuses a buffer that is wholly released.
 */
export function refuseReleasedBuffers({ family }: Tracker, { resources }: Tape): void {
  for (const resource of resources) {
    if (!resource.is(BUFFER)) continue;
    const holders = resource.data.holders.value;
    if (holders.find(0, resource.data.size, (holder) => !releaseOf(holder)) < 0)
      refuseForeign(resource, holders.at(0), family);
  }
}

function checkAcquire(
  tracker: Tracker,
  resource: Resource<SharedData>,
  terms: string,
  start: number,
  end: number,
): void {
  const holders = resource.data.holders.value;
  const { synchronization2 } = resource.owner.capabilities.features;
  const unmatched = holders.find(start, end, (holder) => releaseOf(holder)?.terms !== terms);
  const holder = holders.at(unmatched < 0 ? start : unmatched);
  const release = releaseOf(holder);
  if (typeof holder === 'object' && holder && 'spoilt' in holder && holder.spoilt.terms === terms) {
    refuseCall(
      synchronization2
        ? 'VUID-vkQueueSubmit2-commandBuffer-10910'
        : 'VUID-vkQueueSubmit-pSubmits-10911',
      `${resource.name} was written after its release (${holder.spoilt.origin}). Release it again, or drop this acquire.`,
    );
  }
  if (unmatched >= 0 || !release) {
    refuseCall(
      synchronization2
        ? 'VUID-vkQueueSubmit2-commandBuffer-03879'
        : 'VUID-vkQueueSubmit-pSubmits-02207',
      `this acquires ${resource.name} as (${terms}), but ` +
        (release
          ? `it was released as (${release.terms}; ${release.origin})`
          : 'no release of it is outstanding') +
        '. Submit the same barrier on the source family first.',
    );
  }
  const { batch } = tracker;
  const known = Math.max(release.queue.seen, timeIn(batch?.after ?? [], release.queue.index));
  if (release.time > known && !batch?.isHeld) {
    refuseCall(
      'OWNERSHIP_UNORDERED',
      `nothing orders the acquire of ${resource.name} after its release (${release.origin}). ` +
        'Signal a semaphore with the release and wait for it here.',
    );
  }
}

export function applyTransfer(tracker: Tracker, at: number, isImage: boolean): void {
  const { tape, family } = tracker;
  const { words } = tape;
  const resource = resourceAt(tape, at);
  if (resource.data.concurrentFamilies) return;
  const from = words[at + Barrier.SrcFamily];
  const to = words[at + Barrier.DstFamily];
  const spans = isImage
    ? spansOf(imageAt(tape, at).data, subresourcesAt(tape, at))
    : [{ start: read64(words, at + Barrier.Offset), end: bufferEndAt(tape, at) }];
  const layouts = [Barrier.OldLayout, Barrier.NewLayout].map((field) =>
    imageLayouts.show(words[at + field]),
  );
  const terms =
    `family ${showFamily(from)} to ${showFamily(to)}, ` +
    (isImage ? `${layouts.join(' to ')}, subresources ` : 'bytes ') +
    spans.map(({ start, end }) => `${start} to ${end - 1}`).join(' and ');
  const discards = isImage && words[at + Barrier.OldLayout] === ImageLayouts.undefined;
  const queue = tracker.queue as QueueState;
  const next =
    from === family ? { terms, to, queue, time: ++tracker.time, origin: tracker.origin } : family;
  const { holders } = resource.data;
  for (const { start, end } of spans) {
    if (from === family && !discards) checkReadable(resource, family, start, end);
    else if (from !== family && from >= 0) checkAcquire(tracker, resource, terms, start, end);
    tracker.journal.set(holders, holders.value.with(start, end, next));
  }
}
