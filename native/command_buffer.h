#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "functions.h"
#include "js.h"
#include "objects.h"

namespace ve {

// A command buffer that is recorded in parts, each of which may run on either thread.
class CommandBuffer {
 public:
  CommandBuffer(VkCommandPool pool, VkCommandBuffer handle) : pool_(pool), handle_(handle) {}

  [[nodiscard]] VkCommandPool pool() const { return pool_; }

  // Takes what the next part needs from the arguments of `record` in binding.d.ts.
  void prepare(const Device& device, const Call& call);
  // For a part that is replayed after the call. Were another core to read the tape itself, each of
  // JavaScript's next writes to it would stall.
  void copyWords();
  // Makes the writes and replays that part. A failure is kept for `throwFailure`, and later parts
  // are then passed over.
  void replayPart(const Device& device, Span<const double> descriptorWrites) noexcept;
  void throwFailure(const DeviceFunctions& vk);
  void end(const DeviceFunctions& vk);
  void reset(const DeviceFunctions& vk);

 private:
  struct Beginning {
    Beginning(const Device& device, Arg from);
    void begin(const DeviceFunctions& vk, VkCommandBuffer commandBuffer);

    VkCommandBufferUsageFlags flags;
    bool inheritsRendering = false;
    VkCommandBufferInheritanceInfo inheritance;
    VkCommandBufferInheritanceRenderingInfo rendering;
    std::vector<VkFormat> colorFormats;
  };

  VkCommandPool pool_;
  VkCommandBuffer handle_;
  std::optional<Beginning> beginning_;
  bool isOpen_ = false;
  const uint32_t* words_ = nullptr;
  std::vector<uint32_t> copiedWords_;
  size_t copied_ = 0;
  size_t replayed_ = 0;
  size_t length_ = 0;
  std::vector<Object> slots_;
  std::exception_ptr failure_;
};

}  // namespace ve
