#include "ops/runtime/job.h"

#include <algorithm>
#include <chrono>

#include "core/error.h"
#include "core/log.h"

namespace cakesort {
namespace {

// A rehearsal skips the checks of entries, and its scratch has no memory, so it must never meet an array that has.
void takeMemoryAway(Operand& operand) {
  if (!std::holds_alternative<HostArray>(operand) && !std::holds_alternative<DeviceArray>(operand)) return;
  const Array& array = arrayOf(operand);
  operand = Placeholder{{nullptr, 0, array.length, array.type}};
}

// Work grows with the memory that it touches. With so little, it seldom takes a millisecond.
constexpr size_t kTinyOperands = size_t{16} << 10;
constexpr size_t kTinyAllowance = size_t{1} << 20;
constexpr std::chrono::milliseconds kTinyTime{2};

size_t bytesOf(const Operand& operand) {
  if (const auto* host = std::get_if<HostArray>(&operand)) return host->array.bytes();
  if (const auto* held = std::get_if<DeviceArray>(&operand)) return held->array.bytes();
  if (const auto* structure = std::get_if<std::shared_ptr<const Structure>>(&operand)) return (*structure)->bytes();
  const auto* segments = std::get_if<std::shared_ptr<PreparedSegments>>(&operand);
  return segments != nullptr ? (*segments)->memory.bytes() : 0;
}

}  // namespace

Job::Job(std::shared_ptr<Device> device, const Operation& operation, std::vector<Operand> operands,
         std::shared_ptr<Plan> plan)
    : device_(std::move(device)),
      operation_(operation),
      operands_(std::move(operands)),
      plan_(std::move(plan)),
      copies_(device_->host(), operands_) {
  if (plan_ && !operation.hasPlan) refuse(operation.name, " has no plan.");
  if (plan_ && plan_->arena.isRehearsal) std::ranges::for_each(operands_, takeMemoryAway);
}

void Job::expectLoss() {
  if (Isolation* isolation = copies_.isolation()) isolation->mayBeLost = true;
}

void Job::attempt() {
  cancellationPoint();
  Isolation* isolation = copies_.isolation();
  if (isolation != nullptr) isolation->saved.clear();
  Call call(*device_, operands_, operation_.resultCount, plan_.get(), isolation);
  operation_.run(call);
  results_ = call.finish();
  if (device_->isHost()) return;
  for (const size_t index : fetched_) {
    if (index < results_.size()) bringToHost(results_[index]);
  }
}

void Job::bringToHost(Operand& result) {
  const auto* held = std::get_if<DeviceArray>(&result);
  if (held == nullptr) return;
  auto buffer = std::make_shared<Buffer>(device_->host(), held->array.bytes());
  const Array copy = buffer->view(held->array.type, held->array.length);
  device_->download(held->array, copy.data());
  result = DeviceArray{std::move(buffer), copy};
}

bool Job::run(Cancellation& cancellation, CancellationScope::Limits limits) noexcept {
  const CancellationScope scope(&cancellation, limits);
  failure_ = nullptr;
  try {
    log(LogLevel::kTrace, "call ", operation_.name, " on ", device_->info().name);
    if (device_->isHost()) {
      attempt();
    } else {
      device_->run(operation_.name, [this] { attempt(); });
    }
  } catch (...) {
    failure_ = std::current_exception();
  }
  return !failure_ || !cancellation.isRequested;
}

// Small operands can still ask for much, as a compressed file may. That nearly always shows in the memory that the call
// takes, before it has written anything. If not, only a call that changes none of its operands can still be stopped.
bool Job::runIfTiny(bool isRepeatable) noexcept {
  size_t bytes = 0;
  for (const Operand& operand : operands_) bytes += bytesOf(operand);
  if (!device_->isHost() || bytes > kTinyOperands) return false;
  using Clock = std::chrono::steady_clock;
  Clock::time_point deadline = Clock::now() + kTinyTime;
  const auto isLate = [](void* context) { return Clock::now() > *static_cast<Clock::time_point*>(context); };
  Cancellation whenTooLarge;
  return run(whenTooLarge, {kTinyAllowance, isRepeatable ? +isLate : nullptr, &deadline});
}

std::vector<Operand> Job::takeResults() {
  if (failure_) std::rethrow_exception(failure_);
  return std::move(results_);
}

bool Job::store(std::span<const Operand> current, size_t budget) {
  if (!copies_.store(current, budget)) return false;
  const HostArray* lost = copies_.lost();
  if (lost == nullptr) return true;
  restoreSaved();
  refuse(
      lost->writtenAs, " was transferred or shrunk while the call was pending, so ",
      copies_.hasStored() ? "it may hold a part of the result. No other array was changed." : "nothing was written.");
}

void Job::restoreSaved() {
  device_->run("restore", [this] {
    for (const auto& [copy, target] : copies_.isolation()->saved) device_->upload(target, copy.data());
  });
}

}  // namespace cakesort
