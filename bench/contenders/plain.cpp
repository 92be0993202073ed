// The workloads of ../workloads.js in plain C++, with no checks. It speaks the protocol of
// serve.js. Usage: plain <scenario> <rounds> <orbit.comp.spv> [irregular]
#include <dlfcn.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <functional>
#include <iostream>
#include <iterator>
#include <map>
#include <string>
#include <vector>

#include "../../native/failure.h"
#include "../../native/functions.h"

namespace {

using ve::structure;

constexpr VkDeviceSize kSlice = 256;
constexpr uint32_t kIgnored = VK_QUEUE_FAMILY_IGNORED;
constexpr VkImageSubresourceRange kColor{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

ve::DeviceFunctions vk;
VkDevice device;

void ok(VkResult result) { ve::check(result, "a Vulkan call"); }

template <typename Info, typename Handle>
Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
            const Info& info) {
  Handle handle{};
  ok(create(device, &info, nullptr, &handle));
  return handle;
}

// With the features that openDevice turns on and that bear on speed.
void openDevice() {
  void* loader = dlopen("libvulkan.so.1", RTLD_NOW);
  ve::require(loader != nullptr, "no Vulkan loader");
  auto find = reinterpret_cast<PFN_vkGetInstanceProcAddr>(dlsym(loader, "vkGetInstanceProcAddr"));
  auto application = structure<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
  application.apiVersion = VK_API_VERSION_1_3;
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

  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
  auto features = structure<VkPhysicalDeviceVulkan13Features>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES);
  features.synchronization2 = VK_TRUE;
  VkPhysicalDeviceFeatures core{};
  core.robustBufferAccess = VK_TRUE;
  auto info = structure<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
  info.pNext = &features;
  info.queueCreateInfoCount = 1;
  info.pQueueCreateInfos = &queue;
  info.pEnabledFeatures = &core;
  ok(functions.CreateDevice(physical, &info, nullptr, &device));
#define LOAD(name) \
  vk.name = reinterpret_cast<PFN_vk##name>(functions.GetDeviceProcAddr(device, "vk" #name));
  VE_DEVICE_FUNCTIONS(LOAD)
  VE_OPTIONAL_FUNCTIONS(LOAD)
#undef LOAD
}

VkDeviceMemory allocate(const VkMemoryRequirements& needs) {
  return make(vk.AllocateMemory,
              VkMemoryAllocateInfo{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, needs.size, 0});
}

