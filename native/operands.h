#pragma once

#include <new>
#include <vector>

#include "objects.h"
#include "words.h"

namespace ve {

struct Stream {
  const uint32_t* words;
  size_t length;
  const std::vector<Object>& slots;
  // For the one list of an op that cannot be used where it lies.
  mutable std::vector<uint64_t> scratch;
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
  VkImageLayout layout() { return read<VkImageLayout>(); }

  VkImageView viewOrNull() {
    const uint32_t slot = u32();
    return slot == UINT32_MAX ? nullptr : resolve<VkImageView>(slot, VK_OBJECT_TYPE_IMAGE_VIEW);
  }

  // Items are used where they lie, unless they have 64-bit members, which the stream does not
  // align.
  template <typename T>
  std::pair<uint32_t, const T*> array() {
    constexpr size_t kSize = kWordsIn<T>;
    const uint32_t length = count(kSize);
    const void* items = take(length * kSize);
    if constexpr (alignof(T) > sizeof(uint32_t)) {
      items = memcpy(scratchFor(length * kSize / 2), items, length * sizeof(T));
    }
    return {length, static_cast<const T*>(items)};
  }

  template <typename Handle>
  std::pair<uint32_t, const Handle*> objects(VkObjectType type) {
    const uint32_t length = count(1);
    auto* handles = static_cast<Handle*>(scratchFor(length));
    for (uint32_t i = 0; i < length; i++) new (handles + i) Handle(object<Handle>(type));
    return {length, handles};
  }

  std::pair<uint32_t, const char*> bytes() {
    const uint32_t size = u32();
    return {size, reinterpret_cast<const char*>(take((size_t{size} + 3) / 4))};
  }

  template <typename Handle>
  [[nodiscard]] Handle resolve(uint32_t slot, VkObjectType type) const {
    require(slot < stream_.slots.size(), "no such slot");
    return stream_.slots[slot].as<Handle>(type);
  }

 private:
  void* scratchFor(size_t count) {
    if (stream_.scratch.size() <= count) stream_.scratch.resize(count + 1);
    return stream_.scratch.data();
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
