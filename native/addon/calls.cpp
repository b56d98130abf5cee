#include "addon/ending.h"
#include "addon/exports.h"
#include "addon/values.h"
#include "core/pages.h"
#include "ops/runtime/job.h"

namespace cakesort::addon {
namespace {

// `attempt` runs the job, and returns whether that came to an end.
template <class Attempt>
Napi::Value runHere(const Napi::CallbackInfo& info, const Attempt& attempt) {
  Operands operands = readOperands(info[2]);
  Handle& device = Handle::of(info[0]);
  Job job(device.get<std::shared_ptr<Device>>(), readOperation(info[1]), std::move(operands.values), readPlan(info[3]));
  for (const size_t index : operands.shared) job.isolate(index, Access::kUpdate);
  job.load(job.operands());
  device.reserveResult();
  if (!attempt(job)) return info.Env().Null();
  const std::vector<Operand> results = job.takeResults();
  job.store(job.operands());
  return writeResults(info.Env(), results, device);
}

Napi::Value run(const Napi::CallbackInfo& info) {
  Cancellation cancellation;
  return runHere(info, [&](Job& job) { return job.run(cancellation, untilTerminated(info.Env())); });
}

Napi::Value tryTiny(const Napi::CallbackInfo& info) {
  return runHere(info, [&](Job& job) { return job.runIfTiny(info[4].ToBoolean()); });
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

Napi::Value preferHugePages(const Napi::CallbackInfo& info) {
  for (const Operand& operand : readOperands(info[0]).values) {
    const auto* host = std::get_if<HostArray>(&operand);
    if (host != nullptr) cakesort::preferHugePages(host->origin, host->array.bytes());
  }
  return info.Env().Undefined();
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
  exportFunction<tryTiny>(exports, "tryTiny");
  exportFunction<beginPlan>(exports, "beginPlan");
  exportFunction<finishPlan>(exports, "finishPlan");
  exportFunction<preferHugePages>(exports, "preferHugePages");
  exportFunction<dispose>(exports, "dispose");
}

}  // namespace cakesort::addon
