#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>

namespace ve {

// Does one job at a time while JavaScript goes on. The thread starts with the first job; every
// method is for the JavaScript thread.
class ReplayThread {
 public:
  ReplayThread() = default;
  ~ReplayThread() { stop(); }
  ReplayThread(const ReplayThread&) = delete;
  ReplayThread& operator=(const ReplayThread&) = delete;

  [[nodiscard]] bool isBusy() const { return state_ == State::Posted || state_ == State::Running; }
  // It must not be busy, and `job` must not throw.
  void post(std::function<void()> job);
  // Afterwards it is not busy. A job that the thread has yet to take is done here.
  void finish();
  // No job will follow soon.
  void rest() { isNextJobNear_ = false; }
  void stop();

 private:
  enum class State : uint8_t { Idle, Posted, Running, Stopped };

  void run();
  void doPostedJob();
  void enter(State state);
  template <typename Condition>
  void sleepUntil(Condition isMet);

  std::function<void()> job_;
  std::atomic<State> state_{State::Idle};
  std::atomic<bool> isNextJobNear_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::thread thread_;
};

}  // namespace ve
