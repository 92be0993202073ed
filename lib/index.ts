/// <reference lib="esnext.disposable" preserve="true" />
/**
 * Vulkan for Node.js, checked before it reaches the driver.
 * @module vulkan-events
 */
export { ValidationError, VulkanError } from './base/errors.js';
export { CommandBuffer } from './commands/command-buffer.js';
export { Device } from './device/device.js';
export { listDevices, openDevice } from './device/open.js';
export { Queue } from './device/queue.js';
export { Submission } from './device/submission.js';
export { QueueHandle } from './driver/queue-handle.js';
export { DeviceObject } from './objects/device-object.js';
export { Opaque } from './objects/opaque.js';
export { Framebuffer } from './passes/framebuffer.js';
export { RenderPass } from './passes/render-pass.js';
export { DescriptorSet } from './pipelines/descriptor-set.js';
export { DescriptorSetLayout, PipelineLayout } from './pipelines/explicit-layouts.js';
export { Pipeline } from './pipelines/pipeline.js';
export { BufferView } from './resources/buffer-view.js';
export { Buffer } from './resources/buffer.js';
export { ImageView } from './resources/image-view.js';
export { Image } from './resources/image.js';
export { Sampler } from './resources/sampler.js';
export { Dependency } from './sync/dependency.js';
export { DeviceEvent, Event } from './sync/event.js';
export { QueryPool } from './sync/query-pool.js';
export { Semaphore, TimelineSemaphore } from './sync/semaphore.js';
export { SplitBarrier } from './sync/split-barrier.js';
export { Trace } from './trace/trace.js';

