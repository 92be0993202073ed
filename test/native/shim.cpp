// A Vulkan library that forwards to a real one (SHIM_TARGET) and misbehaves on request. The test
// steers it through a file that both share (SHIM_CONTROL).
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "functions.h"

namespace {

// The same fields as in test/native/shim.ts.
struct Control {
  std::atomic<int32_t> failAt, failWith, calls, live, isLost, isIncoherent, badRanges, hasNoDevice,
      minorVersion, labels;
};

const char* setting(const char* name) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): this runs before the driver has threads.
  const char* value = getenv(name);
  if (value == nullptr) abort();
  return value;
}

Control& control() {
  static auto* const shared =
      static_cast<Control*>(mmap(nullptr, sizeof(Control), PROT_READ | PROT_WRITE, MAP_SHARED,
                                 open(setting("SHIM_CONTROL"), O_RDWR), 0));
  return *shared;
}

PFN_vkGetInstanceProcAddr target() {
  static void* const entry =
      dlsym(dlopen(setting("SHIM_TARGET"), RTLD_NOW), "vkGetInstanceProcAddr");
  return reinterpret_cast<PFN_vkGetInstanceProcAddr>(entry);
}

// clang-format off
#define SHIM_FUNCTIONS(X) \
  X(CreateInstance) VE_INSTANCE_FUNCTIONS(X) VE_DEVICE_FUNCTIONS(X) VE_OPTIONAL_FUNCTIONS(X) \
  VE_DEBUG_FUNCTIONS(X)
#define SHIM_TAG(name) \
  struct name { \
    static constexpr std::string_view kName = #name; \
    static inline PFN_vk##name real = nullptr; \
  };
SHIM_FUNCTIONS(SHIM_TAG)
// clang-format on

template <typename Tag, typename... Args>
auto forward(Tag /*tag*/, Args... args) {
  return Tag::real(args...);
}

// Incoherent memory: the host gets a copy, which only flushes and invalidations bring in step.
struct Memory {
  std::vector<char> copy;
  std::vector<char> clean;
  char* real = nullptr;
};
std::map<VkDeviceMemory, Memory>& memories() {
  static std::map<VkDeviceMemory, Memory> all;
  return all;
}

VkResult synchronize(uint32_t count, const VkMappedMemoryRange* ranges, bool isFlush) {
  constexpr VkDeviceSize kAtom = 64;
  for (uint32_t i = 0; i < count && control().isIncoherent != 0; i++) {
    auto& [copy, clean, real] = memories().at(ranges[i].memory);
    const VkDeviceSize start = ranges[i].offset;
    const VkDeviceSize end = ranges[i].size == VK_WHOLE_SIZE ? copy.size() : start + ranges[i].size;
    if (start % kAtom != 0 || end > copy.size() || (end % kAtom != 0 && end != copy.size())) {
      control().badRanges++;
      continue;
    }
    for (VkDeviceSize at = start; at < end; at += kAtom) {
      const size_t size = std::min(kAtom, end - at);
      // A flush writes back only the atoms that the host has changed.
      if (!isFlush)
        memcpy(&copy[at], real + at, size);
      else if (memcmp(&copy[at], &clean[at], size) != 0)
        memcpy(real + at, &copy[at], size);
      memcpy(&clean[at], &copy[at], size);
    }
  }
  return VK_SUCCESS;
}

void forward(GetPhysicalDeviceMemoryProperties tag, VkPhysicalDevice device,
             VkPhysicalDeviceMemoryProperties* properties) {
  tag.real(device, properties);
  for (uint32_t i = 0; i < properties->memoryTypeCount && control().isIncoherent != 0; i++) {
    properties->memoryTypes[i].propertyFlags &= ~VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  }
}

VkResult forward(AllocateMemory tag, VkDevice device, const VkMemoryAllocateInfo* info,
                 const VkAllocationCallbacks* allocator, VkDeviceMemory* memory) {
  const VkResult result = tag.real(device, info, allocator, memory);
  if (control().isIncoherent == 0) return result;
  const std::vector<char> unknown(info->allocationSize, '?');
  memories()[*memory] = {unknown, unknown};
  return result;
}

VkResult forward(MapMemory tag, VkDevice device, VkDeviceMemory memory, VkDeviceSize offset,
                 VkDeviceSize size, VkMemoryMapFlags flags, void** data) {
  const VkResult result = tag.real(device, memory, offset, size, flags, data);
  if (control().isIncoherent == 0) return result;
  memories().at(memory).real = static_cast<char*>(*data) - offset;
  *data = memories().at(memory).copy.data() + offset;
  return result;
}

VkResult forward(FlushMappedMemoryRanges /*tag*/, VkDevice /*device*/, uint32_t count,
                 const VkMappedMemoryRange* ranges) {
  return synchronize(count, ranges, true);
}

VkResult forward(InvalidateMappedMemoryRanges /*tag*/, VkDevice /*device*/, uint32_t count,
                 const VkMappedMemoryRange* ranges) {
  return synchronize(count, ranges, false);
}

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
}

// In short steps, so that a loss ends a wait that is under way.
VkResult forward(WaitForFences tag, VkDevice device, uint32_t count, const VkFence* fences,
                 VkBool32 all, uint64_t timeout) {
  constexpr uint64_t kStep = 1000000;
  for (; timeout > kStep && control().isLost == 0; timeout -= kStep) {
    const VkResult result = tag.real(device, count, fences, all, kStep);
    if (result != VK_TIMEOUT) return result;
  }
  return control().isLost != 0 ? VK_ERROR_DEVICE_LOST
                               : tag.real(device, count, fences, all, timeout);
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
      if (result == VK_SUCCESS && (is("Create") || is("AllocateMemory"))) control().live++;
      return result;
    } else {
      if constexpr (is("Destroy") || is("FreeMemory")) {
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
