#include <algorithm>

#include "device.h"

namespace ve {
namespace {

// A shader module that lives for one pipeline creation.
class Shader {
 public:
  Shader(const Device& device, Arg from)
      : device_(device),
        entryPoint_(from["entryPoint"].text()),
        entries_(from["specializationEntries"].map([](Arg each) {
          return VkSpecializationMapEntry{each["constantID"].u32(), each["offset"].u32(),
                                          each["size"].u32()};
        })) {
    const auto data = from["specializationData"].span<uint8_t>(napi_uint8_array);
    for (const auto& entry : entries_) {
      require(entry.offset + entry.size <= data.size, "a specialization constant is out of range");
    }
    specialization_ = {countOf(entries_), entries_.data(), data.size, data.data};
    stage_.stage = from["stage"].as<VkShaderStageFlagBits>();
    stage_.pName = entryPoint_.c_str();
    stage_.pSpecializationInfo = entries_.empty() ? nullptr : &specialization_;

    const auto code = from["code"].span<uint32_t>(napi_uint32_array);
    auto info = structure<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    info.codeSize = code.size * sizeof(uint32_t);
    info.pCode = code.data;
    stage_.module = device.make(device.vk.CreateShaderModule, info, "vkCreateShaderModule");
  }

  ~Shader() { device_.vk.DestroyShaderModule(device_.handle, stage_.module, nullptr); }
  Shader(const Shader&) = delete;
  Shader& operator=(const Shader&) = delete;

  [[nodiscard]] const VkPipelineShaderStageCreateInfo& stage() const { return stage_; }

 private:
  const Device& device_;
  std::string entryPoint_;
  std::vector<VkSpecializationMapEntry> entries_;
  VkSpecializationInfo specialization_{};
  VkPipelineShaderStageCreateInfo stage_ = structure<VkPipelineShaderStageCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
};

Id createComputePipeline(Device& device, const Call& call) {
  const Shader shader(device, call[1]);
  auto info =
      structure<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
  info.stage = shader.stage();
  info.layout = device.get<VkPipelineLayout>(call[0].i32(), VK_OBJECT_TYPE_PIPELINE_LAYOUT);
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(
      device.vk.CreateComputePipelines(device.handle, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline),
      "vkCreateComputePipelines");
  return device.adopt(VK_OBJECT_TYPE_PIPELINE, pipeline);
}

VkPipelineInputAssemblyStateCreateInfo readInputAssembly(Arg from) {
  auto state = structure<VkPipelineInputAssemblyStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO);
  state.topology = from["topology"].as<VkPrimitiveTopology>();
  state.primitiveRestartEnable = from["primitiveRestartEnable"].bool32();
  return state;
}

VkPipelineRasterizationStateCreateInfo readRasterization(Arg from) {
  auto state = structure<VkPipelineRasterizationStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO);
  state.depthClampEnable = from["depthClampEnable"].bool32();
  state.rasterizerDiscardEnable = from["rasterizerDiscardEnable"].bool32();
  state.polygonMode = from["polygonMode"].as<VkPolygonMode>();
  state.cullMode = from["cullMode"].u32();
  state.frontFace = from["frontFace"].as<VkFrontFace>();
  state.depthBiasEnable = from["depthBiasEnable"].bool32();
  state.depthBiasConstantFactor = from["depthBiasConstantFactor"].f32();
  state.depthBiasClamp = from["depthBiasClamp"].f32();
  state.depthBiasSlopeFactor = from["depthBiasSlopeFactor"].f32();
  state.lineWidth = from["lineWidth"].f32();
  return state;
}

VkPipelineMultisampleStateCreateInfo readMultisample(Arg from) {
  auto state = structure<VkPipelineMultisampleStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO);
  state.rasterizationSamples = from["rasterizationSamples"].as<VkSampleCountFlagBits>();
  state.sampleShadingEnable = from["sampleShadingEnable"].bool32();
  state.minSampleShading = from["minSampleShading"].f32();
  state.alphaToCoverageEnable = from["alphaToCoverageEnable"].bool32();
  return state;
}

VkStencilOpState readStencil(Arg from) {
  return {from["failOp"].as<VkStencilOp>(),
          from["passOp"].as<VkStencilOp>(),
          from["depthFailOp"].as<VkStencilOp>(),
          from["compareOp"].as<VkCompareOp>(),
          from["compareMask"].u32(),
          from["writeMask"].u32(),
          from["reference"].u32()};
}

VkPipelineDepthStencilStateCreateInfo readDepthStencil(Arg from) {
  auto state = structure<VkPipelineDepthStencilStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO);
  state.depthTestEnable = from["depthTestEnable"].bool32();
  state.depthWriteEnable = from["depthWriteEnable"].bool32();
  state.depthCompareOp = from["depthCompareOp"].as<VkCompareOp>();
  state.stencilTestEnable = from["stencilTestEnable"].bool32();
  state.front = readStencil(from["front"]);
  state.back = readStencil(from["back"]);
  return state;
}

