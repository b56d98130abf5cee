#include "gpu/runtime/stream.h"

#include <algorithm>
#include <bit>

#include "core/cancellation.h"

namespace cakesort::gpu {
namespace {

// An allocation first waits for the queue if more than this is retired, so that the peak of memory follows what is in
// use. Many drivers allocate at the first use, when it is too late to wait and try again. Work on arrays of that size
// takes longer than the wait adds.
constexpr size_t kMostRetiredBytes = size_t{1} << 20;

// How far a call that keeps pace may get ahead of the device. A work-group takes a few thousand elements, so either is
// meant to be about a millisecond of work, beside which a wait costs little.
constexpr size_t kMostGroupsAheadOfGpu = 4096;
constexpr size_t kMostGroupsAheadOfCpu = 128;
// Few groups may still run for long, so small commands are limited by their number.
constexpr size_t kMostCommandsAhead = 32;
// A copy or a fill counts as a group for each tile of this size.
constexpr size_t kBytesPerGroup = size_t{16} << 10;
// It takes a few milliseconds, and is large enough for the full speed of a bus.
constexpr size_t kTransferPieceBytes = size_t{16} << 20;

bool expectsCancellation() {
  const Cancellation* cancellation = currentCancellation();
  return cancellation != nullptr && cancellation->isExpected;
}

// Calls `transfer` with each piece of the array, and the number of bytes before that piece.
template <class Transfer>
void transferInPieces(const Array& array, const Transfer& transfer) {
  const size_t step = expectsCancellation() ? kTransferPieceBytes / array.width() : array.length;
  for (size_t begin = 0; begin < array.length; begin += step) {
    cancellationPoint();
    transfer(array.slice({begin, std::min(begin + step, array.length)}), begin * array.width());
  }
}

}  // namespace

Stream::Stream(Driver& driver, RetiredBytes& retiredBytes) : driver_(driver), allRetiredBytes_(retiredBytes) {
  const SignalKeeper signals;
  queue_ = driver.openQueue();
}

void Stream::run(std::string_view operation, const std::function<void()>& call) {
  try {
    queue_->run(operation, [this, &call] { attempt(call); });
  } catch (...) {
    endCall();
    throw;
  }
  endCall();
}

void Stream::attempt(const std::function<void()>& call) {
  try {
    call();
    if (hasQueuedWork_) finish();
  } catch (const Cancelled&) {
    queue_->dropHeld();
    drain();
    throw;
  } catch (...) {
    drain();
    throw;
  }
}

void Stream::endCall() noexcept {
  allocationsInCall_ = 0;
  signals_.reset();
}

void Stream::load(const Module& module, const KernelEntry& kernel) {
  cancellationPoint();
  keepSignals();
  queue_->load(module, kernel.name);
}

void Stream::launch(const Launch& launch) {
  willQueue(launch.groups);
  const std::pair<const Module*, std::string_view> kernel(&launch.module, launch.kernel.name);
  const bool isNew = !knownKernels_.contains(kernel);
  if (isNew) keepSignals();
  queue_->launch(launch);
  if (isNew) knownKernels_.insert(kernel);
}

void Stream::write(const Array& target, const void* source) {
  transferInPieces(target, [&](const Array& piece, size_t offset) {
    keepSignalsIfNew(kWrite);
    hasQueuedWork_ = true;
    queue_->write(piece, static_cast<const std::byte*>(source) + offset);
  });
}

void Stream::read(const Array& source, void* target) {
  transferInPieces(source, [&](const Array& piece, size_t offset) {
    keepSignalsIfNew(kRead);
    hasQueuedWork_ = true;
    queue_->read(piece, static_cast<std::byte*>(target) + offset);
    noteEmptyQueue();
  });
}

void Stream::copy(const Array& source, const Array& target) {
  willQueue(source.bytes() / kBytesPerGroup);
  keepSignalsIfNew(kCopy);
  queue_->copy(source, target);
}

void Stream::zero(const Array& target) {
  willQueue(target.bytes() / kBytesPerGroup);
  keepSignalsIfNew(kClear);
  queue_->zero(target);
}

void Stream::willQueue(size_t groups) {
  if (expectsCancellation()) {
    const size_t most = driver_.info().isGpu ? kMostGroupsAheadOfGpu : kMostGroupsAheadOfCpu;
    if (groupsAhead_ >= most) {
      groupsAhead_ = 0;
      queue_->wait();
    }
    groupsAhead_ += std::max(groups, most / kMostCommandsAhead);
  }
  cancellationPoint();
  hasQueuedWork_ = true;
}

void Stream::finish() {
  queue_->finish();
  noteEmptyQueue();
}

// The failure that ended the call is the one to report. A first wait may fail before it has waited.
void Stream::drain() noexcept {
  for (int tries = 0; tries < 2 && hasQueuedWork_; ++tries) {
    try {
      finish();
    } catch (const std::exception&) {
      continue;
    }
  }
  noteEmptyQueue();
}

void Stream::noteEmptyQueue() noexcept {
  for (void* memory : retired_) driver_.release(memory);
  retired_.clear();
  allRetiredBytes_.released += std::exchange(retiredBytes_, 0);
  hasQueuedWork_ = false;
  groupsAhead_ = 0;
}

void Stream::willAllocate() {
  keepSignalsIfNew(kAllocate);
  // A call retires only what it has allocated, and tryToRetire() must not fail for want of room in the list.
  retired_.reserve(std::bit_ceil(++allocationsInCall_));
  if (retiredBytes_ > kMostRetiredBytes) finish();
}

bool Stream::tryToRetire(void* memory, size_t bytes) noexcept {
  if (!hasQueuedWork_) return false;
  retired_.push_back(memory);
  retiredBytes_ += bytes;
  allRetiredBytes_.total += bytes;
  return true;
}

void Stream::keepSignalsIfNew(Command command) {
  if (!std::exchange(knownCommands_[command], true)) keepSignals();
}

void Stream::keepSignals() {
  if (!signals_) signals_.emplace();
}

}  // namespace cakesort::gpu
