// The workloads of ../../workloads/transfers.js.
#pragma once

#include "gpu.h"

namespace plain {

class Transfers : public Workload {
 public:
  Transfers(uint32_t rounds, bool isIrregular)
      : rounds_(rounds),
        isIrregular_(isIrregular),
        src_(makeBuffer(rounds * kSlice)),
        dst_(makeBuffer(rounds * kSlice)) {
    for (uint32_t i = 0; i <= rounds; i++) {
      events_.push_back(
          make(vk.CreateEvent, structure<VkEventCreateInfo>(VK_STRUCTURE_TYPE_EVENT_CREATE_INFO)));
    }
    if (!isIrregular) return;
    for (VkImage& image : images_)
      image = makeImage(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    const Layout layout({VK_DESCRIPTOR_TYPE_STORAGE_BUFFER}, sizeof data_, 2);
    layout_ = layout.handle;
    pipeline_ = layout.makeComputePipeline("examples/shaders/orbit.comp.spv");
    for (int i = 0; i < 2; i++) {
      sets_[i] = layout.allocateSet();
      const VkDescriptorBufferInfo buffer{i == 0 ? src_ : dst_, 0, VK_WHOLE_SIZE};
      const auto write = writeOf(sets_[i], 0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, &buffer);
      vk.UpdateDescriptorSets(device, 1, &write, 0, nullptr);
    }
  }

 private:
  static constexpr VkDeviceSize kSlice = 256;
  static constexpr uint32_t kIgnored = VK_QUEUE_FAMILY_IGNORED;
  static constexpr VkImageSubresourceRange kColor{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

  void recordRounds() override {
    for (uint32_t i = 0, seed = 1; i < rounds_; i++) {
      seed = seed * 75 % 65537;
      if (!isIrregular_) {
        regularRound(i, i * kSlice);
      } else if (seed % 3 == 0) {
        computeRound(i, i * kSlice);
      } else if (seed % 3 == 1) {
        imageRound(i, i * kSlice);
      } else {
        legacyRound(i, i * kSlice);
      }
    }
  }

  static VkDependencyInfo dependency(const VkMemoryBarrier2* memory, uint32_t bufferCount,
                                     const VkBufferMemoryBarrier2* buffers,
                                     const VkImageMemoryBarrier2* image) {
    return {VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
            nullptr,
            0,
            memory != nullptr ? 1U : 0U,
            memory,
            bufferCount,
            buffers,
            image != nullptr ? 1U : 0U,
            image};
  }

  void regularRound(uint32_t i, VkDeviceSize offset) {
    const VkBufferMemoryBarrier2 barrier{VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2,
                                         nullptr,
                                         VK_PIPELINE_STAGE_2_TRANSFER_BIT,
                                         VK_ACCESS_2_TRANSFER_WRITE_BIT,
                                         VK_PIPELINE_STAGE_2_TRANSFER_BIT,
                                         VK_ACCESS_2_TRANSFER_READ_BIT,
                                         kIgnored,
                                         kIgnored,
                                         src_,
                                         offset,
                                         kSlice};
    vk.CmdFillBuffer(cmd, src_, offset, kSlice, i);
    setWaitCopyReset(i, offset, dependency(nullptr, 1, &barrier, nullptr));
  }

  void setWaitCopyReset(uint32_t i, VkDeviceSize offset, const VkDependencyInfo& info) {
    const VkBufferCopy region{offset, offset, kSlice};
    vk.CmdSetEvent2(cmd, events_[i], &info);
    vk.CmdWaitEvents2(cmd, 1, &events_[i], &info);
    vk.CmdCopyBuffer(cmd, src_, dst_, 1, &region);
    vk.CmdResetEvent2(cmd, events_[i], VK_PIPELINE_STAGE_2_COPY_BIT);
  }

  void computeRound(uint32_t i, VkDeviceSize offset) {
    constexpr auto kCompute = VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT;
    const VkBufferMemoryBarrier2 barriers[] = {
        {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2, nullptr, kCompute, VK_ACCESS_2_SHADER_WRITE_BIT,
         VK_PIPELINE_STAGE_2_COPY_BIT | kCompute,
         VK_ACCESS_2_TRANSFER_READ_BIT | VK_ACCESS_2_SHADER_READ_BIT, kIgnored, kIgnored, src_,
         offset, kSlice},
        {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2, nullptr, kCompute,
         VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT, VK_PIPELINE_STAGE_2_TRANSFER_BIT,
         VK_ACCESS_2_TRANSFER_WRITE_BIT, kIgnored, kIgnored, dst_, 0, VK_WHOLE_SIZE}};
    vk.CmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    vk.CmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0, 1,
                             &sets_[computeRounds_++ % 2], 0, nullptr);
    vk.CmdPushConstants(cmd, layout_, VK_SHADER_STAGE_ALL, 0, sizeof data_, &data_);
    vk.CmdDispatch(cmd, 1 + i % 4, 1, 1);
    setWaitCopyReset(i, offset, dependency(nullptr, 2, barriers, nullptr));
  }

  void imageRound(uint32_t i, VkDeviceSize offset) {
    VkImage image = images_[i % 16];
    const VkMemoryBarrier2 memory{
        VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,   nullptr,
        VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, VK_ACCESS_2_MEMORY_WRITE_BIT,
        VK_PIPELINE_STAGE_2_VERTEX_INPUT_BIT, VK_ACCESS_2_INDEX_READ_BIT};
    const VkImageMemoryBarrier2 toClear{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                        nullptr,
                                        VK_PIPELINE_STAGE_2_COPY_BIT,
                                        0,
                                        VK_PIPELINE_STAGE_2_CLEAR_BIT,
                                        VK_ACCESS_2_TRANSFER_WRITE_BIT,
                                        VK_IMAGE_LAYOUT_UNDEFINED,
                                        VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                        kIgnored,
                                        kIgnored,
                                        image,
                                        kColor};
    const VkImageMemoryBarrier2 toCopy{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                       nullptr,
                                       VK_PIPELINE_STAGE_2_CLEAR_BIT,
                                       VK_ACCESS_2_TRANSFER_WRITE_BIT,
                                       VK_PIPELINE_STAGE_2_COPY_BIT,
                                       VK_ACCESS_2_TRANSFER_READ_BIT,
                                       VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                       VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                       kIgnored,
                                       kIgnored,
                                       image,
                                       kColor};
    const VkDependencyInfo before = dependency(&memory, 0, nullptr, &toClear);
    const VkDependencyInfo after = dependency(nullptr, 0, nullptr, &toCopy);
    const VkClearColorValue red{{1, 0, 0, 1}};
    const VkBufferImageCopy region{offset, 0,        0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   {},     {8, 8, 1}};
    vk.CmdPipelineBarrier2(cmd, &before);
    vk.CmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, &red, 1, &kColor);
    vk.CmdSetEvent2(cmd, events_[i], &after);
    vk.CmdUpdateBuffer(cmd, src_, offset, sizeof data_, &data_);
    vk.CmdFillBuffer(cmd, src_, offset + 4, 4, i);
    vk.CmdWaitEvents2(cmd, 1, &events_[i], &after);
    vk.CmdCopyImageToBuffer(cmd, image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, dst_, 1, &region);
    vk.CmdResetEvent2(cmd, events_[i], VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT);
  }

