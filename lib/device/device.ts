import { readLabel } from '../base/args.js';
import { api, ValidationError } from '../base/errors.js';
import type { CommandBuffer } from '../commands/command-buffer.js';
import type { Context, LiveObject } from '../driver/context.js';
import type { DeviceInfo } from '../driver/physical-device.js';
import { pipelineCacheData } from '../driver/pipeline-cache.js';
import type { WaitOptions } from '../driver/waits.js';
import type { Limits } from '../generated/limits.js';
import { BUFFER, IMAGE } from '../objects/kinds.js';
import { Opaque } from '../objects/opaque.js';
import {
  createFramebuffer,
  FRAMEBUFFER,
  type Framebuffer,
  type FramebufferOptions,
} from '../passes/framebuffer.js';
import {
  createRenderPass,
  RENDER_PASS,
  type RenderPass,
  type RenderPassOptions,
} from '../passes/render-pass.js';
import { compile, compileOffThread } from '../pipelines/compiling.js';
import { computePipelineJob, type ComputePipelineOptions } from '../pipelines/compute.js';
import {
  createDescriptorSetLayout,
  createPipelineLayout,
  type DescriptorSetLayout,
  type DescriptorSetLayoutOptions,
  type PipelineLayout,
  type PipelineLayoutOptions,
} from '../pipelines/explicit-layouts.js';
import { graphicsPipelineJob, type GraphicsPipelineOptions } from '../pipelines/graphics.js';
import { PIPELINE, type Pipeline } from '../pipelines/pipeline.js';
import { DESCRIPTOR_SET } from '../pipelines/set-contents.js';
import { COMMAND_BUFFER } from '../recording/recording.js';
import { type Buffer, type BufferOptions, createBuffer } from '../resources/buffer.js';
import { type FormatProperties, formatProperties } from '../resources/format-support.js';
import { IMAGE_VIEW } from '../resources/image-view.js';
import { createImage, type Image, type ImageOptions } from '../resources/image.js';
import { createSampler, SAMPLER, type Sampler, type SamplerOptions } from '../resources/sampler.js';
import { STAGER } from '../submission/staging.js';
import type { DependencyInfo, DeviceStage2 } from '../sync/barrier-types.js';
import { createDependency, type Dependency } from '../sync/dependency.js';
import { createEvent, type DeviceEvent, type Event } from '../sync/event.js';
import {
  createQueryPool,
  QUERY_POOL,
  type QueryPool,
  type QueryPoolOptions,
} from '../sync/query-pool.js';
import {
  createSemaphore,
  type Semaphore,
  type SemaphoreOptions,
  type TimelineSemaphore,
} from '../sync/semaphore.js';
import { SplitBarriers } from '../sync/split-barrier.js';
import { startTrace, type Trace, type TraceOptions } from '../trace/trace.js';
import { SEMAPHORE } from '../tracking/batch.js';
import { EVENT } from '../tracking/event-track.js';
import type { Features } from '../vulkan/capabilities.js';
import type { Format } from '../vulkan/formats.js';
import { type CommandBufferOptions, createCommandBuffer } from './create-command-buffer.js';
import { Queue, waitUntilIdle } from './queue.js';

/** Live Vulkan objects, the library's own included. */
export interface DeviceStats {
  /** Those of split barriers included. */
  readonly events: number;
  /** Staging buffers included. */
  readonly buffers: number;
  /** Images, not their views. */
  readonly images: number;
  /** Of both types. */
  readonly semaphores: number;
  /** Of both levels. */
  readonly commandBuffers: number;
  /** VkImageViews. */
  readonly imageViews: number;
  /** VkSamplers. */
  readonly samplers: number;
  /** VkPipelines. */
  readonly pipelines: number;
  /** VkDescriptorSets. */
  readonly descriptorSets: number;
  /** VkQueryPools. */
  readonly queryPools: number;
  /** VkRenderPasses. */
  readonly renderPasses: number;
  /** VkFramebuffers. */
  readonly framebuffers: number;
  /** VkDeviceMemory blocks, which buffers and images share. */
  readonly memoryAllocations: number;
  /** The size of all allocations, used or not. */
  readonly memoryBytes: number;
}

/** What a program needs to call Vulkan itself. All are 0n once the device is destroyed. */
export interface NativeHandles {
  /** The VkInstance, which the devices of one driver share. */
  readonly instance: bigint;
  /** The VkPhysicalDevice. */
  readonly physicalDevice: bigint;
  /** The VkDevice. */
  readonly device: bigint;
  /** The address of vkGetInstanceProcAddr. */
  readonly getInstanceProcAddr: bigint;
  /** The address of vkGetDeviceProcAddr. */
  readonly getDeviceProcAddr: bigint;
}

