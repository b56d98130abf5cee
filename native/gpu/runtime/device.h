#pragma once

#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string_view>

#include "core/device.h"
#include "core/releases.h"
#include "gpu/runtime/driver.h"
#include "gpu/runtime/stream.h"

namespace cakesort::gpu {

// A device behind a Driver. It owns the memory, and lends each running call a Stream. It opens with one, and opens
// another only when a call finds them all in use.
class GpuDevice final : public Device {
 public:
  GpuDevice(std::unique_ptr<Driver> driver, ReleaseQueue& releases, std::shared_ptr<Device> host, uint64_t memoryLimit);
  ~GpuDevice() override;

  Device& host() override { return *host_; }
  Tuning tuning(size_t width) const override;

  // Every command happens inside run(), on the thread that called it.
  void run(std::string_view operation, const std::function<void()>& call) override;
  void protect(const Array& array) override { stream().protect(array); }
  void load(const Module& module, const KernelEntry& kernel) override { stream().load(module, kernel); }
  void launch(const Launch& launch) override;
  void finish() override { stream().finish(); }

 private:
  class Loan;

  // What closing the device gives back. The streams end first.
  struct Opened {
    std::unique_ptr<Driver> driver;
    std::list<Stream> idleStreams;  // The one that was used last comes first.
  };

  void* acquire(size_t bytes) override;
  void release(void* memory, size_t bytes) noexcept override;
  void write(const Array& target, const void* source) override { stream().write(target, source); }
  void read(const Array& source, void* target) override { stream().read(source, target); }
  void copyWithin(const Array& source, const Array& target) override { stream().copy(source, target); }
  void clear(const Array& target) override { stream().zero(target); }

  Driver& driver() const { return *opened_->driver; }
  // That of this thread's call. Outside a call, the first throws and the second gives null.
  Stream& stream() const;
  Stream* findStream() const;
  uint64_t retiredNow() const;
  void reclaimRetired();

  RetiredBytes retiredBytes_;
  std::unique_ptr<Opened> opened_;
  std::mutex idleMutex_;
  ReleaseQueue& releases_;
  std::shared_ptr<Device> host_;
};

}  // namespace cakesort::gpu
