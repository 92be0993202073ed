#pragma once

#include <cstdint>

namespace ve {

// The same numbers as lib/tape/ops.ts, which documents each op's operands.
enum class Op : uint8_t {
  SetEvent = 1,
  ResetEvent = 2,
  WaitEvents = 3,
  SetEvent2 = 4,
  ResetEvent2 = 5,
  WaitEvents2 = 6,
  PipelineBarrier = 7,
  PipelineBarrier2 = 8,
  LibraryBarrier = 9,
  FillBuffer = 10,
  UpdateBuffer = 11,
  CopyBuffer = 12,
  CopyBufferToImage = 13,
  CopyImageToBuffer = 14,
  CopyImage = 15,
  BlitImage = 16,
  ClearColorImage = 17,
  ClearDepthStencilImage = 18,
  BindPipeline = 19,
  BindDescriptorSets = 20,
  PushConstants = 21,
  Dispatch = 22,
  DispatchIndirect = 23,
  ExecuteCommands = 24,
  BeginRendering = 25,
  EndRendering = 26,
  BeginRenderPass = 27,
  NextSubpass = 28,
  EndRenderPass = 29,
  SetViewport = 30,
  SetScissor = 31,
  BindVertexBuffers = 32,
  BindIndexBuffer = 33,
  Draw = 34,
  DrawIndexed = 35,
  DrawIndirect = 36,
  DrawIndexedIndirect = 37,
  ResetQueryPool = 38,
  WriteTimestamp = 39,
  WriteTimestamp2 = 40,
  BeginLabel = 41,
  EndLabel = 42,
  InsertLabel = 43,
  FirstNote = 56,
};

constexpr uint32_t kOpMask = 63;
constexpr uint32_t kLengthShift = 12;

}  // namespace ve