export type { Bytes, LabelOptions } from './base/args.js';
export type { Suggestion } from './base/errors.js';
export type { Hazard, HazardAccess } from './base/hazard.js';
export type { Mask } from './base/names.js';
export type {
  BeginOptions,
  SetDependency,
  SourceLayout,
  TargetLayout,
} from './commands/command-buffer.js';
export type { Viewport } from './commands/draw/draw-state.js';
export type { StencilFace } from './commands/draw/dynamic-state.js';
export type { MipmapOptions } from './commands/mipmaps.js';
export type {
  NativeAccess,
  NativeBufferUse,
  NativeImageUse,
  NativeOptions,
} from './commands/native.js';
export type { ClearAttachment, ClearRect } from './commands/passes/clear-attachments.js';
export type { RenderingFlag, RenderingInfo } from './commands/passes/dynamic-rendering.js';
export type { InheritanceInfo } from './commands/passes/inheritance.js';
export type { RenderingAttachment } from './commands/passes/rendering-attachments.js';
export type { RenderPassBeginInfo } from './commands/passes/subpasses.js';
export type { QueryResultFlag } from './commands/query-copies.js';
export type { BufferAccess } from './commands/shaders/use-buffers.js';
export type { BeginBarrierOptions } from './commands/sync/split-barriers.js';
export type { ImageBlit } from './commands/transfer/blit.js';
export type { BufferImageCopy } from './commands/transfer/buffer-image-copies.js';
export type { BufferCopy } from './commands/transfer/buffer-transfers.js';
export type { ImageCopy } from './commands/transfer/image-copies.js';
export type {
  ExtentInput,
  Offset3D,
  SubresourceLayers,
} from './commands/transfer/image-regions.js';
export type { CommandBufferOptions } from './device/create-command-buffer.js';
export type { DeviceStats, NativeHandles } from './device/device.js';
export type { OpenDeviceOptions } from './device/open.js';
export type { SubmitOptions } from './device/queue.js';
export type { LiveObject } from './driver/context.js';
export type { Driver, DriverKind } from './driver/drivers.js';
export type { ExtensionOptions } from './driver/extensions.js';
export type { LayerHandler, LayerMessage } from './driver/layer.js';
export type { DeviceInfo, DeviceType, QueueFamilyInfo } from './driver/physical-device.js';
export type { QueueChoice } from './driver/queue-choice.js';
export type { WaitOptions } from './driver/waits.js';
export type { FeatureName } from './generated/features.js';
export type { Limits } from './generated/limits.js';
export type { Properties } from './generated/properties.js';
export type { Access, Access2, PipelineStage, PipelineStage2 } from './generated/sync.js';
export type { HazardHandler } from './hazards/races.js';
export type { SubresourceRange } from './objects/subresources.js';
export type { LoadOp, StoreOp } from './passes/attachment-ops.js';
export type { FramebufferOptions } from './passes/framebuffer.js';
export type { Rect2D } from './passes/render-area.js';
export type { AttachmentDescription, RenderPassOptions } from './passes/render-pass.js';
export type { SubpassDependency } from './passes/subpass-dependencies.js';
export type { AttachmentReference, SubpassDescription } from './passes/subpass-descriptions.js';
export type { TargetOptions } from './passes/target.js';
export type { BlendAttachmentState, ColorBlendState } from './pipelines/blending.js';
export type { ComputePipelineOptions } from './pipelines/compute.js';
export type { DynamicState, DynamicStateOptions } from './pipelines/dynamic-state.js';
export type {
  DescriptorSetLayoutBinding,
  DescriptorSetLayoutOptions,
  PipelineLayoutOptions,
  VisibleStage,
} from './pipelines/explicit-layouts.js';
export type {
  DepthStencilState,
  InputAssemblyState,
  MultisampleState,
  RasterizationState,
  StencilOpState,
} from './pipelines/fixed-function.js';
export type { GraphicsPipelineOptions } from './pipelines/graphics.js';
export type { PipelineBinding } from './pipelines/pipeline.js';
export type { Descriptor, DescriptorBindings } from './pipelines/read-descriptors.js';
export type { LayoutDescriptorType } from './pipelines/set-layout.js';
export type { ShaderStageCreateFlag } from './pipelines/shader-rules/subgroup-size.js';
export type { ShaderOptions } from './pipelines/shader.js';
export type { VertexInputState } from './pipelines/vertex-input.js';
export type { CommandBufferState } from './recording/recording.js';
export type { BufferViewOptions } from './resources/buffer-view.js';
export type { BufferOptions, TransferOptions } from './resources/buffer.js';
export type { FormatFeature, FormatProperties } from './resources/format-support.js';
export type { ImageDownloadOptions, ImageUploadOptions } from './resources/image-transfers.js';
export type { ImageViewOptions } from './resources/image-view.js';
export type { ImageCreateFlag, ImageOptions, SampleCount } from './resources/image.js';
export type { AddressMode, SamplerOptions } from './resources/sampler.js';
export type { SharingOptions } from './resources/sharing.js';
export type { ComponentMapping, ComponentSwizzle } from './resources/view-format.js';
export type { ClearColorValue, ClearDepthStencilValue, ClearValue } from './rules/clear-values.js';
export type { Lowering, SplitBarrierPreference } from './rules/lowering.js';
export type { DescriptorType } from './spirv/reflect.js';
export type {
  BarrierBuffer,
  BarrierFamilies,
  BarrierImage,
  BarrierLayouts,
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
  QueueFamilyIndex,
  WaitEventsInfo,
} from './sync/barrier-types.js';
export type { QueryPoolOptions, QueryType } from './sync/query-pool.js';
export type { SemaphoreOptions, SemaphoreSubmit } from './sync/semaphore.js';
export type { TraceArrow, TraceSpan } from './trace/timeline.js';
export type { SvgOptions, TraceOptions } from './trace/trace.js';
export type {
  ComponentType,
  CooperativeMatrix,
  Extent3D,
  Features,
} from './vulkan/capabilities.js';
export type {
  BufferUsage,
  CompareOp,
  DependencyFlag,
  Filter,
  ImageAspect,
  ImageLayout,
  ImageUsage,
  QueueFlag,
} from './vulkan/enums.js';
export type { Format } from './vulkan/formats.js';
export type { InsertedBarrier } from './placement/inserted.js';
