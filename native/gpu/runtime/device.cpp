#include "gpu/runtime/device.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/log.h"
#include "gpu/runtime/waiting.h"

namespace cakesort::gpu {

// While one exists, this thread has a stream of the device to itself.
class GpuDevice::Loan {
 public:
  explicit Loan(GpuDevice& device) : device_(device) {
    {
      const std::lock_guard lock(device.idleMutex_);
      if (!idle().empty()) lent_.splice(lent_.begin(), idle(), idle().begin());
    }
    if (lent_.empty()) lent_.emplace_front(device.driver(), device.retiredBytes_);
    innermost = this;
  }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;

  ~Loan() {
    innermost = outer_;
    const std::lock_guard lock(device_.idleMutex_);
    idle().splice(idle().begin(), lent_);
  }

  static Stream* streamOf(const GpuDevice& device) {
    return innermost != nullptr && &innermost->device_ == &device ? &innermost->lent_.front() : nullptr;
  }

 private:
  std::list<Stream>& idle() const { return device_.opened_->idleStreams; }

  static inline thread_local Loan* innermost = nullptr;

  GpuDevice& device_;
  Loan* outer_ = innermost;
  std::list<Stream> lent_;  // A list, so that giving the stream back cannot fail.
};

GpuDevice::GpuDevice(std::unique_ptr<Driver> driver, ReleaseQueue& releases, std::shared_ptr<Device> host,
                     uint64_t memoryLimit)
    : Device(driver->info(), memoryLimit, host->team(), host->simdLevel()),
      opened_(std::make_unique<Opened>()),
      releases_(releases),
      host_(std::move(host)) {
  opened_->driver = std::move(driver);
  opened_->idleStreams.emplace_front(*opened_->driver, retiredBytes_);
}

// Whether it is closed now or by the queue of releases, the driver outlives the releases of its memory.
GpuDevice::~GpuDevice() {
  const auto close = [opened = opened_.release()] {
    const SignalKeeper signals;
    delete opened;
  };
  if (DeferReleases::isActive() && releases_.tryPush(close)) return;
  releases_.wait();
  close();
}

void GpuDevice::run(std::string_view operation, const std::function<void()>& call) {
  const Loan loan(*this);
  stream().run(operation, call);
}

Stream* GpuDevice::findStream() const { return Loan::streamOf(*this); }

Stream& GpuDevice::stream() const {
  Stream* found = findStream();
  if (found == nullptr) fail(Code::kDeviceFailure, info().name, " was given work outside a call. Report this message.");
  return *found;
}

Tuning GpuDevice::tuning(size_t width) const {
  DeviceTraits traits = driver().traits();
  const size_t ownLimit = traits.maxGroupSize;
  if (const Stream* running = findStream()) traits.maxGroupSize = std::min(ownLimit, running->groupLimit());
  Tuning tuning = tuningFor(traits, width);
  tuning.maxGroupSize = ownLimit;
  tuning.isRetuned = traits.maxGroupSize != ownLimit;
  return tuning;
}

void GpuDevice::launch(const Launch& launch) {
  log(LogLevel::kTrace, "launch ", launch.kernel.name, " of ", launch.module.name, ", ", launch.groups, " groups of ",
      launch.groupSize);
  stream().launch(launch);
  ++stats().launches;
}

// Memory counts as free once it is retired or its release is deferred. So it must be free in fact before it is
// missed, or the limit could be passed, and a driver could run out of memory that nobody uses.
void* GpuDevice::acquire(size_t bytes) {
  releases_.wait();
  if (Stream* running = findStream()) running->willAllocate();
  if (retiredNow() > memoryLimit() - stats().liveBytes) reclaimRetired();
  const uint64_t releasedBefore = retiredBytes_.released;
  try {
    return driver().allocate(bytes);
  } catch (const Error& error) {
    if (error.code() != Code::kInsufficientResources || retiredBytes_.total == releasedBefore) throw;
  }
  reclaimRetired();
  return driver().allocate(bytes);
}

uint64_t GpuDevice::retiredNow() const {
  // This one is read first, so that it cannot pass the other.
  const uint64_t released = retiredBytes_.released;
  return retiredBytes_.total - released;
}

// A call gives its own back before it waits for that of the others, so no two can wait for each other.
void GpuDevice::reclaimRetired() {
  Stream* running = findStream();
  if (running != nullptr && running->hasRetired()) running->finish();
  const uint64_t total = retiredBytes_.total;
  waitUnlessCancelled([&] { return retiredBytes_.released >= total; });
}

// Another thread cannot release what queued work uses, because a job owns its operands.
void GpuDevice::release(void* memory, size_t bytes) noexcept {
  Stream* running = findStream();
  if (running != nullptr && running->tryToRetire(memory, bytes)) return;
  const auto giveBack = [owner = &driver(), memory] { owner->release(memory); };
  if (!DeferReleases::isActive() || !releases_.tryPush(giveBack)) giveBack();
}

}  // namespace cakesort::gpu
