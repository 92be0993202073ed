#pragma once

#include <vulkan/vulkan_core.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace ve {

// Host memory for a device's command pools. Some drivers make several small allocations for each
// command and free them all at the next begin, which in malloc costs more than the rest of
// recording. Here they are cut from pages in order, and a page is reused once it is empty.
//
// It needs no lock: Vulkan calls an allocator only from the thread of the call that caused it.
class CommandMemory {
 public:
  CommandMemory() = default;
  CommandMemory(const CommandMemory&) = delete;
  CommandMemory& operator=(const CommandMemory&) = delete;

  ~CommandMemory() {
    if (current_ != nullptr) release(current_);
    while (spare_ != nullptr) std::free(takeSpare());
  }

  [[nodiscard]] const VkAllocationCallbacks* callbacks() const { return &callbacks_; }

 private:
  // Small, since one long-lived allocation keeps its whole page.
  static constexpr size_t kPageSize = 4096;
  static constexpr size_t kMostSparePages = (size_t{128} << 20) / kPageSize;

  struct Page {
    // Its allocations, and one more while it is the current page.
    size_t holds;
    size_t size;
    Page* nextSpare;
  };

  // Stands just before each allocation.
  struct Header {
    Page* page;
    size_t size;
  };

  static Header headerOf(void* memory) {
    Header header{};
    memcpy(&header, static_cast<char*>(memory) - sizeof(Header), sizeof(Header));
    return header;
  }

  // Gives null if it does not fit after `used` bytes of the page.
  static void* cut(Page* page, size_t& used, size_t size, size_t alignment) {
    if (page == nullptr || used + sizeof(Header) > page->size) return nullptr;
    void* memory = reinterpret_cast<char*>(page) + used + sizeof(Header);
    size_t room = page->size - used - sizeof(Header);
    if (std::align(alignment, size, memory, room) == nullptr) return nullptr;
    const Header header{page, size};
    memcpy(static_cast<char*>(memory) - sizeof(Header), &header, sizeof(Header));
    used = page->size - room + size;
    page->holds++;
    return memory;
  }

  Page* takeSpare() {
    Page* page = spare_;
    spare_ = page->nextSpare;
    spareCount_--;
    return page;
  }

  void* allocate(size_t size, size_t alignment) {
    if (void* memory = cut(current_, used_, size, alignment)) return memory;
    if (size > SIZE_MAX / 4) return nullptr;
    const size_t needed = sizeof(Page) + sizeof(Header) + alignment + size;
    const size_t pageSize = needed > kPageSize / 2 ? needed : kPageSize;
    const bool isShared = pageSize == kPageSize;
    Page* page =
        isShared && spare_ != nullptr ? takeSpare() : static_cast<Page*>(std::malloc(pageSize));
    if (page == nullptr) return nullptr;
    *page = {isShared ? 1U : 0U, pageSize, nullptr};
    size_t used = sizeof(Page);
    void* memory = cut(page, used, size, alignment);
    if (isShared) {
      if (current_ != nullptr) release(current_);
      current_ = page;
      used_ = used;
    }
    return memory;
  }

  void release(Page* page) {
    if (--page->holds > 0) return;
    if (page->size != kPageSize || spareCount_ == kMostSparePages) return std::free(page);
    page->nextSpare = spare_;
    spare_ = page;
    spareCount_++;
  }

  static VKAPI_ATTR void* VKAPI_CALL onAllocate(void* self, size_t size, size_t alignment,
                                                VkSystemAllocationScope /*scope*/) {
    return static_cast<CommandMemory*>(self)->allocate(size, alignment);
  }

  static VKAPI_ATTR void VKAPI_CALL onFree(void* self, void* memory) {
    if (memory != nullptr) static_cast<CommandMemory*>(self)->release(headerOf(memory).page);
  }

  static VKAPI_ATTR void* VKAPI_CALL onReallocate(void* self, void* old, size_t size,
                                                  size_t alignment, VkSystemAllocationScope scope) {
    void* memory = size > 0 ? onAllocate(self, size, alignment, scope) : nullptr;
    if (memory != nullptr && old != nullptr)
      memcpy(memory, old, std::min(size, headerOf(old).size));
    if (memory != nullptr || size == 0) onFree(self, old);
    return memory;
  }

  const VkAllocationCallbacks callbacks_{this, onAllocate, onReallocate, onFree, nullptr, nullptr};
  Page* current_ = nullptr;
  size_t used_ = 0;
  Page* spare_ = nullptr;
  size_t spareCount_ = 0;
};

}  // namespace ve
