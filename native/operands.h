#pragma once

#include <string>
#include <vector>

#include "objects.h"
#include "words.h"

namespace ve {

// The operands of one op.
class Operands : public Words {
 public:
  Operands(const uint32_t* begin, size_t count, const std::vector<Object>& slots)
      : Words(begin, count), slots_(slots) {}

  template <typename Handle>
  Handle object(VkObjectType type) {
    return resolve<Handle>(u32(), type);
  }

  VkEvent event() { return object<VkEvent>(VK_OBJECT_TYPE_EVENT); }
  VkBuffer buffer() { return object<VkBuffer>(VK_OBJECT_TYPE_BUFFER); }
  VkImage image() { return object<VkImage>(VK_OBJECT_TYPE_IMAGE); }
  VkImageLayout layout() { return read<VkImageLayout>(); }

  VkImageView viewOrNull() {
    const uint32_t slot = u32();
    return slot == UINT32_MAX ? nullptr : resolve<VkImageView>(slot, VK_OBJECT_TYPE_IMAGE_VIEW);
  }

  // Structures of 32-bit members, used where they lie.
  template <typename T>
  std::pair<uint32_t, const T*> array() {
    static_assert(alignof(T) == sizeof(uint32_t));
    constexpr size_t kSize = sizeof(T) / sizeof(uint32_t);
    const uint32_t length = count(kSize);
    return {length, reinterpret_cast<const T*>(take(length * kSize))};
  }

  // Structures with 64-bit members, which the stream does not align.
  template <typename T>
  uint32_t copyArray(std::vector<T>& into) {
    const uint32_t length = count(sizeof(T) / sizeof(uint32_t));
    into.resize(length);
    for (T& each : into) each = read<T>();
    return length;
  }

  template <typename Handle>
  uint32_t objects(std::vector<Handle>& into, VkObjectType type) {
    const uint32_t length = count(1);
    into.resize(length);
    for (Handle& each : into) each = object<Handle>(type);
    return length;
  }

  std::pair<uint32_t, const char*> bytes() {
    const uint32_t size = u32();
    return {size, reinterpret_cast<const char*>(take((size_t{size} + 3) / 4))};
  }

 private:
  template <typename Handle>
  [[nodiscard]] Handle resolve(uint32_t slot, VkObjectType type) const {
    require(slot < slots_.size(), "no such slot");
    return slots_[slot].as<Handle>(type);
  }

  const std::vector<Object>& slots_;
};

// An optional function that the stream calls for.
template <typename Function>
Function present(Function function) {
  require(function != nullptr, "the driver lacks a function that a command needs");
  return function;
}

}  // namespace ve