VkBuffer makeBuffer(VkDeviceSize size) {
  auto info = structure<VkBufferCreateInfo>(VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
  info.size = size;
  info.usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
               VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
  VkBuffer buffer = make(vk.CreateBuffer, info);
  const VkBufferMemoryRequirementsInfo2 query{VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2,
                                              nullptr, buffer};
  auto needs = structure<VkMemoryRequirements2>(VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  vk.GetBufferMemoryRequirements2(device, &query, &needs);
  ok(vk.BindBufferMemory(device, buffer, allocate(needs.memoryRequirements), 0));
  return buffer;
}

VkImage makeImage() {
  auto info = structure<VkImageCreateInfo>(VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO);
  info.imageType = VK_IMAGE_TYPE_2D;
  info.format = VK_FORMAT_R8G8B8A8_UNORM;
  info.extent = {8, 8, 1};
  info.mipLevels = info.arrayLayers = 1;
  info.samples = VK_SAMPLE_COUNT_1_BIT;
  info.usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
  VkImage image = make(vk.CreateImage, info);
  const VkImageMemoryRequirementsInfo2 query{VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                             nullptr, image};
  auto needs = structure<VkMemoryRequirements2>(VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  vk.GetImageMemoryRequirements2(device, &query, &needs);
  ok(vk.BindImageMemory(device, image, allocate(needs.memoryRequirements), 0));
  return image;
}

class Workload {
 public:
  Workload(uint32_t rounds, const char* shaderPath, bool isIrregular)
      : rounds_(rounds),
        isIrregular_(isIrregular),
        src_(makeBuffer(rounds * kSlice)),
        dst_(makeBuffer(rounds * kSlice)) {
    for (uint32_t i = 0; i <= rounds; i++) {
      events_.push_back(
          make(vk.CreateEvent, structure<VkEventCreateInfo>(VK_STRUCTURE_TYPE_EVENT_CREATE_INFO)));
    }
    VkCommandPool pool =
        make(vk.CreateCommandPool,
             VkCommandPoolCreateInfo{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                                     VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, 0});
    const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                           pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
    ok(vk.AllocateCommandBuffers(device, &info, &cmd));
    if (!isIrregular) return;
    for (VkImage& image : images_) image = makeImage();
    makePipeline(shaderPath);
  }

  void record() {
    const auto begin =
        structure<VkCommandBufferBeginInfo>(VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO);
    ok(vk.BeginCommandBuffer(cmd, &begin));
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
    ok(vk.EndCommandBuffer(cmd));
  }

  VkCommandBuffer cmd{};

 private:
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

  void makePipeline(const char* shaderPath) {
    std::ifstream file(shaderPath, std::ios::binary);
    const std::vector<char> code{std::istreambuf_iterator<char>(file), {}};
    const VkDescriptorSetLayoutBinding binding{0, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1,
                                               VK_SHADER_STAGE_ALL, nullptr};
    const VkPushConstantRange range{VK_SHADER_STAGE_ALL, 0, sizeof data_};
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 2};
    VkDescriptorSetLayout setLayout =
        make(vk.CreateDescriptorSetLayout,
             VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                             nullptr, 0, 1, &binding});
    VkDescriptorPool pool =
        make(vk.CreateDescriptorPool,
             VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0,
                                        2, 1, &size});
    VkShaderModule module =
        make(vk.CreateShaderModule,
             VkShaderModuleCreateInfo{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0,
                                      code.size(), reinterpret_cast<const uint32_t*>(code.data())});
    layout_ = make(vk.CreatePipelineLayout,
                   VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                              nullptr, 0, 1, &setLayout, 1, &range});
    auto info =
        structure<VkComputePipelineCreateInfo>(VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO);
    info.stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  nullptr,
                  0,
                  VK_SHADER_STAGE_COMPUTE_BIT,
                  module,
                  "main",
                  nullptr};
    info.layout = layout_;
    ok(vk.CreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_));
    for (int i = 0; i < 2; i++) {
      const VkDescriptorSetAllocateInfo allocation{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                                   nullptr, pool, 1, &setLayout};
      ok(vk.AllocateDescriptorSets(device, &allocation, &sets_[i]));
      const VkDescriptorBufferInfo buffer{i == 0 ? src_ : dst_, 0, VK_WHOLE_SIZE};
      const VkWriteDescriptorSet write{
          VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, sets_[i], 0,      0, 1,
          VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,      nullptr, &buffer,  nullptr};
      vk.UpdateDescriptorSets(device, 1, &write, 0, nullptr);
    }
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

double timed(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): a failure should end the benchmark.
int main(int argc, char** argv) {
  const std::vector<std::string> args(argv + 1, argv + argc);
  openDevice();
  auto has = [&](const char* flag) { return std::count(args.begin(), args.end(), flag) > 0; };
  Workload workload(std::stoul(args.at(1)), args.at(2).c_str(), has("irregular"));
  workload.record();
  VkQueue queue{};
  vk.GetDeviceQueue(device, 0, 0, &queue);
  VkFence fence =
      make(vk.CreateFence, structure<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO));

  auto submit = [&](uint32_t count) {
    const VkCommandBufferSubmitInfo cmd{VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, nullptr,
                                        workload.cmd, 0};
    const VkSubmitInfo2 info{
        VK_STRUCTURE_TYPE_SUBMIT_INFO_2, nullptr, 0, 0, nullptr, count, &cmd, 0, nullptr};
    ok(vk.QueueSubmit2(queue, 1, &info, fence));
  };
  auto finish = [&] {
    ok(vk.WaitForFences(device, 1, &fence, VK_TRUE, UINT64_MAX));
    ok(vk.ResetFences(device, 1, &fence));
  };
  auto timeToFinish = [&](uint32_t count) {
    return timed([&] {
      submit(count);
      finish();
    });
  };
  const std::map<std::string, std::function<double()>> scenarios{
      {"record", [&] { return timed([&] { workload.record(); }); }},
      {"resubmit", [&] { return timeToFinish(1); }},
      {"empty", [&] { return timeToFinish(0); }},
      {"record-submit", [&] {
         const double time = timed([&] {
           workload.record();
           submit(1);
         });
         finish();
         return time;
       }}};
  const auto& sample = scenarios.at(args.at(0));
  for (int count = 0; std::cin >> count;) {
    std::string line = "samples";
    for (int i = 0; i < count; i++) line += " " + std::to_string(sample());
    std::cout << line << '\n' << std::flush;
  }
  // The driver's threads are still alive, and exit handlers would pull the rug from under them.
  std::_Exit(0);
}
