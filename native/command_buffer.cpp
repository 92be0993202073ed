#include "command_buffer.h"

#include <algorithm>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "descriptor_writes.h"
#include "device.h"
#include "replay.h"

namespace ve {
namespace {

// The other core's cache still holds the target, and plain stores would wait for each line of it.
void copyForOtherCore(const uint32_t* from, size_t count, uint32_t* to) {
#ifdef __SSE2__
  for (size_t i = 0; i < count; i++)
    _mm_stream_si32(reinterpret_cast<int*>(to + i), static_cast<int>(from[i]));
  _mm_sfence();
#else
  std::copy_n(from, count, to);
#endif
}

}  // namespace

CommandBuffer::Beginning::Beginning(const Device& device, Arg from)
    : flags(from["usageFlags"].u32()),
      inheritance(structure<VkCommandBufferInheritanceInfo>(
          VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO)),
      rendering(structure<VkCommandBufferInheritanceRenderingInfo>(
          VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO)) {
  const Arg pass = from["inheritance"];
  if (pass.isNull()) return;
  inheritance.renderPass =
      device.getOrNull<VkRenderPass>(pass["renderPass"].i32(), VK_OBJECT_TYPE_RENDER_PASS);
  inheritance.subpass = pass["subpass"].u32();
  inheritance.framebuffer =
      device.getOrNull<VkFramebuffer>(pass["framebuffer"].i32(), VK_OBJECT_TYPE_FRAMEBUFFER);
  inheritsRendering = inheritance.renderPass == VK_NULL_HANDLE;
  colorFormats = pass["colorAttachmentFormats"].numbers<VkFormat>();
  rendering.flags = pass["renderingFlags"].u32();
  rendering.depthAttachmentFormat = pass["depthAttachmentFormat"].as<VkFormat>();
  rendering.stencilAttachmentFormat = pass["stencilAttachmentFormat"].as<VkFormat>();
  rendering.rasterizationSamples = pass["rasterizationSamples"].as<VkSampleCountFlagBits>();
}

void CommandBuffer::Beginning::begin(const DeviceFunctions& vk, VkCommandBuffer commandBuffer) {
  rendering.colorAttachmentCount = countOf(colorFormats);
  rendering.pColorAttachmentFormats = colorFormats.data();
  inheritance.pNext = inheritsRendering ? &rendering : nullptr;
  const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr, flags,
                                      &inheritance};
  check(vk.BeginCommandBuffer(commandBuffer, &info), "vkBeginCommandBuffer");
}

void CommandBuffer::prepare(const Device& device, const Call& call) {
  if (!call[1].isNull()) {
    if (isOpen_) reset(device.vk);
    beginning_.emplace(device, call[1]);
    replayed_ = copied_ = 0;
    slots_.clear();
    failure_ = nullptr;
  }
  const auto words = call[2].span<uint32_t>(napi_int32_array);
  const auto ids = call[4].span<Id>(napi_int32_array);
  const uint32_t length = call[3].u32();
  const uint32_t idCount = call[5].u32();
  require(length <= words.size && idCount <= ids.size, "a length exceeds its array");
  words_ = words.data;
  length_ = length;
  for (uint32_t i = 0; i < idCount; i++) {
    const Id id = ids.data[i];
    slots_.push_back(id == 0 ? Object{} : static_cast<const Object&>(device.objects.at(id)));
  }
}

void CommandBuffer::copyWords() {
  require(copied_ <= length_, "a part ends before the last one");
  if (copiedWords_.size() < length_) copiedWords_.resize(length_);
  copyForOtherCore(words_ + copied_, length_ - copied_, copiedWords_.data() + copied_);
  copied_ = length_;
  words_ = copiedWords_.data();
}

void CommandBuffer::replayPart(const Device& device, Span<const double> descriptorWrites) noexcept {
  try {
    writeDescriptors(device, descriptorWrites);
    if (failure_) return;
    if (beginning_) {
      beginning_->begin(device.vk, handle_);
      beginning_.reset();
      isOpen_ = true;
    }
    require(isOpen_, "the command buffer has not been begun");
    replay(device.vk, handle_, words_, length_, slots_, replayed_);
    replayed_ = length_;
  } catch (...) {
    failure_ = std::current_exception();
  }
}

void CommandBuffer::throwFailure(const DeviceFunctions& vk) {
  if (!failure_) return;
  if (isOpen_) reset(vk);
  std::rethrow_exception(failure_);
}

void CommandBuffer::end(const DeviceFunctions& vk) {
  const VkResult result = vk.EndCommandBuffer(handle_);
  isOpen_ = false;
  if (result < 0) reset(vk);
  check(result, "vkEndCommandBuffer");
}

void CommandBuffer::reset(const DeviceFunctions& vk) {
  vk.ResetCommandBuffer(handle_, 0);
  isOpen_ = false;
}

}  // namespace ve
