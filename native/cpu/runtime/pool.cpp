// The threads behind every Team. A job is open to helpers until it has all its members, or runs out of tasks.

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "core/team.h"
#include "cpu/runtime/spin.h"

namespace cakesort::cpu {
namespace {

struct Job {
  const void* body;
  Team::Trampoline run;
  size_t tasks;
  unsigned mostMembers;
  unsigned members = 1;
  Job* next = nullptr;
  std::atomic<size_t> nextTask = 0;
  std::atomic<unsigned> helpers = 0;
  Cancellation* cancellation = currentCancellation();
  std::atomic<bool> isCutShort = false;

  void work(unsigned member) noexcept {
    try {
      for (size_t task = nextTask++; task < tasks; task = nextTask++) {
        cancellationPoint();
        run(body, task, member);
      }
    } catch (const Cancelled&) {
      isCutShort = true;
    }
  }

  void help(unsigned member) {
    const CancellationScope scope(cancellation);
    work(member);
  }
};

class Pool {
 public:
  // It is never destroyed, and its threads are detached: they neither hold up an exit nor see one half done.
  static Pool& instance() {
    static Pool& pool = *new Pool;
    return pool;
  }

  void run(Job& job) {
    open(job);
    job.work(0);
    {
      const std::lock_guard lock(mutex_);
      close(job);
    }
    const auto isDone = [&] { return job.helpers == 0; };
    if (spinUntil(isDone)) return;
    std::unique_lock lock(mutex_);
    // Only this thread can find that the caller has gone, so it asks now and then.
    while (!helperLeft_.wait_for(lock, kPollTime, isDone)) isCancelled();
  }

 private:
  void open(Job& job) {
    {
      const std::lock_guard lock(mutex_);
      grow(job.mostMembers - 1);
      job.next = openJobs_;
      openJobs_ = &job;
    }
    for (unsigned member = 1; member < job.mostMembers; ++member) jobOpened_.notify_one();
  }

  void close(Job& job) {
    if (openJobs_ == &job) {
      openJobs_ = job.next;
      return;
    }
    for (Job* other = openJobs_; other != nullptr; other = other->next) {
      if (other->next == &job) other->next = job.next;
    }
  }

  void grow(unsigned wanted) {
    for (; threads_ < wanted; ++threads_) {
      try {
        std::thread([this] { serve(); }).detach();
      } catch (const std::exception&) {
        return;  // The system allows no more threads; those that exist do the work.
      }
    }
  }

  [[noreturn]] void serve() {
    const auto hasWork = [this] { return openJobs_ != nullptr; };
    for (;;) {
      spinUntil(hasWork);
      std::unique_lock lock(mutex_);
      jobOpened_.wait(lock, hasWork);
      Job& job = *openJobs_;
      const unsigned member = job.members++;
      if (job.members == job.mostMembers) close(job);
      ++job.helpers;
      lock.unlock();

      job.help(member);

      lock.lock();
      close(job);
      --job.helpers;  // The job may be gone from here on.
      lock.unlock();
      helperLeft_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable jobOpened_;
  std::condition_variable helperLeft_;
  std::atomic<Job*> openJobs_ = nullptr;  // The list changes under the mutex only.
  unsigned threads_ = 0;
};

}  // namespace
}  // namespace cakesort::cpu

void cakesort::Team::share(size_t tasks, const void* body, Trampoline run) const {
  cpu::Job job{
      .body = body, .run = run, .tasks = tasks, .mostMembers = static_cast<unsigned>(std::min<size_t>(size_, tasks))};
  cpu::Pool::instance().run(job);
  if (job.isCutShort) throw Cancelled();
}
