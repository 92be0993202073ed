// What all parts of the shim share: its settings, and a tag for each function that it forwards.
#pragma once

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <list>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <tuple>
#include <type_traits>
#include <vector>

#include "functions.h"

namespace {

// The same fields as in test/native/shim.ts.
struct Control {
  std::atomic<int32_t> failAt, failWith, calls, live, isLost, isIncoherent, badRanges, hasNoDevice,
      minorVersion, labels, instances, isDiscrete, slowQueue, mostQueues, openedQueues, foreignMiB,
      isUncached, needsDedicated, lastType, misuses, driverID, maxBufferMiB;
};

const char* setting(const char* name) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): this runs before the driver has threads.
  const char* value = getenv(name);
  if (value == nullptr) abort();
  return value;
}

Control& control() {
  static auto* const shared =
      static_cast<Control*>(mmap(nullptr, sizeof(Control), PROT_READ | PROT_WRITE, MAP_SHARED,
                                 open(setting("SHIM_CONTROL"), O_RDWR), 0));
  return *shared;
}

PFN_vkGetInstanceProcAddr target() {
  static void* const entry =
      dlsym(dlopen(setting("SHIM_TARGET"), RTLD_NOW), "vkGetInstanceProcAddr");
  return reinterpret_cast<PFN_vkGetInstanceProcAddr>(entry);
}

// clang-format off
#define SHIM_FUNCTIONS(X) \
  X(CreateInstance) VE_INSTANCE_FUNCTIONS(X) VE_DEVICE_FUNCTIONS(X) VE_OPTIONAL_FUNCTIONS(X) \
  VE_DEBUG_FUNCTIONS(X)
#define SHIM_TAG(name) \
  struct name { \
    static constexpr std::string_view kName = #name; \
    static inline PFN_vk##name real = nullptr; \
  };
SHIM_FUNCTIONS(SHIM_TAG)
// clang-format on

template <typename T>
T* findInChain(const void* next, VkStructureType type) {
  auto* link = static_cast<VkBaseOutStructure*>(const_cast<void*>(next));
  while (link != nullptr && link->sType != type) link = link->pNext;
  return reinterpret_cast<T*>(link);
}

template <typename Tag, typename... Args>
auto forward(Tag /*tag*/, Args... args) {
  return Tag::real(args...);
}

}  // namespace
