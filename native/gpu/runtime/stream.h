#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "gpu/runtime/driver.h"
#include "gpu/runtime/signals.h"

namespace cakesort::gpu {

// What all the streams of a device have ever retired, and how much of that the driver has back.
struct RetiredBytes {
  std::atomic<uint64_t> total = 0;
  std::atomic<uint64_t> released = 0;
};

// Where one call at a time runs: a queue of the driver, and what the call keeps until it ends.
//
// Memory that the call releases while work is queued is retired: the driver gets it back once the queue is empty.
// OpenCL would defer that by itself, but not for commands that its journal holds back, nor for pages that are ours.
//
// Every command is a cancellation point. Commands are only queued, so the host would pass them all long before the
// device does. A call that expects a cancellation therefore keeps pace with the device, and transfers in pieces.
class Stream {
 public:
  Stream(Driver& driver, RetiredBytes& retiredBytes);

  // However the call ends, it leaves no work queued and no memory retired.
  void run(std::string_view operation, const std::function<void()>& call);
  size_t groupLimit() const { return queue_->groupLimit(); }
  void protect(const Array& array) { queue_->protect(array); }

  void load(const Module& module, const KernelEntry& kernel);
  void launch(const Launch& launch);
  void write(const Array& target, const void* source);
  void read(const Array& source, void* target);
  void copy(const Array& source, const Array& target);
  void zero(const Array& target);
  void finish();

  // It comes before each allocation of the call.
  void willAllocate();
  // Returns false if no work is queued, and the caller must then release the memory.
  bool tryToRetire(void* memory, size_t bytes) noexcept;
  bool hasRetired() const { return !retired_.empty(); }

 private:
  enum Command : uint8_t { kAllocate, kWrite, kRead, kCopy, kClear, kCommandCount };

  void attempt(const std::function<void()>& call);
  void willQueue(size_t groups);
  void drain() noexcept;
  void noteEmptyQueue() noexcept;
  void endCall() noexcept;
  void keepSignalsIfNew(Command command);
  // They are kept until the end of the call, since a driver may start the work on a thread of its own.
  void keepSignals();

  Driver& driver_;
  RetiredBytes& allRetiredBytes_;
  std::unique_ptr<DriverQueue> queue_;
  // A driver sets itself up as it meets each kind of work, so signals need keeping only the first time.
  std::array<bool, kCommandCount> knownCommands_{};
  std::set<std::pair<const Module*, std::string_view>> knownKernels_;
  std::optional<SignalKeeper> signals_;
  bool hasQueuedWork_ = false;
  size_t groupsAhead_ = 0;  // The work that was queued since the last wait, if the call keeps pace.
  std::vector<void*> retired_;
  size_t retiredBytes_ = 0;
  size_t allocationsInCall_ = 0;
};

}  // namespace cakesort::gpu
