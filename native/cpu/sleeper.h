#pragma once

#ifdef __linux__
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace cakesort::cpu {

// A thread that waits for work, from its going to sleep to its waking.
//
// When the cores have lately been busy, Linux wakes a thread where it last ran without looking for an idle core. If its
// waker now runs there, the two share that core until the next tick, which is longer than many calls.
#ifdef __linux__
class Sleeper {
 public:
  Sleeper() = default;
  Sleeper(const Sleeper&) = delete;
  Sleeper& operator=(const Sleeper&) = delete;
  ~Sleeper() {
    if (isBarred_) sched_setaffinity(thread_, sizeof(allowed_), &allowed_);
  }

  // Makes it wake on another core than the calling thread's. A refusal by the system only costs speed.
  void keepOffThisCore() {
    if (isBarred_ || core_ != sched_getcpu() || sched_getaffinity(thread_, sizeof(allowed_), &allowed_) != 0) return;
    cpu_set_t others = allowed_;
    CPU_CLR(core_, &others);
    isBarred_ = sched_setaffinity(thread_, sizeof(others), &others) == 0;
  }

 private:
  pid_t thread_ = static_cast<pid_t>(syscall(SYS_gettid));
  int core_ = sched_getcpu();
  bool isBarred_ = false;
  cpu_set_t allowed_{};
};
#else
struct Sleeper {
  void keepOffThisCore() {}
};
#endif

}  // namespace cakesort::cpu