  void legacyRound(uint32_t i, VkDeviceSize offset) {
    constexpr VkPipelineStageFlags kTransfer = VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkMemoryBarrier memory{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr,
                                 VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_SHADER_READ_BIT};
    const VkBufferMemoryBarrier buffer{VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER,
                                       nullptr,
                                       VK_ACCESS_TRANSFER_WRITE_BIT,
                                       VK_ACCESS_TRANSFER_READ_BIT,
                                       kIgnored,
                                       kIgnored,
                                       src_,
                                       offset,
                                       kSlice};
    const VkBufferCopy regions[] = {{offset, offset, 64}, {offset + 128, offset + 64, 128}};
    vk.CmdFillBuffer(cmd, src_, offset, 128, i);
    vk.CmdSetEvent(cmd, events_[i], kTransfer);
    vk.CmdFillBuffer(cmd, src_, offset + 128, 128, i);
    vk.CmdSetEvent(cmd, events_[i + 1], kTransfer);
    vk.CmdWaitEvents(cmd, 2, &events_[i], kTransfer,
                     kTransfer | VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 1, &memory, 1, &buffer, 0,
                     nullptr);
    vk.CmdCopyBuffer(cmd, src_, dst_, 2, regions);
    vk.CmdResetEvent(cmd, events_[i], kTransfer);
    vk.CmdResetEvent(cmd, events_[i + 1], VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT);
  }

  uint32_t rounds_;
  bool isIrregular_;
  VkBuffer src_;
  VkBuffer dst_;
  std::vector<VkEvent> events_;
  VkImage images_[16]{};
  VkPipelineLayout layout_{};
  VkPipeline pipeline_{};
  VkDescriptorSet sets_[2]{};
  uint32_t computeRounds_ = 0;
  float data_ = 0;
};

}  // namespace plain
