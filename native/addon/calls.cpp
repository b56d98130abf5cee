#include "addon/ending.h"
#include "addon/exports.h"
#include "addon/values.h"
#include "ops/runtime/job.h"

namespace cakesort::addon {
namespace {

Napi::Value run(const Napi::CallbackInfo& info) {
  Operands operands = readOperands(info[2]);
  Handle& device = Handle::of(info[0]);
  Job job(device.get<std::shared_ptr<Device>>(), readOperation(info[1]), std::move(operands.values), readPlan(info[3]));
  for (const size_t index : operands.shared) job.isolate(index, Access::kUpdate);
  job.load(job.operands());
  device.reserveResult();
  Cancellation cancellation;
  if (!job.run(cancellation, untilTerminated(info.Env()))) return info.Env().Null();
  const std::vector<Operand> results = job.takeResults();
  job.store(job.operands());
  return writeResults(info.Env(), results, device);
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
  exportFunction<beginPlan>(exports, "beginPlan");
  exportFunction<finishPlan>(exports, "finishPlan");
  exportFunction<dispose>(exports, "dispose");
}

}  // namespace cakesort::addon