/** An open Vulkan device, from `openDevice`. It owns everything made from it. */
export class Device extends Opaque {
  /** What the device is, and what it supports. */
  readonly info: DeviceInfo;
  /** Those that are enabled. */
  readonly features: Features;
  /** The device extensions that are enabled, the library's own choices included. */
  readonly extensions: readonly string[];
  /** VkPhysicalDeviceLimits. */
  readonly limits: Limits;
  /** Those that were opened, by family. */
  readonly queues: readonly Queue[];
  /** The first of the queues that can do the most. */
  readonly queue: Queue;
  readonly #context: Context;
  #label = '';

  /** @internal */
  constructor(context: Context, info: DeviceInfo, label: string) {
    super();
    this.#context = context;
    this.info = info;
    this.features = context.capabilities.features;
    this.extensions = context.capabilities.extensions;
    this.limits = context.capabilities.limits;
    this.queues = Object.freeze(context.schedule.queues.map((state) => new Queue(context, state)));
    this.queue = this.queues[context.defaultQueue.index];
    try {
      if (label) this.label = label;
    } catch (error) {
      context.destroyAll();
      throw error;
    }
  }

  /** Names it in errors. */
  get label(): string {
    return this.#label;
  }

  set label(value: string) {
    const label = api('label', () => readLabel(value));
    if (!this.destroyed) this.#context.native.setLabel(0, label);
    this.#label = label;
  }

  /** The VkDevice; 0n once destroyed. */
  get handle(): bigint {
    return this.destroyed ? 0n : this.#context.native.handleOf(0);
  }

  /** Whether `destroy()` has been called. */
  get destroyed(): boolean {
    return this.#context.destroyed;
  }

  /** For calling Vulkan from outside the library; see `cmd.native`. */
  get native(): NativeHandles {
    const [instance = 0n, physicalDevice = 0n, getInstanceProcAddr = 0n, getDeviceProcAddr = 0n] =
      this.destroyed ? [] : this.#context.native.parentHandles();
    return {
      instance,
      physicalDevice,
      device: this.handle,
      getInstanceProcAddr,
      getDeviceProcAddr,
    };
  }

  /** How many objects are alive, and how much memory they hold. */
  get stats(): DeviceStats {
    const context = this.#context;
    return {
      events: context.liveCount(EVENT),
      buffers: context.liveCount(BUFFER),
      images: context.liveCount(IMAGE),
      semaphores: context.liveCount(SEMAPHORE),
      commandBuffers: context.liveCount(COMMAND_BUFFER),
      imageViews: context.liveCount(IMAGE_VIEW),
      samplers: context.liveCount(SAMPLER),
      pipelines: context.liveCount(PIPELINE),
      descriptorSets: context.liveCount(DESCRIPTOR_SET),
      queryPools: context.liveCount(QUERY_POOL),
      renderPasses: context.liveCount(RENDER_PASS),
      framebuffers: context.liveCount(FRAMEBUFFER),
      memoryAllocations: context.destroyed ? 0 : context.allocator.blockCount,
      memoryBytes: context.destroyed ? 0 : context.allocator.byteCount,
    };
  }

  /**
   * The objects that the program has made and not destroyed, oldest first; not the library's own.
   * One that it has dropped is listed until it is collected.
   *
   * @example
   * assert.deepEqual(device.liveObjects(), []);
   */
  liveObjects(): LiveObject[] {
    return this.#context.liveObjects();
  }

