/** The barrier structures as programs write them. The types refuse what they can. */
import type { Mask } from '../base/names.js';
import type { Access, Access2, PipelineStage, PipelineStage2 } from '../generated/sync.js';
import type { SubresourceRange } from '../objects/subresources.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import type { DependencyFlag, ImageLayout } from '../vulkan/enums.js';

/** A stage that a device set or reset can take. */
export type DeviceStage = Exclude<PipelineStage, 'host'>;
export type DeviceStage2 = Exclude<PipelineStage2, 'host'>;

export type QueueFamilyIndex = number | 'ignored' | 'external' | 'foreign';

interface Families {
  srcQueueFamilyIndex?: QueueFamilyIndex;
  dstQueueFamilyIndex?: QueueFamilyIndex;
}

interface BufferRange extends Families {
  buffer: Buffer;
  offset?: number;
  size?: number | 'whole';
}

interface ImageRange extends Families {
  image: Image;
  subresourceRange?: SubresourceRange;
}

/** Both layouts, or neither for a barrier that changes none. */
type Layouts =
  { oldLayout: ImageLayout; newLayout: ImageLayout } | { oldLayout?: never; newLayout?: never };

export interface MemoryBarrier {
  srcAccessMask?: Mask<Access>;
  dstAccessMask?: Mask<Access>;
}

export type BufferMemoryBarrier = MemoryBarrier & BufferRange;
export type ImageMemoryBarrier = MemoryBarrier & ImageRange & Layouts;

export interface MemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> {
  srcStageMask?: Mask<Stage>;
  srcAccessMask?: Mask<Access2>;
  dstStageMask?: Mask<Stage>;
  dstAccessMask?: Mask<Access2>;
}

export type BufferMemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> =
  MemoryBarrier2<Stage> & BufferRange;
export type ImageMemoryBarrier2<Stage extends PipelineStage2 = PipelineStage2> =
  MemoryBarrier2<Stage> & ImageRange & Layouts;

/** VkDependencyInfo. `DependencyInfo<DeviceStage2>` suits both a set and its wait. */
export interface DependencyInfo<Stage extends PipelineStage2 = PipelineStage2> {
  dependencyFlags?: Mask<DependencyFlag>;
  memoryBarriers?: readonly MemoryBarrier2<Stage>[];
  bufferMemoryBarriers?: readonly BufferMemoryBarrier2<Stage>[];
  imageMemoryBarriers?: readonly ImageMemoryBarrier2<Stage>[];
}

export interface WaitEventsInfo {
  srcStageMask: Mask<PipelineStage>;
  dstStageMask: Mask<PipelineStage>;
  memoryBarriers?: readonly MemoryBarrier[];
  bufferMemoryBarriers?: readonly BufferMemoryBarrier[];
  imageMemoryBarriers?: readonly ImageMemoryBarrier[];
}

export interface PipelineBarrierInfo extends WaitEventsInfo {
  dependencyFlags?: Mask<DependencyFlag>;
}
