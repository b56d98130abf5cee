#pragma once

#include <chrono>
#include <mutex>
#include <thread>

#include "core/cancellation.h"

namespace cakesort::gpu {

// For the rare waits of one call for another. It polls, because a cancellation wakes nobody.
template <class Condition>
void waitUnlessCancelled(const Condition& isOver) {
  while (!isOver()) {
    cancellationPoint();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

// For a mutex that is held during a build, which may take seconds.
inline std::unique_lock<std::mutex> lockUnlessCancelled(std::mutex& mutex) {
  std::unique_lock lock(mutex, std::defer_lock);
  waitUnlessCancelled([&lock] { return lock.try_lock(); });
  return lock;
}

}  // namespace cakesort::gpu
