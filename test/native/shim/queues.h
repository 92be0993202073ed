// The queue families of a discrete GPU, on top of one real queue. A submission is kept back until
// what it waits for has gone before it, and on the slow queue for a while longer.
#pragma once

#include "hooks.h"

namespace {

using Clock = std::chrono::steady_clock;

constexpr VkQueueFlags kTransfer = VK_QUEUE_TRANSFER_BIT;
constexpr VkQueueFamilyProperties kFamilies[] = {
    {VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | kTransfer, 2, 64, {1, 1, 1}},
    {VK_QUEUE_COMPUTE_BIT | kTransfer, 2, 64, {1, 1, 1}},
    {kTransfer, 1, 64, {1, 1, 1}},
    {VK_QUEUE_SPARSE_BINDING_BIT, 1, 0, {0, 0, 0}}};
constexpr auto kDelay = std::chrono::milliseconds(60);

struct Submission {
  std::vector<VkSemaphoreSubmitInfo> waits;
  std::vector<VkCommandBufferSubmitInfo> commandBuffers;
  std::vector<VkSemaphoreSubmitInfo> signals;
  VkFence fence;
  Clock::time_point due;
};

struct Lane {
  VkDevice device;
  VkQueue real;
  // From 1, in the order in which its device's queues were got.
  int32_t number;
  std::deque<Submission> kept;
};

// Forwarding happens in whichever call comes next, so the shim needs no thread.
class Lanes {
 public:
  VkQueue add(VkDevice device, VkQueue real) {
    const std::lock_guard lock(mutex_);
    const auto earlier = std::count_if(lanes_.begin(), lanes_.end(),
                                       [&](const Lane& lane) { return lane.device == device; });
    return reinterpret_cast<VkQueue>(
        &lanes_.emplace_back(Lane{device, real, static_cast<int32_t>(earlier) + 1, {}}));
  }

  void remove(VkDevice device) {
    const std::lock_guard lock(mutex_);
    lanes_.remove_if([&](const Lane& lane) { return lane.device == device; });
  }

  void submit(VkQueue queue, Submission submission) {
    const std::lock_guard lock(mutex_);
    auto* lane = reinterpret_cast<Lane*>(queue);
    if (lane->number == control().slowQueue) submission.due = Clock::now() + kDelay;
    lane->kept.push_back(std::move(submission));
    forwardAll();
  }

  void forget(VkSemaphore semaphore) {
    const std::lock_guard lock(mutex_);
    signalled_.erase(semaphore);
  }

  // Whether the submission with this fence is still kept back; with no fence, any submission.
  bool keeps(VkFence fence) {
    const std::lock_guard lock(mutex_);
    forwardAll();
    return std::any_of(lanes_.begin(), lanes_.end(), [&](const Lane& lane) {
      return std::any_of(lane.kept.begin(), lane.kept.end(), [&](const Submission& each) {
        return fence == nullptr || each.fence == fence;
      });
    });
  }

 private:
  bool isMet(VkDevice device, const VkSemaphoreSubmitInfo& wait) {
    const auto found = signalled_.find(wait.semaphore);
    if (found != signalled_.end() && found->second >= wait.value) return true;
    uint64_t value = 0;
    if (wait.value > 0) GetSemaphoreCounterValue::real(device, wait.semaphore, &value);
    return wait.value > 0 && value >= wait.value;
  }

  bool forwardOne(Lane& lane) {
    if (lane.kept.empty()) return false;
    const auto& [waits, commandBuffers, signals, fence, due] = lane.kept.front();
    auto met = [&](const auto& wait) { return isMet(lane.device, wait); };
    if (Clock::now() < due || !std::all_of(waits.begin(), waits.end(), met)) return false;
    auto count = [](const auto& list) { return static_cast<uint32_t>(list.size()); };
    const VkSubmitInfo2 info{VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                             nullptr,
                             0,
                             count(waits),
                             waits.data(),
                             count(commandBuffers),
                             commandBuffers.data(),
                             count(signals),
                             signals.data()};
    QueueSubmit2::real(lane.real, 1, &info, fence);
    for (const auto& wait : waits) {
      if (wait.value == 0) signalled_.erase(wait.semaphore);
    }
    for (const auto& signal : signals) signalled_[signal.semaphore] = signal.value;
    lane.kept.pop_front();
    return true;
  }

  void forwardAll() {
    while (
        std::any_of(lanes_.begin(), lanes_.end(), [&](Lane& lane) { return forwardOne(lane); })) {
    }
  }

