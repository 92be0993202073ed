#include "physical_device.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace ve {
namespace {

// Newer than the oldest headers that build this, or provisional: sType, pNext and one number.
struct OneValue {
  VkStructureType sType;
  void* pNext = nullptr;
  uint32_t value = 0;
};
constexpr auto kPortabilityProperties = static_cast<VkStructureType>(1000163001);
constexpr auto kOwnershipTransferProperties = static_cast<VkStructureType>(1000584002);

// VkCooperativeMatrixPropertiesKHR, whose last word is padding, and its flexible kin.
struct MatrixProperties {
  VkStructureType sType;
  void* pNext;
  std::array<uint32_t, 10> values;
};
constexpr auto kMatrixProperties = static_cast<VkStructureType>(1000506001);
constexpr auto kFlexibleMatrixProperties = static_cast<VkStructureType>(1000593001);

bool offers(const std::vector<VkExtensionProperties>& extensions, const char* name) {
  return std::any_of(extensions.begin(), extensions.end(),
                     [&](const auto& each) { return strcmp(each.extensionName, name) == 0; });
}

template <typename T>
void appendTo(VkPhysicalDeviceProperties2& head, T& link) {
  link.pNext = head.pNext;
  head.pNext = &link;
}

Napi::Object describeProperties(Napi::Env env, const Instance& instance, VkPhysicalDevice device,
                                const std::vector<VkExtensionProperties>& extensions) {
  auto all = structure<VkPhysicalDeviceProperties2>(VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2);
  const VkPhysicalDeviceProperties& core = all.properties;
  instance.vk.GetPhysicalDeviceProperties(device, &all.properties);
  auto has = [&](const char* name) {
    return core.apiVersion >= VK_API_VERSION_1_2 || offers(extensions, name);
  };
  auto memory = structure<VkPhysicalDeviceMaintenance3Properties>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES);
  auto driver = structure<VkPhysicalDeviceDriverProperties>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES);
  auto timeline = structure<VkPhysicalDeviceTimelineSemaphoreProperties>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_PROPERTIES);
  auto resolve = structure<VkPhysicalDeviceDepthStencilResolveProperties>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DEPTH_STENCIL_RESOLVE_PROPERTIES);
  auto buffers = structure<VkPhysicalDeviceMaintenance4Properties>(
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_PROPERTIES);
  OneValue strideAlignment{kPortabilityProperties};
  if (core.apiVersion >= VK_API_VERSION_1_1) {
    if (core.apiVersion >= VK_API_VERSION_1_3 || offers(extensions, "VK_KHR_maintenance4"))
      appendTo(all, buffers);
    if (offers(extensions, "VK_KHR_portability_subset")) appendTo(all, strideAlignment);
    appendTo(all, memory);
    if (has(VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME)) appendTo(all, driver);
    if (has(VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME)) appendTo(all, timeline);
    if (has(VK_KHR_DEPTH_STENCIL_RESOLVE_EXTENSION_NAME)) appendTo(all, resolve);
    instance.vk.GetPhysicalDeviceProperties2(device, &all);
  }

  Napi::Object result = numberFields(
      env, {{"apiVersion", core.apiVersion},
            {"driverVersion", core.driverVersion},
            {"vendorID", core.vendorID},
            {"deviceID", core.deviceID},
            {"deviceType", core.deviceType},
            {"maxMemoryAllocationSize", memory.maxMemoryAllocationSize},
            {"driverID", driver.driverID},
            {"maxBufferSize", buffers.maxBufferSize},
            {"minVertexInputBindingStrideAlignment", strideAlignment.value},
            {"maxTimelineSemaphoreValueDifference", timeline.maxTimelineSemaphoreValueDifference},
            {"supportedDepthResolveModes", resolve.supportedDepthResolveModes},
            {"supportedStencilResolveModes", resolve.supportedStencilResolveModes}});
  result.Set("name", std::string(core.deviceName));
  result.Set("driverName", std::string(driver.driverName));
  result.Set("driverInfo", std::string(driver.driverInfo));
  auto limits = Napi::Uint8Array::New(env, sizeof core.limits);
  memcpy(limits.Data(), &core.limits, sizeof core.limits);
  result.Set("limits", limits);
  return result;
}

