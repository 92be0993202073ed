#include "replay.h"

#include "dependencies.h"
#include "operands.h"
#include "ops.h"

namespace ve {
namespace {

// Operands are read into named values first: C++ evaluates arguments in no fixed order.
class Replayer {
 public:
  Replayer(const DeviceFunctions& vk, VkCommandBuffer commandBuffer)
      : vk_(vk), cmd_(commandBuffer) {}

  void run(Op op, Operands& in) {
    if (op <= Op::LibraryBarrier) {
      synchronize(op, in);
    } else if (op <= Op::ClearDepthStencilImage) {
      transfer(op, in);
    } else if (op <= Op::ExecuteCommands) {
      bindOrDispatch(op, in);
    } else if (op <= Op::DrawIndexedIndirect) {
      render(op, in);
    } else if (op < Op::FirstNote) {
      instrument(op, in);
    }
  }

 private:
  void synchronize(Op op, Operands& in) {
    switch (op) {
      case Op::SetEvent:
      case Op::ResetEvent: {
        VkEvent event = in.event();
        return (op == Op::SetEvent ? vk_.CmdSetEvent : vk_.CmdResetEvent)(cmd_, event, in.u32());
      }
      case Op::WaitEvents: {
        const uint32_t count = in.objects(events_, VK_OBJECT_TYPE_EVENT);
        legacy_.clear();
        const DependencyHead head = legacy_.read(in);
        return vk_.CmdWaitEvents(
            cmd_, count, events_.data(), static_cast<VkFlags>(head.srcStageMask),
            static_cast<VkFlags>(head.dstStageMask), head.memoryCount, legacy_.memory.data(),
            head.bufferCount, legacy_.buffer.data(), head.imageCount, legacy_.image.data());
      }
      case Op::SetEvent2: {
        VkEvent event = in.event();
        return present(vk_.CmdSetEvent2)(cmd_, event, infos_.readOne(in));
      }
      case Op::ResetEvent2: {
        VkEvent event = in.event();
        return present(vk_.CmdResetEvent2)(cmd_, event, in.u64());
      }
      case Op::WaitEvents2: {
        const uint32_t count = in.count(1);
        events_.resize(count);
        infos_.clear();
        for (VkEvent& event : events_) {
          event = in.event();
          in.readHereOrEarlier([&](Operands& from) { infos_.read(from); });
        }
        return present(vk_.CmdWaitEvents2)(cmd_, count, events_.data(), infos_.finish());
      }
      case Op::PipelineBarrier: {
        legacy_.clear();
        const DependencyHead head = legacy_.read(in);
        return vk_.CmdPipelineBarrier(cmd_, static_cast<VkFlags>(head.srcStageMask),
                                      static_cast<VkFlags>(head.dstStageMask), head.flags,
                                      head.memoryCount, legacy_.memory.data(), head.bufferCount,
                                      legacy_.buffer.data(), head.imageCount, legacy_.image.data());
      }
      case Op::PipelineBarrier2:
        return present(vk_.CmdPipelineBarrier2)(cmd_, infos_.readOne(in));
      case Op::LibraryBarrier: {
        const uint32_t* masks = in.take(4);
        const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, masks[1],
                                      masks[3]};
        return vk_.CmdPipelineBarrier(cmd_, masks[0], masks[2], 0, 1, &barrier, 0, nullptr, 0,
                                      nullptr);
      }
      default:
        throw Failure("unknown op");
    }
  }

