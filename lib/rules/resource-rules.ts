/** The rules of buffer and image barriers that need no command: families, ranges and aspects. */
import { readUint, WHOLE } from '../base/args.js';
import { refuse } from '../base/errors.js';
import { refuseName } from '../base/names.js';
import { ImageAspects } from '../generated/enums.js';
import {
  type BufferResource,
  IMAGE,
  type ImageResource,
  refuseRange,
  type SharedData,
} from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import {
  checkRangeFits,
  hasPlaneAspect,
  type RangeCodes,
  type Subresources,
  trackedLayers,
} from '../objects/subresources.js';
import { Family, showFamily } from '../tape/dependencies.js';
import { imageAspects } from '../vulkan/enums.js';

const SPECIAL_FAMILIES = ['ignored', 'external', 'foreign'];

export function readFamily(value: unknown, path: string): number {
  if (typeof value !== 'string') return readUint(value, path) | 0;
  const special = SPECIAL_FAMILIES.indexOf(value);
  if (special < 0) refuseName(value, path, 'a queue family index', SPECIAL_FAMILIES);
  return -1 - special;
}

const FAMILY_FIELDS = ['srcQueueFamilyIndex', 'dstQueueFamilyIndex'];
const FOREIGN_RULES = ['srcQueueFamilyIndex-09099', 'dstQueueFamilyIndex-09100'];
const FAMILY_RULES = {
  buffer: {
    exclusive: ['buffer-09095', 'buffer-09096'],
    concurrent: ['None-09050', 'None-09051'],
    oneIgnored: 'None-09049',
    host: 'srcStageMask-03851',
  },
  image: {
    exclusive: ['image-09117', 'image-09118'],
    concurrent: ['None-09053', 'None-09054'],
    oneIgnored: 'None-09052',
    host: 'srcStageMask-03854',
  },
};

/** For a barrier that names any family. `hasHostStage` is for synchronization2 barriers only. */
export function checkFamilies(
  resource: Resource<SharedData>,
  families: readonly [src: number, dst: number],
  owner: string,
  hasHostStage: boolean,
): void {
  const { queueFamilies, features } = resource.owner.capabilities;
  const rules = FAMILY_RULES[resource.is(IMAGE) ? 'image' : 'buffer'];
  const differ = families[0] !== families[1];
  const isConcurrent = resource.data.concurrentFamilies !== null;
  const isStrict = isConcurrent && !features.synchronization2 && !owner.endsWith('2');
  const fail = (rule: string, side: number, reason: string): never =>
    refuse(
      `VUID-${owner}-${rule}`,
      FAMILY_FIELDS[side],
      `is ${showFamily(families[side])}, ${reason}.`,
    );
  const concurrentHint = `but ${resource.name} is shared concurrently. Leave both families out`;

  if (isStrict && !families.includes(Family.Ignored)) fail(rules.oneIgnored, 0, concurrentHint);
  families.forEach((family: Family, side) => {
    if (family === Family.Foreign) {
      fail(
        FOREIGN_RULES[side],
        side,
        'which needs VK_EXT_queue_family_foreign. That is not enabled',
      );
    }
    if (family === Family.External) return;
    if (isStrict && family !== Family.Ignored) fail(rules.concurrent[side], side, concurrentHint);
    if (differ && !isConcurrent && family >>> 0 >= queueFamilies.length) {
      const range = `a family from 0 to ${queueFamilies.length - 1}, or 'external'`;
      fail(rules.exclusive[side], side, `but a transfer needs ${range}. For none, leave both out`);
    }
  });
  if (differ && hasHostStage) {
    fail(
      rules.host,
      1,
      "but a barrier with the 'host' stage cannot change families. Use two barriers",
    );
  }
}

export function refuseBufferRange(
  buffer: BufferResource,
  offset: number,
  size: number,
  owner: string,
): never {
  if (offset >= buffer.data.size)
    refuseRange(buffer, offset, size, `VUID-${owner}-offset-01187`, 'offset');
  if (size === 0) refuse(`VUID-${owner}-size-01188`, 'size', "is 0. Pass 1 or more, or 'whole'.");
  refuseRange(buffer, offset, size, `VUID-${owner}-size-01189`, 'size');
}

function brokenAspectRule(image: ImageResource, given: number): string {
  const present = image.data.format.aspects;
  if (present === ImageAspects.color) return hasPlaneAspect(given) ? 'image-09242' : 'image-09241';
  if (present === ImageAspects.depth) return 'image-10749';
  if (present === ImageAspects.stencil) return 'image-10750';
  if (!image.owner.capabilities.features.separateDepthStencilLayouts) {
    if ((given & present) !== present) return 'image-03320';
  } else if ((given & present) === 0) {
    return 'image-03319';
  }
  return given & ~present ? 'subresourceRange-09601' : '';
}

function rangeCodes(owner: string, baseLayer: string, layers: string): RangeCodes {
  const code = (rule: string): string => `VUID-${owner}-${rule}`;
  return [
    code('subresourceRange-01486'),
    code('subresourceRange-01724'),
    code(baseLayer),
    code(layers),
  ];
}

export function checkBarrierRange(image: ImageResource, range: Subresources, owner: string): void {
  const { format, isSliced, mipLevels, arrayLayers } = image.data;
  const { aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount } = range;
  const rule = aspectMask === format.aspects ? '' : brokenAspectRule(image, aspectMask);
  if (rule) {
    refuse(
      `VUID-${owner}-${rule}`,
      'aspectMask',
      `is ${imageAspects.showMask(aspectMask)}, but a barrier on ${image.name} ('${format.name}') ` +
        `needs ${imageAspects.showMask(format.aspects)}. Leave it out to get that.`,
    );
  }
  if (isSliced) {
    const slices = trackedLayers(image.data, baseMipLevel);
    checkRangeFits(
      image,
      range,
      slices,
      rangeCodes(owner, 'maintenance9-10798', 'maintenance9-10800'),
    );
    if ((baseArrayLayer !== 0 || layerCount !== WHOLE) && levelCount !== 1) {
      const predicate =
        'must be 1 when the range picks slices of a 3D image. Use a barrier for each level.';
      refuse(`VUID-${owner}-maintenance9-10799`, 'levelCount', predicate);
    }
  } else if (
    baseMipLevel + Math.abs(levelCount) > mipLevels ||
    baseArrayLayer + Math.abs(layerCount) > arrayLayers
  ) {
    const codes = rangeCodes(owner, 'subresourceRange-01488', 'subresourceRange-01725');
    checkRangeFits(image, range, arrayLayers, codes);
  }
}
