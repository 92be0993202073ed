/**
 * The layout of a recorded command stream. native/ replays it and the checker walks it.
 *
 * An op is a header word, `op | call << 6 | length << 12`, and its operands; `length` counts the
 * header. `call` names the method on the first op that a method records and is 0 on the rest.
 * Objects are slots (-1 for none). `name64` is two words, low first. Floats are their bits.
 * `text` and `bytes` are a byte count and then the bytes, padded to whole words.
 */
export const enum Op {
  /** event, stageMask */
  SetEvent = 1,
  /** As ResetEvent2. */
  ResetEvent = 2,
  /** count, event * count, dependency */
  WaitEvents = 3,
  /** event, dependency */
  SetEvent2 = 4,
  /** event, stageMask64, and for the checker its first scope */
  ResetEvent2 = 5,
  /**
   * count, (event, dependency) * count. In place of a dependency may stand one negative word: minus
   * the position of an equal one earlier in the stream.
   */
  WaitEvents2 = 6,
  /** dependency */
  PipelineBarrier = 7,
  /** dependency */
  PipelineBarrier2 = 8,
  /**
   * srcStageMask, srcAccessMask, dstStageMask, dstAccessMask: a vkCmdPipelineBarrier with one
   * global barrier that the library adds for its own needs. Programs get no credit for it.
   */
  LibraryBarrier = 9,
  /** buffer, offset64, size64, data */
  FillBuffer = 10,
  /** buffer, offset64, bytes */
  UpdateBuffer = 11,
  /** src, dst, count, VkBufferCopy * count */
  CopyBuffer = 12,
  /** buffer, image, layout, count, VkBufferImageCopy * count */
  CopyBufferToImage = 13,
  /** buffer, image, layout, count, VkBufferImageCopy * count */
  CopyImageToBuffer = 14,
  /** src, srcLayout, dst, dstLayout, count, VkImageCopy * count */
  CopyImage = 15,
  /** src, srcLayout, dst, dstLayout, filter, count, VkImageBlit * count */
  BlitImage = 16,
  /** image, layout, VkClearColorValue, count, VkImageSubresourceRange * count */
  ClearColorImage = 17,
  /** image, layout, depth, stencil, count, VkImageSubresourceRange * count */
  ClearDepthStencilImage = 18,
  /** bindPoint, pipeline */
  BindPipeline = 19,
  /** bindPoint, pipelineLayout, firstSet, count, set * count */
  BindDescriptorSets = 20,
  /** pipelineLayout, stageFlags, offset, bytes */
  PushConstants = 21,
  /** x, y, z */
  Dispatch = 22,
  /** buffer, offset64 */
  DispatchIndirect = 23,
  /** count, commandBuffer * count */
  ExecuteCommands = 24,
  /**
   * flags, VkRect2D, layerCount, colorCount, attachment * (colorCount + 2): the last two are depth
   * and stencil. An attachment is view, layout, resolveMode, resolveView, resolveLayout, loadOp,
   * storeOp, VkClearValue.
   */
  BeginRendering = 25,
  EndRendering = 26,
  /** renderPass, framebuffer, VkRect2D, contents, count, VkClearValue * count */
  BeginRenderPass = 27,
  /** contents */
  NextSubpass = 28,
  EndRenderPass = 29,
  /** VkViewport */
  SetViewport = 30,
  /** VkRect2D */
  SetScissor = 31,
  /** firstBinding, count, (buffer, offset64) * count */
  BindVertexBuffers = 32,
  /** buffer, offset64, indexType */
  BindIndexBuffer = 33,
  /** vertexCount, instanceCount, firstVertex, firstInstance */
  Draw = 34,
  /** indexCount, instanceCount, firstIndex, vertexOffset, firstInstance */
  DrawIndexed = 35,
  /** buffer, offset64, drawCount, stride */
  DrawIndirect = 36,
  /** buffer, offset64, drawCount, stride */
  DrawIndexedIndirect = 37,
  /** pool, firstQuery, queryCount */
  ResetQueryPool = 38,
  /** stage, pool, query */
  WriteTimestamp = 39,
  /** stage64, pool, query */
  WriteTimestamp2 = 40,
  /** text */
  BeginLabel = 41,
  EndLabel = 42,
  /** text */
  InsertLabel = 43,

  /**
   * This op and those above it are notes for the checker, which native/ skips. This one only
   * marks a call that recorded nothing else.
   */
  FirstNote = 56,
  /** buffer, usages, start64, end64 */
  NoteBufferUse = 57,
  /** index into the tape's steps */
  NoteStep = 58,
  /** dependency: one that a render pass implies. */
  NoteDependency = 59,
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
