/** The public methods of a command buffer. Each passes on to one function of this floor. */
import { type Bytes, readBoolean, Shape } from '../base/args.js';
import { api, refuse } from '../base/errors.js';
import { type Mask, Names } from '../base/names.js';
import { BeginFlag } from '../driver/library-commands.js';
import type { PipelineStage, PipelineStage2 } from '../generated/sync.js';
import { DeviceObject } from '../objects/device-object.js';
import type { SubresourceRange } from '../objects/subresources.js';
import type { Rect2D } from '../passes/render-area.js';
import type { DescriptorSet } from '../pipelines/descriptor-set.js';
import type { Pipeline } from '../pipelines/pipeline.js';
import type { DescriptorBindings } from '../pipelines/read-descriptors.js';
import type { InsertedBarrier } from '../placement/inserted.js';
import type {
  CommandBufferResource,
  CommandBufferState,
  Recording,
} from '../recording/recording.js';
import type { Buffer } from '../resources/buffer.js';
import type { Image } from '../resources/image.js';
import type { ClearColorValue, ClearDepthStencilValue } from '../rules/clear-values.js';
import type {
  DependencyInfo,
  DeviceStage,
  DeviceStage2,
  PipelineBarrierInfo,
  WaitEventsInfo,
} from '../sync/barrier-types.js';
import type { Dependency } from '../sync/dependency.js';
import type { DeviceEvent } from '../sync/event.js';
import type { QueryPool } from '../sync/query-pool.js';
import type { SplitBarrier } from '../sync/split-barrier.js';
import { Calls } from '../tape/calls.js';
import type { Filter } from '../vulkan/enums.js';
import {
  bindIndexBuffer,
  bindVertexBuffers,
  setScissor,
  setViewport,
  type Viewport,
} from './draw/draw-state.js';
import { draw, drawIndexed, drawIndexedIndirect, drawIndirect } from './draw/draw.js';
import {
  setBlendConstants,
  setDepthBias,
  setStencilReference,
  type StencilFace,
} from './draw/dynamic-state.js';
import { drawIndexedIndirectCount, drawIndirectCount } from './draw/indirect-count.js';
import { executeCommands } from './execute.js';
import { beginLabel, endLabel, insertLabel } from './labels.js';
import { generateMipmaps, type MipmapOptions } from './mipmaps.js';
import { native, type NativeOptions } from './native.js';
import { beginQuery, endQuery } from './occlusion.js';
import {
  type ClearAttachment,
  clearAttachments,
  type ClearRect,
} from './passes/clear-attachments.js';
import { beginRendering, endRendering, type RenderingInfo } from './passes/dynamic-rendering.js';
import { type InheritanceInfo, readContinuation } from './passes/inheritance.js';
import {
  beginRenderPass,
  endRenderPass,
  nextSubpass,
  type RenderPassBeginInfo,
  type SubpassContents,
} from './passes/subpasses.js';
import { resetQueryPool, writeTimestamp, writeTimestamp2 } from './queries.js';
import { copyQueryPoolResults, type QueryResultFlag } from './query-copies.js';
import { bindPipeline } from './shaders/bind-pipeline.js';
import { bindDescriptors, bindDescriptorSets } from './shaders/bind-sets.js';
import { dispatch, dispatchIndirect } from './shaders/dispatch.js';
import { pushConstants } from './shaders/push-constants.js';
import { type BufferAccess, useBuffers } from './shaders/use-buffers.js';
import {
  pipelineBarrier,
  pipelineBarrier2,
  resetEvent,
  resetEvent2,
  setEvent,
  setEvent2,
  waitEvents,
  waitEvents2,
} from './sync/events.js';
import { beginBarrier, type BeginBarrierOptions, endBarrier } from './sync/split-barriers.js';
import { blitImage, type ImageBlit } from './transfer/blit.js';
import {
  type BufferImageCopy,
  copyBufferToImage,
  copyImageToBuffer,
} from './transfer/buffer-image-copies.js';
import {
  type BufferCopy,
  copyBuffer,
  fillBuffer,
  updateBuffer,
} from './transfer/buffer-transfers.js';
import { clearColorImage, clearDepthStencilImage } from './transfer/clears.js';
import { copyImage, type ImageCopy } from './transfer/image-copies.js';
import { resolveImage } from './transfer/resolve.js';

