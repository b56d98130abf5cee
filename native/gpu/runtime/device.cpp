#include "gpu/runtime/device.h"

#include <algorithm>
#include <bit>

#include "core/error.h"
#include "core/log.h"

namespace cakesort::gpu {
namespace {

// An allocation first waits for the queue if more than this is retired, so that the peak of memory follows what is in
// use. Many drivers allocate at the first use, when it is too late to wait and try again. Work on arrays of that size
// takes longer than the wait adds.
constexpr size_t kMostRetiredBytes = size_t{1} << 20;

void close(const Driver* driver) {
  const SignalKeeper signals;
  delete driver;
}

}  // namespace

GpuDevice::GpuDevice(std::unique_ptr<Driver> driver, ReleaseQueue& releases, std::shared_ptr<Device> host,
                     uint64_t memoryLimit)
    : Device(driver->info(), memoryLimit, host->team(), host->simdLevel()),
      driver_(std::move(driver)),
      releases_(releases),
      host_(std::move(host)) {}

// Whether it is closed now or by the queue of releases, the driver outlives the releases of its memory.
GpuDevice::~GpuDevice() {
  const Driver* driver = driver_.release();
  if (DeferReleases::isActive() && releases_.tryPush([driver] { close(driver); })) return;
  releases_.wait();
  close(driver);
}

void GpuDevice::run(std::string_view operation, const std::function<void()>& call) {
  const std::lock_guard lock(mutex_);
  const auto attempt = [this, &call] {
    try {
      call();
      if (hasQueuedWork_) finish();
    } catch (...) {
      drain();
      throw;
    }
  };
  runner_ = std::this_thread::get_id();
  try {
    driver_->run(operation, attempt);
  } catch (...) {
    endCall();
    throw;
  }
  endCall();
}

void GpuDevice::endCall() {
  runner_ = std::thread::id();
  acquiredInCall_ = 0;
  signals_.reset();
}

Tuning GpuDevice::tuning(size_t width) const {
  const DeviceTraits traits = driver_->traits();
  Tuning tuning = tuningFor(traits, width);
  tuning.maxGroupSize = driver_->maxGroupSize();
  tuning.isRetuned = traits.maxGroupSize != tuning.maxGroupSize;
  return tuning;
}

void GpuDevice::load(const Module& module, const KernelEntry& kernel) {
  keepSignals();
  driver_->load(module, kernel.name);
}

void GpuDevice::launch(const Launch& launch) {
  cancellationPoint();
  log(LogLevel::kTrace, "launch ", launch.kernel.name, " of ", launch.module.name, ", ", launch.groups, " groups of ",
      launch.groupSize);
  const std::pair<const Module*, std::string_view> kernel(&launch.module, launch.kernel.name);
  const bool isNew = !knownKernels_.contains(kernel);
  if (isNew) keepSignals();
  hasQueuedWork_ = true;
  driver_->launch(launch);
  if (isNew) knownKernels_.insert(kernel);
  ++stats().launches;
}

void GpuDevice::finish() {
  driver_->finish();
  releaseRetired();
}

// The failure that ended the call is the one to report. A first wait may fail before it has waited.
void GpuDevice::drain() noexcept {
  for (int attempt = 0; attempt < 2 && hasQueuedWork_; ++attempt) {
    try {
      finish();
    } catch (const std::exception&) {
      continue;
    }
  }
  releaseRetired();
}

void GpuDevice::releaseRetired() noexcept {
  for (void* memory : retired_) driver_->release(memory);
  retired_.clear();
  retiredBytes_ = 0;
  hasQueuedWork_ = false;
}

// Memory counts as free once it is retired or its release is deferred. So it must be free in fact before it is
// missed, or the limit could be passed, and a driver could run out of memory that nobody uses.
void* GpuDevice::acquire(size_t bytes) {
  releases_.wait();
  if (!isRunning()) return driver_->allocate(bytes);
  keepSignalsIfNew(kAllocate);
  // A call retires only what it has acquired, and release() must not fail for want of room in the list.
  retired_.reserve(std::bit_ceil(++acquiredInCall_));
  if (retiredBytes_ > std::min<uint64_t>(kMostRetiredBytes, memoryLimit() - stats().liveBytes)) finish();
  try {
    return driver_->allocate(bytes);
  } catch (const Error& error) {
    if (error.code() != Code::kInsufficientResources || retired_.empty()) throw;
  }
  finish();
  return driver_->allocate(bytes);
}

// Another thread cannot release what queued work uses, because a job owns its operands.
void GpuDevice::release(void* memory, size_t bytes) noexcept {
  if (isRunning() && hasQueuedWork_) {
    retired_.push_back(memory);
    retiredBytes_ += bytes;
    return;
  }
  const auto giveBack = [driver = driver_.get(), memory] { driver->release(memory); };
  if (!DeferReleases::isActive() || !releases_.tryPush(giveBack)) giveBack();
}

void GpuDevice::write(const Array& target, const void* source) {
  keepSignalsIfNew(kWrite);
  hasQueuedWork_ = true;
  driver_->write(target, source);
}

void GpuDevice::read(const Array& source, void* target) {
  keepSignalsIfNew(kRead);
  hasQueuedWork_ = true;
  driver_->read(source, target);
  releaseRetired();
}

void GpuDevice::copyWithin(const Array& source, const Array& target) {
  keepSignalsIfNew(kCopy);
  hasQueuedWork_ = true;
  driver_->copy(source, target);
}

void GpuDevice::clear(const Array& target) {
  keepSignalsIfNew(kClear);
  hasQueuedWork_ = true;
  driver_->zero(target);
}

void GpuDevice::keepSignalsIfNew(Command command) {
  if (isRunning() && !std::exchange(knownCommands_[command], true)) keepSignals();
}

void GpuDevice::keepSignals() {
  if (!signals_) signals_.emplace();
}

}  // namespace cakesort::gpu
