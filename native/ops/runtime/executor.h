#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "core/device.h"

// The threads of the process on which promised calls run. They leave libuv's few threads to `fs`, and never keep the
// process alive.
namespace cakesort::executor {

class Task : public std::enable_shared_from_this<Task> {
 public:
  Task() = default;
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  virtual ~Task() = default;

  virtual void run() noexcept = 0;
  // It is called on the same thread as run(), once the task counts as done.
  virtual void announce() noexcept = 0;

  Cancellation cancellation;
  std::atomic<bool> isDone = false;
};

struct Terms {
  // The task waits while this many are running on its device.
  Device* device;
  size_t concurrency;
  // It also waits until these are done.
  std::vector<std::shared_ptr<const Task>> after;
};

// Tasks start in the order given, as far as their terms allow. If it throws, the task will not run.
void submit(std::shared_ptr<Task> task, Terms terms);

// Waits for the task for a few milliseconds at most, and returns whether it is done.
bool waitAWhile(const Task& task);

// Whether any task that is not done is for an OpenCL or CUDA device.
bool needsDriver();
// Cancels those of them that this thread has submitted, and waits for them.
void stopUsingDrivers();

}  // namespace cakesort::executor
