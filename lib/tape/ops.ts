/**
 * The layout of a recorded command stream. native/ replays it and the checker walks it. The build
 * writes native/generated/ from this file, comments included, so keep to their form.
 *
 * An op is a header word, `op | call << 6 | length << 12`, and its operands; `length` counts the
 * header. `call` names the method on the first op that a method records and is 0 on the rest.
 *
 * An op whose comment starts with a Vulkan call is replayed as that call, and its operands are the
 * arguments in that order:
 * - an object is its slot, `u64` is two words with the low one first, and `f32` is a float's bits;
 * - an enum or structure is its words, and `T*` is the same but passed by address;
 * - `T[]` is a count and then the items; `bytes` is a byte count and then the padded bytes;
 * - a number or `nullptr` is passed as it stands, and takes no word.
 *
 * Any other op is decoded by the method of its name in native/replay.cpp.
 */
export const enum Op {
  /** vkCmdSetEvent(VkEvent event, u32 stageMask) */
  SetEvent = 1,
  /** vkCmdResetEvent(VkEvent event, u32 stageMask), then 0 and the first scope */
  ResetEvent,
  /** count, event * count, dependency */
  WaitEvents,
  /** event, dependency */
  SetEvent2,
  /** vkCmdResetEvent2(VkEvent event, u64 stageMask), then the first scope */
  ResetEvent2,
  /**
   * count, (event, dependency) * count. In place of a dependency may stand one negative word: minus
   * the position of an equal one earlier in the stream.
   */
  WaitEvents2,
  /** dependency */
  PipelineBarrier,
  /** dependency */
  PipelineBarrier2,
  /**
   * srcStageMask, srcAccessMask, dstStageMask, dstAccessMask: a vkCmdPipelineBarrier with one
   * global barrier that the library adds for its own needs. Programs get no credit for it. On
   * a program's tape it is always from and to all commands.
   */
  LibraryBarrier,

  /** vkCmdFillBuffer(VkBuffer buffer, u64 offset, u64 size, u32 data) */
  FillBuffer,
  /** vkCmdUpdateBuffer(VkBuffer buffer, u64 offset, bytes data) */
  UpdateBuffer,
  /** vkCmdCopyBuffer(VkBuffer src, VkBuffer dst, VkBufferCopy[] regions) */
  CopyBuffer,
  /** vkCmdCopyBufferToImage(VkBuffer src, VkImage dst, VkImageLayout layout, VkBufferImageCopy[] regions) */
  CopyBufferToImage,
  /** vkCmdCopyImageToBuffer(VkImage src, VkImageLayout layout, VkBuffer dst, VkBufferImageCopy[] regions) */
  CopyImageToBuffer,
  /** vkCmdCopyImage(VkImage src, VkImageLayout from, VkImage dst, VkImageLayout to, VkImageCopy[] regions) */
  CopyImage,
  /** vkCmdBlitImage(VkImage src, VkImageLayout from, VkImage dst, VkImageLayout to, VkImageBlit[] regions, VkFilter filter) */
  BlitImage,
  /** vkCmdResolveImage(VkImage src, VkImageLayout from, VkImage dst, VkImageLayout to, VkImageResolve[] regions) */
  ResolveImage,
  /** vkCmdClearColorImage(VkImage image, VkImageLayout layout, VkClearColorValue* color, VkImageSubresourceRange[] ranges) */
  ClearColorImage,
  /** vkCmdClearDepthStencilImage(VkImage image, VkImageLayout layout, VkClearDepthStencilValue* value, VkImageSubresourceRange[] ranges) */
  ClearDepthStencilImage,

  /** vkCmdBindPipeline(VkPipelineBindPoint point, VkPipeline pipeline) */
  BindPipeline,
  /** vkCmdBindDescriptorSets(VkPipelineBindPoint point, VkPipelineLayout layout, u32 firstSet, VkDescriptorSet[] sets, u32[] offsets) */
  BindDescriptorSets,
  /** vkCmdPushConstants(VkPipelineLayout layout, u32 stageFlags, u32 offset, bytes data) */
  PushConstants,
  /** vkCmdDispatch(u32 x, u32 y, u32 z) */
  Dispatch,
  /** vkCmdDispatchIndirect(VkBuffer buffer, u64 offset) */
  DispatchIndirect,
  /** vkCmdExecuteCommands(VkCommandBuffer[] secondaries) */
  ExecuteCommands,

  /**
   * flags, VkRect2D, layerCount, colorCount, attachment * (colorCount + 2): the last two are depth
   * and stencil. An attachment is view (-1 for none), layout, resolveMode, resolveView,
   * resolveLayout, loadOp, storeOp, VkClearValue.
   */
  BeginRendering,
  /** vkCmdEndRendering() */
  EndRendering,
  /** renderPass, framebuffer, VkRect2D, contents, count, VkClearValue * count */
  BeginRenderPass,
  /** vkCmdNextSubpass(VkSubpassContents contents) */
  NextSubpass,
  /** vkCmdEndRenderPass() */
  EndRenderPass,
  /** vkCmdClearAttachments(VkClearAttachment[] attachments, VkClearRect[] rects) */
  ClearAttachments,

  /** vkCmdSetViewport(0, 1, VkViewport* viewport) */
  SetViewport,
  /** vkCmdSetScissor(0, 1, VkRect2D* scissor) */
  SetScissor,
  /** vkCmdSetStencilReference(u32 faceMask, u32 reference) */
  SetStencilReference,
  /** vkCmdSetDepthBias(f32 constantFactor, f32 clamp, f32 slopeFactor) */
  SetDepthBias,
  /** f32 * 4 */
  SetBlendConstants,
  /** firstBinding, count, (buffer, u64 offset) * count */
  BindVertexBuffers,
  /** vkCmdBindIndexBuffer(VkBuffer buffer, u64 offset, VkIndexType indexType) */
  BindIndexBuffer,
  /** vkCmdDraw(u32 vertexCount, u32 instanceCount, u32 firstVertex, u32 firstInstance) */
  Draw,
  /** vkCmdDrawIndexed(u32 indexCount, u32 instanceCount, u32 firstIndex, i32 vertexOffset, u32 firstInstance) */
  DrawIndexed,
  /** vkCmdDrawIndirect(VkBuffer buffer, u64 offset, u32 drawCount, u32 stride) */
  DrawIndirect,
  /** vkCmdDrawIndexedIndirect(VkBuffer buffer, u64 offset, u32 drawCount, u32 stride) */
  DrawIndexedIndirect,
  /** vkCmdDrawIndirectCount(VkBuffer buffer, u64 offset, VkBuffer countBuffer, u64 countOffset, u32 maxDrawCount, u32 stride) */
  DrawIndirectCount,
  /** vkCmdDrawIndexedIndirectCount(VkBuffer buffer, u64 offset, VkBuffer countBuffer, u64 countOffset, u32 maxDrawCount, u32 stride) */
  DrawIndexedIndirectCount,

  /** vkCmdResetQueryPool(VkQueryPool pool, u32 firstQuery, u32 queryCount) */
  ResetQueryPool,
  /** vkCmdBeginQuery(VkQueryPool pool, u32 query, u32 flags) */
  BeginQuery,
  /** vkCmdEndQuery(VkQueryPool pool, u32 query) */
  EndQuery,
  /** vkCmdWriteTimestamp(VkPipelineStageFlagBits stage, VkQueryPool pool, u32 query) */
  WriteTimestamp,
  /** vkCmdWriteTimestamp2(u64 stage, VkQueryPool pool, u32 query) */
  WriteTimestamp2,
  /** vkCmdCopyQueryPoolResults(VkQueryPool pool, u32 firstQuery, u32 queryCount, VkBuffer dst, u64 offset, u64 stride, u32 flags) */
  CopyQueryPoolResults,
  /** bytes text */
  BeginLabel,
  /** No operands. */
  EndLabel,
  /** bytes text */
  InsertLabel,

  /**
   * This op and those after it are notes for the checker, which native/ skips. This one only
   * marks a call that recorded nothing else.
   */
  FirstNote = 59,
  /** buffer, usages, u64 start, u64 end */
  NoteBufferUse,
  /** index into the tape's steps */
  NoteStep,
  /** dependency: one that a render pass implies. */
  NoteDependency,
}

