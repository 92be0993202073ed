// Queues and the waits for them.
#pragma once

#include "hooks.h"

namespace {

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

}  // namespace
