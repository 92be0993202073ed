// Memory that is not coherent, and the heaps of a discrete GPU.
#pragma once

#include "hooks.h"

namespace {

// Incoherent memory: the host gets a copy, which only flushes and invalidations bring in step.
struct Memory {
  std::vector<char> copy;
  std::vector<char> clean;
  char* real = nullptr;
  uint32_t heap = 0;
  VkDeviceSize size = 0;
  const void* dedicatedTo = nullptr;
};
std::map<VkDeviceMemory, Memory>& memories() {
  static std::map<VkDeviceMemory, Memory> all;
  return all;
}

VkResult synchronize(uint32_t count, const VkMappedMemoryRange* ranges, bool isFlush) {
  constexpr VkDeviceSize kAtom = 64;
  for (uint32_t i = 0; i < count && control().isIncoherent != 0; i++) {
    auto& [copy, clean, real, heap, total, dedicatedTo] = memories().at(ranges[i].memory);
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

constexpr VkDeviceSize kMiB = 1 << 20;
constexpr VkDeviceSize kHeapSizes[] = {256 * kMiB, 1024 * kMiB};

void forward(GetPhysicalDeviceMemoryProperties tag, VkPhysicalDevice device,
             VkPhysicalDeviceMemoryProperties* properties) {
  constexpr VkFlags kVisible = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
  constexpr VkFlags kCoherent = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
  constexpr VkFlags kCached = kVisible | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;
  tag.real(device, properties);
  if (control().isDiscrete != 0) {
    *properties = {3,
                   {{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0},
                    {kVisible | kCoherent, 1},
                    {control().isUncached != 0 ? kCached : kCached | kCoherent, 1}},
                   2,
                   {{kHeapSizes[0], VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {kHeapSizes[1], 0}}};
  }
  for (uint32_t i = 0; i < properties->memoryTypeCount && control().isIncoherent != 0; i++) {
    properties->memoryTypes[i].propertyFlags &= ~kCoherent;
  }
}

void describeNeeds(VkMemoryRequirements2* needs) {
  if (control().isDiscrete != 0) needs->memoryRequirements.memoryTypeBits = 7;
  if (auto* dedicated = findInChain<VkMemoryDedicatedRequirements>(
          needs->pNext, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS)) {
    dedicated->requiresDedicatedAllocation = control().needsDedicated;
  }
}

void forward(GetBufferMemoryRequirements2 tag, VkDevice device,
             const VkBufferMemoryRequirementsInfo2* info, VkMemoryRequirements2* needs) {
  tag.real(device, info, needs);
  describeNeeds(needs);
}

void forward(GetImageMemoryRequirements2 tag, VkDevice device,
             const VkImageMemoryRequirementsInfo2* info, VkMemoryRequirements2* needs) {
  tag.real(device, info, needs);
  describeNeeds(needs);
}

bool fits(uint32_t heap, VkDeviceSize size) {
  if (size > kHeapSizes[heap]) control().misuses++;
  VkDeviceSize used = heap == 0 ? control().foreignMiB * kMiB : 0;
  for (const auto& [handle, memory] : memories()) used += memory.heap == heap ? memory.size : 0;
  return used + size <= kHeapSizes[heap];
}

VkResult forward(AllocateMemory tag, VkDevice device, const VkMemoryAllocateInfo* info,
                 const VkAllocationCallbacks* allocator, VkDeviceMemory* handle) {
  Memory memory;
  memory.heap = info->memoryTypeIndex == 0 ? 0 : 1;
  memory.size = info->allocationSize;
  if (control().isDiscrete != 0 && !fits(memory.heap, memory.size))
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  VkMemoryAllocateInfo real = *info;
  real.memoryTypeIndex = 0;
  const VkResult result = tag.real(device, &real, allocator, handle);
  if (result != VK_SUCCESS) return result;
  if (const auto* dedicated = findInChain<VkMemoryDedicatedAllocateInfo>(
          info->pNext, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO)) {
    memory.dedicatedTo =
        dedicated->image != nullptr ? static_cast<void*>(dedicated->image) : dedicated->buffer;
  }
  if (control().isIncoherent != 0) memory.copy = memory.clean = std::vector<char>(memory.size, '?');
  memories()[*handle] = std::move(memory);
  control().lastType = static_cast<int32_t>(info->memoryTypeIndex);
  return result;
}

void forward(FreeMemory tag, VkDevice device, VkDeviceMemory memory,
             const VkAllocationCallbacks* allocator) {
  memories().erase(memory);
  tag.real(device, memory, allocator);
}

void checkBinding(const void* object, VkDeviceMemory memory) {
  if (control().needsDedicated != 0 && memories().at(memory).dedicatedTo != object)
    control().misuses++;
}

VkResult forward(BindBufferMemory tag, VkDevice device, VkBuffer buffer, VkDeviceMemory memory,
                 VkDeviceSize offset) {
  checkBinding(buffer, memory);
  return tag.real(device, buffer, memory, offset);
}

VkResult forward(BindImageMemory tag, VkDevice device, VkImage image, VkDeviceMemory memory,
                 VkDeviceSize offset) {
  checkBinding(image, memory);
  return tag.real(device, image, memory, offset);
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
