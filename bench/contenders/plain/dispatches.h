// The workloads of ../../workloads/dispatches.js.
#pragma once

#include "gpu.h"

namespace plain {

class Dispatches : public Workload {
 public:
  Dispatches(uint32_t rounds, bool areSetsReady)
      : rounds_(rounds),
        areSetsReady_(areSetsReady),
        layout_({kStorage, kStorage, kStorage}, 4, rounds),
        pipeline_(layout_.makeComputePipeline("bench/shaders/add.comp.spv")) {
    for (VkBuffer& buffer : buffers_) buffer = makeBuffer(256);
    for (uint32_t i = 0; i < rounds; i++) write(sets_.emplace_back(layout_.allocateSet()), i);
  }

 private:
  static constexpr auto kStorage = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
  static constexpr uint32_t kBufferCount = 64;

  void write(VkDescriptorSet set, uint32_t first) {
    VkDescriptorBufferInfo infos[3];
    VkWriteDescriptorSet writes[3];
    for (uint32_t i = 0; i < 3; i++) {
      infos[i] = {buffers_[(first + i) % kBufferCount], 0, VK_WHOLE_SIZE};
      writes[i] = writeOf(set, i, kStorage, &infos[i]);
    }
    vk.UpdateDescriptorSets(device, 3, writes, 0, nullptr);
  }

  void recordRounds() override {
    frame_++;
    vk.CmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
    for (uint32_t i = 0; i < rounds_; i++) {
      VkDescriptorSet set = sets_[i];
      // Like the library, it writes an old set anew rather than allocate one.
      if (!areSetsReady_) write(set, frame_ + i);
      vk.CmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_COMPUTE, layout_.handle, 0, 1, &set, 0,
                               nullptr);
      vk.CmdPushConstants(cmd, layout_.handle, VK_SHADER_STAGE_ALL, 0, sizeof i, &i);
      vk.CmdDispatch(cmd, 1, 1, 1);
    }
  }

  uint32_t rounds_;
  bool areSetsReady_;
  Layout layout_;
  VkPipeline pipeline_;
  VkBuffer buffers_[kBufferCount]{};
  std::vector<VkDescriptorSet> sets_;
  uint32_t frame_ = 0;
};

}  // namespace plain