VkPipelineColorBlendAttachmentState readBlendAttachment(Arg from) {
  return {from["blendEnable"].bool32(),
          from["srcColorBlendFactor"].as<VkBlendFactor>(),
          from["dstColorBlendFactor"].as<VkBlendFactor>(),
          from["colorBlendOp"].as<VkBlendOp>(),
          from["srcAlphaBlendFactor"].as<VkBlendFactor>(),
          from["dstAlphaBlendFactor"].as<VkBlendFactor>(),
          from["alphaBlendOp"].as<VkBlendOp>(),
          from["colorWriteMask"].u32()};
}

VkVertexInputBindingDescription readVertexBinding(Arg from) {
  return {from["binding"].u32(), from["stride"].u32(), from["inputRate"].as<VkVertexInputRate>()};
}

VkVertexInputAttributeDescription readVertexAttribute(Arg from) {
  return {from["location"].u32(), from["binding"].u32(), from["format"].as<VkFormat>(),
          from["offset"].u32()};
}

Id createGraphicsPipeline(Device& device, const Call& call) {
  const Arg from = call[0];
  const auto shaders =
      from["stages"].map([&](Arg each) { return std::make_unique<Shader>(device, each); });
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  stages.reserve(shaders.size());
  for (const auto& shader : shaders) stages.push_back(shader->stage());

  const auto bindings = from["vertexBindings"].map(readVertexBinding);
  const auto attributes = from["vertexAttributes"].map(readVertexAttribute);
  auto vertexInput = structure<VkPipelineVertexInputStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
  vertexInput.vertexBindingDescriptionCount = countOf(bindings);
  vertexInput.pVertexBindingDescriptions = bindings.data();
  vertexInput.vertexAttributeDescriptionCount = countOf(attributes);
  vertexInput.pVertexAttributeDescriptions = attributes.data();

  auto viewport = structure<VkPipelineViewportStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
  viewport.viewportCount = 1;
  viewport.scissorCount = 1;
  const std::vector dynamicStates{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  auto dynamic = structure<VkPipelineDynamicStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO);
  dynamic.dynamicStateCount = countOf(dynamicStates);
  dynamic.pDynamicStates = dynamicStates.data();

  const auto blendAttachments = from["blendAttachments"].map(readBlendAttachment);
  const auto constants = from["blendConstants"].map([](Arg each) { return each.f32(); });
  require(constants.size() == 4, "expected four blend constants");
  auto blend = structure<VkPipelineColorBlendStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
  blend.attachmentCount = countOf(blendAttachments);
  blend.pAttachments = blendAttachments.data();
  std::copy(constants.begin(), constants.end(), blend.blendConstants);

  const auto colorFormats = from["colorAttachmentFormats"].numbers<VkFormat>();
  auto rendering =
      structure<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
  rendering.colorAttachmentCount = countOf(colorFormats);
  rendering.pColorAttachmentFormats = colorFormats.data();
  rendering.depthAttachmentFormat = from["depthAttachmentFormat"].as<VkFormat>();
  rendering.stencilAttachmentFormat = from["stencilAttachmentFormat"].as<VkFormat>();

  const auto inputAssembly = readInputAssembly(from);
  const auto rasterization = readRasterization(from);
  const auto multisample = readMultisample(from);
  const auto depthStencil = readDepthStencil(from);
  auto info =
      structure<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
  info.stageCount = countOf(stages);
  info.pStages = stages.data();
  info.pVertexInputState = &vertexInput;
  info.pInputAssemblyState = &inputAssembly;
  info.pViewportState = &viewport;
  info.pRasterizationState = &rasterization;
  info.pMultisampleState = &multisample;
  info.pDepthStencilState = &depthStencil;
  info.pColorBlendState = &blend;
  info.pDynamicState = &dynamic;
  info.layout = device.get<VkPipelineLayout>(from["layout"].i32(), VK_OBJECT_TYPE_PIPELINE_LAYOUT);
  info.renderPass =
      device.getOrNull<VkRenderPass>(from["renderPass"].i32(), VK_OBJECT_TYPE_RENDER_PASS);
  info.subpass = from["subpass"].u32();
  info.pNext = info.renderPass == VK_NULL_HANDLE ? &rendering : nullptr;
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(device.vk.CreateGraphicsPipelines(device.handle, VK_NULL_HANDLE, 1, &info, nullptr,
                                          &pipeline),
        "vkCreateGraphicsPipelines");
  return device.adopt(VK_OBJECT_TYPE_PIPELINE, pipeline);
}

}  // namespace

void addPipelineMethods(const DeviceMethods& methods) {
  methods.add("createComputePipeline", createComputePipeline);
  methods.add("createGraphicsPipeline", createGraphicsPipeline);
}

}  // namespace ve
