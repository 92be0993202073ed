#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

#include "failure.h"

namespace ve {

template <typename T>
constexpr size_t kWordsIn = sizeof(T) / 4;

// Reads words in order, and throws rather than pass the end.
class Words {
 public:
  Words(const uint32_t* begin, size_t count) : at_(begin), end_(begin + count) {}

  [[nodiscard]] size_t left() const { return static_cast<size_t>(end_ - at_); }

  const uint32_t* take(size_t count) {
    require(count <= left(), "a word stream is cut short");
    const uint32_t* taken = at_;
    at_ += count;
    return taken;
  }

  template <typename T>
  T read() {
    static_assert(sizeof(T) % sizeof(uint32_t) == 0);
    const uint32_t* words = take(kWordsIn<T>);
    if constexpr (std::is_enum_v<T>) require(*words <= INT32_MAX, "no Vulkan enum has this value");
    T value;
    memcpy(&value, words, sizeof(T));
    return value;
  }

  uint32_t u32() { return *take(1); }
  uint64_t u64() { return read<uint64_t>(); }

  // A count of items that each need at least `itemSize` of the remaining words.
  uint32_t count(size_t itemSize) {
    const uint32_t value = u32();
    require(value * itemSize <= left(), "a count exceeds its word stream");
    return value;
  }

 private:
  const uint32_t* at_;
  const uint32_t* end_;
};

}  // namespace ve
