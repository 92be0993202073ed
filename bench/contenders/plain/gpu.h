// The device, and the objects that more than one workload needs.
#pragma once

#include <dlfcn.h>

#include <deque>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

#include "../../../native/failure.h"
#include "../../../native/functions.h"

namespace plain {

using ve::structure;

inline ve::DeviceFunctions vk;
inline VkDevice device;

inline void ok(VkResult result) { ve::check(result, "a Vulkan call"); }

template <typename Info, typename Handle>
Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
            const Info& info) {
  Handle handle{};
  ok(create(device, &info, nullptr, &handle));
  return handle;
}

// What the library asks of this driver, as ../device-request.js prints it.
struct Request {
  struct Features {
    VkStructureType sType;
    void* pNext;
    VkBool32 values[64];
  };

  explicit Request(const std::string& text) {
    std::istringstream lines(text);
    for (std::string line, kind; std::getline(lines, line);) {
      std::istringstream words(line);
      words >> kind;
      if (kind == "extension") {
        words >> extensions.emplace_back();
        continue;
      }
      const std::vector<uint32_t> numbers{std::istream_iterator<uint32_t>(words), {}};
      if (kind == "queues") {
        queueCounts = numbers;
        continue;
      }
      features.push_back({static_cast<VkStructureType>(numbers.at(0)), nullptr, {}});
      for (size_t i = 1; i < numbers.size(); i++) features.back().values[i - 1] = numbers[i];
      if (features.size() > 1) features[features.size() - 2].pNext = &features.back();
    }
  }

  std::vector<std::string> extensions;
  std::vector<uint32_t> queueCounts;
  std::deque<Features> features;
};

inline void openDevice(const Request& request) {
  void* loader = dlopen("libvulkan.so.1", RTLD_NOW);
  ve::require(loader != nullptr, "no Vulkan loader");
  auto find = reinterpret_cast<PFN_vkGetInstanceProcAddr>(dlsym(loader, "vkGetInstanceProcAddr"));
  auto application = structure<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
  application.apiVersion = VK_MAKE_API_VERSION(0, 1, 4, 0);
  auto instanceInfo = structure<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
  instanceInfo.pApplicationInfo = &application;
  VkInstance instance{};
  ok(reinterpret_cast<PFN_vkCreateInstance>(find(nullptr, "vkCreateInstance"))(&instanceInfo,
                                                                               nullptr, &instance));
  ve::InstanceFunctions functions;
#define LOAD(name) functions.name = reinterpret_cast<PFN_vk##name>(find(instance, "vk" #name));
  VE_INSTANCE_FUNCTIONS(LOAD)
#undef LOAD
  uint32_t count = 1;
  VkPhysicalDevice physical{};
  ok(functions.EnumeratePhysicalDevices(instance, &count, &physical));

  // The layer wants to have seen the families asked for.
  functions.GetPhysicalDeviceQueueFamilyProperties2(physical, &count, nullptr);

  const std::vector<float> priorities(64, 1);
  std::vector<VkDeviceQueueCreateInfo> queues;
  for (uint32_t family = 0; family < request.queueCounts.size(); family++) {
    if (request.queueCounts[family] == 0) continue;
    queues.push_back({VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, family,
                      request.queueCounts[family], priorities.data()});
  }
  std::vector<const char*> extensions;
  extensions.reserve(request.extensions.size());
  for (const auto& name : request.extensions) extensions.push_back(name.c_str());
  auto info = structure<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
  info.pNext = &request.features.front();
  info.queueCreateInfoCount = queues.size();
  info.pQueueCreateInfos = queues.data();
  info.enabledExtensionCount = extensions.size();
  info.ppEnabledExtensionNames = extensions.data();
  ok(functions.CreateDevice(physical, &info, nullptr, &device));
#define LOAD(name) \
  vk.name = reinterpret_cast<PFN_vk##name>(functions.GetDeviceProcAddr(device, "vk" #name));
  VE_DEVICE_FUNCTIONS(LOAD)
  VE_OPTIONAL_FUNCTIONS(LOAD)
#undef LOAD
}

inline VkDeviceMemory allocate(const VkMemoryRequirements& needs) {
  return make(vk.AllocateMemory,
              VkMemoryAllocateInfo{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, 0});
}