Napi::Array describeFamilies(Napi::Env env, const Instance& instance, VkPhysicalDevice device,
                             bool hasMaintenance9) {
  uint32_t count = 0;
  instance.vk.GetPhysicalDeviceQueueFamilyProperties2(device, &count, nullptr);
  std::vector families(
      count, structure<VkQueueFamilyProperties2>(VK_STRUCTURE_TYPE_QUEUE_FAMILY_PROPERTIES_2));
  std::vector transfers(count, OneValue{kOwnershipTransferProperties});
  for (uint32_t i = 0; i < count && hasMaintenance9; i++) families[i].pNext = &transfers[i];
  instance.vk.GetPhysicalDeviceQueueFamilyProperties2(device, &count, families.data());
  size_t index = 0;
  return toArray(env, families, [&](const VkQueueFamilyProperties2& each) {
    const VkQueueFamilyProperties& family = each.queueFamilyProperties;
    Napi::Object object =
        numberFields(env, {{"queueFlags", family.queueFlags},
                           {"queueCount", family.queueCount},
                           {"timestampValidBits", family.timestampValidBits},
                           {"optimalImageTransferToQueueFamilies", transfers[index++].value}});
    object.Set("minImageTransferGranularity", toJs(env, family.minImageTransferGranularity));
    return object;
  });
}

void describeMemory(Napi::Object result, const Instance& instance, VkPhysicalDevice device) {
  const Napi::Env env = result.Env();
  VkPhysicalDeviceMemoryProperties memory{};
  instance.vk.GetPhysicalDeviceMemoryProperties(device, &memory);
  const std::vector types(memory.memoryTypes, memory.memoryTypes + memory.memoryTypeCount);
  const std::vector heaps(memory.memoryHeaps, memory.memoryHeaps + memory.memoryHeapCount);
  result.Set("memoryTypes", toArray(env, types, [&](const VkMemoryType& type) {
               return numberFields(
                   env, {{"propertyFlags", type.propertyFlags}, {"heapIndex", type.heapIndex}});
             }));
  result.Set("memoryHeaps", toArray(env, heaps, [&](const VkMemoryHeap& heap) {
               return numberFields(env, {{"size", heap.size}, {"flags", heap.flags}});
             }));
}

}  // namespace

FeatureChain::FeatureChain(Arg structs) {
  sources_ = structs.map([](Arg each) { return each["values"].span<uint32_t>(napi_uint32_array); });
  for (const auto type :
       structs.map([](Arg each) { return each["sType"].as<VkStructureType>(); })) {
    links_.push_back({type, nullptr, {}});
  }
  require(!links_.empty() && links_.size() == sources_.size(), "expected feature structures");
  for (size_t i = 0; i < links_.size(); i++) {
    require(sources_[i].size <= kMaxValues, "a feature structure is too long");
    std::copy_n(sources_[i].data, sources_[i].size, links_[i].values);
    if (i > 0) links_[i - 1].pNext = &links_[i];
  }
}

VkPhysicalDeviceFeatures2* FeatureChain::head() {
  return reinterpret_cast<VkPhysicalDeviceFeatures2*>(links_.data());
}

void FeatureChain::copyBack() {
  for (size_t i = 0; i < links_.size(); i++) {
    std::copy_n(links_[i].values, sources_[i].size, sources_[i].data);
  }
}

Napi::Array describeCooperativeMatrices(Napi::Env env, const Instance& instance,
                                        VkPhysicalDevice device, bool isFlexible) {
  const char* name = isFlexible
                         ? "vkGetPhysicalDeviceCooperativeMatrixFlexibleDimensionsPropertiesNV"
                         : "vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR";
  using Query = VkResult(VKAPI_PTR*)(VkPhysicalDevice, uint32_t*, MatrixProperties*);
  const auto query = reinterpret_cast<Query>(instance.function(name));
  // An old loader or layer may not know the function.
  if (query == nullptr) return Napi::Array::New(env);
  const auto all = enumerate<MatrixProperties>(name, [&](uint32_t* count, MatrixProperties* out) {
    for (uint32_t i = 0; out != nullptr && i < *count; i++)
      out[i].sType = isFlexible ? kFlexibleMatrixProperties : kMatrixProperties;
    return query(device, count, out);
  });
  return toArray(env, all, [&](MatrixProperties each) {
    if (!isFlexible) each.values.back() = 0;
    return toArray(env, each.values, [](uint32_t value) { return value; });
  });
}

Napi::Object describePhysicalDevice(Napi::Env env, const Instance& instance,
                                    VkPhysicalDevice device) {
  const auto extensions = enumerate<VkExtensionProperties>(
      "vkEnumerateDeviceExtensionProperties", [&](uint32_t* count, VkExtensionProperties* out) {
        return instance.vk.EnumerateDeviceExtensionProperties(device, nullptr, count, out);
      });
  Napi::Object result = describeProperties(env, instance, device, extensions);
  result.Set("extensions", toArray(env, extensions, [](const auto& each) {
               return std::string(each.extensionName);
             }));
  result.Set("queueFamilies",
             describeFamilies(env, instance, device, offers(extensions, "VK_KHR_maintenance9")));
  describeMemory(result, instance, device);
  return result;
}

}  // namespace ve
