#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "core_copy.h"
#include "functions.h"
#include "js.h"
#include "objects.h"

namespace ve {

// A command buffer that is recorded in parts, each of which may run on either thread.
class CommandBuffer {
 public:
  CommandBuffer(VkCommandPool pool, VkCommandBuffer handle) : pool_(pool), handle_(handle) {}

  [[nodiscard]] VkCommandPool pool() const { return pool_; }

  // Takes the next part from the arguments of `record` in binding.d.ts.
  void prepare(const Device& device, const Call& call);
  // Makes it one that can be replayed after the call, and that starts with descriptor writes.
  void detachPart(Span<const double> descriptorWrites);
  // A failure is kept for `throwFailure`, and the commands of later parts are then passed over.
  void replayPart(const Device& device) noexcept;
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
  struct {
    // From the start of the recording.
    Span<const uint32_t> words;
    Span<const Id> newIds;
    Span<const double> descriptorWrites;
  } part_{};
  CoreCopy<uint32_t> words_;
  CoreCopy<Id> ids_;
  CoreCopy<double> descriptorWrites_;
  size_t copied_ = 0;
  size_t replayed_ = 0;
  std::vector<Object> slots_;
  std::exception_ptr failure_;
};

}  // namespace ve
