#include "addon/exports.h"
#include "addon/pending_job.h"
#include "addon/values.h"

namespace cakesort::addon {
namespace {

const Operation& readOperation(const Napi::Value& value) {
  const std::span operations = allOperations();
  return operations[readInteger(value, "the operation", operations.size() - 1)];
}

std::shared_ptr<Plan> readPlan(const Napi::Value& value) {
  return value.IsUndefined() ? nullptr : Handle::of(value).get<std::shared_ptr<Plan>>();
}

Napi::Value run(const Napi::CallbackInfo& info) {
  Operands operands = readOperands(info[2]);
  Handle& device = Handle::of(info[0]);
  Job job(device.get<std::shared_ptr<Device>>(), readOperation(info[1]), std::move(operands.values), readPlan(info[3]));
  for (const size_t index : operands.shared) job.isolate(index);
  device.reserveResult();
  job.run();
  return writeResults(info.Env(), job.finish(), device);
}

Napi::Value start(const Napi::CallbackInfo& info) {
  if (!info[4].IsFunction()) refuse("the callback must be a function.");
  std::vector<Operand> operands = readOperands(info[2]).values;
  std::vector<size_t> hostArrays;
  for (size_t index = 0; index < operands.size(); ++index) {
    if (std::holds_alternative<HostArray>(operands[index])) hostArrays.push_back(index);
  }
  const auto& device = Handle::of(info[0]).get<std::shared_ptr<Device>>();
  const auto pending = std::make_shared<PendingJob>(operands.size());
  auto job = std::make_unique<Job>(device, readOperation(info[1]), std::move(operands), readPlan(info[3]));
  // A reference would not keep their memory: it can be transferred or shrunk regardless.
  for (const size_t index : hostArrays) job->isolate(index);
  job->expectLoss();
  // Handles come first, because nothing may fail once the job runs.
  Handle::of(info[0]).reserveResult();
  const Napi::Value handle = Handle::create(info.Env(), pending);
  pending->start(std::move(job), info[4].As<Napi::Function>());
  return handle;
}

PendingJob& readJob(const Napi::Value& handle) { return *Handle::of(handle).get<std::shared_ptr<PendingJob>>(); }

Napi::Value settle(const Napi::CallbackInfo& info) {
  const std::unique_ptr<Job> job = readJob(info[1]).take();
  const Operands current = readOperands(info[2], readJob(info[1]).takeRoom());
  return writeResults(info.Env(), job->finish(current.values), Handle::of(info[0]));
}

Napi::Value discard(const Napi::CallbackInfo& info) {
  readJob(info[0]).take();
  return info.Env().Undefined();
}

Napi::Value beginPlan(const Napi::CallbackInfo& info) {
  const Handle& device = Handle::of(info[0]);
  Plan plan{Buffer(*device.get<std::shared_ptr<Device>>(), 0),
            {.bytes = {}, .isRehearsal = true},
            readInteger(info[1], "maxSegments", kMaxLength)};
  return Handle::create(info.Env(), std::make_shared<Plan>(std::move(plan)), 0, &device);
}

Napi::Value finishPlan(const Napi::CallbackInfo& info) {
  const Plan& rehearsed = *Handle::of(info[1]).get<std::shared_ptr<Plan>>();
  Buffer memory(rehearsed.memory.device(), rehearsed.bytesNeeded);
  const Arena arena{memory.view(Type::kU8, rehearsed.bytesNeeded)};
  auto plan = std::make_shared<Plan>(Plan{std::move(memory), arena, rehearsed.maxSegments});
  return Handle::create(info.Env(), std::move(plan), rehearsed.bytesNeeded, &Handle::of(info[0]));
}

Napi::Value dispose(const Napi::CallbackInfo& info) {
  Handle::of(info[0]).dispose();
  return info.Env().Undefined();
}

}  // namespace

void exportCalls(Napi::Object exports) {
  Napi::Object numbers = Napi::Object::New(exports.Env());
  uint32_t number = 0;
  for (const Operation& operation : allOperations()) numbers[std::string(operation.name)] = number++;
  exports["operations"] = numbers;
  exportFunction<run>(exports, "run");
  exportFunction<start>(exports, "start");
  exportFunction<settle>(exports, "settle");
  exportFunction<discard>(exports, "discard");
  exportFunction<beginPlan>(exports, "beginPlan");
  exportFunction<finishPlan>(exports, "finishPlan");
  exportFunction<dispose>(exports, "dispose");
}

}  // namespace cakesort::addon
