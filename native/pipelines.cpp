#include <algorithm>
#include <deque>

#include "device.h"

namespace ve {
namespace {

template <typename T>
std::vector<T> copyOf(Span<T> span) {
  return {span.data, span.data + span.size};
}

struct Stage {
  explicit Stage(Arg from)
      : stage(from["stage"].as<VkShaderStageFlagBits>()),
        flags(from["flags"].u32()),
        requiredSubgroupSize(from["requiredSubgroupSize"].u32()),
        entryPoint(from["entryPoint"].text()),
        entries(from["specializationEntries"].map([](Arg each) {
          return VkSpecializationMapEntry{each["constantID"].u32(), each["offset"].u32(),
                                          each["size"].u32()};
        })),
        data(copyOf(from["specializationData"].span<uint8_t>(napi_uint8_array))),
        code(copyOf(from["code"].span<uint32_t>(napi_uint32_array))) {
    for (const auto& entry : entries) {
      require(entry.offset + entry.size <= data.size(),
              "a specialization constant is out of range");
    }
  }

  VkShaderStageFlagBits stage;
  uint32_t flags;
  uint32_t requiredSubgroupSize;
  std::string entryPoint;
  std::vector<VkSpecializationMapEntry> entries;
  std::vector<uint8_t> data;
  std::vector<uint32_t> code;
};

// A shader module that lives for one pipeline creation.
class Shader {
 public:
  Shader(const Device& device, const Stage& from)
      : device_(device),
        specialization_{countOf(from.entries), from.entries.data(), from.data.size(),
                        from.data.data()} {
    subgroupSize_.requiredSubgroupSize = from.requiredSubgroupSize;
    stage_.pNext = from.requiredSubgroupSize == 0 ? nullptr : &subgroupSize_;
    stage_.flags = from.flags;
    stage_.stage = from.stage;
    stage_.pName = from.entryPoint.c_str();
    stage_.pSpecializationInfo = from.entries.empty() ? nullptr : &specialization_;

    auto info = structure<VkShaderModuleCreateInfo>(VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO);
    info.codeSize = from.code.size() * sizeof(uint32_t);
    info.pCode = from.code.data();
    stage_.module = device.make(device.vk.CreateShaderModule, info, "vkCreateShaderModule");
  }

  ~Shader() { device_.vk.DestroyShaderModule(device_.handle, stage_.module, nullptr); }
  Shader(const Shader&) = delete;
  Shader& operator=(const Shader&) = delete;

  [[nodiscard]] const VkPipelineShaderStageCreateInfo& stage() const { return stage_; }

 private:
  const Device& device_;
  VkSpecializationInfo specialization_;
  VkPipelineShaderStageRequiredSubgroupSizeCreateInfo subgroupSize_ =
      structure<VkPipelineShaderStageRequiredSubgroupSizeCreateInfo>(
          VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_REQUIRED_SUBGROUP_SIZE_CREATE_INFO);
  VkPipelineShaderStageCreateInfo stage_ = structure<VkPipelineShaderStageCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO);
};

class ComputeJob : public PipelineJob {
 public:
  ComputeJob(Device& device, Id layout, Arg stage)
      : device_(device),
        stage_(stage),
        layout_(device.get<VkPipelineLayout>(layout, VK_OBJECT_TYPE_PIPELINE_LAYOUT)),
        cache_(device.compiler.cache()) {
    needs = {layout};
  }

 private:
  VkPipeline compile() override {
    const Shader shader(device_, stage_);
    auto info =
        structure<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.stage = shader.stage();
    info.layout = layout_;
    VkPipeline pipeline = VK_NULL_HANDLE;
    check(device_.vk.CreateComputePipelines(device_.handle, cache_, 1, &info, nullptr, &pipeline),
          "vkCreateComputePipelines");
    return pipeline;
  }

  const Device& device_;
  Stage stage_;
  VkPipelineLayout layout_;
  VkPipelineCache cache_;
};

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

class GraphicsJob : public PipelineJob {
 public:
  GraphicsJob(Device& device, Arg from)
      : device_(device),
        stages_(from["stages"].map([](Arg each) { return Stage(each); })),
        bindings_(from["vertexBindings"].map(readVertexBinding)),
        attributes_(from["vertexAttributes"].map(readVertexAttribute)),
        inputAssembly_(readInputAssembly(from)),
        rasterization_(readRasterization(from)),
        multisample_(readMultisample(from)),
        depthStencil_(readDepthStencil(from)),
        blendAttachments_(from["blendAttachments"].map(readBlendAttachment)),
        constants_(from["blendConstants"].map([](Arg each) { return each.f32(); })),
        dynamicStates_(from["dynamicStates"].numbers<VkDynamicState>()),
        colorFormats_(from["colorAttachmentFormats"].numbers<VkFormat>()),
        depthFormat_(from["depthAttachmentFormat"].as<VkFormat>()),
        stencilFormat_(from["stencilAttachmentFormat"].as<VkFormat>()),
        subpass_(from["subpass"].u32()),
        layout_(device.get<VkPipelineLayout>(from["layout"].i32(), VK_OBJECT_TYPE_PIPELINE_LAYOUT)),
        renderPass_(
            device.getOrNull<VkRenderPass>(from["renderPass"].i32(), VK_OBJECT_TYPE_RENDER_PASS)),
        cache_(device.compiler.cache()) {
    require(constants_.size() == 4, "expected four blend constants");
    needs = {from["layout"].i32(), from["renderPass"].i32()};
  }