export const enum Header {
  OpMask = 63,
  CallShift = 6,
  CallMask = 63,
  LengthShift = 12,
  MaxLength = 0xfffff,
}

/**
 * A dependency: this head, then its global, buffer and image barriers. The head's stage masks are
 * a legacy command's own, or else the union of the barriers'. Legacy barriers repeat them.
 */
export const enum Dep {
  Flags = 0,
  MemoryCount = 1,
  BufferCount = 2,
  ImageCount = 3,
  SrcStage = 4,
  DstStage = 6,
  /** The rest is for the checker only. First, the synchronization scopes of the stage masks. */
  FirstScope = 8,
  SecondScope = 9,
  Traits = 10,
  /** In words, head included. */
  Length = 11,
  HeadSize = 12,
}

export const enum Trait {
  /** Some barrier's two queue families differ. */
  ChangesFamily = 1,
  Legacy = 2,
}

/** Offsets into a barrier. Masks, `Offset` and `Size` take two words; -1 is Vulkan's ~0. */
export const enum Barrier {
  SrcStage = 0,
  SrcAccess = 2,
  DstStage = 4,
  DstAccess = 6,
  MemorySize = 8,

  Resource = 8,
  SrcFamily = 9,
  DstFamily = 10,

  Offset = 11,
  Size = 13,
  BufferSize = 15,

  OldLayout = 11,
  NewLayout = 12,
  /** A VkImageSubresourceRange. */
  Range = 13,
  ImageSize = 18,
}
