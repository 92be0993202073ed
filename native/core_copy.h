#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "js.h"

namespace ve {

// Keeps what one thread writes out of the cache lines that another uses.
using CacheGap = std::array<char, 128>;

// Call it between updating copies and telling the other core of them.
inline void completeCopies() {
#ifdef __SSE2__
  _mm_sfence();
#endif
}

// A copy of one of JavaScript's arrays, for another core to read. Were that to read the array
// itself, each of JavaScript's next writes to it would stall.
template <typename T>
class CoreCopy {
 public:
  [[nodiscard]] bool fits(Span<const T> items) const {
    return items.size * sizeof(T) < blocks_.size() * sizeof(Block);
  }

  // Those before `from` are in it already, and are not touched if all fit.
  Span<const T> update(Span<const T> items, size_t from = 0) {
    const size_t bytes = items.size * sizeof(T);
    if (!fits(items)) blocks_.resize(std::max(bytes / sizeof(Block) + 1, blocks_.size() * 2));
    const auto* source = reinterpret_cast<const char*>(items.data);
    auto* target = reinterpret_cast<char*>(blocks_.data());
    size_t at = from * sizeof(T);
#ifdef __SSE2__
    for (; at < bytes && at % sizeof(Block) != 0; at += sizeof(T)) {
      memcpy(target + at, source + at, sizeof(T));
    }
    // The other core's cache still holds the target, and plain stores would wait for each line of
    // it.
    for (; at + sizeof(Block) <= bytes; at += sizeof(Block)) {
      _mm_stream_si128(reinterpret_cast<__m128i*>(&blocks_[at / sizeof(Block)]),
                       _mm_loadu_si128(reinterpret_cast<const __m128i*>(source + at)));
    }
#endif
    if (at < bytes) memcpy(target + at, source + at, bytes - at);
    return {reinterpret_cast<const T*>(target), items.size};
  }

 private:
  struct alignas(16) Block {
    T items[16 / sizeof(T)];
  };

  std::vector<Block> blocks_;
};

}  // namespace ve
