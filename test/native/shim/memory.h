// Memory that is not coherent.
#pragma once

#include "hooks.h"

namespace {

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

}  // namespace
