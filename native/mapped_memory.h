#pragma once

#include <napi.h>

#include <memory>
#include <vector>

#include "functions.h"

namespace ve {

// Owns a VkDevice, which must outlive its memory.
struct DeviceHandle {
  DeviceHandle(VkDevice device, const DeviceFunctions& vk)
      : device(device), freeMemory(vk.FreeMemory), destroyDevice(vk.DestroyDevice) {}
  ~DeviceHandle() { destroyDevice(device, nullptr); }
  DeviceHandle(const DeviceHandle&) = delete;
  DeviceHandle& operator=(const DeviceHandle&) = delete;

  VkDevice device;
  PFN_vkFreeMemory freeMemory;
  PFN_vkDestroyDevice destroyDevice;
};

struct Memory {
  explicit Memory(std::shared_ptr<DeviceHandle> owner) : owner(std::move(owner)) {}
  ~Memory() {
    if (handle != VK_NULL_HANDLE) owner->freeMemory(owner->device, handle, nullptr);
  }
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  std::shared_ptr<DeviceHandle> owner;
  VkDeviceMemory handle = VK_NULL_HANDLE;
  uint64_t size = 0;
  uint8_t* mapped = nullptr;
  // 0 if the memory is coherent.
  uint64_t atomSize = 0;
};

// An ArrayBuffer over mapped memory. JavaScript can move its bytes to another that we never see
// and cannot detach, so the bytes themselves hold the memory until they are detached or collected.
struct Mapping {
  using Lease = std::shared_ptr<Memory>;
  Napi::Reference<Napi::ArrayBuffer> arrayBuffer;
  std::weak_ptr<Lease> lease;
};

}  // namespace ve
