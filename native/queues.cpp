#include <algorithm>
#include <map>

#include "device.h"
#include "words.h"

namespace ve {
namespace {

constexpr size_t kSemaphoreWords = 5;
constexpr uint64_t kTeardownPollNs = 1'000'000;

struct Batch {
  std::vector<VkCommandBuffer> commandBuffers;
  std::vector<VkSemaphoreSubmitInfo> waits;
  std::vector<VkSemaphoreSubmitInfo> signals;
};

Batch readBatch(const Device& device, Words words) {
  Batch batch;
  batch.commandBuffers.resize(words.count(1));
  batch.waits.resize(words.count(kSemaphoreWords));
  batch.signals.resize(words.count(kSemaphoreWords));
  for (VkCommandBuffer& each : batch.commandBuffers) {
    each = device.get<VkCommandBuffer>(words.read<Id>(), VK_OBJECT_TYPE_COMMAND_BUFFER);
  }
  for (auto* list : {&batch.waits, &batch.signals}) {
    for (VkSemaphoreSubmitInfo& each : *list) {
      each.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO;
      each.semaphore = device.get<VkSemaphore>(words.read<Id>(), VK_OBJECT_TYPE_SEMAPHORE);
      each.value = words.u64();
      each.stageMask = words.u64();
    }
  }
  return batch;
}

// Binary semaphores come with the value 0, which no timeline can be waiting for.
std::vector<TimelinePoint> timelinePoints(const std::vector<VkSemaphoreSubmitInfo>& infos) {
  std::vector<TimelinePoint> points;
  for (const auto& info : infos) {
    if (info.value > 0) points.push_back({info.semaphore, info.value});
  }
  return points;
}

void submit2(const Device& device, VkQueue queue, const Batch& batch, VkFence fence) {
  require(device.vk.QueueSubmit2 != nullptr, "the driver lacks vkQueueSubmit2");
  std::vector<VkCommandBufferSubmitInfo> commandBuffers;
  commandBuffers.reserve(batch.commandBuffers.size());
  for (VkCommandBuffer each : batch.commandBuffers) {
    commandBuffers.push_back({VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, nullptr, each, 0});
  }
  auto info = structure<VkSubmitInfo2>(VK_STRUCTURE_TYPE_SUBMIT_INFO_2);
  info.waitSemaphoreInfoCount = countOf(batch.waits);
  info.pWaitSemaphoreInfos = batch.waits.data();
  info.commandBufferInfoCount = countOf(commandBuffers);
  info.pCommandBufferInfos = commandBuffers.data();
  info.signalSemaphoreInfoCount = countOf(batch.signals);
  info.pSignalSemaphoreInfos = batch.signals.data();
  check(device.vk.QueueSubmit2(queue, 1, &info, fence), "vkQueueSubmit2");
}

struct SemaphoreColumns {
  explicit SemaphoreColumns(const std::vector<VkSemaphoreSubmitInfo>& infos) {
    for (const auto& info : infos) {
      semaphores.push_back(info.semaphore);
      values.push_back(info.value);
      stages.push_back(static_cast<VkPipelineStageFlags>(info.stageMask));
    }
  }
  std::vector<VkSemaphore> semaphores;
  std::vector<uint64_t> values;
  std::vector<VkPipelineStageFlags> stages;
};

void submitLegacy(const Device& device, VkQueue queue, const Batch& batch, VkFence fence) {
  const SemaphoreColumns waits(batch.waits);
  const SemaphoreColumns signals(batch.signals);
  auto values =
      structure<VkTimelineSemaphoreSubmitInfo>(VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO);
  values.waitSemaphoreValueCount = countOf(waits.values);
  values.pWaitSemaphoreValues = waits.values.data();
  values.signalSemaphoreValueCount = countOf(signals.values);
  values.pSignalSemaphoreValues = signals.values.data();
  auto info = structure<VkSubmitInfo>(VK_STRUCTURE_TYPE_SUBMIT_INFO);
  info.pNext = device.vk.SignalSemaphore != nullptr ? &values : nullptr;
  info.waitSemaphoreCount = countOf(waits.semaphores);
  info.pWaitSemaphores = waits.semaphores.data();
  info.pWaitDstStageMask = waits.stages.data();
  info.commandBufferCount = countOf(batch.commandBuffers);
  info.pCommandBuffers = batch.commandBuffers.data();
  info.signalSemaphoreCount = countOf(signals.semaphores);
  info.pSignalSemaphores = signals.semaphores.data();
  check(device.vk.QueueSubmit(queue, 1, &info, fence), "vkQueueSubmit");
}

double submit(Device& device, const Call& call) {
  const Queue& queue = device.queue(call[0]);
  const auto words = call[3].span<uint32_t>(napi_int32_array);
  const Batch batch = readBatch(device, Words(words.data, words.size));
  Flight flight{call[1].f64(), queue.waiter->nextFence(), timelinePoints(batch.waits),
                timelinePoints(batch.signals)};
  (call[2].flag() ? submit2 : submitLegacy)(device, queue.handle, batch, flight.fence);
  return queue.waiter->add(std::move(flight));
}

bool waitSync(Device& device, const Call& call) {
  constexpr double kForeverNs = 9e18;
  const double timeoutNs = std::max(0.0, call[2].f64() * 1e6);
  return device.queue(call[0]).waiter->wait(
      call[1].f64(), timeoutNs < kForeverNs ? static_cast<uint64_t>(timeoutNs) : UINT64_MAX);
}

VkResult signalFromHost(const Device& device, TimelinePoint point) {
  auto info = structure<VkSemaphoreSignalInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO);
  info.semaphore = point.semaphore;
  info.value = point.value;
  return device.vk.SignalSemaphore(device.handle, &info);
}

// A lost device tells nothing of its timelines, yet a driver's thread may still be waiting on one.
void releaseLostDevice(const Device& device) {
  std::map<VkSemaphore, uint64_t> highest;
  for (const Queue& queue : device.queues) {
    for (const Flight& flight : queue.waiter->unfinished()) {
      for (const auto& [semaphore, value] : flight.waits)
        highest[semaphore] = std::max(highest[semaphore], value);
    }
  }
  for (const auto& [semaphore, value] : highest) signalFromHost(device, {semaphore, value});
  device.vk.DeviceWaitIdle(device.handle);
}

// Signals `awaited` from the host, unless it is reached or a submission must signal first.
void releaseWait(const Device& device, TimelinePoint awaited, const std::vector<Flight>& flights) {
  uint64_t current = 0;
  check(device.vk.GetSemaphoreCounterValue(device.handle, awaited.semaphore, &current),
        "vkGetSemaphoreCounterValue");
  if (current >= awaited.value) return;
  for (const Flight& flight : flights) {
    for (const TimelinePoint& signal : flight.signals) {
      if (signal.semaphore == awaited.semaphore && signal.value > current &&
          signal.value <= awaited.value) {
        return;
      }
    }
  }
  check(signalFromHost(device, awaited), "vkSignalSemaphore");
}

// Moves each queue on by a step. False once nothing is left that a timeline could hold.
bool advanceHeldWork(Device& device) {
  std::vector<Flight> all;
  std::vector<std::pair<Waiter*, Flight>> oldest;
  for (const Queue& queue : device.queues) {
    const std::vector<Flight> flights = queue.waiter->unfinished();
    all.insert(all.end(), flights.begin(), flights.end());
    auto held = std::find_if(flights.begin(), flights.end(),
                             [](const Flight& flight) { return !flight.waits.empty(); });
    if (held != flights.end()) oldest.emplace_back(queue.waiter.get(), *held);
  }
  for (const auto& [waiter, flight] : oldest) {
    for (const TimelinePoint& awaited : flight.waits) releaseWait(device, awaited, all);
  }
  for (const auto& [waiter, flight] : oldest) waiter->wait(flight.serial, kTeardownPollNs);
  return !oldest.empty();
}

}  // namespace

void finishWork(Device& device) {
  // Teardown has nobody to report to. Running out of memory may pass, so it tries again.
  constexpr int kAttempts = 3;
  for (int attempt = 0; attempt < kAttempts; attempt++) {
    try {
      while (advanceHeldWork(device)) {
      }
      check(device.vk.DeviceWaitIdle(device.handle), "vkDeviceWaitIdle");
      return;
    } catch (const std::exception&) {
      continue;
    }
  }
  releaseLostDevice(device);
}

void addQueueMethods(const DeviceMethods& methods) {
  methods.add("submit", submit);
  methods.add("waitSync", waitSync);
  methods.add("completed", [](Device& device, const Call& call) {
    return device.queue(call[0]).waiter->poll();
  });
  methods.add("watch", [](Device& device, const Call& call) {
    device.queue(call[0]).waiter->watch(call[1].f64());
  });
}

}  // namespace ve
