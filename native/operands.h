#pragma once

#include <string>
#include <vector>

#include "objects.h"
#include "words.h"

namespace ve {

struct Stream {
  const uint32_t* words;
  size_t length;
  const std::vector<Object>& slots;
};

// The operands of one op.
class Operands : public Words {
 public:
  Operands(const uint32_t* begin, size_t count, const Stream& stream)
      : Words(begin, count), stream_(stream) {}

  // What a negative word points to; or else these operands themselves, where they go on.
  template <typename Read>
  void readHereOrEarlier(Read read) {
    Words ahead = *this;
    const auto word = ahead.read<int32_t>();
    if (word >= 0) return read(*this);
    take(1);
    const auto position = static_cast<size_t>(-int64_t{word});
    require(position < stream_.length, "a position lies outside its word stream");
    Operands earlier(stream_.words + position, stream_.length - position, stream_);
    read(earlier);
  }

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
    require(slot < stream_.slots.size(), "no such slot");
    return stream_.slots[slot].as<Handle>(type);
  }

  const Stream& stream_;
};

// An optional function that the stream calls for.
template <typename Function>
Function present(Function function) {
  require(function != nullptr, "the driver lacks a function that a command needs");
  return function;
}

}  // namespace ve