/** For `CommandBuffer.begin`. */
export interface BeginOptions {
  /** It will be submitted once, which some drivers make use of. */
  oneTimeSubmit?: boolean;
  /** It may be submitted again while it is pending. */
  simultaneousUse?: boolean;
  /** For a secondary that continues a render pass. */
  inheritanceInfo?: InheritanceInfo;
  /**
   * With `'auto'` the library places the dependencies and layout transitions that the commands
   * need, as events where other work lies between. Left out: `'manual'`.
   */
  barriers?: 'manual' | 'auto';
}

/** A layout that transfers can read. */
export type SourceLayout = 'transfer-src-optimal' | 'general';
/** A layout that transfers can write. */
export type TargetLayout = 'transfer-dst-optimal' | 'general';
/** A dependency that a device set can take: one that does not name the host. */
export type SetDependency = DependencyInfo<DeviceStage2> | Dependency<false>;

const BEGIN_OPTIONS = new Shape('oneTimeSubmit', 'simultaneousUse', 'inheritanceInfo', 'barriers');
const barrierModes = new Names('a way to place barriers', { manual: 0, auto: 1 });

/**
 * Each method is the Vulkan command of that name. It checks and encodes; the driver sees all the
 * commands at `end()`. A refused call leaves the recording as it was.
 */
export class CommandBuffer extends DeviceObject {
  readonly #resource: CommandBufferResource;
  readonly #recording: Recording;

  /** @internal */
  constructor(resource: CommandBufferResource) {
    super(resource);
    this.#resource = resource;
    this.#recording = resource.data;
  }

  /** A secondary runs only through `executeCommands`. */
  get level(): 'primary' | 'secondary' {
    return this.#recording.isSecondary ? 'secondary' : 'primary';
  }

  /** Vulkan's name for its state. It is `'pending'` until the program has seen its work finish. */
  get state(): CommandBufferState {
    return this.#recording.stateOf(this.#resource);
  }

  /**
   * After `end()`: what `barriers: 'auto'` has placed among the commands, and why. What they need
   * on entry is not listed, since each submit settles that anew.
   */
  get insertedBarriers(): InsertedBarrier[] {
    return this.#recording.automatic.describe(this.#recording);
  }

