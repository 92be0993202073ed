#include "device.h"

#include <algorithm>

#include "command_buffer.h"
#include "physical_device.h"

namespace ve {
namespace {

// Users before what they use.
constexpr VkObjectType kDestructionOrder[] = {VK_OBJECT_TYPE_COMMAND_BUFFER,
                                              VK_OBJECT_TYPE_DESCRIPTOR_SET,
                                              VK_OBJECT_TYPE_PIPELINE,
                                              VK_OBJECT_TYPE_PIPELINE_LAYOUT,
                                              VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT,
                                              VK_OBJECT_TYPE_BUFFER_VIEW,
                                              VK_OBJECT_TYPE_FRAMEBUFFER,
                                              VK_OBJECT_TYPE_RENDER_PASS,
                                              VK_OBJECT_TYPE_IMAGE_VIEW,
                                              VK_OBJECT_TYPE_SAMPLER,
                                              VK_OBJECT_TYPE_IMAGE,
                                              VK_OBJECT_TYPE_BUFFER,
                                              VK_OBJECT_TYPE_DEVICE_MEMORY,
                                              VK_OBJECT_TYPE_QUERY_POOL,
                                              VK_OBJECT_TYPE_EVENT,
                                              VK_OBJECT_TYPE_SEMAPHORE};

Object objectOrDevice(const Device& device, Id id) {
  if (id == 0) return {VK_OBJECT_TYPE_DEVICE, device.handle};
  const ObjectTable::Entry& entry = device.objects.at(id);
  return {entry.type, entry.handle};
}

Napi::BigInt handleToJs(Napi::Env env, void* handle) {
  return Napi::BigInt::New(env, reinterpret_cast<uint64_t>(handle));
}

void setLabel(Device& device, const Call& call) {
  if (device.vk.SetDebugUtilsObjectNameEXT == nullptr) return;
  const Object object = objectOrDevice(device, call[0].i32());
  const std::string label = call[1].text();
  auto info =
      structure<VkDebugUtilsObjectNameInfoEXT>(VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT);
  info.objectType = object.type;
  info.objectHandle = reinterpret_cast<uint64_t>(object.handle);
  info.pObjectName = label.c_str();
  check(device.vk.SetDebugUtilsObjectNameEXT(device.handle, &info), "vkSetDebugUtilsObjectNameEXT");
}

void remember(Napi::Env env, const std::shared_ptr<Device>& device) {
  auto& devices = env.GetInstanceData<AddonState>()->devices;
  devices.erase(std::remove_if(devices.begin(), devices.end(),
                               [](const auto& each) { return each.expired(); }),
                devices.end());
  devices.push_back(device);
}

}  // namespace

Device::Device(const Instance& parent, const Call& call)
    : instance(&parent), physicalDevice(instance->physicalDevice(call[0].u32())), env_(call.env()) {
  const auto extensions = call[1]["extensions"].texts();
  const auto extensionNames = pointersTo(extensions);
  FeatureChain features(call[1]["features"]);
  const auto counts = call[1]["queueCounts"].numbers<uint32_t>();
  std::vector<std::vector<float>> priorities;
  std::vector<VkDeviceQueueCreateInfo> queueInfos;
  for (uint32_t family = 0; family < counts.size(); family++) {
    if (counts[family] == 0) continue;
    queueInfos.push_back({VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, family,
                          counts[family], priorities.emplace_back(counts[family], 1.0F).data()});
  }
  auto create = structure<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
  create.pNext = features.head();
  create.queueCreateInfoCount = countOf(queueInfos);
  create.pQueueCreateInfos = queueInfos.data();
  create.enabledExtensionCount = countOf(extensionNames);
  create.ppEnabledExtensionNames = extensionNames.data();
  check(instance->vk.CreateDevice(physicalDevice, &create, nullptr, &handle), "vkCreateDevice");

  try {
    loadFunctions();
    startNotifier(call);
  } catch (...) {
    if (vk.DestroyDevice != nullptr) vk.DestroyDevice(handle, nullptr);
    throw;
  }
  lifeline = std::make_shared<DeviceHandle>(handle, vk);
  auto notify = [notifier = notifier_] {
    napi_call_threadsafe_function(notifier, nullptr, napi_tsfn_nonblocking);
  };
  for (const VkDeviceQueueCreateInfo& family : queueInfos) {
    for (uint32_t index = 0; index < family.queueCount; index++) {
      VkQueue queue = VK_NULL_HANDLE;
      vk.GetDeviceQueue(handle, family.queueFamilyIndex, index, &queue);
      queues.push_back({queue, std::make_unique<Waiter>(vk, handle, notify)});
    }
  }
}

void Device::loadFunctions() {
  auto find = [&](const char* name) { return instance->vk.GetDeviceProcAddr(handle, name); };
#define VE_LOAD(name)                                         \
  vk.name = reinterpret_cast<PFN_vk##name>(find("vk" #name)); \
  require(vk.name != nullptr, "the driver lacks vk" #name);
  VE_DEVICE_FUNCTIONS(VE_LOAD)
#undef VE_LOAD
  // The KHR name first: it exists only if its extension was enabled, which means it is not core.
  auto findEither = [&](const char* khr, const char* core) {
    PFN_vkVoidFunction function = find(khr);
    return function != nullptr ? function : find(core);
  };
#define VE_LOAD(name) \
  vk.name = reinterpret_cast<PFN_vk##name>(findEither("vk" #name "KHR", "vk" #name));
  VE_OPTIONAL_FUNCTIONS(VE_LOAD)
#undef VE_LOAD
#define VE_LOAD(name) vk.name = instance->vk.name;
  VE_DEBUG_FUNCTIONS(VE_LOAD)
#undef VE_LOAD
}

void Device::startNotifier(const Call& call) {
  require(napi_create_threadsafe_function(env_, call.raw(2), nullptr,
                                          Napi::String::New(env_, "vulkan-events"), 0, 1, nullptr,
                                          nullptr, nullptr, nullptr, &notifier_) == napi_ok,
          "could not create the wait callback");
  keepAlive(false);
  // Hooks run newest first, so our threads are joined before Node frees the notifier.
  napi_add_env_cleanup_hook(env_, onEnvironmentExit, this);
}

void Device::onEnvironmentExit(void* device) { static_cast<Device*>(device)->destroy(); }

void Device::keepAlive(bool alive) {
  if (notifier_ == nullptr) return;
  (alive ? napi_ref_threadsafe_function : napi_unref_threadsafe_function)(env_, notifier_);
}

Queue& Device::queue(Arg index) {
  const uint32_t number = index.u32();
  require(number < queues.size(), "no such queue");
  return queues[number];
}

Id Device::adopt(VkObjectType type, void* object, std::shared_ptr<void> details) {
  if (objects.isFull()) {
    release({type, object}, details.get());
    throw Failure("creating an object", VK_ERROR_TOO_MANY_OBJECTS);
  }
  return objects.add({type, object}, std::move(details));
}

void Device::release(const Object& object, void* details) {
  switch (object.type) {
#define VE_RELEASE(TYPE, Handle, function)                            \
  case VK_OBJECT_TYPE_##TYPE:                                         \
    vk.function(handle, static_cast<Handle>(object.handle), nullptr); \
    break;
    VE_RELEASE(BUFFER, VkBuffer, DestroyBuffer)
    VE_RELEASE(BUFFER_VIEW, VkBufferView, DestroyBufferView)
    VE_RELEASE(DESCRIPTOR_SET_LAYOUT, VkDescriptorSetLayout, DestroyDescriptorSetLayout)
    VE_RELEASE(EVENT, VkEvent, DestroyEvent)
    VE_RELEASE(FRAMEBUFFER, VkFramebuffer, DestroyFramebuffer)
    VE_RELEASE(IMAGE, VkImage, DestroyImage)
    VE_RELEASE(IMAGE_VIEW, VkImageView, DestroyImageView)
    VE_RELEASE(PIPELINE, VkPipeline, DestroyPipeline)
    VE_RELEASE(PIPELINE_LAYOUT, VkPipelineLayout, DestroyPipelineLayout)
    VE_RELEASE(QUERY_POOL, VkQueryPool, DestroyQueryPool)
    VE_RELEASE(RENDER_PASS, VkRenderPass, DestroyRenderPass)
    VE_RELEASE(SAMPLER, VkSampler, DestroySampler)
#undef VE_RELEASE
    case VK_OBJECT_TYPE_SEMAPHORE:
      retiredSemaphores_.push_back(static_cast<VkSemaphore>(object.handle));
      destroyRetiredSemaphores();
      break;
    case VK_OBJECT_TYPE_COMMAND_BUFFER: {
      auto* commandBuffer = static_cast<VkCommandBuffer>(object.handle);
      vk.FreeCommandBuffers(handle, static_cast<CommandBuffer*>(details)->pool(), 1,
                            &commandBuffer);
      break;
    }
    default:  // Memory is released by its details, and descriptor sets by their layout's.
      break;
  }
}

// Mesa 22's queue thread locks an awaited timeline once more after it has signalled the fence. Only
// the end of a later submission shows that it has let go.
void Device::destroyRetiredSemaphores() {
  const auto idle = std::partition(
      retiredSemaphores_.begin(), retiredSemaphores_.end(), [&](VkSemaphore semaphore) {
        return std::any_of(queues.begin(), queues.end(), [&](const Queue& queue) {
          return queue.waiter->hasJustAwaited(semaphore);
        });
      });
  for (auto each = idle; each != retiredSemaphores_.end(); ++each)
    vk.DestroySemaphore(handle, *each, nullptr);
  retiredSemaphores_.erase(idle, retiredSemaphores_.end());
}

void Device::destroyObject(Id id) {
  if (const ObjectTable::Entry* entry = objects.find(id)) {
    replayThread.finish();
    compiler.finishJobsThatNeed(id);
    release(*entry, entry->details.get());
    objects.remove(id);
  }
}

void Device::destroy() {
  if (handle == VK_NULL_HANDLE) return;
  replayThread.stop();
  compiler.destroy();
  finishWork(*this);
  queues.clear();
  destroyRetiredSemaphores();
  mappings.clear();
  for (const VkObjectType type : kDestructionOrder) {
    for (const Id id : objects.idsOf(type)) destroyObject(id);
  }
  for (const auto& [family, pool] : commandPools) vk.DestroyCommandPool(handle, pool, nullptr);
  handle = VK_NULL_HANDLE;
  lifeline.reset();
  napi_remove_env_cleanup_hook(env_, onEnvironmentExit, this);
  napi_release_threadsafe_function(std::exchange(notifier_, nullptr), napi_tsfn_abort);
}

Napi::Object createDevice(const Instance& instance, const Call& call) {
  auto device = std::make_shared<Device>(instance, call);
  remember(call.env(), device);
  auto object = Napi::Object::New(call.env());
  defineMethod(object, "destroy", [device](const Call&) {
    while (!device->mappings.empty()) detachMappings(*device, device->mappings.begin()->first);
    device->destroy();
  });
  defineMethod(object, "destroyObject", [device](const Call& call) {
    const bool hasEscaped = detachMappings(*device, call[0].i32());
    device->destroyObject(call[0].i32());
    return hasEscaped;
  });
  defineMethod(object, "keepAlive",
               [device](const Call& call) { device->keepAlive(call[0].flag()); });

  const DeviceMethods methods(object, device);
  methods.add("handleOf", [](Device& device, const Call& call) {
    return handleToJs(call.env(), objectOrDevice(device, call[0].i32()).handle);
  });
  methods.add("queueHandle", [](Device& device, const Call& call) {
    return handleToJs(call.env(), device.queue(call[0]).handle);
  });
  methods.add("parentHandles", [](Device& device, const Call& call) {
    const Instance& instance = *device.instance;
    const std::vector<void*> handles{instance.handle(), device.physicalDevice,
                                     reinterpret_cast<void*>(instance.getProcAddr()),
                                     reinterpret_cast<void*>(instance.vk.GetDeviceProcAddr)};
    return toArray(call.env(), handles, [&](void* each) { return handleToJs(call.env(), each); });
  });
  methods.add("setLabel", setLabel);
  addMemoryMethods(methods);
  addResourceMethods(methods);
  addSyncMethods(methods);
  addDescriptorMethods(methods);
  addPipelineMethods(methods);
  addRenderPassMethods(methods);
  addCommandBufferMethods(methods);
  addQueueMethods(methods);
  return object;
}

}  // namespace ve
