#include "ops/runtime/executor.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

#include "core/error.h"

namespace cakesort::executor {
namespace {

// After a burst of calls, the threads beyond these end.
constexpr size_t kMostIdleThreads = 4;
constexpr std::chrono::milliseconds kWhile{5};

struct Entry {
  std::shared_ptr<Task> task;
  Terms terms;
  bool needsDriver = !terms.device->isHost();
  std::thread::id submitter = std::this_thread::get_id();
  bool isTaken = false;
};

class Executor {
 public:
  // It is never destroyed, because a task may still be running while the process exits.
  static Executor& instance() {
    static Executor& executor = *new Executor;
    return executor;
  }

  void submit(Entry entry) {
    const std::lock_guard lock(mutex_);
    if (threads_ == 0 && !addThread()) fail(Code::kInsufficientResources, "the system would not start a thread.");
    waiting_.push_back(std::move(entry));
    admit(std::prev(waiting_.end()));
  }

  bool waitAWhile(const Task& task) {
    std::unique_lock lock(mutex_);
    return taskDone_.wait_for(lock, kWhile, [&] { return task.isDone.load(); });
  }

  bool needsDriver() {
    const std::lock_guard lock(mutex_);
    return std::ranges::any_of(running_, &Entry::needsDriver) || std::ranges::any_of(waiting_, &Entry::needsDriver);
  }

  void stopUsingDrivers() {
    const auto cancelOwn = [](const std::list<Entry>& entries) {
      size_t count = 0;
      for (const Entry& entry : entries) {
        if (!entry.needsDriver || entry.submitter != std::this_thread::get_id()) continue;
        entry.task->cancellation.isRequested = true;
        ++count;
      }
      return count;
    };
    std::unique_lock lock(mutex_);
    taskDone_.wait(lock, [&] { return cancelOwn(waiting_) + cancelOwn(running_) == 0; });
  }

 private:
  using Position = std::list<Entry>::iterator;

  bool mayRun(const Terms& terms) const {
    const auto isRival = [&](const Entry& other) { return other.terms.device == terms.device; };
    return std::ranges::all_of(terms.after, [](const auto& task) { return task->isDone.load(); }) &&
           std::cmp_less(std::ranges::count_if(running_, isRival), terms.concurrency);
  }

  void admit(Position entry) {
    if (!mayRun(entry->terms)) return;
    running_.splice(running_.end(), waiting_, entry);
    // If the system allows no more threads, those that exist do the work.
    if (threads_ < running_.size()) addThread();
    admitted_.notify_one();
  }

  bool addThread() {
    try {
      std::thread([this] { serve(); }).detach();
    } catch (const std::exception&) {
      return false;
    }
    ++threads_;
    return true;
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (threads_ <= running_.size() + kMostIdleThreads) {
      const auto entry = std::ranges::find(running_, false, &Entry::isTaken);
      if (entry == running_.end()) {
        admitted_.wait(lock);
        continue;
      }
      entry->isTaken = true;
      lock.unlock();
      entry->task->run();
      retire(entry);
      lock.lock();
    }
    --threads_;
    admitted_.notify_one();  // This thread may have been woken for a task.
  }

  // The last share in a task may go here, and freeing it can take long, so that happens outside the lock.
  void retire(Position entry) {
    std::list<Entry> done;
    {
      const std::lock_guard lock(mutex_);
      entry->task->isDone = true;
      done.splice(done.end(), running_, entry);
      for (auto next = waiting_.begin(); next != waiting_.end();) admit(next++);
    }
    taskDone_.notify_all();
    entry->task->announce();
  }

  std::mutex mutex_;
  std::condition_variable admitted_;
  std::condition_variable taskDone_;
  std::list<Entry> waiting_;
  std::list<Entry> running_;
  size_t threads_ = 0;
};

}  // namespace

void submit(std::shared_ptr<Task> task, Terms terms) {
  Executor::instance().submit({std::move(task), std::move(terms)});
}
bool waitAWhile(const Task& task) { return Executor::instance().waitAWhile(task); }
bool needsDriver() { return Executor::instance().needsDriver(); }
void stopUsingDrivers() { Executor::instance().stopUsingDrivers(); }

}  // namespace cakesort::executor
