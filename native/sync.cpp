#include "device.h"

namespace ve {
namespace {

VkEvent eventOf(const Device& device, const Call& call) {
  return device.get<VkEvent>(call[0].i32(), VK_OBJECT_TYPE_EVENT);
}

VkSemaphore timelineOf(const Device& device, const Call& call) {
  require(device.vk.SignalSemaphore != nullptr, "the driver lacks timeline semaphores");
  return device.get<VkSemaphore>(call[0].i32(), VK_OBJECT_TYPE_SEMAPHORE);
}

void addEventMethods(const DeviceMethods& methods) {
  methods.add("createEvent", [](Device& device, const Call& call) {
    auto info = structure<VkEventCreateInfo>(VK_STRUCTURE_TYPE_EVENT_CREATE_INFO);
    info.flags = call[0].u32();
    return device.adopt(VK_OBJECT_TYPE_EVENT,
                        device.make(device.vk.CreateEvent, info, "vkCreateEvent"));
  });
  methods.add("setEvent", [](Device& device, const Call& call) {
    check(device.vk.SetEvent(device.handle, eventOf(device, call)), "vkSetEvent");
  });
  methods.add("resetEvent", [](Device& device, const Call& call) {
    check(device.vk.ResetEvent(device.handle, eventOf(device, call)), "vkResetEvent");
  });
  methods.add("getEventStatus", [](Device& device, const Call& call) {
    return check(device.vk.GetEventStatus(device.handle, eventOf(device, call)),
                 "vkGetEventStatus") == VK_EVENT_SET;
  });
}

void addSemaphoreMethods(const DeviceMethods& methods) {
  methods.add("createSemaphore", [](Device& device, const Call& call) {
    auto type = structure<VkSemaphoreTypeCreateInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO);
    type.semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE;
    type.initialValue = call[1].big();
    auto info = structure<VkSemaphoreCreateInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO);
    info.pNext = call[0].flag() ? &type : nullptr;
    return device.adopt(VK_OBJECT_TYPE_SEMAPHORE,
                        device.make(device.vk.CreateSemaphore, info, "vkCreateSemaphore"));
  });
  methods.add("signalSemaphore", [](Device& device, const Call& call) {
    auto info = structure<VkSemaphoreSignalInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO);
    info.semaphore = timelineOf(device, call);
    info.value = call[1].big();
    check(device.vk.SignalSemaphore(device.handle, &info), "vkSignalSemaphore");
  });
  methods.add("getSemaphoreCounterValue", [](Device& device, const Call& call) {
    VkSemaphore semaphore = timelineOf(device, call);
    uint64_t value = 0;
    check(device.vk.GetSemaphoreCounterValue(device.handle, semaphore, &value),
          "vkGetSemaphoreCounterValue");
    return Napi::BigInt::New(call.env(), value);
  });
}

void addQueryMethods(const DeviceMethods& methods) {
  methods.add("createQueryPool", [](Device& device, const Call& call) {
    auto info = structure<VkQueryPoolCreateInfo>(VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO);
    info.queryType = call[0].as<VkQueryType>();
    info.queryCount = call[1].u32();
    return device.adopt(VK_OBJECT_TYPE_QUERY_POOL,
                        device.make(device.vk.CreateQueryPool, info, "vkCreateQueryPool"));
  });
  methods.add("getTimestamps", [](Device& device, const Call& call) {
    const auto target = call[2].span<uint64_t>(napi_biguint64_array);
    return check(
               device.vk.GetQueryPoolResults(
                   device.handle, device.get<VkQueryPool>(call[0].i32(), VK_OBJECT_TYPE_QUERY_POOL),
                   call[1].u32(), static_cast<uint32_t>(target.size),
                   target.size * sizeof(uint64_t), target.data, sizeof(uint64_t),
                   VK_QUERY_RESULT_64_BIT),
               "vkGetQueryPoolResults") == VK_SUCCESS;
  });
}

}  // namespace

void addSyncMethods(const DeviceMethods& methods) {
  addEventMethods(methods);
  addSemaphoreMethods(methods);
  addQueryMethods(methods);
}

}  // namespace ve
