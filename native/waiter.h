#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <set>
#include <thread>
#include <vector>

#include "functions.h"

namespace ve {

struct TimelinePoint {
  VkSemaphore semaphore;
  uint64_t value;
};

// A submission that is not known to be complete.
struct Flight {
  double serial = 0;
  VkFence fence = VK_NULL_HANDLE;
  std::vector<TimelinePoint> waits;
  std::vector<TimelinePoint> signals;
};

// The fences of one queue, and a thread that sleeps on them for asynchronous waits. The thread
// starts at the first `watch`; every method is for the JavaScript thread.
class Waiter {
 public:
  Waiter(const DeviceFunctions& vk, VkDevice device, std::function<void()> notify)
      : vk_(vk), device_(device), notify_(std::move(notify)) {}
  // The queue must be idle.
  ~Waiter();
  Waiter(const Waiter&) = delete;
  Waiter& operator=(const Waiter&) = delete;

  // The fence for the next submission. It stays spare until `add`.
  VkFence nextFence();
  // Returns the newest serial known to be complete.
  double add(Flight flight);
  double poll();
  bool wait(double serial, uint64_t timeoutNs);
  void watch(double serial);
  std::vector<Flight> unfinished();
  // Whether the newest completed submission waited for this timeline.
  bool hasJustAwaited(VkSemaphore semaphore);

 private:
  void run();
  // For a flight whose fence is signalled. The caller holds the mutex.
  VkResult complete(Flight& flight);
  bool reportFinishedWatches();
  void recycle();

  const DeviceFunctions& vk_;
  VkDevice device_;
  std::function<void()> notify_;
  std::vector<VkFence> spare_;
  std::vector<VkFence> used_;

  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Flight> flights_;
  std::set<double> watched_;
  double completed_ = 0;
  std::vector<TimelinePoint> lastWaits_;
  // The thread is inside vkWaitForFences on it, so it must not be reset.
  VkFence inUse_ = VK_NULL_HANDLE;
  VkResult failure_ = VK_SUCCESS;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace ve