  /** Starts recording, afresh if there is a recording already. */
  begin(options?: BeginOptions): void {
    api('begin', () => {
      const recording = this.#recording;
      const fields = BEGIN_OPTIONS.readOptional(options);
      const isOneTime = readBoolean(fields.oneTimeSubmit, 'oneTimeSubmit');
      const isSimultaneous = readBoolean(fields.simultaneousUse, 'simultaneousUse');
      if (isOneTime && isSimultaneous && !recording.isSecondary) {
        refuse(
          'VUID-vkBeginCommandBuffer-commandBuffer-02840',
          'oneTimeSubmit',
          'rules out simultaneousUse. Pass only one of them.',
        );
      }
      const isAutomatic = barrierModes.read(fields.barriers, 'barriers', 0) === 1;
      const continuation = readContinuation(recording, fields.inheritanceInfo);
      const flags =
        (isOneTime ? BeginFlag.OneTimeSubmit : 0) |
        (isSimultaneous ? BeginFlag.SimultaneousUse : 0) |
        (continuation ? BeginFlag.RenderPassContinue : 0);
      recording.begin(this.#resource, flags, continuation, isAutomatic);
    });
  }

  /** Finishes the recording, and hands all its commands to the driver. */
  end(): void {
    api('end', () => {
      this.#recording.end(this.#resource);
    });
  }

  /** Signals the event once earlier work has passed these stages. Wait with `waitEvents`. */
  setEvent(event: DeviceEvent, stageMask: Mask<DeviceStage>): void {
    this.#recording.run(Calls.setEvent, setEvent, event, stageMask);
  }

  /** Unsignals the event. The stage must come after every earlier wait for it. */
  resetEvent(event: DeviceEvent, stageMask: Mask<DeviceStage>): void {
    this.#recording.run(Calls.resetEvent, resetEvent, event, stageMask);
  }

  /** `srcStageMask` must be exactly the stages that the events were set at. */
  waitEvents(events: readonly DeviceEvent[], info: WaitEventsInfo): void {
    this.#recording.run(Calls.waitEvents, waitEvents, events, info);
  }

  /** The first half of a dependency. Wait with `waitEvents2` and an equal one. */
  setEvent2(event: DeviceEvent, dependencyInfo: SetDependency): void {
    this.#recording.run(Calls.setEvent2, setEvent2, event, dependencyInfo);
  }

  /** The stage must come after every earlier wait for the event. */
  resetEvent2(event: DeviceEvent, stageMask: Mask<DeviceStage2>): void {
    this.#recording.run(Calls.resetEvent2, resetEvent2, event, stageMask);
  }

  /** Each dependency must equal the one that its event was set with. */
  waitEvents2(
    events: readonly DeviceEvent[],
    dependencyInfos: readonly (DependencyInfo | Dependency)[],
  ): void {
    this.#recording.run(Calls.waitEvents2, waitEvents2, events, dependencyInfos);
  }

  /** The legacy barrier, with one pair of stage masks for all that it lists. */
  pipelineBarrier(info: PipelineBarrierInfo): void {
    this.#recording.run(Calls.pipelineBarrier, pipelineBarrier, info);
  }

  /** Orders earlier commands before later ones, and makes layout transitions. */
  pipelineBarrier2(dependencyInfo: DependencyInfo | Dependency): void {
    this.#recording.run(Calls.pipelineBarrier2, pipelineBarrier2, dependencyInfo);
  }

  /**
   * The first half of a barrier, with an event that the library owns.
   *
   * @example
   * const barrier = cmd.beginBarrier(dependencyInfo);
   * cmd.dispatch(64); // Independent work.
   * cmd.endBarrier(barrier);
   */
  beginBarrier(dependencyInfo: SetDependency, options?: BeginBarrierOptions): SplitBarrier {
    return this.#recording.run(Calls.beginBarrier, beginBarrier, dependencyInfo, options);
  }

  /** The second half, here or in a later command buffer of the queue. Several make one wait. */
  endBarrier(barriers: SplitBarrier | readonly SplitBarrier[]): void {
    this.#recording.run(Calls.endBarrier, endBarrier, barriers);
  }

  /** Repeats a 32-bit value. `offset` and `size` are multiples of 4. */
  fillBuffer(buffer: Buffer, offset: number, size: number | 'whole', value: number): void {
    this.#recording.run(Calls.fillBuffer, fillBuffer, buffer, offset, size, value);
  }

  /**
   * Writes up to 65,536 bytes, which are copied now. `offset` and their count are multiples of
   * 4.
   */
  updateBuffer(buffer: Buffer, offset: number, data: Bytes): void {
    this.#recording.run(Calls.updateBuffer, updateBuffer, buffer, offset, data);
  }

  /** Left out, `regions` is all of `src`. */
  copyBuffer(src: Buffer, dst: Buffer, regions?: readonly BufferCopy[]): void {
    this.#recording.run(Calls.copyBuffer, copyBuffer, src, dst, regions);
  }

  /** Left out, `regions` is all of mip level 0, tightly packed. */
  copyBufferToImage(
    buffer: Buffer,
    image: Image,
    layout: TargetLayout,
    regions?: readonly BufferImageCopy[],
  ): void {
    this.#recording.run(Calls.copyBufferToImage, copyBufferToImage, buffer, image, layout, regions);
  }

  /** Left out, `regions` is all of mip level 0, tightly packed. */
  copyImageToBuffer(
    image: Image,
    layout: SourceLayout,
    buffer: Buffer,
    regions?: readonly BufferImageCopy[],
  ): void {
    this.#recording.run(Calls.copyImageToBuffer, copyImageToBuffer, image, layout, buffer, regions);
  }

  /** Copies texels unchanged. Left out, `regions` is all of mip level 0. */
  copyImage(
    src: Image,
    srcLayout: SourceLayout,
    dst: Image,
    dstLayout: TargetLayout,
    regions?: readonly ImageCopy[],
  ): void {
    this.#recording.run(Calls.copyImage, copyImage, src, srcLayout, dst, dstLayout, regions);
  }

  /** Copies with scaling and conversion. Left out: all of mip level 0, and `'nearest'`. */
  blitImage(
    src: Image,
    srcLayout: SourceLayout,
    dst: Image,
    dstLayout: TargetLayout,
    regions?: readonly ImageBlit[],
    filter?: Filter,
  ): void {
    this.#recording.run(
      Calls.blitImage,
      blitImage,
      src,
      srcLayout,
      dst,
      dstLayout,
      regions,
      filter,
    );
  }

