#include "loader.h"

#include "failure.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace ve {
namespace {

#ifdef _WIN32
void* open(const std::string& path) {
  std::wstring wide(MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, nullptr, 0), L'\0');
  MultiByteToWideChar(CP_UTF8, 0, path.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
  HMODULE library = LoadLibraryW(wide.c_str());
  if (library == nullptr) throw Failure(path + ": Windows error " + std::to_string(GetLastError()));
  return library;
}

template <typename Function>
Function symbol(void* library, const char* name) {
  return reinterpret_cast<Function>(GetProcAddress(static_cast<HMODULE>(library), name));
}
#else
void* open(const std::string& path) {
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message.
  if (library == nullptr) throw Failure(dlerror());
  return library;
}

template <typename Function>
Function symbol(void* library, const char* name) {
  return reinterpret_cast<Function>(dlsym(library, name));
}
#endif

// The first loader-driver interface under which a driver takes any API version.
constexpr uint32_t kDriverInterfaceVersion = 5;

}  // namespace

PFN_vkGetInstanceProcAddr openVulkanLibrary(const std::string& path) {
  void* library = open(path);
  if (auto entry = symbol<PFN_vkGetInstanceProcAddr>(library, "vkGetInstanceProcAddr")) {
    return entry;
  }
  auto entry = symbol<PFN_vkGetInstanceProcAddr>(library, "vk_icdGetInstanceProcAddr");
  if (entry == nullptr) throw Failure(path + " is neither a Vulkan loader nor a driver");
  using Negotiate = VkResult(VKAPI_PTR*)(uint32_t*);
  if (auto negotiate = symbol<Negotiate>(library, "vk_icdNegotiateLoaderICDInterfaceVersion")) {
    uint32_t version = kDriverInterfaceVersion;
    check(negotiate(&version), "vk_icdNegotiateLoaderICDInterfaceVersion");
  }
  return entry;
}

}  // namespace ve
