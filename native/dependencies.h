#pragma once

#include <type_traits>
#include <vector>

#include "functions.h"
#include "operands.h"

namespace ve {

// The words of one barrier, or of a dependency's head.
class Fields {
 public:
  Fields(Operands& in, size_t size) : words_(in.take(size)) {}
  uint32_t operator[](uint32_t offset) const { return words_[offset]; }

  template <typename T>
  [[nodiscard]] T at(uint32_t offset) const {
    return Words(words_ + offset, kWordsIn<T>).read<T>();
  }

 private:
  const uint32_t* words_;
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

  // Appends one dependency's barriers, and gives its head.
  Fields read(Operands& in) {
    const Fields head(in, Dep::HeadSize);
    for (uint32_t i = 0; i < head[Dep::MemoryCount]; i++) {
      start(memory, Fields(in, Barrier::MemorySize));
    }
    for (uint32_t i = 0; i < head[Dep::BufferCount]; i++) {
      const Fields fields(in, Barrier::BufferSize);
      auto& barrier = startWithFamilies(buffer, fields);
      barrier.buffer = in.resolve<VkBuffer>(fields[Barrier::Resource], VK_OBJECT_TYPE_BUFFER);
      barrier.offset = fields.at<uint64_t>(Barrier::Offset);
      barrier.size = fields.at<uint64_t>(Barrier::Size);
    }
    for (uint32_t i = 0; i < head[Dep::ImageCount]; i++) {
      const Fields fields(in, Barrier::ImageSize);
      auto& barrier = startWithFamilies(image, fields);
      barrier.image = in.resolve<VkImage>(fields[Barrier::Resource], VK_OBJECT_TYPE_IMAGE);
      barrier.oldLayout = fields.at<VkImageLayout>(Barrier::OldLayout);
      barrier.newLayout = fields.at<VkImageLayout>(Barrier::NewLayout);
      barrier.subresourceRange = fields.at<VkImageSubresourceRange>(Barrier::Range);
    }
    return head;
  }

 private:
  template <typename T>
  static T& start(Reused<T>& list, Fields fields) {
    T& barrier = list.add();
    using Access = decltype(barrier.srcAccessMask);
    barrier.srcAccessMask = fields.at<Access>(Barrier::SrcAccess);
    barrier.dstAccessMask = fields.at<Access>(Barrier::DstAccess);
    if constexpr (!kLegacy) {
      barrier.srcStageMask = fields.at<uint64_t>(Barrier::SrcStage);
      barrier.dstStageMask = fields.at<uint64_t>(Barrier::DstStage);
    }
    return barrier;
  }

  template <typename T>
  static T& startWithFamilies(Reused<T>& list, Fields fields) {
    T& barrier = start(list, fields);
    barrier.srcQueueFamilyIndex = fields[Barrier::SrcFamily];
    barrier.dstQueueFamilyIndex = fields[Barrier::DstFamily];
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
    const Fields head = barriers_.read(in);
    VkDependencyInfo& info = infos_.add();
    info.dependencyFlags = head[Dep::Flags];
    info.memoryBarrierCount = head[Dep::MemoryCount];
    info.bufferMemoryBarrierCount = head[Dep::BufferCount];
    info.imageMemoryBarrierCount = head[Dep::ImageCount];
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
