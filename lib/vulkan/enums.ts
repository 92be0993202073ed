/** Readers for the enums that more than one part of the library takes. */
import { Names, omit } from '../base/names.js';
import * as vk from '../generated/enums.js';

const usableImageUsages = omit(vk.ImageUsages, 'host-transfer');

/**
 * VkBufferUsageFlagBits.
 * @useDeclaredType
 */
export type BufferUsage = keyof typeof vk.BufferUsages;
/**
 * VkCompareOp.
 * @useDeclaredType
 */
export type CompareOp = keyof typeof vk.CompareOps;
/**
 * VkDependencyFlagBits.
 * @useDeclaredType
 */
export type DependencyFlag = keyof typeof vk.DependencyFlags;
/**
 * VkFilter.
 * @useDeclaredType
 */
export type Filter = keyof typeof vk.Filters;
/**
 * VkImageAspectFlagBits.
 * @useDeclaredType
 */
export type ImageAspect = keyof typeof vk.ImageAspects;
/**
 * VkImageLayout.
 * @useDeclaredType
 */
export type ImageLayout = keyof typeof vk.ImageLayouts;
/**
 * VkImageUsageFlagBits.
 * @useDeclaredType
 */
export type ImageUsage = keyof typeof usableImageUsages;
/**
 * VkQueueFlagBits.
 * @useDeclaredType
 */
export type QueueFlag = keyof typeof vk.QueueFlags;

export const bufferUsages = new Names('a buffer usage', vk.BufferUsages);
export const compareOps = new Names('a comparison', vk.CompareOps);
export const dependencyFlags = new Names('a dependency flag', vk.DependencyFlags);
export const filters = new Names('a filter', vk.Filters);
export const imageAspects = new Names('an image aspect', vk.ImageAspects);
export const imageLayouts = new Names('an image layout', vk.ImageLayouts);
export const imageUsages = new Names('an image usage', usableImageUsages);
export const queueFlags = new Names('a queue capability', vk.QueueFlags);

/** A family with any of these takes events. */
export const EVENT_QUEUES =
  vk.QueueFlags.graphics |
  vk.QueueFlags.compute |
  vk.QueueFlags['video-decode'] |
  vk.QueueFlags['video-encode'];