  /** Gives each texel of `dst` the blend of its samples in `src`. Left out, `regions` is all of it. */
  resolveImage(
    src: Image,
    srcLayout: SourceLayout,
    dst: Image,
    dstLayout: TargetLayout,
    regions?: readonly ImageCopy[],
  ): void {
    this.#recording.run(Calls.resolveImage, resolveImage, src, srcLayout, dst, dstLayout, regions);
  }

  /**
   * Fills each mip level from the one above it, in every layer. It comes after all earlier work on
   * the image and before all later work, so it needs no barrier of yours.
   */
  generateMipmaps(image: Image, options?: MipmapOptions): void {
    this.#recording.run(Calls.generateMipmaps, generateMipmaps, image, options);
  }

  /** Outside a render pass. Left out, `ranges` is the whole image. */
  clearColorImage(
    image: Image,
    layout: TargetLayout,
    color: ClearColorValue,
    ranges?: readonly SubresourceRange[],
  ): void {
    this.#recording.run(Calls.clearColorImage, clearColorImage, image, layout, color, ranges);
  }

  /** Outside a render pass. Left out, `ranges` is the whole image. */
  clearDepthStencilImage(
    image: Image,
    layout: TargetLayout,
    depthStencil: ClearDepthStencilValue,
    ranges?: readonly SubresourceRange[],
  ): void {
    this.#recording.run(
      Calls.clearDepthStencilImage,
      clearDepthStencilImage,
      image,
      layout,
      depthStencil,
      ranges,
    );
  }

  /** For the dispatches or the draws that follow, according to its kind. */
  bindPipeline(pipeline: Pipeline): void {
    this.#recording.run(Calls.bindPipeline, bindPipeline, pipeline);
  }

  /**
   * With no bind point, a set from a layout is bound for both. One from a pipeline is bound for that
   * kind, and for the pipeline bound last if it has the same layout for the set. `dynamicOffsets`
   * has one for each dynamic descriptor, in order of set and binding.
   */
  bindDescriptorSets(
    firstSet: number,
    sets: readonly DescriptorSet[],
    pipelineBindPoint?: 'graphics' | 'compute',
    dynamicOffsets?: readonly number[] | Uint32Array,
  ): void {
    this.#recording.run(
      Calls.bindDescriptorSets,
      bindDescriptorSets,
      firstSet,
      sets,
      pipelineBindPoint,
      dynamicOffsets,
    );
  }

  /** Binds a set that lives with the recording, in the layout of the pipeline bound last. */
  bindDescriptors(set: number, bindings: DescriptorBindings): void {
    this.#recording.run(Calls.bindDescriptors, bindDescriptors, set, bindings);
  }

  /** Says what the next dispatch or draw reaches by address, for lifetime and hazard checks. */
  useBuffers(buffers: readonly BufferAccess[]): void {
    this.#recording.run(Calls.useBuffers, useBuffers, buffers);
  }

  /** The values stay set for later pipelines, and each reads as many as it declares. */
  pushConstants(data: Bytes, offset?: number): void {
    this.#recording.run(Calls.pushConstants, pushConstants, data, offset);
  }

  /** Runs that many workgroups of the compute pipeline. `y` and `z` default to 1. */
  dispatch(x: number, y?: number, z?: number): void {
    this.#recording.run(Calls.dispatch, dispatch, x, y, z);
  }

  /** Takes the three counts from a buffer. They are trusted. */
  dispatchIndirect(buffer: Buffer, offset?: number): void {
    this.#recording.run(Calls.dispatchIndirect, dispatchIndirect, buffer, offset);
  }

  /** Begins a render pass instance that needs no render pass object. */
  beginRendering(info: RenderingInfo): void {
    this.#recording.run(Calls.beginRendering, beginRendering, info);
  }

  /** Ends the instance, or suspends it if it was begun so. */
  endRendering(): void {
    this.#recording.run(Calls.endRendering, endRendering);
  }

  /** Begins the first subpass. Left out, `contents` is `'inline'`. */
  beginRenderPass(info: RenderPassBeginInfo, contents?: SubpassContents): void {
    this.#recording.run(Calls.beginRenderPass, beginRenderPass, info, contents);
  }

  /** Left out, `contents` is `'inline'`. */
  nextSubpass(contents?: SubpassContents): void {
    this.#recording.run(Calls.nextSubpass, nextSubpass, contents);
  }

  /** Ends the last subpass, and puts the attachments in their final layouts. */
  endRenderPass(): void {
    this.#recording.run(Calls.endRenderPass, endRenderPass);
  }

  /** Clears attachments of the subpass, in order with its draws. Left out, `rects` is all of it. */
  clearAttachments(attachments: readonly ClearAttachment[], rects?: readonly ClearRect[]): void {
    this.#recording.run(Calls.clearAttachments, clearAttachments, attachments, rects);
  }

  /** Every draw needs one: pipelines hold none. */
  setViewport(viewport: Viewport): void {
    this.#recording.run(Calls.setViewport, setViewport, viewport);
  }

  /** Every draw needs one: pipelines hold none. */
  setScissor(scissor: Rect2D): void {
    this.#recording.run(Calls.setScissor, setScissor, scissor);
  }

  /** For pipelines with the dynamic state `'stencil-reference'`. */
  setStencilReference(faceMask: Mask<StencilFace>, reference: number): void {
    this.#recording.run(Calls.setStencilReference, setStencilReference, faceMask, reference);
  }

  /** For pipelines with the dynamic state `'depth-bias'`. Left out, a value is 0. */
  setDepthBias(constantFactor: number, clamp?: number, slopeFactor?: number): void {
    this.#recording.run(Calls.setDepthBias, setDepthBias, constantFactor, clamp, slopeFactor);
  }

  /** Red, green, blue and alpha, for pipelines with the dynamic state `'blend-constants'`. */
  setBlendConstants(blendConstants: readonly number[] | Float32Array): void {
    this.#recording.run(Calls.setBlendConstants, setBlendConstants, blendConstants);
  }

  /** Binds them to consecutive bindings. Left out: from offset 0, to the end of the buffer. */
  bindVertexBuffers(
    firstBinding: number,
    buffers: readonly Buffer[],
    offsets?: readonly number[],
    sizes?: readonly (number | 'whole')[],
  ): void {
    this.#recording.run(
      Calls.bindVertexBuffers,
      bindVertexBuffers,
      firstBinding,
      buffers,
      offsets,
      sizes,
    );
  }

  /** `offset` and `size` are multiples of an index's size. Left out: to the end of the buffer. */
  bindIndexBuffer(
    buffer: Buffer,
    offset: number,
    indexType: 'uint16' | 'uint32',
    size?: number | 'whole',
  ): void {
    this.#recording.run(Calls.bindIndexBuffer, bindIndexBuffer, buffer, offset, indexType, size);
  }

  /** Left out: one instance, and 0 for the rest. */
  draw(
    vertexCount: number,
    instanceCount?: number,
    firstVertex?: number,
    firstInstance?: number,
  ): void {
    this.#recording.run(Calls.draw, draw, vertexCount, instanceCount, firstVertex, firstInstance);
  }

  /** Left out: one instance, and 0 for the rest. The indices are trusted. */
  drawIndexed(
    indexCount: number,
    instanceCount?: number,
    firstIndex?: number,
    vertexOffset?: number,
    firstInstance?: number,
  ): void {
    this.#recording.run(
      Calls.drawIndexed,
      drawIndexed,
      indexCount,
      instanceCount,
      firstIndex,
      vertexOffset,
      firstInstance,
    );
  }

  /** Takes VkDrawIndirectCommands, which are trusted, from a buffer. Left out: one. */
  drawIndirect(buffer: Buffer, offset?: number, drawCount?: number, stride?: number): void {
    this.#recording.run(Calls.drawIndirect, drawIndirect, buffer, offset, drawCount, stride);
  }

  /** Takes VkDrawIndexedIndirectCommands, which are trusted, from a buffer. Left out: one. */
  drawIndexedIndirect(buffer: Buffer, offset?: number, drawCount?: number, stride?: number): void {
    this.#recording.run(
      Calls.drawIndexedIndirect,
      drawIndexedIndirect,
      buffer,
      offset,
      drawCount,
      stride,
    );
  }

  /** As `drawIndirect`, with the count read from `countBuffer`. Needs the feature `drawIndirectCount`. */
  drawIndirectCount(
    buffer: Buffer,
    offset: number,
    countBuffer: Buffer,
    countBufferOffset: number,
    maxDrawCount: number,
    stride?: number,
  ): void {
    this.#recording.run(
      Calls.drawIndirectCount,
      drawIndirectCount,
      buffer,
      offset,
      countBuffer,
      countBufferOffset,
      maxDrawCount,
      stride,
    );
  }

  /** As `drawIndexedIndirect`, with the count read from `countBuffer`. Needs the feature `drawIndirectCount`. */
  drawIndexedIndirectCount(
    buffer: Buffer,
    offset: number,
    countBuffer: Buffer,
    countBufferOffset: number,
    maxDrawCount: number,
    stride?: number,
  ): void {
    this.#recording.run(
      Calls.drawIndexedIndirectCount,
      drawIndexedIndirectCount,
      buffer,
      offset,
      countBuffer,
      countBufferOffset,
      maxDrawCount,
      stride,
    );
  }

  /**
   * Makes a place for commands that the library does not wrap. `end()` calls `callback` with the
   * VkCommandBuffer, once the driver has all that comes before. Afterwards nothing is bound. What
   * the callback throws, `end()` throws; the command buffer can then be begun again.
   *
   * @example
   * cmd.native((commandBuffer) => vkCmdFillBuffer(commandBuffer, buffer.handle, 0, 4, 1), {
   *   uses: [{ buffer, size: 4, stageMask: 'clear', accessMask: 'transfer-write' }],
   * });
   */
  native(callback: (commandBuffer: bigint) => unknown, options?: NativeOptions): void {
    this.#recording.run(Calls.native, native, callback, options);
  }

  /** Afterwards nothing is bound: pipelines, sets, viewport and scissor must be set again. */
  executeCommands(commandBuffers: readonly CommandBuffer[]): void {
    this.#recording.run(Calls.executeCommands, executeCommands, commandBuffers);
  }

  /** A query must be reset before each write. Left out: all of the pool. */
  resetQueryPool(queryPool: QueryPool, firstQuery?: number, queryCount?: number): void {
    this.#recording.run(Calls.resetQueryPool, resetQueryPool, queryPool, firstQuery, queryCount);
  }

  /** Writes the time once earlier work has passed the legacy stage. */
  writeTimestamp(pipelineStage: PipelineStage, queryPool: QueryPool, query: number): void {
    this.#recording.run(Calls.writeTimestamp, writeTimestamp, pipelineStage, queryPool, query);
  }

  /** Writes the time once earlier work has passed the stage. */
  writeTimestamp2(stage: PipelineStage2, queryPool: QueryPool, query: number): void {
    this.#recording.run(Calls.writeTimestamp2, writeTimestamp2, stage, queryPool, query);
  }

  /** Counts the samples drawn until `endQuery`. Without `'precise'`, only 0 or not 0 is sure. */
  beginQuery(queryPool: QueryPool, query: number, flags?: Mask<'precise'>): void {
    this.#recording.run(Calls.beginQuery, beginQuery, queryPool, query, flags);
  }

  /** In the subpass of its `beginQuery`, or outside any if that was. */
  endQuery(queryPool: QueryPool, query: number): void {
    this.#recording.run(Calls.endQuery, endQuery, queryPool, query);
  }

  /**
   * Writes raw results to a buffer, as a copy. Left out, they are tightly packed, and `flags` is
   * `['64', 'wait']`. Without `'wait'`, a result that is not ready is not written.
   */
  copyQueryPoolResults(
    queryPool: QueryPool,
    firstQuery: number,
    queryCount: number,
    dstBuffer: Buffer,
    dstOffset?: number,
    stride?: number,
    flags?: Mask<QueryResultFlag>,
  ): void {
    this.#recording.run(
      Calls.copyQueryPoolResults,
      copyQueryPoolResults,
      queryPool,
      firstQuery,
      queryCount,
      dstBuffer,
      [dstOffset, stride, flags],
    );
  }

  /** Opens a named span, which debuggers and traces show. */
  beginLabel(label: string): void {
    this.#recording.run(Calls.beginLabel, beginLabel, label);
  }

  /** Closes the span opened last. In a primary, an earlier command buffer may have opened it. */
  endLabel(): void {
    this.#recording.run(Calls.endLabel, endLabel);
  }

  /** Marks a moment, which debuggers and traces show. */
  insertLabel(label: string): void {
    this.#recording.run(Calls.insertLabel, insertLabel, label);
  }
}
