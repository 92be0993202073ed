#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "core_copy.h"
#include "functions.h"
#include "js.h"
#include "objects.h"
#include "part.h"

namespace ve {

// A command buffer that is recorded in parts, each of which may run on either thread.
class CommandBuffer {
 public:
  CommandBuffer(VkCommandPool pool, VkCommandBuffer handle) : pool_(pool), handle_(handle) {}

  [[nodiscard]] VkCommandPool pool() const { return pool_; }

  // From the arguments of `record` in binding.d.ts. No part may be under way at a beginning.
  Part readPart(const Device& device, const Call& call);
  // The part's words, where they outlast the call. Those of earlier parts may move.
  Span<const uint32_t> copyWords(const Part& part);
  [[nodiscard]] bool wouldMoveCopy(const Part& part) const { return !words_.fits(part.words); }
  // A failure is kept for `throwFailure`, and the commands of later parts are then passed over.
  void replay(const Device& device, const Part& part) noexcept;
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

  CoreCopy<uint32_t> words_;
  size_t copied_ = 0;
  // The rest is the replay thread's, while it has parts.
  [[maybe_unused]] CacheGap gap_{};
  VkCommandPool pool_;
  VkCommandBuffer handle_;
  std::optional<Beginning> beginning_;
  bool isOpen_ = false;
  size_t replayed_ = 0;
  std::vector<Object> slots_;
  std::exception_ptr failure_;
};

}  // namespace ve