  std::mutex mutex_;
  std::list<Lane> lanes_;
  std::map<VkSemaphore, uint64_t> signalled_;
};

Lanes& lanes() {
  static Lanes all;
  return all;
}

void forward(GetPhysicalDeviceQueueFamilyProperties2 tag, VkPhysicalDevice device, uint32_t* count,
             VkQueueFamilyProperties2* families) {
  if (control().isDiscrete == 0) return tag.real(device, count, families);
  *count = std::size(kFamilies);
  for (uint32_t i = 0; i < *count && families != nullptr; i++)
    families[i].queueFamilyProperties = kFamilies[i];
}

VkResult forward(CreateDevice tag, VkPhysicalDevice physical, const VkDeviceCreateInfo* info,
                 const VkAllocationCallbacks* allocator, VkDevice* device) {
  int32_t total = 0;
  for (uint32_t i = 0; i < info->queueCreateInfoCount; i++)
    total += static_cast<int32_t>(info->pQueueCreateInfos[i].queueCount);
  if (control().mostQueues != 0 && total > control().mostQueues)
    return VK_ERROR_INITIALIZATION_FAILED;
  control().openedQueues = total;
  VkDeviceQueueCreateInfo one = info->pQueueCreateInfos[0];
  one.queueFamilyIndex = 0;
  one.queueCount = 1;
  VkDeviceCreateInfo real = *info;
  real.queueCreateInfoCount = 1;
  real.pQueueCreateInfos = &one;
  return tag.real(physical, &real, allocator, device);
}

void forward(DestroyDevice tag, VkDevice device, const VkAllocationCallbacks* allocator) {
  lanes().remove(device);
  tag.real(device, allocator);
}

void forward(GetDeviceQueue tag, VkDevice device, uint32_t /*family*/, uint32_t /*index*/,
             VkQueue* queue) {
  tag.real(device, 0, 0, queue);
  if (control().isDiscrete != 0) *queue = lanes().add(device, *queue);
}

VkResult forward(CreateCommandPool tag, VkDevice device, const VkCommandPoolCreateInfo* info,
                 const VkAllocationCallbacks* allocator, VkCommandPool* pool) {
  VkCommandPoolCreateInfo real = *info;
  real.queueFamilyIndex = 0;
  return tag.real(device, &real, allocator, pool);
}

void forward(DestroySemaphore tag, VkDevice device, VkSemaphore semaphore,
             const VkAllocationCallbacks* allocator) {
  lanes().forget(semaphore);
  tag.real(device, semaphore, allocator);
}

template <typename T>
std::vector<T> copyOf(const T* items, uint32_t count) {
  return {items, items + count};
}

VkResult forward(QueueSubmit2 tag, VkQueue queue, uint32_t count, const VkSubmitInfo2* info,
                 VkFence fence) {
  if (control().isDiscrete == 0) return tag.real(queue, count, info, fence);
  lanes().submit(queue, {copyOf(info->pWaitSemaphoreInfos, info->waitSemaphoreInfoCount),
                         copyOf(info->pCommandBufferInfos, info->commandBufferInfoCount),
                         copyOf(info->pSignalSemaphoreInfos, info->signalSemaphoreInfoCount),
                         fence,
                         {}});
  return VK_SUCCESS;
}

VkResult forward(GetFenceStatus tag, VkDevice device, VkFence fence) {
  return lanes().keeps(fence) ? VK_NOT_READY : tag.real(device, fence);
}

constexpr uint64_t kStep = 1000000;

// In short steps, so that a loss ends a wait that is under way.
VkResult forward(WaitForFences tag, VkDevice device, uint32_t count, const VkFence* fences,
                 VkBool32 all, uint64_t timeout) {
  for (; control().isLost == 0; timeout -= kStep) {
    VkResult result = VK_TIMEOUT;
    if (lanes().keeps(*fences))
      std::this_thread::sleep_for(std::chrono::nanoseconds(kStep));
    else
      result = tag.real(device, count, fences, all, std::min(timeout, kStep));
    if (result != VK_TIMEOUT || timeout <= kStep) return result;
  }
  return VK_ERROR_DEVICE_LOST;
}

VkResult forward(DeviceWaitIdle tag, VkDevice device) {
  while (lanes().keeps(nullptr)) std::this_thread::sleep_for(std::chrono::nanoseconds(kStep));
  return tag.real(device);
}

}  // namespace
