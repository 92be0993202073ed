// The workload `materials` of ../../workloads/draws.js.
#pragma once

#include "gpu.h"

namespace plain {

class Materials : public Workload {
 public:
  explicit Materials(uint32_t rounds)
      : rounds_(rounds),
        layout_({kUniform, kTexture}, 0, kMaterialCount),
        mesh_(
            makeBuffer(4096, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT)),
        target_(makeView(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)) {
    makePipeline();
    const VkDescriptorBufferInfo placements{
        makeBuffer(VkDeviceSize{rounds} * kStride, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT), 0, 16};
    VkSampler sampler = make(vk.CreateSampler,
                             structure<VkSamplerCreateInfo>(VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO));
    for (VkDescriptorSet& set : sets_) {
      set = layout_.allocateSet();
      const VkDescriptorImageInfo texture{sampler, makeView(VK_IMAGE_USAGE_SAMPLED_BIT),
                                          VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
      const VkWriteDescriptorSet writes[] = {writeOf(set, 0, kUniform, &placements),
                                             writeOf(set, 1, kTexture, nullptr, &texture)};
      vk.UpdateDescriptorSets(device, 2, writes, 0, nullptr);
    }
  }

 private:
  static constexpr auto kUniform = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
  static constexpr auto kTexture = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  static constexpr VkFormat kFormat = VK_FORMAT_R8G8B8A8_UNORM;
  static constexpr uint32_t kMaterialCount = 50;
  static constexpr uint32_t kStride = 256;

  static VkImageView makeView(VkImageUsageFlags usage) {
    return make(vk.CreateImageView, VkImageViewCreateInfo{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                                          nullptr,
                                                          0,
                                                          makeImage(usage),
                                                          VK_IMAGE_VIEW_TYPE_2D,
                                                          kFormat,
                                                          {},
                                                          {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}});
  }

  void makePipeline() {
    const VkPipelineShaderStageCreateInfo stages[] = {
        makeStage(VK_SHADER_STAGE_VERTEX_BIT, "bench/shaders/mesh.vert.spv"),
        makeStage(VK_SHADER_STAGE_FRAGMENT_BIT, "bench/shaders/mesh.frag.spv")};
    const VkVertexInputBindingDescription binding{0, 12, VK_VERTEX_INPUT_RATE_VERTEX};
    const VkVertexInputAttributeDescription attribute{0, 0, VK_FORMAT_R32G32B32_SFLOAT, 0};
    const VkPipelineVertexInputStateCreateInfo vertices{
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        nullptr,
        0,
        1,
        &binding,
        1,
        &attribute};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, nullptr, 0,
        VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST, VK_FALSE};
    const VkPipelineViewportStateCreateInfo viewport{
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, nullptr, 1, nullptr};
    auto rasterization = structure<VkPipelineRasterizationStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
    rasterization.lineWidth = 1;
    auto samples = structure<VkPipelineMultisampleStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
    samples.rasterizationSamples = VK_SAMPLE_COUNT_1_BIT;
    VkPipelineColorBlendAttachmentState attachment{};
    attachment.colorWriteMask = 0xf;
    auto blend = structure<VkPipelineColorBlendStateCreateInfo>(
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
    blend.attachmentCount = 1;
    blend.pAttachments = &attachment;
    const VkDynamicState states[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic{
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0, 2, states};
    auto formats =
        structure<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
    formats.colorAttachmentCount = 1;
    formats.pColorAttachmentFormats = &kFormat;
    const VkGraphicsPipelineCreateInfo info{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            &formats,
                                            0,
                                            2,
                                            stages,
                                            &vertices,
                                            &assembly,
                                            nullptr,
                                            &viewport,
                                            &rasterization,
                                            &samples,
                                            nullptr,
                                            &blend,
                                            &dynamic,
                                            layout_.handle,
                                            VK_NULL_HANDLE,
                                            0,
                                            VK_NULL_HANDLE,
                                            0};
    ok(vk.CreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_));
  }

  void recordRounds() override {
    auto color = structure<VkRenderingAttachmentInfo>(VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO);
    color.imageView = target_;
    color.imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    color.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    const VkRect2D area{{}, {8, 8}};
    const VkRenderingInfo rendering{
        VK_STRUCTURE_TYPE_RENDERING_INFO, nullptr, 0, area, 1, 0, 1, &color, nullptr, nullptr};
    const VkViewport viewport{0, 0, 8, 8, 0, 1};
    const VkDeviceSize start = 0;
    vk.CmdBeginRendering(cmd, &rendering);
    vk.CmdBindPipeline(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
    vk.CmdSetViewport(cmd, 0, 1, &viewport);
    vk.CmdSetScissor(cmd, 0, 1, &area);
    vk.CmdBindVertexBuffers(cmd, 0, 1, &mesh_, &start);
    vk.CmdBindIndexBuffer(cmd, mesh_, 0, VK_INDEX_TYPE_UINT16);
    for (uint32_t i = 0; i < rounds_; i++) {
      const uint32_t offset = i * kStride;
      vk.CmdBindDescriptorSets(cmd, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_.handle, 0, 1,
                               &sets_[i % kMaterialCount], 1, &offset);
      vk.CmdDrawIndexed(cmd, 3, 1, i % 100 * 3, 0, 0);
    }
    vk.CmdEndRendering(cmd);
  }

  uint32_t rounds_;
  Layout layout_;
  VkBuffer mesh_;
  VkImageView target_;
  VkPipeline pipeline_{};
  VkDescriptorSet sets_[kMaterialCount]{};
};

}  // namespace plain
