#include "replay_thread.h"

#include <chrono>
#include <system_error>
#include <utility>

#include "untimed_wait.h"

namespace ve {
namespace {

// Waking a thread can take longer than a job does, so each side first polls for this long.
constexpr std::chrono::microseconds kPollingTime{100};
// One that is polling takes a job within this time, and has the driver's state in its cache.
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
  while (!isMet()) waitUntimed(changed_, lock);
}

void ReplayThread::post(std::function<void()> job) {
  job_ = std::move(job);
  isNextJobNear_ = true;
  enter(State::Posted);
  try {
    if (!thread_.joinable()) thread_ = std::thread([this] { run(); });
  } catch (const std::system_error&) {
    finish();
  }
}

void ReplayThread::finish() {
  if (!isBusy()) return;
  pollUntil([this] { return state_ != State::Posted; }, kTakingTime);
  doPostedJob();
  const auto isDone = [this] { return !isBusy(); };
  pollUntil(isDone);
  sleepUntil(isDone);
}

void ReplayThread::stop() {
  finish();
  enter(State::Stopped);
  if (thread_.joinable()) thread_.join();
}

void ReplayThread::run() {
  const auto isCalled = [this] { return state_ == State::Posted || state_ == State::Stopped; };
  while (state_ != State::Stopped) {
    doPostedJob();
    pollUntil([&] { return isCalled() || !isNextJobNear_; });
    sleepUntil(isCalled);
  }
}

void ReplayThread::doPostedJob() {
  State expected = State::Posted;
  if (!state_.compare_exchange_strong(expected, State::Running)) return;
  job_();
  enter(State::Idle);
}

void ReplayThread::enter(State state) {
  {
    const std::lock_guard lock(mutex_);
    state_ = state;
  }
  changed_.notify_all();
}

}  // namespace ve