 private:
  VkPipeline compile() override;

  const Device& device_;
  std::vector<Stage> stages_;
  std::vector<VkVertexInputBindingDescription> bindings_;
  std::vector<VkVertexInputAttributeDescription> attributes_;
  VkPipelineInputAssemblyStateCreateInfo inputAssembly_;
  VkPipelineRasterizationStateCreateInfo rasterization_;
  VkPipelineMultisampleStateCreateInfo multisample_;
  VkPipelineDepthStencilStateCreateInfo depthStencil_;
  std::vector<VkPipelineColorBlendAttachmentState> blendAttachments_;
  std::vector<float> constants_;
  std::vector<VkDynamicState> dynamicStates_;
  std::vector<VkFormat> colorFormats_;
  VkFormat depthFormat_;
  VkFormat stencilFormat_;
  uint32_t subpass_;
  VkPipelineLayout layout_;
  VkRenderPass renderPass_;
  VkPipelineCache cache_;
};

VkPipeline GraphicsJob::compile() {
  std::deque<Shader> shaders;
  std::vector<VkPipelineShaderStageCreateInfo> stages;
  stages.reserve(stages_.size());
  for (const Stage& each : stages_) stages.push_back(shaders.emplace_back(device_, each).stage());

  auto vertexInput = structure<VkPipelineVertexInputStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
  vertexInput.vertexBindingDescriptionCount = countOf(bindings_);
  vertexInput.pVertexBindingDescriptions = bindings_.data();
  vertexInput.vertexAttributeDescriptionCount = countOf(attributes_);
  vertexInput.pVertexAttributeDescriptions = attributes_.data();

  auto viewport = structure<VkPipelineViewportStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO);
  viewport.viewportCount = 1;
  viewport.scissorCount = 1;
  std::vector dynamicStates{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  dynamicStates.insert(dynamicStates.end(), dynamicStates_.begin(), dynamicStates_.end());
  auto dynamic = structure<VkPipelineDynamicStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO);
  dynamic.dynamicStateCount = countOf(dynamicStates);
  dynamic.pDynamicStates = dynamicStates.data();

  auto blend = structure<VkPipelineColorBlendStateCreateInfo>(
      VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO);
  blend.attachmentCount = countOf(blendAttachments_);
  blend.pAttachments = blendAttachments_.data();
  std::copy(constants_.begin(), constants_.end(), blend.blendConstants);

  auto rendering =
      structure<VkPipelineRenderingCreateInfo>(VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO);
  rendering.colorAttachmentCount = countOf(colorFormats_);
  rendering.pColorAttachmentFormats = colorFormats_.data();
  rendering.depthAttachmentFormat = depthFormat_;
  rendering.stencilAttachmentFormat = stencilFormat_;

  auto info =
      structure<VkGraphicsPipelineCreateInfo>(VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO);
  info.stageCount = countOf(stages);
  info.pStages = stages.data();
  info.pVertexInputState = &vertexInput;
  info.pInputAssemblyState = &inputAssembly_;
  info.pViewportState = &viewport;
  info.pRasterizationState = &rasterization_;
  info.pMultisampleState = &multisample_;
  info.pDepthStencilState = &depthStencil_;
  info.pColorBlendState = &blend;
  info.pDynamicState = &dynamic;
  info.layout = layout_;
  info.renderPass = renderPass_;
  info.subpass = subpass_;
  info.pNext = info.renderPass == VK_NULL_HANDLE ? &rendering : nullptr;
  VkPipeline pipeline = VK_NULL_HANDLE;
  check(device_.vk.CreateGraphicsPipelines(device_.handle, cache_, 1, &info, nullptr, &pipeline),
        "vkCreateGraphicsPipelines");
  return pipeline;
}

}  // namespace

void addPipelineMethods(const DeviceMethods& methods) {
  methods.add("computePipelineJob", [](Device& device, const Call& call) {
    return device.compiler.add(std::make_shared<ComputeJob>(device, call[0].i32(), call[1]));
  });
  methods.add("graphicsPipelineJob", [](Device& device, const Call& call) {
    return device.compiler.add(std::make_shared<GraphicsJob>(device, call[0]));
  });
  addPipelineJobMethods(methods);
}

}  // namespace ve
