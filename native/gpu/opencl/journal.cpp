#include "gpu/opencl/journal.h"

#include <algorithm>
#include <utility>

namespace cakesort::opencl {
namespace {

// Such a copy takes about as long as the build of the new kernel. A larger one could exhaust the host, for a refusal
// that hardly ever comes unannounced.
constexpr size_t kMaxCopyBytes = size_t{1} << 30;

}  // namespace

void Journal::protect(const Array& array) {
  if (array.length == 0) return;
  operands_.push_back({array});
  bytes_ += array.bytes();
}

void Journal::willWrite(const Array& array) {
  for (Operand& operand : operands_) {
    if (operand.array.memory != array.memory) continue;
    operand.isWritten = true;
    if (operand.hasChanged) continue;
    if (makesCopies()) {
      save(operand);
    } else {
      isHolding_ = true;
    }
  }
}

void Journal::mayBeRefused() {
  hasNewKernel_ = true;
  if (!makesCopies()) return;
  const std::vector<std::function<void()>> held = std::exchange(held_, {});
  isHolding_ = false;
  for (Operand& operand : operands_) {
    if (operand.isWritten && !operand.hasChanged) save(operand);
  }
  for (const auto& command : held) command();
}

void Journal::flush() {
  if (held_.empty()) return;
  isHolding_ = false;
  for (const auto& command : std::exchange(held_, {})) {
    command();
    for (Operand& operand : operands_) operand.hasChanged = operand.isWritten;
  }
}

bool Journal::rollBack() {
  if (std::ranges::any_of(operands_, [](const Operand& each) { return each.hasChanged && !each.copy; })) return false;
  for (const Operand& operand : operands_) {
    if (operand.copy) queue_.write(operand.array, operand.copy.get());
  }
  return true;
}

void Journal::clear() {
  operands_.clear();
  held_.clear();
  bytes_ = 0;
  isHolding_ = hasNewKernel_ = false;
}

bool Journal::makesCopies() const { return hasNewKernel_ && bytes_ <= kMaxCopyBytes; }

void Journal::save(Operand& operand) {
  // Not make_unique, which would fill it with zeros first.
  std::unique_ptr<std::byte[]> copy(new std::byte[operand.array.bytes()]);
  queue_.read(operand.array, copy.get());
  operand.copy = std::move(copy);
  operand.hasChanged = true;
}

}  // namespace cakesort::opencl
