#include <algorithm>

#include "descriptor_writes.h"
#include "device.h"

namespace ve {
namespace {

// A set layout owns the pools of its sets, which are never freed one by one.
struct SetLayout {
  explicit SetLayout(const Device& device) : device(device) {}
  ~SetLayout() {
    for (VkDescriptorPool pool : pools)
      device.vk.DestroyDescriptorPool(device.handle, pool, nullptr);
  }
  SetLayout(const SetLayout&) = delete;
  SetLayout& operator=(const SetLayout&) = delete;

  const Device& device;
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  std::vector<VkDescriptorPool> pools;
};

Id createDescriptorSetLayout(Device& device, const Call& call) {
  auto layout = std::make_shared<SetLayout>(device);
  layout->bindings = call[0].map([](Arg from) {
    return VkDescriptorSetLayoutBinding{
        from["binding"].u32(), from["descriptorType"].as<VkDescriptorType>(),
        from["descriptorCount"].u32(), from["stageFlags"].u32(), nullptr};
  });
  const auto flags = call[0].map([](Arg from) -> VkDescriptorBindingFlags {
    return from["partiallyBound"].flag() ? VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT : 0;
  });
  const VkDescriptorSetLayoutBindingFlagsCreateInfo extra{
      VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO, nullptr, countOf(flags),
      flags.data()};
  const bool hasFlags =
      std::any_of(flags.begin(), flags.end(), [](auto each) { return each != 0; });
  const VkDescriptorSetLayoutCreateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                             hasFlags ? &extra : nullptr, 0,
                                             countOf(layout->bindings), layout->bindings.data()};
  // Beyond maxPerSetDescriptors, only the driver knows.
  auto support =
      structure<VkDescriptorSetLayoutSupport>(VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_SUPPORT);
  device.vk.GetDescriptorSetLayoutSupport(device.handle, &info, &support);
  if (support.supported == VK_FALSE)
    throw Failure("vkGetDescriptorSetLayoutSupport", VK_ERROR_TOO_MANY_OBJECTS);
  return device.adopt(
      VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT,
      device.make(device.vk.CreateDescriptorSetLayout, info, "vkCreateDescriptorSetLayout"),
      layout);
}

Id createPipelineLayout(Device& device, const Call& call) {
  const auto sets = call[0].map([&](Arg id) {
    return device.get<VkDescriptorSetLayout>(id.i32(), VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT);
  });
  const VkPushConstantRange range{call[2].u32(), 0, call[1].u32()};
  const VkPipelineLayoutCreateInfo info{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                        nullptr,
                                        0,
                                        countOf(sets),
                                        sets.data(),
                                        range.size > 0 ? 1U : 0U,
                                        &range};
  return device.adopt(VK_OBJECT_TYPE_PIPELINE_LAYOUT,
                      device.make(device.vk.CreatePipelineLayout, info, "vkCreatePipelineLayout"));
}

Napi::Array allocateDescriptorSets(Device& device, const Call& call) {
  constexpr VkObjectType kType = VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT;
  const auto layout = device.detailsOf<SetLayout>(call[0].i32(), kType);
  const uint32_t count = call[1].u32();
  std::vector<VkDescriptorPoolSize> sizes;
  for (const auto& binding : layout->bindings)
    sizes.push_back({binding.descriptorType, binding.descriptorCount * count});
  // Older drivers want at least one.
  if (sizes.empty()) sizes.push_back({VK_DESCRIPTOR_TYPE_SAMPLER, 1});
  const VkDescriptorPoolCreateInfo pool{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        nullptr,
                                        0,
                                        count,
                                        countOf(sizes),
                                        sizes.data()};
  layout->pools.push_back(
      device.make(device.vk.CreateDescriptorPool, pool, "vkCreateDescriptorPool"));

  const std::vector layouts(count, device.get<VkDescriptorSetLayout>(call[0].i32(), kType));
  std::vector<VkDescriptorSet> sets(count);
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                         layout->pools.back(), count, layouts.data()};
  check(device.vk.AllocateDescriptorSets(device.handle, &info, sets.data()),
        "vkAllocateDescriptorSets");
  return toArray(call.env(), sets, [&](VkDescriptorSet set) {
    return device.adopt(VK_OBJECT_TYPE_DESCRIPTOR_SET, set);
  });
}

Id createBufferView(Device& device, const Call& call) {
  const VkBufferViewCreateInfo info{VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                    nullptr,
                                    0,
                                    device.get<VkBuffer>(call[0].i32(), VK_OBJECT_TYPE_BUFFER),
                                    call[1].as<VkFormat>(),
                                    call[2].size(),
                                    call[3].size()};
  return device.adopt(VK_OBJECT_TYPE_BUFFER_VIEW,
                      device.make(device.vk.CreateBufferView, info, "vkCreateBufferView"));
}

Napi::BigInt bufferAddress(Device& device, const Call& call) {
  require(device.vk.GetBufferDeviceAddress != nullptr, "the driver lacks vkGetBufferDeviceAddress");
  const VkBufferDeviceAddressInfo info{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr,
                                       device.get<VkBuffer>(call[0].i32(), VK_OBJECT_TYPE_BUFFER)};
  return Napi::BigInt::New(call.env(),
                           uint64_t{device.vk.GetBufferDeviceAddress(device.handle, &info)});
}

double wideFormatFeatures(Device& device, const Call& call) {
  auto wide = structure<VkFormatProperties3>(VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
  VkFormatProperties2 properties{VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_2, &wide, {}};
  device.instance->vk.GetPhysicalDeviceFormatProperties2(device.physicalDevice,
                                                         call[0].as<VkFormat>(), &properties);
  return static_cast<double>((call[1].flag() ? wide.bufferFeatures : wide.optimalTilingFeatures) >>
                             31);
}

}  // namespace

void addDescriptorMethods(const DeviceMethods& methods) {
  methods.add("createDescriptorSetLayout", createDescriptorSetLayout);
  methods.add("createPipelineLayout", createPipelineLayout);
  methods.add("allocateDescriptorSets", allocateDescriptorSets);
  methods.add("writeDescriptors", [](Device& device, const Call& call) {
    writeDescriptors(device, descriptorWritesIn(call[0], call[1]));
  });
  methods.add("createBufferView", createBufferView);
  methods.add("bufferAddress", bufferAddress);
  methods.add("wideFormatFeatures", wideFormatFeatures);
}

}  // namespace ve
