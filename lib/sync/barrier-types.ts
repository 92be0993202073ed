/** The barrier structures as programs write them. The types refuse what they can. */
import type { Mask } from '../base/names.js';
import type { Access, Access2, PipelineStage, PipelineStage2 } from '../generated/sync.js';
import type { SubresourceRange } from '../objects/subresources.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import type { DependencyFlag, ImageLayout } from '../vulkan/enums.js';

/** A stage that a device set or reset can take. */
export type DeviceStage = Exclude<PipelineStage, 'host'>;
/** A synchronization2 stage that a device set or reset can take. */
export type DeviceStage2 = Exclude<PipelineStage2, 'host'>;

/** An index, or one of Vulkan's special families. */
export type QueueFamilyIndex = number | 'ignored' | 'external' | 'foreign';

/** Two different families make a barrier an ownership transfer. Left out, both are ignored. */
export interface BarrierFamilies {
  /** The family that releases. */
  srcQueueFamilyIndex?: QueueFamilyIndex;
  /** The family that acquires. */
  dstQueueFamilyIndex?: QueueFamilyIndex;
}

/** The bytes that a barrier covers. */
export interface BarrierBuffer extends BarrierFamilies {
  /** Their buffer. */
  buffer: Buffer;
  /** Left out: 0. */
  offset?: number;
  /** Left out: the rest. */
  size?: number | 'whole';
}

/** The subresources that a barrier covers. */
export interface BarrierImage extends BarrierFamilies {
  /** Their image. */
  image: Image;
  /** Left out: all. */
  subresourceRange?: SubresourceRange;
}

/** Both layouts, or neither for a barrier that changes none. */
export type BarrierLayouts =
  { oldLayout: ImageLayout; newLayout: ImageLayout } | { oldLayout?: never; newLayout?: never };

/** VkMemoryBarrier. Its stages are those of the command. */
export interface MemoryBarrier {
  /** The writes to make available. */
  srcAccessMask?: Mask<Access>;
  /** The accesses to make them visible to. */
  dstAccessMask?: Mask<Access>;
}

/** VkBufferMemoryBarrier. */
export type BufferMemoryBarrier = MemoryBarrier & BarrierBuffer;
/** VkImageMemoryBarrier. */
export type ImageMemoryBarrier = MemoryBarrier & BarrierImage & BarrierLayouts;

/** VkMemoryBarrier2. */
export interface MemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> {
  /** The stages of earlier work that must have finished. */
  srcStageMask?: Mask<Stage>;
  /** The writes to make available. */
  srcAccessMask?: Mask<Access2>;
  /** The stages of later work that wait. */
  dstStageMask?: Mask<Stage>;
  /** The accesses to make them visible to. */
  dstAccessMask?: Mask<Access2>;
}

/** VkBufferMemoryBarrier2. */
export type BufferMemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> =
  MemoryBarrier2<Stage> & BarrierBuffer;
/** VkImageMemoryBarrier2. */
export type ImageMemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> =
  MemoryBarrier2<Stage> & BarrierImage & BarrierLayouts;

/** VkDependencyInfo. `DependencyInfo<DeviceStage2>` suits both a set and its wait. */
export interface DependencyInfo<Stage extends PipelineStage2 = PipelineStage2> {
  /** VkDependencyFlags. */
  dependencyFlags?: Mask<DependencyFlag>;
  /** For all memory. */
  memoryBarriers?: readonly MemoryBarrier2<Stage>[];
  /** For ranges of buffers. */
  bufferMemoryBarriers?: readonly BufferMemoryBarrier2<Stage>[];
  /** For images, whose layouts they can change. */
  imageMemoryBarriers?: readonly ImageMemoryBarrier2<Stage>[];
}

/** The arguments of vkCmdWaitEvents, after the events. */
export interface WaitEventsInfo {
  /** The stages of earlier work that must have finished. */
  srcStageMask: Mask<PipelineStage>;
  /** The stages of later work that wait. */
  dstStageMask: Mask<PipelineStage>;
  /** For all memory. */
  memoryBarriers?: readonly MemoryBarrier[];
  /** For ranges of buffers. */
  bufferMemoryBarriers?: readonly BufferMemoryBarrier[];
  /** For images, whose layouts they can change. */
  imageMemoryBarriers?: readonly ImageMemoryBarrier[];
}

/** The arguments of vkCmdPipelineBarrier. */
export interface PipelineBarrierInfo extends WaitEventsInfo {
  /** VkDependencyFlags. */
  dependencyFlags?: Mask<DependencyFlag>;
}
