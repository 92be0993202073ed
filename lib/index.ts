/// <reference lib="esnext.disposable" preserve="true" />
export { ValidationError, VulkanError } from './base/errors.js';
export { listDevices, openDevice } from './device/open.js';

export type { Bytes } from './base/args.js';
export type { Suggestion } from './base/errors.js';
export type { Mask } from './base/names.js';
export type { BufferImageCopy } from './commands/transfer/buffer-image-copies.js';
export type { BufferCopy } from './commands/transfer/buffer-transfers.js';
export type { ClearColorValue, ClearDepthStencilValue, ClearValue } from './rules/clear-values.js';
export type { BeginOptions, CommandBuffer, SetDependency } from './commands/command-buffer.js';
export type { CommandBufferOptions } from './device/create-command-buffer.js';
export type { Viewport } from './commands/draw/draw-state.js';
export type { ImageCopy } from './commands/transfer/image-copies.js';
export type { ImageBlit } from './commands/transfer/blit.js';
export type { SubresourceLayers } from './commands/transfer/image-regions.js';
export type { BeginBarrierOptions } from './commands/sync/split-barriers.js';
export type { Device, DeviceStats } from './device/device.js';
export type { Driver } from './driver/drivers.js';
export type { LayerMessage } from './driver/layer.js';
export type { OpenDeviceOptions } from './device/open.js';
export type { DeviceInfo } from './driver/physical-device.js';
export type { Queue, SubmitOptions } from './device/queue.js';
export type { Submission } from './device/submission.js';
export type { WaitOptions } from './driver/waits.js';
export type { FeatureName } from './generated/features.js';
export type { Limits } from './generated/limits.js';
export type { Access, Access2, PipelineStage, PipelineStage2 } from './generated/sync.js';
export type { ComputePipelineOptions } from './pipelines/compute.js';
export type { Descriptor, DescriptorBindings, DescriptorSet } from './pipelines/descriptor-set.js';
export type { GraphicsPipelineOptions } from './pipelines/graphics.js';
export type { Pipeline } from './pipelines/pipeline.js';
export type { RenderingInfo } from './commands/passes/dynamic-rendering.js';
export type { RenderingAttachment } from './commands/passes/rendering-attachments.js';
export type { Framebuffer, FramebufferOptions } from './passes/framebuffer.js';
export type { InheritanceInfo } from './commands/passes/inheritance.js';
export type { Rect2D } from './passes/render-area.js';
export type { RenderPass, RenderPassOptions } from './passes/render-pass.js';
export type { RenderPassBeginInfo } from './commands/passes/subpasses.js';
export type { Buffer, BufferOptions } from './resources/buffer.js';
export type { ImageView, ImageViewOptions } from './resources/image-view.js';
export type { Image, ImageOptions } from './resources/image.js';
export type { Sampler, SamplerOptions } from './resources/sampler.js';
export type { Features } from './vulkan/capabilities.js';
export type { BufferUsage, ImageLayout, ImageUsage } from './vulkan/enums.js';
export type { Format } from './vulkan/formats.js';
export type { SubresourceRange } from './objects/subresources.js';
export type {
  BufferMemoryBarrier,
  BufferMemoryBarrier2,
  DependencyInfo,
  DeviceStage,
  DeviceStage2,
  ImageMemoryBarrier,
  ImageMemoryBarrier2,
  MemoryBarrier,
  MemoryBarrier2,
  PipelineBarrierInfo,
  WaitEventsInfo,
} from './sync/barrier-types.js';
export type { Dependency } from './sync/dependency.js';
export type { DeviceEvent, Event } from './sync/event.js';
export type { QueryPool, QueryPoolOptions } from './sync/query-pool.js';
export type { Semaphore, SemaphoreSubmit, TimelineSemaphore } from './sync/semaphore.js';
export type { SplitBarrier } from './sync/split-barrier.js';
export type { TraceArrow, TraceSpan } from './trace/timeline.js';
export type { Trace } from './trace/trace.js';
