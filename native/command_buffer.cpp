#include "command_buffer.h"

#include "descriptor_writes.h"
#include "device.h"
#include "replay.h"

namespace ve {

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

Part CommandBuffer::readPart(const Device& device, const Call& call) {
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
  return {this, {words.data, length}, {ids.data, idCount}, {}};
}

Span<const uint32_t> CommandBuffer::copyWords(const Part& part) {
  const auto copy = words_.update(part.words, copied_);
  copied_ = copy.size;
  return copy;
}

void CommandBuffer::replay(const Device& device, const Part& part) noexcept {
  try {
    writeDescriptors(device, part.descriptorWrites);
    if (failure_) return;
    for (size_t i = 0; i < part.newIds.size; i++) {
      const Id id = part.newIds.data[i];
      slots_.push_back(id == 0 ? Object{} : static_cast<const Object&>(device.objects.at(id)));
    }
    if (beginning_) {
      beginning_->begin(device.vk, handle_);
      beginning_.reset();
      isOpen_ = true;
    }
    require(isOpen_, "the command buffer has not been begun");
    ve::replay(device.vk, handle_, part.words.data, part.words.size, slots_, replayed_);
    replayed_ = part.words.size;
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
