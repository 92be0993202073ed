#pragma once

#include <cstring>
#include <vector>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "js.h"

namespace ve {

// A copy of one of JavaScript's arrays, for another core to read. Were that to read the array
// itself, each of JavaScript's next writes to it would stall.
template <typename T>
class CoreCopy {
 public:
  // Those before `from` are in it already.
  Span<const T> update(Span<const T> items, size_t from = 0) {
    if (items_.size() < items.size) items_.resize(items.size);
    if (from < items.size)
      copyPastCache(items.data + from, (items.size - from) * sizeof(T), items_.data() + from);
    return {items_.data(), items.size};
  }

 private:
  static_assert(sizeof(T) % sizeof(int) == 0);

  // The other core's cache still holds the target, and plain stores would wait for each line of it.
  static void copyPastCache(const T* from, size_t bytes, T* to) {
#ifdef __SSE2__
    for (size_t at = 0; at < bytes; at += sizeof(int)) {
      int word = 0;
      memcpy(&word, reinterpret_cast<const char*>(from) + at, sizeof word);
      _mm_stream_si32(reinterpret_cast<int*>(reinterpret_cast<char*>(to) + at), word);
    }
    _mm_sfence();
#else
    memcpy(to, from, bytes);
#endif
  }

  std::vector<T> items_;
};

}  // namespace ve
