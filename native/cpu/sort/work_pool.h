#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <span>

#include "core/cancellation.h"
#include "cpu/runtime/spin.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Holds work that makes more work. Members of a team take items until none is left and nobody can give one.
template <class Item>
class WorkPool {
 public:
  explicit WorkPool(std::span<Item> storage) : items_(storage) {}

  // Whether somebody is waiting for work.
  bool isHungry() const { return hungry_.load(std::memory_order_relaxed); }

  void give(const Item& item) {
    const std::lock_guard lock(mutex_);
    items_[count_++] = item;
    hungry_ = false;
    changed_.notify_all();
  }

  // Calls work(item), last given first, until the pool has run dry.
  template <class Work>
  void drain(const Work& work) {
    std::unique_lock lock(mutex_);
    while (count_ != 0 || busy_ != 0) {
      cancellationPoint();
      if (count_ == 0) {
        hungry_ = true;
        const auto hasNews = [this] { return count_ != 0 || busy_ == 0; };
        lock.unlock();
        spinUntil(hasNews);
        lock.lock();
        if (!hasNews() && hungry_) changed_.wait_for(lock, kPollTime);
        continue;
      }
      const Item item = items_[--count_];
      ++busy_;
      lock.unlock();
      work(item);
      lock.lock();
      --busy_;
    }
    changed_.notify_all();
  }

 private:
  std::span<Item> items_;
  // These change under the mutex only.
  std::atomic<size_t> count_ = 0;
  std::atomic<size_t> busy_ = 0;
  std::atomic<bool> hungry_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