  void transfer(Op op, Operands& in) {
    if (op > Op::CopyImageToBuffer) return transferImage(op, in);
    VkBuffer buffer = in.buffer();
    if (op == Op::FillBuffer) {
      const uint64_t offset = in.u64();
      const uint64_t size = in.u64();
      vk_.CmdFillBuffer(cmd_, buffer, offset, size, in.u32());
    } else if (op == Op::UpdateBuffer) {
      const uint64_t offset = in.u64();
      const auto [size, data] = in.bytes();
      vk_.CmdUpdateBuffer(cmd_, buffer, offset, size, data);
    } else if (op == Op::CopyBuffer) {
      VkBuffer target = in.buffer();
      const uint32_t count = in.copyArray(bufferCopies_);
      vk_.CmdCopyBuffer(cmd_, buffer, target, count, bufferCopies_.data());
    } else {
      VkImage image = in.image();
      const VkImageLayout layout = in.layout();
      const uint32_t count = in.copyArray(imageCopies_);
      if (op == Op::CopyBufferToImage) {
        vk_.CmdCopyBufferToImage(cmd_, buffer, image, layout, count, imageCopies_.data());
      } else {
        vk_.CmdCopyImageToBuffer(cmd_, image, layout, buffer, count, imageCopies_.data());
      }
    }
  }

  void transferImage(Op op, Operands& in) {
    VkImage image = in.image();
    const VkImageLayout layout = in.layout();
    if (op == Op::ClearColorImage) {
      const auto color = in.read<VkClearColorValue>();
      const auto [count, ranges] = in.array<VkImageSubresourceRange>();
      return vk_.CmdClearColorImage(cmd_, image, layout, &color, count, ranges);
    }
    if (op == Op::ClearDepthStencilImage) {
      const auto value = in.read<VkClearDepthStencilValue>();
      const auto [count, ranges] = in.array<VkImageSubresourceRange>();
      return vk_.CmdClearDepthStencilImage(cmd_, image, layout, &value, count, ranges);
    }
    VkImage target = in.image();
    const VkImageLayout targetLayout = in.layout();
    if (op == Op::CopyImage) {
      const auto [count, regions] = in.array<VkImageCopy>();
      return vk_.CmdCopyImage(cmd_, image, layout, target, targetLayout, count, regions);
    }
    const auto filter = in.read<VkFilter>();
    const auto [count, regions] = in.array<VkImageBlit>();
    vk_.CmdBlitImage(cmd_, image, layout, target, targetLayout, count, regions, filter);
  }

  void bindOrDispatch(Op op, Operands& in) {
    switch (op) {
      case Op::BindPipeline: {
        const auto point = in.read<VkPipelineBindPoint>();
        return vk_.CmdBindPipeline(cmd_, point, in.object<VkPipeline>(VK_OBJECT_TYPE_PIPELINE));
      }
      case Op::BindDescriptorSets: {
        const auto point = in.read<VkPipelineBindPoint>();
        auto* layout = in.object<VkPipelineLayout>(VK_OBJECT_TYPE_PIPELINE_LAYOUT);
        const uint32_t first = in.u32();
        const uint32_t count = in.objects(sets_, VK_OBJECT_TYPE_DESCRIPTOR_SET);
        return vk_.CmdBindDescriptorSets(cmd_, point, layout, first, count, sets_.data(), 0,
                                         nullptr);
      }
      case Op::PushConstants: {
        auto* layout = in.object<VkPipelineLayout>(VK_OBJECT_TYPE_PIPELINE_LAYOUT);
        const uint32_t stages = in.u32();
        const uint32_t offset = in.u32();
        const auto [size, data] = in.bytes();
        return vk_.CmdPushConstants(cmd_, layout, stages, offset, size, data);
      }
      case Op::Dispatch: {
        const uint32_t* groups = in.take(3);
        return vk_.CmdDispatch(cmd_, groups[0], groups[1], groups[2]);
      }
      case Op::DispatchIndirect: {
        VkBuffer buffer = in.buffer();
        return vk_.CmdDispatchIndirect(cmd_, buffer, in.u64());
      }
      default: {
        const uint32_t count = in.objects(secondaries_, VK_OBJECT_TYPE_COMMAND_BUFFER);
        return vk_.CmdExecuteCommands(cmd_, count, secondaries_.data());
      }
    }
  }

