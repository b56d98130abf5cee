#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>

namespace cakesort {

// While one exists, what this thread gives back is released by another thread. A driver's release may wait for all the
// work on the device, as cuMemFree does, and the system takes milliseconds to unmap a large block. Either would hold up
// the event loop.
class DeferReleases {
 public:
  DeferReleases();
  DeferReleases(const DeferReleases&) = delete;
  DeferReleases& operator=(const DeferReleases&) = delete;
  ~DeferReleases();

  static bool isActive();

 private:
  bool wasActive_;
};

// The deferred releases of one physical device, in order. Its thread starts on first use, and is detached.
class ReleaseQueue {
 public:
  // `device` is an id, such as "cuda:0" or "cpu". The queue lasts as long as the process.
  static ReleaseQueue& of(const std::string& device);
  // Call it before the process or a thread with deferred releases ends, since drivers unload then.
  static void waitForAll();

  // Returns false if there is no memory or no thread for it, and the caller must then do the release.
  template <class Release>
  bool tryPush(const Release& release) noexcept {
    try {
      push(release);
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  // Waits for the releases that were pushed before this call.
  void wait() noexcept;

 private:
  void push(std::function<void()> release);
  [[noreturn]] void work();

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> releases_;  // The first stays until it is done.
  size_t done_ = 0;
  bool hasThread_ = false;
};

}  // namespace cakesort
