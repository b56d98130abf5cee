#include "core/device.h"

#include <utility>

#include "core/buffer.h"
#include "core/error.h"

namespace cakesort {
namespace {

bool holdsNothing(const Array& array) { return array.length == 0 || array.memory == nullptr; }

}  // namespace

void Device::upload(const Array& target, const void* source) {
  if (holdsNothing(target)) return;
  write(target, source);
  stats_.bytesUploaded += target.bytes();
}

void Device::download(const Array& source, void* target) {
  if (holdsNothing(source)) return;
  read(source, target);
  stats_.bytesDownloaded += source.bytes();
}

void Device::copy(const Array& source, const Array& target) {
  if (!holdsNothing(source) && !holdsNothing(target)) copyWithin(source, target);
}

void Device::zero(const Array& target) {
  if (!holdsNothing(target)) clear(target);
}

Buffer::Buffer(Device& device, size_t bytes) : device_(device.shared_from_this()), bytes_(bytes) {
  if (bytes == 0) return;
  spendAllowance(bytes);
  // The bytes count from now on, so that calls that run together cannot pass the limit between them.
  uint64_t live = device.stats_.liveBytes;
  do {
    if (live + bytes <= device.memoryLimit_) continue;
    fail(Code::kInsufficientResources, "needs ", bytes, " more bytes on ", device.info().name, ", where ", live,
         " are in use and the limit is ", device.memoryLimit_,
         ". Dispose of arrays that are done with, or work in smaller parts.");
  } while (!device.stats_.liveBytes.compare_exchange_weak(live, live + bytes));
  try {
    memory_ = device.acquire(bytes);
  } catch (...) {
    device.stats_.liveBytes -= bytes;
    throw;
  }
  ++device.stats_.allocations;
}

Buffer::Buffer(Buffer&& other) noexcept
    : device_(std::move(other.device_)), memory_(std::exchange(other.memory_, nullptr)), bytes_(other.bytes_) {}

Buffer::~Buffer() {
  if (memory_ == nullptr) return;
  device_->release(memory_, bytes_);
  device_->stats_.liveBytes -= bytes_;
}

}  // namespace cakesort