  void render(Op op, Operands& in) {
    switch (op) {
      case Op::BeginRendering:
        return beginRendering(in);
      case Op::EndRendering:
        return present(vk_.CmdEndRendering)(cmd_);
      case Op::BeginRenderPass:
        return beginRenderPass(in);
      case Op::NextSubpass:
        return vk_.CmdNextSubpass(cmd_, in.read<VkSubpassContents>());
      case Op::EndRenderPass:
        return vk_.CmdEndRenderPass(cmd_);
      case Op::SetViewport: {
        const auto viewport = in.read<VkViewport>();
        return vk_.CmdSetViewport(cmd_, 0, 1, &viewport);
      }
      case Op::SetScissor: {
        const auto scissor = in.read<VkRect2D>();
        return vk_.CmdSetScissor(cmd_, 0, 1, &scissor);
      }
      case Op::BindVertexBuffers:
        return bindVertexBuffers(in);
      case Op::BindIndexBuffer: {
        VkBuffer buffer = in.buffer();
        const uint64_t offset = in.u64();
        return vk_.CmdBindIndexBuffer(cmd_, buffer, offset, in.read<VkIndexType>());
      }
      case Op::Draw: {
        const auto draw = in.read<VkDrawIndirectCommand>();
        return vk_.CmdDraw(cmd_, draw.vertexCount, draw.instanceCount, draw.firstVertex,
                           draw.firstInstance);
      }
      case Op::DrawIndexed: {
        const auto draw = in.read<VkDrawIndexedIndirectCommand>();
        return vk_.CmdDrawIndexed(cmd_, draw.indexCount, draw.instanceCount, draw.firstIndex,
                                  draw.vertexOffset, draw.firstInstance);
      }
      default: {
        VkBuffer buffer = in.buffer();
        const uint64_t offset = in.u64();
        const uint32_t count = in.u32();
        auto* draw = op == Op::DrawIndirect ? vk_.CmdDrawIndirect : vk_.CmdDrawIndexedIndirect;
        return draw(cmd_, buffer, offset, count, in.u32());
      }
    }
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

  void instrument(Op op, Operands& in) {
    switch (op) {
      case Op::ResetQueryPool: {
        auto* pool = in.object<VkQueryPool>(VK_OBJECT_TYPE_QUERY_POOL);
        const uint32_t first = in.u32();
        return vk_.CmdResetQueryPool(cmd_, pool, first, in.u32());
      }
      case Op::WriteTimestamp: {
        const auto stage = in.read<VkPipelineStageFlagBits>();
        auto* pool = in.object<VkQueryPool>(VK_OBJECT_TYPE_QUERY_POOL);
        return vk_.CmdWriteTimestamp(cmd_, stage, pool, in.u32());
      }
      case Op::WriteTimestamp2: {
        const uint64_t stage = in.u64();
        auto* pool = in.object<VkQueryPool>(VK_OBJECT_TYPE_QUERY_POOL);
        return present(vk_.CmdWriteTimestamp2)(cmd_, stage, pool, in.u32());
      }
      case Op::BeginLabel:
        return label(vk_.CmdBeginDebugUtilsLabelEXT, in);
      case Op::InsertLabel:
        return label(vk_.CmdInsertDebugUtilsLabelEXT, in);
      case Op::EndLabel:
        if (vk_.CmdEndDebugUtilsLabelEXT != nullptr) vk_.CmdEndDebugUtilsLabelEXT(cmd_);
        return;
      default:
        throw Failure("unknown op");
    }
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
  std::vector<VkBufferCopy> bufferCopies_;
  std::vector<VkBufferImageCopy> imageCopies_;
  std::vector<VkDescriptorSet> sets_;
  std::vector<VkCommandBuffer> secondaries_;
  std::vector<VkBuffer> buffers_;
  std::vector<VkDeviceSize> offsets_;
};

}  // namespace

void replay(const DeviceFunctions& vk, VkCommandBuffer commandBuffer, const uint32_t* words,
            size_t length, const std::vector<Object>& slots) {
  Replayer replayer(vk, commandBuffer);
  const Stream whole{words, length, slots};
  Words stream(words, length);
  while (stream.left() > 0) {
    const uint32_t header = stream.u32();
    const uint32_t size = header >> kLengthShift;
    require(size > 0, "an op has no length");
    Operands operands(stream.take(size - 1), size - 1, whole);
    replayer.run(static_cast<Op>(header & kOpMask), operands);
  }
}

}  // namespace ve