inline VkBuffer makeBuffer(VkDeviceSize size,
                           VkBufferUsageFlags usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT) {
  auto info = structure<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
  info.size = size;
  info.usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT | usage;
  VkBuffer buffer = make(vk.CreateBuffer, info);
  const VkBufferMemoryRequirementsInfo2 query{VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2,
                                              nullptr, buffer};
  auto needs = structure<VkMemoryRequirements2>(VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  vk.GetBufferMemoryRequirements2(device, &query, &needs);
  ok(vk.BindBufferMemory(device, buffer, allocate(needs.memoryRequirements), 0));
  return buffer;
}

inline VkImage makeImage(VkImageUsageFlags usage) {
  auto info = structure<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
  info.imageType = VK_IMAGE_TYPE_2D;
  info.format = VK_FORMAT_R8G8B8A8_UNORM;
  info.extent = {8, 8, 1};
  info.mipLevels = info.arrayLayers = 1;
  info.samples = VK_SAMPLE_COUNT_1_BIT;
  info.usage = usage;
  VkImage image = make(vk.CreateImage, info);
  const VkImageMemoryRequirementsInfo2 query{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                             nullptr, image};
  auto needs = structure<VkMemoryRequirements2>(VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  vk.GetImageMemoryRequirements2(device, &query, &needs);
  ok(vk.BindImageMemory(device, image, allocate(needs.memoryRequirements), 0));
  return image;
}

inline VkPipelineShaderStageCreateInfo makeStage(VkShaderStageFlagBits stage, const char* path) {
  std::ifstream file(path, std::ios::binary);
  const std::vector<char> code{std::istreambuf_iterator<char>(file), {}};
  const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0,
                                      code.size(), reinterpret_cast<const uint32_t*>(code.data())};
  return {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
          nullptr,
          0,
          stage,
          make(vk.CreateShaderModule, info),
          "main",
          nullptr};
}

// One set layout, with a pool for `setCount` sets.
struct Layout {
  Layout(const std::vector<VkDescriptorType>& types, uint32_t pushSize, uint32_t setCount) {
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    std::vector<VkDescriptorPoolSize> sizes;
    for (const VkDescriptorType type : types) {
      bindings.push_back(
          {static_cast<uint32_t>(bindings.size()), type, 1, VK_SHADER_STAGE_ALL, nullptr});
      sizes.push_back({type, setCount});
    }
    const auto count = static_cast<uint32_t>(types.size());
    const VkPushConstantRange range{VK_SHADER_STAGE_ALL, 0, pushSize};
    ofSet =
        make(vk.CreateDescriptorSetLayout,
             VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                             nullptr, 0, count, bindings.data()});
    pool = make(vk.CreateDescriptorPool,
                VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,
                                           0, setCount, count, sizes.data()});
    handle = make(vk.CreatePipelineLayout,
                  VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr,
                                             0, 1, &ofSet, pushSize > 0 ? 1U : 0U, &range});
  }

  [[nodiscard]] VkDescriptorSet allocateSet() const {
    const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                           pool, 1, &ofSet};
    VkDescriptorSet set{};
    ok(vk.AllocateDescriptorSets(device, &info, &set));
    return set;
  }

  [[nodiscard]] VkPipeline makeComputePipeline(const char* path) const {
    auto info =
        structure<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.stage = makeStage(VK_SHADER_STAGE_COMPUTE_BIT, path);
    info.layout = handle;
    VkPipeline pipeline{};
    ok(vk.CreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline));
    return pipeline;
  }

  VkDescriptorSetLayout ofSet;
  VkDescriptorPool pool;
  VkPipelineLayout handle;
};

inline VkWriteDescriptorSet writeOf(VkDescriptorSet set, uint32_t binding, VkDescriptorType type,
                                    const VkDescriptorBufferInfo* buffer,
                                    const VkDescriptorImageInfo* image = nullptr) {
  return {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
          nullptr,
          set,
          binding,
          0,
          1,
          type,
          image,
          buffer,
          nullptr};
}

class Workload {
 public:
  Workload() {
    VkCommandPool pool =
        make(vk.CreateCommandPool,
             VkCommandPoolCreateInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                     VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, 0});
    const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                           pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    ok(vk.AllocateCommandBuffers(device, &info, &cmd));
  }
  virtual ~Workload() = default;

  void record() {
    const auto begin =
        structure<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    ok(vk.BeginCommandBuffer(cmd, &begin));
    recordRounds();
    ok(vk.EndCommandBuffer(cmd));
  }

  VkCommandBuffer cmd{};

 private:
  virtual void recordRounds() = 0;
};

}  // namespace plain
