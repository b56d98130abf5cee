#include "ops/runtime/job.h"

#include <algorithm>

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

}  // namespace

Job::Job(std::shared_ptr<Device> device, const Operation& operation, std::vector<Operand> operands,
         std::shared_ptr<Plan> plan)
    : device_(std::move(device)),
      operation_(operation),
      operands_(std::move(operands)),
      plan_(std::move(plan)),
      isolation_{Workspace(device_->host())} {
  if (plan_ && !operation.hasPlan) refuse(operation.name, " has no plan.");
  if (plan_ && plan_->arena.isRehearsal) std::ranges::for_each(operands_, takeMemoryAway);
}

void Job::isolate(size_t operand) {
  auto* host = std::get_if<HostArray>(&operands_[operand]);
  // One that is too long will be refused unread.
  if (host == nullptr || host->array.length > kMaxLength) return;
  Array& array = host->array;
  const bool isScalar = array.length == 1 && !scalar_;
  const Array copy =
      isScalar ? Array{&scalar_.emplace(), 0, 1, array.type} : isolation_.memory.take(array.type, array.length);
  device_->host().copy(array, copy);
  array = copy;
  isolated_.push_back(operand);
}

void Job::run() noexcept {
  try {
    log(LogLevel::kTrace, "call ", operation_.name, " on ", device_->info().name);
    const auto attempt = [this] {
      isolation_.saved.clear();
      Call call(*device_, operands_, operation_.resultCount, plan_.get(), isolated_.empty() ? nullptr : &isolation_);
      operation_.run(call);
      results_ = call.finish();
    };
    if (device_->isHost()) return attempt();
    device_->run(operation_.name, attempt);
  } catch (...) {
    failure_ = std::current_exception();
  }
}

std::vector<Operand> Job::finish(std::span<const Operand> current) {
  if (failure_) std::rethrow_exception(failure_);
  std::erase_if(isolated_, [&](size_t index) { return std::get<HostArray>(operands_[index]).writtenAs.empty(); });
  for (const size_t index : isolated_) {
    const Array& copy = std::get<HostArray>(operands_[index]).array;
    const auto* target = index < current.size() ? std::get_if<HostArray>(&current[index]) : nullptr;
    if (target == nullptr || target->array.bytes() < copy.bytes()) {
      restoreSaved();
      refuse(std::get<HostArray>(operands_[index]).writtenAs,
             " was transferred or shrunk while the call was pending, so nothing was written.");
    }
  }
  for (const size_t index : isolated_) {
    const auto& copy = std::get<HostArray>(operands_[index]);
    // The origin is where the caller has the array, whether or not `current` is isolated itself.
    writeBack(copy, {std::get<HostArray>(current[index]).origin, 0, copy.array.length, copy.array.type});
  }
  return std::move(results_);
}

std::vector<Operand> Job::finish() { return finish(operands_); }

void Job::restoreSaved() {
  device_->run("restore", [this] {
    for (const auto& [copy, target] : isolation_.saved) device_->upload(target, copy.data());
  });
}

// Another thread, or the caller meanwhile, may have written the elements that the call left alone.
void Job::writeBack(const HostArray& copy, const Array& target) {
  Device& host = device_->host();
  if (!copy.isWrittenInSegmentsOnly || !isolation_.segmentParts) {
    return host.copy(copy.array.first(copy.writtenLength), target.first(copy.writtenLength));
  }
  for (const Interval& part : *isolation_.segmentParts) host.copy(copy.array.slice(part), target.slice(part));
}

}  // namespace cakesort
