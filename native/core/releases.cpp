#include "core/releases.h"

#include <map>
#include <thread>
#include <utility>

namespace cakesort {
namespace {

thread_local bool isDeferring = false;

struct Registry {
  std::mutex mutex;
  std::map<std::string, ReleaseQueue> queues;
};

// Never destroyed, because the threads of the queues never end.
Registry& registry() {
  static Registry& instance = *new Registry;
  return instance;
}

}  // namespace

DeferReleases::DeferReleases() : wasActive_(std::exchange(isDeferring, true)) {}
DeferReleases::~DeferReleases() { isDeferring = wasActive_; }
bool DeferReleases::isActive() { return isDeferring; }

ReleaseQueue& ReleaseQueue::of(const std::string& device) {
  const std::lock_guard lock(registry().mutex);
  return registry().queues[device];
}

void ReleaseQueue::waitForAll() {
  std::unique_lock lock(registry().mutex);
  // A map's iterators outlive the insertions that other threads make meanwhile.
  for (auto& [device, queue] : registry().queues) {
    lock.unlock();
    queue.wait();
    lock.lock();
  }
}

void ReleaseQueue::wait() noexcept {
  std::unique_lock lock(mutex_);
  const size_t pushed = done_ + releases_.size();
  changed_.wait(lock, [&] { return done_ >= pushed; });
}

void ReleaseQueue::push(std::function<void()> release) {
  const std::lock_guard lock(mutex_);
  if (!hasThread_) std::thread([this] { work(); }).detach();
  hasThread_ = true;
  releases_.push_back(std::move(release));
  changed_.notify_all();
}

void ReleaseQueue::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [this] { return !releases_.empty(); });
    const std::function<void()> release = std::move(releases_.front());
    lock.unlock();
    release();
    lock.lock();
    releases_.pop_front();
    ++done_;
    changed_.notify_all();
  }
}

}  // namespace cakesort
