#include "replay_thread.h"

#include <chrono>
#include <system_error>

#include "command_buffer.h"
#include "untimed_wait.h"

namespace ve {
namespace {

// Waking a thread can take longer than a part does, so each side first polls for this long.
constexpr std::chrono::microseconds kPollingTime{100};
// One that is polling takes a part within this time, and has the driver's state in its cache.
constexpr std::chrono::microseconds kTakingTime{5};

template <typename Condition>
void pollUntil(Condition isMet, std::chrono::microseconds most = kPollingTime) {
  const auto deadline = std::chrono::steady_clock::now() + most;
  while (!isMet() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
}

}  // namespace

template <typename Condition>
void ReplayThread::sleepUntil(Condition isMet) {
  if (isMet()) return;
  std::unique_lock lock(mutex_);
  // Either the other thread sees this count, or this one sees what it changed before looking.
  sleepers_++;
  while (!isMet()) waitUntimed(changed_, lock);
  sleepers_--;
}

void ReplayThread::wake() {
  if (sleepers_ == 0) return;
  // Once the lock is free, a sleeper is past its look and can be woken.
  { const std::lock_guard lock(mutex_); }
  changed_.notify_all();
}

bool ReplayThread::isBehindBy(uint32_t count) {
  if (knownPosted_ - knownDone_ >= count) knownDone_ = done_;
  return knownPosted_ - knownDone_ >= count;
}

void ReplayThread::post(const Part& part) {
  if (!hasRoom()) finish();
  Place& place = places_[knownPosted_ % kCapacity];
  place.part = {part.commandBuffer, part.words, place.ids.update(part.newIds),
                place.descriptorWrites.update(part.descriptorWrites)};
  isNextPartNear_.store(true, std::memory_order_relaxed);
  completeCopies();
  posted_ = ++knownPosted_;
  wake();
  try {
    if (!thread_.joinable()) thread_ = std::thread([this] { run(); });
  } catch (const std::system_error&) {
    finish();
  }
}

void ReplayThread::finish() {
  const auto isDone = [this] { return !isBehindBy(1); };
  if (isDone()) return;
  pollUntil([&] { return isReplaying_ || isDone(); }, kTakingTime);
  replayPosted();
  pollUntil(isDone);
  sleepUntil(isDone);
}

void ReplayThread::stop() {
  finish();
  isStopped_ = true;
  wake();
  if (thread_.joinable()) thread_.join();
}

void ReplayThread::run() {
  const auto isCalled = [this] { return (posted_ != done_ && !isReplaying_) || isStopped_; };
  while (!isStopped_) {
    replayPosted();
    pollUntil([&] { return isCalled() || !isNextPartNear_; });
    sleepUntil(isCalled);
  }
}

void ReplayThread::replayPosted() {
  if (isReplaying_ || isReplaying_.exchange(true)) return;
  for (uint32_t next = done_; next != posted_; done_ = ++next) {
    const Part& part = places_[next % kCapacity].part;
    part.commandBuffer->replay(device_, part);
  }
  isReplaying_ = false;
  wake();
}

}  // namespace ve
