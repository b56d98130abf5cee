#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "gpu/runtime/driver.h"

namespace cakesort::opencl {

// Lets a call start again after the driver has refused one of its kernels, although it may work in place.
//
// From the call's first write to an operand, its commands are held back until something waits for them. If all are of
// kernels that the driver has run before, nothing else is needed. When a new one comes, the operands are still as they
// were, and those that get written are first copied to the host. So at most one call for each kernel pays for a copy.
class Journal {
 public:
  explicit Journal(gpu::DriverQueue& queue) : queue_(queue) {}

  // Makes the array an operand: one whose contents the call both needs and changes.
  void protect(const Array& array);

  // These two come before the command that they describe.
  void willWrite(const Array& array);
  void mayBeRefused();

  template <class Command>
  void submit(Command command) {
    if (held_.size() == kMaxHeld) flush();
    if (!isHolding_) return command();
    held_.emplace_back(std::move(command));
  }
  bool isHolding() const { return isHolding_; }
  void flush();
  void dropHeld() { held_.clear(); }

  // Puts the operands back as they were. Returns false if one has changed and has no copy.
  bool rollBack();
  // Forgets everything, for the next call.
  void clear();

 private:
  // Bounds the memory of a call that launches a kernel for each of a million levels.
  static constexpr size_t kMaxHeld = 1024;

  struct Operand {
    Array array;
    bool isWritten = false;  // Whether a command that was submitted, or is about to be, writes it.
    bool hasChanged = false;
    std::unique_ptr<std::byte[]> copy = {};
  };

  bool makesCopies() const;
  void save(Operand& operand);

  gpu::DriverQueue& queue_;
  std::vector<Operand> operands_;
  std::vector<std::function<void()>> held_;
  size_t bytes_ = 0;  // The size of all operands together.
  bool isHolding_ = false;
  bool hasNewKernel_ = false;
};

}  // namespace cakesort::opencl
