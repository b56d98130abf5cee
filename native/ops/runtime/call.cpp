#include "ops/runtime/call.h"

#include <algorithm>
#include <utility>

namespace cakesort {
namespace {

// A host array needs none of this, since the device works on a copy.
void protectInPlace(Device& device, const Operand& operand) {
  const auto* held = std::get_if<DeviceArray>(&operand);
  if (held != nullptr) device.protect(held->array);
}

bool sharesBuffer(const Operand& operand, std::span<const Operand> all) {
  const auto* held = std::get_if<DeviceArray>(&operand);
  return held != nullptr && std::ranges::any_of(all, [&](const Operand& each) {
           const auto* other = std::get_if<DeviceArray>(&each);
           return other != nullptr && other != held && other->buffer == held->buffer;
         });
}

}  // namespace

const Array& arrayOf(const Operand& operand) {
  if (const auto* host = std::get_if<HostArray>(&operand)) return host->array;
  if (const auto* placeholder = std::get_if<Placeholder>(&operand)) return placeholder->array;
  return std::get<DeviceArray>(operand).array;
}

void requireLength(const Array& array, std::string_view name, size_t expected, std::string_view expectedName) {
  if (array.length == expected) return;
  refuse(name, " has ", array.length, " elements, but must have ", expectedName, " (", expected, ").");
}

void requireType(const Array& array, std::string_view name, Type expected) {
  if (array.type != expected) refuse(name, " holds ", nameOf(array.type), ", but must hold ", nameOf(expected), ".");
}

void requireIntegers(const Array& array, std::string_view name) {
  if (isFloat(array.type)) refuse(name, " must hold integers, not floats.");
}

void requireSameLength(const NamedArray& array, const NamedArray& other) {
  if (array.length != other.length) requireLength(array, array.name, other.length, concat(other.name, ".length"));
}

Call::Call(Device& device, std::span<Operand> operands, size_t resultCount, Plan* plan, Isolation* isolation)
    : device_(device),
      operands_(operands),
      plan_(plan),
      isolation_(isolation),
      workspace_(device, plan != nullptr ? &plan->arena : nullptr),
      results_(resultCount) {
  if (plan == nullptr) return;
  if (&plan->memory.device() != &device) refuse("the plan belongs to another device than the call.");
  plan->arena.used = 0;
}

Operand& Call::operandAt(Slot slot) {
  if (slot.at >= operands_.size()) refuse(slot.name, " is missing.");
  return operands_[slot.at];
}

double Call::number(Slot slot) {
  const auto* number = std::get_if<double>(&operandAt(slot));
  if (number == nullptr) refuse(slot.name, " must be a number.");
  return *number;
}

// A zero may be left out, which saves reading it from JavaScript.
size_t Call::integer(Slot slot, size_t least, size_t most) {
  const size_t integer = has(slot.at) ? checkedInteger(number(slot), slot.name, most) : 0;
  if (integer < least) refuse(slot.name, " must be at least ", least, ".");
  return integer;
}

Operand& Call::arrayAt(Slot slot) {
  Operand& operand = operandAt(slot);
  const std::string_view name = slot.name;
  if (const auto* host = std::get_if<HostArray>(&operand)) {
    if (host->detached) refuse(name, " is a view of a detached buffer: it has been transferred.");
    if (host->isLost) refuse(name, " was transferred or shrunk while the call was pending, so nothing was written.");
  } else if (const auto* held = std::get_if<DeviceArray>(&operand)) {
    if (&held->buffer->device() != &device_) refuse(name, " is on another device than the call.");
  } else if (!std::holds_alternative<Placeholder>(operand) || !workspace_.isRehearsal()) {
    refuse(name, " must be a typed array or a DeviceArray.");
  }
  const size_t length = arrayOf(operand).length;
  if (length > kMaxLength) refuse(name, " has ", length, " elements, but the limit is ", kMaxLength, ".");
  return operand;
}

NamedStructure Call::structure(Slot slot) {
  const auto* held = std::get_if<std::shared_ptr<const Structure>>(&operandAt(slot));
  if (held == nullptr) refuse(slot.name, " must be a handle.");
  if (&(*held)->device() != &device_) refuse(slot.name, " is on another device than the call.");
  return {held->get(), slot.name};
}

Array Call::bringToDevice(const Operand& operand) {
  const Array& array = arrayOf(operand);
  if (device_.isHost() || !std::holds_alternative<HostArray>(operand)) return array;
  const Array copy = workspace_.take(array.type, array.length);
  device_.upload(copy, array.data());
  return copy;
}

Array Call::noteWritten(Operand& operand, std::string_view name, const Array& onDevice) {
  if (auto* host = std::get_if<HostArray>(&operand)) {
    host->writtenAs = name;
    host->writtenLength = onDevice.length;
    if (!device_.isHost()) staged_.push_back({onDevice, host->array});
  }
  return onDevice;
}

NamedArray Call::input(Slot slot) {
  const Operand& operand = arrayAt(slot);
  extents_.addRead(Extent(operand), slot.name);
  return {bringToDevice(operand), slot.name, std::holds_alternative<HostArray>(operand)};
}

NamedArray Call::integers(Slot slot) {
  const NamedArray array = input(slot);
  requireIntegers(array, slot.name);
  return array;
}

NamedArray Call::bytes(Slot slot) {
  const NamedArray array = input(slot);
  requireType(array, slot.name, Type::kU8);
  return array;
}

NamedArray Call::bytesWhereTheyAre(Slot slot) {
  if (!std::holds_alternative<HostArray>(arrayAt(slot))) return bytes(slot);
  const NamedArray array = hostArray(slot, false);
  requireType(array, slot.name, Type::kU8);
  return array;
}

NamedArray Call::inPlace(Slot slot) {
  Operand& operand = arrayAt(slot);
  extents_.addWritten(Extent(operand), slot.name);
  auto* host = std::get_if<HostArray>(&operand);
  if (host != nullptr) host->isWrittenInSegmentsOnly = true;
  changesInPlace_ = true;
  protectInPlace(device_, operand);
  if (isolation_ != nullptr && isolation_->mayBeLost) saveIfInStepWithHost(operand);
  return {noteWritten(operand, slot.name, bringToDevice(operand)), slot.name, host != nullptr};
}

NamedArray Call::rewritten(Slot slot) {
  const NamedArray array = inPlace(slot);
  if (auto* host = std::get_if<HostArray>(&operands_[slot.at])) host->isWrittenInSegmentsOnly = false;
  return array;
}

// The slot says where the arrays begin, behind all other operands, and how many there are if they came as a list.
std::vector<NamedArray> Call::inPlaceList(Slot slot) {
  if (!has(slot.at)) return {};
  const size_t first = integer(slot, 0, kMaxLength);
  if (!has(slot.at + 1)) return {inPlace({first, slot.name})};
  std::vector<NamedArray> arrays(integer({slot.at + 1, slot.name}, 0, operands_.size()));
  for (size_t index = 0; index < arrays.size(); ++index) {
    arrays[index] = inPlace({first + index, names_.emplace_front(concat(slot.name, "[", index, "]"))});
  }
  return arrays;
}

// Keys that were sorted on the device would be parted from values that never get back to the host.
void Call::saveIfInStepWithHost(const Operand& operand) {
  if (std::holds_alternative<HostArray>(operand)) changesHostInPlace_ = true;
  if (const auto* held = std::get_if<DeviceArray>(&operand)) unsaved_.push_back(held->array);
  if (!changesHostInPlace_) return;
  for (const Array& array : std::exchange(unsaved_, {})) {
    const Array copy = isolation_->memory.take(array.type, array.length);
    device_.download(array, copy.data());
    isolation_->saved.push_back({copy, array});
  }
}

ResultOrigin Result::origin() const {
  return call_->has(slot_.at + 1) ? call_->choice<ResultOrigin>({slot_.at + 1, slot_.name}) : ResultOrigin::kNew;
}

Array Result::exactly(Type type, size_t length, bool mayBeInput) const {
  return call_->output(slot_, type, true, mayBeInput)(length);
}

Output Result::later(Type type) const { return call_->output(slot_, type, false, false); }

NamedArray Result::updated() const { return call_->inPlace(slot_); }

// It has two results: the new array, if there is one, and the length.
Output Call::output(Slot slot, Type type, bool isExact, bool mayBeInput) {
  const std::string_view name = slot.name;
  Operand* given = has(slot.at) ? &arrayAt(slot) : nullptr;
  if (given != nullptr) {
    requireType(arrayOf(*given), name, type);
    extents_.addWritten(Extent(*given), name, mayBeInput);
    if (mayBeInput && sharesBuffer(*given, operands_)) protectInPlace(device_, *given);
  }

  return [=, this](size_t length) -> Array {
    results_[slot.resultAt + 1] = static_cast<double>(length);
    if (length > kMaxLength) refuse("the result has ", length, " elements, but the limit is ", kMaxLength, ".");
    if (given == nullptr) {
      if (workspace_.isRehearsal()) return {nullptr, 0, length, type};
      auto buffer = std::make_shared<Buffer>(device_, length * widthOf(type));
      const Array array = buffer->view(type, length);
      results_[slot.resultAt] = DeviceArray{std::move(buffer), array};
      return array;
    }
    const Array& array = arrayOf(*given);
    if (isExact ? array.length != length : array.length < length) {
      refuse(name, " has ", array.length, " elements, but the result has ", length, ".");
    }
    // A placeholder stands for a result that a run will want on the host, as a reduction's is.
    const bool isThere = device_.isHost() || std::holds_alternative<DeviceArray>(*given);
    return noteWritten(*given, name, isThere ? array.first(length) : workspace_.take(type, length));
  };
}

NamedArray Call::hostArray(Slot slot, bool isWritten) {
  auto* host = std::get_if<HostArray>(&arrayAt(slot));
  if (host == nullptr) refuse(slot.name, " must be a typed array.");
  if (isWritten) {
    host->writtenAs = slot.name;
    host->writtenLength = host->array.length;
  }
  return {host->array, slot.name, true};
}

NamedArray Call::deviceArray(Slot slot) {
  const auto* held = std::get_if<DeviceArray>(&arrayAt(slot));
  if (held == nullptr) refuse(slot.name, " must be a DeviceArray.");
  return {held->array, slot.name};
}

std::vector<Operand> Call::finish() {
  device_.finish();
  if (workspace_.isRehearsal()) {
    plan_->bytesNeeded = std::max(plan_->bytesNeeded, plan_->arena.used);
    return {};
  }
  if (!staged_.empty()) bringBack();
  return std::move(results_);
}

// By way of copies, so that a download that fails leaves every array of the caller's as it was.
void Call::bringBack() {
  Workspace arrivals(device_.host());
  for (Staged& staged : staged_) {
    const Array copy = arrivals.take(staged.result.type, staged.result.length);
    device_.download(std::exchange(staged.result, copy), copy.data());
  }
  for (const auto& [copy, target] : staged_) device_.host().copy(copy, target.first(copy.length));
}

}  // namespace cakesort
