#pragma once

#include <vulkan/vulkan_core.h>

#include <stdexcept>
#include <string>

namespace ve {

static_assert(sizeof(void*) == 8, "Handles and VkPhysicalDeviceLimits are read as 64-bit");

// A failed Vulkan call or, with VK_SUCCESS, a broken contract.
struct Failure : std::runtime_error {
  explicit Failure(const std::string& what, VkResult result = VK_SUCCESS)
      : std::runtime_error(what), result(result) {}
  VkResult result;
};

inline VkResult check(VkResult result, const char* function) {
  if (result < 0) throw Failure(function, result);
  return result;
}

// Apart from `require`, so that that is small enough to inline.
[[noreturn]] inline void fail(const char* complaint) { throw Failure(complaint); }

inline void require(bool condition, const char* complaint) {
  if (!condition) fail(complaint);
}

}  // namespace ve
