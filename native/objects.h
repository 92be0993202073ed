#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "failure.h"

namespace ve {

using Id = int32_t;

struct Object {
  VkObjectType type = VK_OBJECT_TYPE_UNKNOWN;
  void* handle = nullptr;

  template <typename Handle>
  [[nodiscard]] Handle as(VkObjectType expected) const {
    require(type == expected, "an object is missing or of the wrong type");
    return static_cast<Handle>(handle);
  }
};

// A device's objects by id. An id holds an index and a generation, so a stale one is noticed.
class ObjectTable {
 public:
  struct Entry : Object {
    // What else the object's type needs: a mapping, a pool, set layouts.
    std::shared_ptr<void> details;
    Id id = 0;
  };

  [[nodiscard]] bool isFull() const { return free_.empty() && entries_.size() > kIndexMask; }

  Id add(Object object, std::shared_ptr<void> details) {
    if (free_.empty()) {
      free_.push_back(static_cast<Id>(entries_.size()));
      entries_.emplace_back();
    }
    const Id id = free_.back();
    free_.pop_back();
    entries_[id & kIndexMask] = {object, std::move(details), id};
    return id;
  }

  [[nodiscard]] const Entry* find(Id id) const {
    const auto index = static_cast<size_t>(id & kIndexMask);
    return id > 0 && index < entries_.size() && entries_[index].id == id ? &entries_[index]
                                                                         : nullptr;
  }

  [[nodiscard]] const Entry& at(Id id) const {
    const Entry* entry = find(id);
    require(entry != nullptr, "an object was destroyed during the call");
    return *entry;
  }

  void remove(Id id) {
    entries_[id & kIndexMask] = {};
    free_.push_back(static_cast<Id>((static_cast<uint32_t>(id) + kIndexMask + 1) & INT32_MAX));
  }

  [[nodiscard]] std::vector<Id> idsOf(VkObjectType type) const {
    std::vector<Id> ids;
    for (const Entry& entry : entries_) {
      if (entry.type == type) ids.push_back(entry.id);
    }
    return ids;
  }

 private:
  static constexpr Id kIndexMask = (1 << 24) - 1;
  // Index 0 is never used, so that no id is 0.
  std::vector<Entry> entries_{1};
  std::vector<Id> free_;
};

}  // namespace ve
