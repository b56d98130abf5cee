#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "core/device.h"
#include "core/releases.h"
#include "gpu/runtime/driver.h"
#include "gpu/runtime/signals.h"

namespace cakesort::gpu {

// A device behind a Driver. Memory that a call releases while work is queued is retired: the driver gets it back after
// the next wait. OpenCL would defer that by itself, but not for commands that its journal holds back, nor for pages
// that are ours.
class GpuDevice final : public Device {
 public:
  GpuDevice(std::unique_ptr<Driver> driver, ReleaseQueue& releases, std::shared_ptr<Device> host, uint64_t memoryLimit);
  ~GpuDevice() override;

  Driver& driver() const { return *driver_; }
  Device& host() override { return *host_; }
  void finish() override;

  // Every launch happens inside run().
  void run(std::string_view operation, const std::function<void()>& call) override;
  void protect(const Array& array) override { driver_->protect(array); }
  Tuning tuning(size_t width) const override;
  void load(const Module& module, const KernelEntry& kernel) override;
  void launch(const Launch& launch) override;

 private:
  enum Command : uint8_t { kAllocate, kWrite, kRead, kCopy, kClear, kCommandCount };

  void* acquire(size_t bytes) override;
  void release(void* memory, size_t bytes) noexcept override;
  void write(const Array& target, const void* source) override;
  void read(const Array& source, void* target) override;
  void copyWithin(const Array& source, const Array& target) override;
  void clear(const Array& target) override;

  bool isRunning() const { return runner_ == std::this_thread::get_id(); }
  void drain() noexcept;
  void releaseRetired() noexcept;
  void endCall();
  void keepSignalsIfNew(Command command);
  // They are kept until the end of the call, since a driver may start the work on a thread of its own.
  void keepSignals();

  std::unique_ptr<Driver> driver_;
  ReleaseQueue& releases_;
  std::shared_ptr<Device> host_;
  // A driver sets itself up as it meets each kind of work, so signals need keeping only the first time.
  std::array<bool, kCommandCount> knownCommands_{};
  std::set<std::pair<const Module*, std::string_view>> knownKernels_;
  std::optional<SignalKeeper> signals_;
  std::mutex mutex_;
  std::atomic<std::thread::id> runner_;  // The thread that is in run(), if any.
  bool hasQueuedWork_ = false;
  std::vector<void*> retired_;
  size_t retiredBytes_ = 0;
  size_t acquiredInCall_ = 0;
};

}  // namespace cakesort::gpu
