#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>

#include "core_copy.h"
#include "part.h"

namespace ve {

// Replays parts in order while JavaScript goes on. The thread starts with the first; every method
// is for the JavaScript thread.
class ReplayThread {
 public:
  explicit ReplayThread(const Device& device) : device_(device) {}
  ~ReplayThread() { stop(); }
  ReplayThread(const ReplayThread&) = delete;
  ReplayThread& operator=(const ReplayThread&) = delete;

  // Whether `post` would not have to wait.
  [[nodiscard]] bool hasRoom() { return !isBehindBy(kCapacity); }
  // The part's words must stay as they are until `finish`. The rest is copied.
  void post(const Part& part);
  // Parts that the thread has yet to take are replayed here.
  void finish();
  // No part will follow soon.
  void rest() { isNextPartNear_ = false; }
  void stop();

 private:
  static constexpr uint32_t kCapacity = 16;

  struct Place {
    Part part{};
    CoreCopy<Id> ids;
    CoreCopy<double> descriptorWrites;
  };

  bool isBehindBy(uint32_t count);
  void run();
  void replayPosted();
  void wake();
  template <typename Condition>
  void sleepUntil(Condition isMet);

  const Device& device_;
  std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::thread thread_;
  std::array<Place, kCapacity> places_;
  // JavaScript's own counts, which it can read with no wait for the other core.
  uint32_t knownPosted_ = 0;
  uint32_t knownDone_ = 0;
  [[maybe_unused]] CacheGap beforePosted_{};
  std::atomic<uint32_t> posted_{0};
  std::atomic<bool> isNextPartNear_{false};
  std::atomic<bool> isStopped_{false};
  [[maybe_unused]] CacheGap beforeDone_{};
  std::atomic<uint32_t> done_{0};
  // Either thread may replay, but only one at a time.
  std::atomic<bool> isReplaying_{false};
  [[maybe_unused]] CacheGap afterDone_{};
};

}  // namespace ve
