#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "functions.h"
#include "js.h"

namespace ve {

// The layer reports from any thread, so messages wait here for JavaScript to take them.
struct MessageLog {
  struct Message {
    uint32_t severity;
    std::string id;
    std::string text;
  };
  std::mutex mutex;
  std::vector<Message> messages;
};

// A VkInstance. Once made, it lasts as long as the process.
class Instance {
 public:
  Instance(PFN_vkGetInstanceProcAddr getProcAddr, Arg info);
  ~Instance() { destroy(); }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  [[nodiscard]] VkPhysicalDevice physicalDevice(uint32_t index) const;
  [[nodiscard]] VkInstance handle() const { return handle_; }
  [[nodiscard]] PFN_vkGetInstanceProcAddr getProcAddr() const { return getProcAddr_; }
  // For a function that the oldest headers lack. It may be null.
  [[nodiscard]] PFN_vkVoidFunction function(const char* name) const {
    return getProcAddr_(handle_, name);
  }

  InstanceFunctions vk;
  std::vector<VkPhysicalDevice> physicalDevices;
  mutable MessageLog log;

 private:
  void destroy();

  PFN_vkGetInstanceProcAddr getProcAddr_;
  VkInstance handle_ = VK_NULL_HANDLE;
  VkDebugUtilsMessengerEXT messenger_ = VK_NULL_HANDLE;
};

// Runs a Vulkan count-then-fill query.
template <typename T, typename Query>
std::vector<T> enumerate(const char* function, Query query) {
  std::vector<T> items;
  uint32_t count = 0;
  do {
    check(query(&count, nullptr), function);
    items.resize(count);
  } while (count > 0 && check(query(&count, items.data()), function) == VK_INCOMPLETE);
  items.resize(count);
  return items;
}

// The NativeLibrary of binding.d.ts.
Napi::Object wrapLibrary(Napi::Env env, PFN_vkGetInstanceProcAddr getProcAddr);

}  // namespace ve
