#pragma once

#include <type_traits>
#include <vector>

#include "functions.h"
#include "operands.h"

namespace ve {

// A dependency's head, as `Dep` in lib/rules/ops.ts lays it out.
struct DependencyHead {
  VkDependencyFlags flags;
  uint32_t memoryCount;
  uint32_t bufferCount;
  uint32_t imageCount;
  uint64_t srcStageMask;
  uint64_t dstStageMask;
  uint32_t forTheChecker[4];
};

// A list that is refilled for each command. It keeps its items, so their sType and pNext are
// written once and nothing is zeroed again.
template <typename T>
class Reused {
 public:
  explicit Reused(VkStructureType type) : type_(type) {}
  void clear() { size_ = 0; }
  T* data() { return items_.data(); }
  T* begin() { return items_.data(); }
  T* end() { return items_.data() + size_; }

  T& add() {
    if (size_ == capacity_) grow();
    return items_[size_++];
  }

 private:
  void grow() {
    capacity_ = capacity_ * 2 + 1;
    items_.resize(capacity_, structure<T>(type_));
  }

  VkStructureType type_;
  std::vector<T> items_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

// Storage for the barriers of one command, in either generation's structures.
template <bool kLegacy>
class Barriers {
 public:
  Reused<std::conditional_t<kLegacy, VkMemoryBarrier, VkMemoryBarrier2>> memory{
      kLegacy ? VK_STRUCTURE_TYPE_MEMORY_BARRIER : VK_STRUCTURE_TYPE_MEMORY_BARRIER_2};
  Reused<std::conditional_t<kLegacy, VkBufferMemoryBarrier, VkBufferMemoryBarrier2>> buffer{
      kLegacy ? VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER
              : VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2};
  Reused<std::conditional_t<kLegacy, VkImageMemoryBarrier, VkImageMemoryBarrier2>> image{
      kLegacy ? VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER : VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2};

  void clear() {
    memory.clear();
    buffer.clear();
    image.clear();
  }

  // Appends one dependency's barriers.
  DependencyHead read(Operands& in) {
    const auto head = in.read<DependencyHead>();
    for (uint32_t i = 0; i < head.memoryCount; i++) {
      start(memory, in);
    }
    for (uint32_t i = 0; i < head.bufferCount; i++) {
      auto& barrier = start(buffer, in);
      barrier.buffer = in.buffer();
      barrier.srcQueueFamilyIndex = in.u32();
      barrier.dstQueueFamilyIndex = in.u32();
      barrier.offset = in.u64();
      barrier.size = in.u64();
    }
    for (uint32_t i = 0; i < head.imageCount; i++) {
      auto& barrier = start(image, in);
      barrier.image = in.image();
      barrier.srcQueueFamilyIndex = in.u32();
      barrier.dstQueueFamilyIndex = in.u32();
      barrier.oldLayout = in.layout();
      barrier.newLayout = in.layout();
      barrier.subresourceRange = in.read<VkImageSubresourceRange>();
    }
    return head;
  }

 private:
  struct Masks {
    uint64_t srcStage, srcAccess, dstStage, dstAccess;
  };

  template <typename Barrier>
  static Barrier& start(Reused<Barrier>& list, Operands& in) {
    const auto masks = in.read<Masks>();
    Barrier& barrier = list.add();
    barrier.srcAccessMask = static_cast<decltype(barrier.srcAccessMask)>(masks.srcAccess);
    barrier.dstAccessMask = static_cast<decltype(barrier.dstAccessMask)>(masks.dstAccess);
    if constexpr (!kLegacy) {
      barrier.srcStageMask = masks.srcStage;
      barrier.dstStageMask = masks.dstStage;
    }
    return barrier;
  }
};

// The VkDependencyInfos of one command.
class DependencyInfos {
 public:
  void clear() {
    barriers_.clear();
    infos_.clear();
  }

  void read(Operands& in) {
    const DependencyHead head = barriers_.read(in);
    VkDependencyInfo& info = infos_.add();
    info.dependencyFlags = head.flags;
    info.memoryBarrierCount = head.memoryCount;
    info.bufferMemoryBarrierCount = head.bufferCount;
    info.imageMemoryBarrierCount = head.imageCount;
  }

  // Pointers are set last, as reading a later dependency may move the barriers.
  const VkDependencyInfo* finish() {
    const VkMemoryBarrier2* memory = barriers_.memory.data();
    const VkBufferMemoryBarrier2* buffer = barriers_.buffer.data();
    const VkImageMemoryBarrier2* image = barriers_.image.data();
    for (VkDependencyInfo& info : infos_) {
      info.pMemoryBarriers = advance(memory, info.memoryBarrierCount);
      info.pBufferMemoryBarriers = advance(buffer, info.bufferMemoryBarrierCount);
      info.pImageMemoryBarriers = advance(image, info.imageMemoryBarrierCount);
    }
    return infos_.data();
  }

  const VkDependencyInfo* readOne(Operands& in) {
    clear();
    read(in);
    return finish();
  }

 private:
  template <typename T>
  static const T* advance(const T*& next, uint32_t count) {
    if (count == 0) return nullptr;
    const T* first = next;
    next += count;
    return first;
  }

  Barriers<false> barriers_;
  Reused<VkDependencyInfo> infos_{VK_STRUCTURE_TYPE_DEPENDENCY_INFO};
};

}  // namespace ve
