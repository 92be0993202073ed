#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

namespace ve {

// In place of condition_variable::wait, which would need the libstdc++ of GCC 12. Like that, it
// may return with no notification.
inline void waitUntimed(std::condition_variable& signal, std::unique_lock<std::mutex>& lock) {
  signal.wait_until(lock, std::chrono::system_clock::now() + std::chrono::hours(24));
}

}  // namespace ve