  /** A device-only event may be cheaper, and has no host methods. */
  createEvent(options?: { deviceOnly?: false; label?: string }): Event;
  createEvent(options: { deviceOnly?: boolean; label?: string }): DeviceEvent;
  createEvent(options?: unknown): DeviceEvent {
    return api('createEvent', () => createEvent(this.#context, options));
  }

  /** A timeline semaphore, whose value the host can read, raise and wait for. */
  createSemaphore(options: SemaphoreOptions & { type: 'timeline' }): TimelineSemaphore;
  /** A binary semaphore, which orders one submission after another. */
  createSemaphore(options?: SemaphoreOptions): Semaphore;
  createSemaphore(options?: unknown): Semaphore {
    return api('createSemaphore', () => createSemaphore(this.#context, options));
  }

  /** Checks a dependency once. The result is accepted wherever a `dependencyInfo` is. */
  createDependency(
    info: DependencyInfo<DeviceStage2>,
    options?: { label?: string },
  ): Dependency<false>;
  createDependency(info: DependencyInfo, options?: { label?: string }): Dependency;
  createDependency(info: unknown, options?: unknown): Dependency {
    return api('createDependency', () => createDependency(this.#context, info, options));
  }

  /** A buffer with its memory. */
  createBuffer(options: BufferOptions): Buffer {
    return api('createBuffer', () => createBuffer(this.#context, STAGER, options));
  }

  /** An optimally tiled image with its memory, in the layout `'undefined'`. */
  createImage(options: ImageOptions): Image {
    return api('createImage', () => createImage(this.#context, STAGER, options));
  }

  /** A sampler. */
  createSampler(options?: SamplerOptions): Sampler {
    return api('createSampler', () => createSampler(this.#context, options));
  }

  /** The bindings of a set, for pipelines that share sets or take dynamic offsets. */
  createDescriptorSetLayout(options: DescriptorSetLayoutOptions): DescriptorSetLayout {
    return api('createDescriptorSetLayout', () =>
      createDescriptorSetLayout(this.#context, options),
    );
  }

  /** For the `layout` option of a pipeline. */
  createPipelineLayout(options?: PipelineLayoutOptions): PipelineLayout {
    return api('createPipelineLayout', () => createPipelineLayout(this.#context, options));
  }

  /** Compiles on this thread, which can take seconds for a large shader. */
  createComputePipeline(options: ComputePipelineOptions): Pipeline {
    return api('createComputePipeline', () =>
      compile(this.#context, computePipelineJob(this.#context, options)),
    );
  }

  /** Reads and checks the options now, and compiles on another thread. A refusal rejects. */
  createComputePipelineAsync(options: ComputePipelineOptions): Promise<Pipeline> {
    return compileOffThread(this.#context, 'createComputePipelineAsync', () =>
      computePipelineJob(this.#context, options),
    );
  }

  /** Compiles on this thread. */
  createGraphicsPipeline(options: GraphicsPipelineOptions): Pipeline {
    return api('createGraphicsPipeline', () =>
      compile(this.#context, graphicsPipelineJob(this.#context, options)),
    );
  }

  /** Reads and checks the options now, and compiles on another thread. A refusal rejects. */
  createGraphicsPipelineAsync(options: GraphicsPipelineOptions): Promise<Pipeline> {
    return compileOffThread(this.#context, 'createGraphicsPipelineAsync', () =>
      graphicsPipelineJob(this.#context, options),
    );
  }

  /** What the driver has kept of the pipelines so far, for the `pipelineCache` of `openDevice`. */
  pipelineCacheData(): Uint8Array {
    return api('pipelineCacheData', () => pipelineCacheData(this.#context, this.info));
  }

  /** For devices without dynamic rendering, and for subpasses. */
  createRenderPass(options: RenderPassOptions): RenderPass {
    return api('createRenderPass', () => createRenderPass(this.#context, options));
  }

  /** The attachments for a render pass. */
  createFramebuffer(options: FramebufferOptions): Framebuffer {
    return api('createFramebuffer', () => createFramebuffer(this.#context, options));
  }

  /** A pool of queries. */
  createQueryPool(options: QueryPoolOptions): QueryPool {
    return api('createQueryPool', () => createQueryPool(this.#context, options));
  }

  /** For one queue family; left out, that of `queue`. */
  createCommandBuffer(options?: CommandBufferOptions): CommandBuffer {
    return api('createCommandBuffer', () => createCommandBuffer(this.#context, options));
  }

  /** What this device can do with a format. */
  formatProperties(format: Format): FormatProperties {
    return api('formatProperties', () => formatProperties(this.#context, format));
  }

  /** Starts a timeline of the command buffers that are begun from now on. */
  startTrace(options?: TraceOptions): Trace {
    return api('startTrace', () => startTrace(this.#context, this.info.name, options));
  }

  /** Resolves when all that has been submitted so far is done. */
  waitIdle(options?: WaitOptions): Promise<void> {
    return waitUntilIdle(
      this.#context,
      this.#context.schedule.queues,
      options,
      'VUID-vkDeviceWaitIdle-device-parameter',
    );
  }

  /**
   * Lets submitted work finish, then frees everything made from the device. Repeatable. If a split
   * barrier was submitted and never ended, it throws that error last of all.
   */
  destroy(): void {
    if (this.destroyed) return;
    this.#context.destroyAll();
    api('destroy', () => {
      this.#context.service(SplitBarriers).reportUnended();
    });
  }

  /** As `destroy()`, but it only warns of an unended barrier, so as to hide no other error. */
  [Symbol.dispose](): void {
    try {
      this.destroy();
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      process.emitWarning(error.message, { code: error.code });
    }
  }
}
