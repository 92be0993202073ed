#include "replay.h"

#include <array>

#include "dependencies.h"
#include "operands.h"

namespace ve {
namespace {

class Replayer {
 public:
  Replayer(const DeviceFunctions& vk, VkCommandBuffer commandBuffer)
      : vk_(vk), cmd_(commandBuffer) {}

  void run(Op op, Operands& in) {
    switch (op) {
#include "generated/replay_cases.inc"
      default:
        require(op >= Op::FirstNote, "unknown op");
    }
  }

 private:
  void waitEvents(Operands& in) {
    const auto [count, events] = in.objects<VkEvent>(VK_OBJECT_TYPE_EVENT);
    legacy_.clear();
    const Fields head = legacy_.read(in);
    vk_.CmdWaitEvents(cmd_, count, events, head[Dep::SrcStage], head[Dep::DstStage],
                      head[Dep::MemoryCount], legacy_.memory.data(), head[Dep::BufferCount],
                      legacy_.buffer.data(), head[Dep::ImageCount], legacy_.image.data());
  }

  void setEvent2(Operands& in) {
    VkEvent event = in.event();
    present(vk_.CmdSetEvent2)(cmd_, event, infos_.readOne(in));
  }

  void waitEvents2(Operands& in) {
    const uint32_t count = in.count(1);
    events_.resize(count);
    infos_.clear();
    for (VkEvent& event : events_) {
      event = in.event();
      in.readHereOrEarlier([&](Operands& from) { infos_.read(from); });
    }
    present(vk_.CmdWaitEvents2)(cmd_, count, events_.data(), infos_.finish());
  }

  void pipelineBarrier(Operands& in) {
    legacy_.clear();
    const Fields head = legacy_.read(in);
    vk_.CmdPipelineBarrier(cmd_, head[Dep::SrcStage], head[Dep::DstStage], head[Dep::Flags],
                           head[Dep::MemoryCount], legacy_.memory.data(), head[Dep::BufferCount],
                           legacy_.buffer.data(), head[Dep::ImageCount], legacy_.image.data());
  }

  void pipelineBarrier2(Operands& in) {
    present(vk_.CmdPipelineBarrier2)(cmd_, infos_.readOne(in));
  }

  void libraryBarrier(Operands& in) {
    const uint32_t* masks = in.take(4);
    const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, masks[1], masks[3]};
    vk_.CmdPipelineBarrier(cmd_, masks[0], masks[2], 0, 1, &barrier, 0, nullptr, 0, nullptr);
  }

  void beginRendering(Operands& in) {
    auto info = structure<VkRenderingInfo>(VK_STRUCTURE_TYPE_RENDERING_INFO);
    info.flags = in.u32();
    info.renderArea = in.read<VkRect2D>();
    info.layerCount = in.u32();
    info.colorAttachmentCount = in.count(1);
    std::vector<VkRenderingAttachmentInfo> attachments(size_t{info.colorAttachmentCount} + 2);
    for (VkRenderingAttachmentInfo& each : attachments) {
      each.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO;
      each.imageView = in.viewOrNull();
      each.imageLayout = in.layout();
      each.resolveMode = in.read<VkResolveModeFlagBits>();
      each.resolveImageView = in.viewOrNull();
      each.resolveImageLayout = in.layout();
      each.loadOp = in.read<VkAttachmentLoadOp>();
      each.storeOp = in.read<VkAttachmentStoreOp>();
      each.clearValue = in.read<VkClearValue>();
    }
    auto ifUsed = [](const VkRenderingAttachmentInfo& attachment) {
      return attachment.imageView != VK_NULL_HANDLE ? &attachment : nullptr;
    };
    info.pColorAttachments = attachments.data();
    info.pDepthAttachment = ifUsed(attachments[info.colorAttachmentCount]);
    info.pStencilAttachment = ifUsed(attachments.back());
    present(vk_.CmdBeginRendering)(cmd_, &info);
  }

  void beginRenderPass(Operands& in) {
    auto info = structure<VkRenderPassBeginInfo>(VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO);
    info.renderPass = in.object<VkRenderPass>(VK_OBJECT_TYPE_RENDER_PASS);
    info.framebuffer = in.object<VkFramebuffer>(VK_OBJECT_TYPE_FRAMEBUFFER);
    info.renderArea = in.read<VkRect2D>();
    const auto contents = in.read<VkSubpassContents>();
    const auto [count, clearValues] = in.array<VkClearValue>();
    info.clearValueCount = count;
    info.pClearValues = clearValues;
    vk_.CmdBeginRenderPass(cmd_, &info, contents);
  }

  void setBlendConstants(Operands& in) {
    vk_.CmdSetBlendConstants(cmd_, in.read<std::array<float, 4>>().data());
  }

  void bindVertexBuffers(Operands& in) {
    const uint32_t first = in.u32();
    const uint32_t count = in.count(3);
    buffers_.resize(count);
    offsets_.resize(count);
    for (uint32_t i = 0; i < count; i++) {
      buffers_[i] = in.buffer();
      offsets_[i] = in.u64();
    }
    vk_.CmdBindVertexBuffers(cmd_, first, count, buffers_.data(), offsets_.data());
  }

  void beginLabel(Operands& in) { label(vk_.CmdBeginDebugUtilsLabelEXT, in); }
  void insertLabel(Operands& in) { label(vk_.CmdInsertDebugUtilsLabelEXT, in); }

  void endLabel(Operands& /*in*/) {
    if (vk_.CmdEndDebugUtilsLabelEXT != nullptr) vk_.CmdEndDebugUtilsLabelEXT(cmd_);
  }

  void label(PFN_vkCmdBeginDebugUtilsLabelEXT command, Operands& in) {
    const auto [size, data] = in.bytes();
    const std::string text(data, size);
    auto info = structure<VkDebugUtilsLabelEXT>(VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT);
    info.pLabelName = text.c_str();
    if (command != nullptr) command(cmd_, &info);
  }

  const DeviceFunctions& vk_;
  VkCommandBuffer cmd_;
  Barriers<true> legacy_;
  DependencyInfos infos_;
  std::vector<VkEvent> events_;
  std::vector<VkBuffer> buffers_;
  std::vector<VkDeviceSize> offsets_;
};

}  // namespace

// With its small readers inlined, which the compiler would not do in so large a switch.
[[gnu::flatten]] void replay(const DeviceFunctions& vk, VkCommandBuffer commandBuffer,
                             const uint32_t* words, size_t length, const std::vector<Object>& slots,
                             size_t from) {
  Replayer replayer(vk, commandBuffer);
  const Stream whole{words, length, slots, {}};
  Words stream(words, length);
  stream.take(from);
  while (stream.left() > 0) {
    const uint32_t header = stream.u32();
    const uint32_t size = header >> Header::LengthShift;
    require(size > 0, "an op has no length");
    Operands operands(stream.take(size - 1), size - 1, whole);
    replayer.run(static_cast<Op>(header & Header::OpMask), operands);
  }
}

}  // namespace ve
