// A Vulkan library that forwards to a real one (SHIM_TARGET) and misbehaves on request. The test
// steers it through a file that both share (SHIM_CONTROL).
#include "memory.h"
#include "queues.h"

namespace {

VkResult forward(EnumeratePhysicalDevices tag, VkInstance instance, uint32_t* count,
                 VkPhysicalDevice* devices) {
  const VkResult result = tag.real(instance, count, devices);
  if (control().hasNoDevice != 0) *count = 0;
  return result;
}

void lowerVersion(uint32_t& version) {
  if (control().minorVersion != 0) version = VK_MAKE_API_VERSION(0, 1, control().minorVersion, 0);
}

void forward(GetPhysicalDeviceProperties tag, VkPhysicalDevice device,
             VkPhysicalDeviceProperties* properties) {
  tag.real(device, properties);
  lowerVersion(properties->apiVersion);
}

void forward(GetPhysicalDeviceProperties2 tag, VkPhysicalDevice device,
             VkPhysicalDeviceProperties2* properties) {
  tag.real(device, properties);
  lowerVersion(properties->properties.apiVersion);
  auto* driver = findInChain<VkPhysicalDeviceDriverProperties>(
      properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES);
  if (driver != nullptr && control().driverID != 0)
    driver->driverID = static_cast<VkDriverId>(control().driverID.load());
  auto* buffers = findInChain<VkPhysicalDeviceMaintenance4Properties>(
      properties->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_PROPERTIES);
  if (buffers != nullptr && control().maxBufferMiB != 0)
    buffers->maxBufferSize = control().maxBufferMiB * kMiB;
}

PFN_vkVoidFunction hooked(std::string_view name, PFN_vkVoidFunction real);

PFN_vkVoidFunction forward(GetDeviceProcAddr tag, VkDevice device, const char* name) {
  // An older device has these only under the names of their extensions.
#define SHIM_HIDE(promoted) \
  if (control().minorVersion == 1 && std::string_view(name) == "vk" #promoted) return nullptr;
  VE_PROMOTED_FUNCTIONS(SHIM_HIDE)
  return hooked(name, tag.real(device, name));
}

template <typename Tag, typename Function>
struct Hook;

template <typename Tag, typename Result, typename... Args>
struct Hook<Tag, Result (*)(Args...)> {
  static constexpr bool is(std::string_view prefix) {
    return Tag::kName.substr(0, prefix.size()) == prefix;
  }

  static Result call(Args... args) {
    if constexpr (std::is_same_v<Result, VkResult>) {
      const bool meetsLoss = is("QueueSubmit") || is("GetFenceStatus") || is("GetEventStatus") ||
                             is("GetSemaphoreCounterValue");
      if (control().isLost != 0 && meetsLoss) return VK_ERROR_DEVICE_LOST;
      if (++control().calls == control().failAt)
        return static_cast<VkResult>(control().failWith.load());
      const VkResult result = forward(Tag{}, args...);
      // Descriptor sets and command buffers go with their pools.
      if (is("CreateInstance"))
        control().instances++;
      else if (result == VK_SUCCESS && (is("Create") || is("AllocateMemory")))
        control().live++;
      return result;
    } else {
      if constexpr ((is("Destroy") && !is("DestroyInstance")) || is("FreeMemory")) {
        if (std::get<sizeof...(Args) - 2>(std::tuple(args...)) != nullptr) control().live--;
      }
      if constexpr (Tag::kName.find("DebugUtilsLabel") != std::string_view::npos)
        control().labels++;
      return forward(Tag{}, args...);
    }
  }
};

PFN_vkVoidFunction hooked(std::string_view name, PFN_vkVoidFunction real) {
  // clang-format off
#define SHIM_HOOK(tag) \
  if (real != nullptr && name == "vk" #tag) { \
    tag::real = reinterpret_cast<PFN_vk##tag>(real); \
    return reinterpret_cast<PFN_vkVoidFunction>(&Hook<tag, PFN_vk##tag>::call); \
  }
  SHIM_FUNCTIONS(SHIM_HOOK)
  // clang-format on
  return real;
}

}  // namespace

extern "C" PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* pName) {
  return hooked(pName, target()(instance, pName));
}
