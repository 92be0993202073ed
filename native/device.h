#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "instance.h"
#include "mapped_memory.h"
#include "objects.h"
#include "pipeline_jobs.h"
#include "replay_thread.h"
#include "waiter.h"

namespace ve {

struct Queue {
  VkQueue handle;
  std::unique_ptr<Waiter> waiter;
};

// A VkDevice and the owner of everything made from it.
class Device : public std::enable_shared_from_this<Device> {
 public:
  Device(const Instance& instance, const Call& call);
  ~Device() { destroy(); }
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  // Neither calls JavaScript, so both are safe in a finalizer.
  void destroy();
  void destroyObject(Id id);

  // Takes ownership of a new object.
  Id adopt(VkObjectType type, void* object, std::shared_ptr<void> details = nullptr);
  Queue& queue(Arg index);
  void keepAlive(bool alive);

  template <typename Handle>
  [[nodiscard]] Handle get(Id id, VkObjectType type) const {
    return objects.at(id).as<Handle>(type);
  }

  template <typename Handle>
  [[nodiscard]] Handle getOrNull(Id id, VkObjectType type) const {
    return id == 0 ? nullptr : get<Handle>(id, type);
  }

  template <typename Details>
  [[nodiscard]] std::shared_ptr<Details> detailsOf(Id id, VkObjectType type) const {
    const ObjectTable::Entry& entry = objects.at(id);
    require(entry.type == type, "an object is of the wrong type");
    return std::static_pointer_cast<Details>(entry.details);
  }

  // Calls a vkCreate* function of the usual shape.
  template <typename Info, typename Handle>
  Handle make(VkResult(VKAPI_PTR* create)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                          Handle*),
              const Info& info, const char* function) const {
    Handle made = VK_NULL_HANDLE;
    check(create(handle, &info, nullptr, &made), function);
    return made;
  }

  const Instance* instance;
  VkPhysicalDevice physicalDevice;
  VkDevice handle = VK_NULL_HANDLE;
  std::shared_ptr<DeviceHandle> lifeline;
  DeviceFunctions vk;
  ObjectTable objects;
  PipelineCompiler compiler{*this};
  std::vector<Queue> queues;
  std::unordered_map<uint32_t, VkCommandPool> commandPools;
  // All else that touches the device first has it finish, so it shares nothing while it works.
  ReplayThread replayThread{*this};
  // By buffer.
  std::unordered_multimap<Id, Mapping> mappings;

 private:
  void loadFunctions();
  void startNotifier(const Call& call);
  void release(const Object& object, void* details);
  void destroyRetiredSemaphores();
  static void onEnvironmentExit(void* device);

  napi_env env_;
  napi_threadsafe_function notifier_ = nullptr;
  std::vector<VkSemaphore> retiredSemaphores_;
};

// Gives the NativeDevice of binding.d.ts methods that refuse a destroyed device.
class DeviceMethods {
 public:
  DeviceMethods(Napi::Object target, std::shared_ptr<Device> device)
      : target_(target), device_(std::move(device)) {}

  template <typename Body>
  void add(const char* name, Body body) const {
    addBesideReplay(name, [body](Device& device, const Call& call) {
      device.replayThread.finish();
      return body(device, call);
    });
  }

  // For one that changes nothing that the replay thread reads, and calls no driver.
  template <typename Body>
  void addBesideReplay(const char* name, Body body) const {
    defineMethod(target_, name, [device = device_, body](const Call& call) {
      require(device->handle != VK_NULL_HANDLE, "the device was destroyed during the call");
      return body(*device, call);
    });
  }

 private:
  Napi::Object target_;
  std::shared_ptr<Device> device_;
};

Napi::Object createDevice(const Instance& instance, const Call& call);

void addMemoryMethods(const DeviceMethods& methods);
void addResourceMethods(const DeviceMethods& methods);
void addSyncMethods(const DeviceMethods& methods);
void addDescriptorMethods(const DeviceMethods& methods);
void addPipelineMethods(const DeviceMethods& methods);
void addPipelineJobMethods(const DeviceMethods& methods);
void addRenderPassMethods(const DeviceMethods& methods);
void addCommandBufferMethods(const DeviceMethods& methods);
void addQueueMethods(const DeviceMethods& methods);

// Waits for all work, first signalling the timeline values that nothing else would.
void finishWork(Device& device);
// Gives whether the bytes of some mapping were moved, and can still be reached.
bool detachMappings(Device& device, Id buffer);

}  // namespace ve
