#include "waiter.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "failure.h"
#include "untimed_wait.h"

namespace ve {
namespace {

// With more in flight than this, a submit looks for fences to reuse.
constexpr size_t kFlightsBeforePolling = 16;

}  // namespace

Waiter::~Waiter() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
  for (const Flight& flight : flights_) vk_.DestroyFence(device_, flight.fence, nullptr);
  for (VkFence fence : spare_) vk_.DestroyFence(device_, fence, nullptr);
  for (VkFence fence : used_) vk_.DestroyFence(device_, fence, nullptr);
}

VkFence Waiter::nextFence() {
  if (spare_.empty() && flights_.size() > kFlightsBeforePolling) poll();
  if (spare_.empty() && !used_.empty()) {
    check(vk_.ResetFences(device_, static_cast<uint32_t>(used_.size()), used_.data()),
          "vkResetFences");
    spare_.swap(used_);
  }
  if (spare_.empty()) {
    const auto info = structure<VkFenceCreateInfo>(VK_STRUCTURE_TYPE_FENCE_CREATE_INFO);
    VkFence fence = VK_NULL_HANDLE;
    check(vk_.CreateFence(device_, &info, nullptr, &fence), "vkCreateFence");
    spare_.push_back(fence);
  }
  return spare_.back();
}

double Waiter::add(Flight flight) {
  spare_.pop_back();
  const std::lock_guard lock(mutex_);
  flights_.push_back(std::move(flight));
  return completed_;
}

double Waiter::poll() {
  const std::lock_guard lock(mutex_);
  check(std::exchange(failure_, VK_SUCCESS), "vkWaitForFences");
  for (Flight& flight : flights_) {
    if (flight.serial <= completed_) continue;
    if (check(vk_.GetFenceStatus(device_, flight.fence), "vkGetFenceStatus") != VK_SUCCESS) break;
    check(complete(flight), "vkWaitSemaphores");
  }
  recycle();
  return completed_;
}

bool Waiter::wait(double serial, uint64_t timeoutNs) {
  std::unique_lock lock(mutex_);
  if (serial > completed_) {
    auto flight = std::lower_bound(flights_.begin(), flights_.end(), serial,
                                   [](const Flight& each, double s) { return each.serial < s; });
    require(flight != flights_.end(), "no such submission");
    // Only this thread changes flights_, so the iterator outlives the unlock.
    lock.unlock();
    if (check(vk_.WaitForFences(device_, 1, &flight->fence, VK_TRUE, timeoutNs),
              "vkWaitForFences") == VK_TIMEOUT) {
      return false;
    }
    lock.lock();
    check(complete(*flight), "vkWaitSemaphores");
  }
  recycle();
  return true;
}

void Waiter::watch(double serial) {
  try {
    if (!thread_.joinable()) thread_ = std::thread([this] { run(); });
  } catch (const std::system_error&) {
    throw Failure("starting a thread", VK_ERROR_OUT_OF_HOST_MEMORY);
  }
  {
    const std::lock_guard lock(mutex_);
    require(serial <= (flights_.empty() ? completed_ : flights_.back().serial),
            "no such submission");
    watched_.insert(serial);
  }
  wake_.notify_one();
}

std::vector<Flight> Waiter::unfinished() {
  const std::lock_guard lock(mutex_);
  std::vector<Flight> flights;
  std::copy_if(flights_.begin(), flights_.end(), std::back_inserter(flights),
               [&](const Flight& flight) { return flight.serial > completed_; });
  return flights;
}

bool Waiter::hasJustAwaited(VkSemaphore semaphore) {
  const std::lock_guard lock(mutex_);
  return std::any_of(lastWaits_.begin(), lastWaits_.end(),
                     [&](const TimelinePoint& wait) { return wait.semaphore == semaphore; });
}

// Lavapipe signals the fence a moment before its timelines. A value read in between is stale, and
// one that the host signals in between is overwritten by the lower one, so that its waits hang.
VkResult Waiter::complete(Flight& flight) {
  // The semaphores of a completed flight may be gone.
  if (flight.serial <= completed_) return VK_SUCCESS;
  for (const TimelinePoint& signal : flight.signals) {
    auto info = structure<VkSemaphoreWaitInfo>(VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO);
    info.semaphoreCount = 1;
    info.pSemaphores = &signal.semaphore;
    info.pValues = &signal.value;
    const VkResult result = vk_.WaitSemaphores(device_, &info, UINT64_MAX);
    if (result < 0) return result;
  }
  completed_ = flight.serial;
  lastWaits_ = std::move(flight.waits);
  return VK_SUCCESS;
}

void Waiter::recycle() {
  while (!flights_.empty() && flights_.front().serial <= completed_ &&
         flights_.front().fence != inUse_) {
    used_.push_back(flights_.front().fence);
    flights_.pop_front();
  }
}

bool Waiter::reportFinishedWatches() {
  auto end = failure_ < 0 ? watched_.end() : watched_.upper_bound(completed_);
  const bool any = end != watched_.begin();
  watched_.erase(watched_.begin(), end);
  return any;
}

// A fence wait cannot be interrupted, so the thread takes submissions oldest first: a watch that
// is added later for an earlier one is then never stuck behind a longer wait.
void Waiter::run() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    if (reportFinishedWatches()) {
      lock.unlock();
      notify_();
      lock.lock();
    } else if (watched_.empty()) {
      waitUntimed(wake_, lock);
    } else {
      auto oldest = std::upper_bound(flights_.begin(), flights_.end(), completed_,
                                     [](double s, const Flight& each) { return s < each.serial; });
      // It stays in flights_, and so in its place, while its fence is in use.
      Flight& flight = *oldest;
      VkFence fence = inUse_ = flight.fence;
      lock.unlock();
      VkResult result = vk_.WaitForFences(device_, 1, &fence, VK_TRUE, UINT64_MAX);
      lock.lock();
      inUse_ = VK_NULL_HANDLE;
      if (result == VK_SUCCESS) result = complete(flight);
      if (result < 0) failure_ = result;
    }
  }
}

}  // namespace ve
