// The steps of a promised call. src/runtime/device/promised-call.ts takes them.

#include <algorithm>

#include "addon/ending.h"
#include "addon/exports.h"
#include "addon/pending_job.h"
#include "addon/values.h"
#include "core/releases.h"

namespace cakesort::addon {
namespace {

// A share of its own, because a getter among the other arguments could dispose of the handle.
std::shared_ptr<PendingJob> readJob(const Napi::Value& handle) {
  return Handle::of(handle).get<std::shared_ptr<PendingJob>>();
}

// Calls visit(element) on an array that has at most one element for each operand, or is left out.
template <class Visit>
void forEachIn(const Napi::Value& list, const Visit& visit) {
  if (list.IsUndefined()) return;
  if (!list.IsArray()) refuse("expected an array.");
  const auto array = list.As<Napi::Array>();
  const uint32_t count = array.Length();
  if (count > 2 * kMaxOperands) refuse("the list is too long.");
  for (uint32_t index = 0; index < count; ++index) visit(array.Get(index));
}

std::vector<size_t> readIntegers(const Napi::Value& list) {
  std::vector<size_t> integers;
  forEachIn(list, [&](const Napi::Value& each) { integers.push_back(readInteger(each, "an entry", kMaxOperands)); });
  return integers;
}

Napi::Value createJob(const Napi::CallbackInfo& info) {
  const std::vector<size_t> written = readIntegers(info[4]);
  const std::vector<size_t> fetched = readIntegers(info[5]);
  std::vector<Operand> operands = readOperands(info[2]).values;
  std::vector accesses(operands.size(), Access::kRead);
  for (size_t at = 0; at + 1 < written.size(); at += 2) {
    if (written[at] >= accesses.size() || written[at + 1] >= countOf(Access{})) refuse("there is no such access.");
    accesses[written[at]] = static_cast<Access>(written[at + 1]);
  }
  Handle& device = Handle::of(info[0]);
  auto job = std::make_unique<Job>(device.get<std::shared_ptr<Device>>(), readOperation(info[1]), std::move(operands),
                                   readPlan(info[3]));
  // A reference would not keep their memory: it can be transferred or shrunk regardless.
  for (size_t index = 0; index < accesses.size(); ++index) job->isolate(index, accesses[index]);
  job->expectLoss();
  for (const size_t result : fetched) job->fetch(result);
  device.reserveResult();
  return Handle::create(info.Env(), std::make_shared<PendingJob>(std::move(job)));
}

Napi::Value load(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), readJob(info[0])->load(info[1]));
}

Napi::Value runIfTiny(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), readJob(info[0])->runIfTiny(info[1].ToBoolean()));
}

Napi::Value start(const Napi::CallbackInfo& info) {
  const std::shared_ptr<PendingJob> job = readJob(info[0]);
  std::vector<std::shared_ptr<const executor::Task>> after;
  forEachIn(info[1], [&](const Napi::Value& each) {
    std::shared_ptr<PendingJob> earlier = readJob(each);
    if (!earlier->isStarted()) refuse("a job cannot wait for one that has not been started.");
    after.push_back(std::move(earlier));
  });
  const size_t concurrency = std::max<size_t>(readInteger(info[2], "concurrency", kMaxThreads), 1);
  if (!info[4].IsFunction()) refuse("the callback must be a function.");
  if (!job->isStarted()) job->cancellation.isExpected = info[3].ToBoolean();
  job->start(concurrency, std::move(after), info[4].As<Napi::Function>());
  return info.Env().Undefined();
}

Napi::Value cancel(const Napi::CallbackInfo& info) {
  readJob(info[0])->cancellation.isRequested = true;
  return info.Env().Undefined();
}

Napi::Value wait(const Napi::CallbackInfo& info) {
  const std::shared_ptr<PendingJob> job = readJob(info[0]);
  if (!job->isStarted()) refuse("the job has not been started.");
  while (!executor::waitAWhile(*job) && !isTerminating(info.Env())) {
  }
  return info.Env().Undefined();
}

Napi::Value results(const Napi::CallbackInfo& info) {
  Handle& device = Handle::of(info[0]);
  return writeResults(info.Env(), readJob(info[1])->takeResults(), device);
}

Napi::Value fetch(const Napi::CallbackInfo& info) {
  const Operands target = readOperands(info[1]);
  Handle& handle = Handle::of(info[0]);
  const DeviceArray source = handle.get<DeviceArray>();
  Device& device = source.buffer->device();
  const auto* host = target.values.size() == 1 ? std::get_if<HostArray>(target.values.data()) : nullptr;
  if (!device.isHost() || host == nullptr || host->array.bytes() != source.array.bytes()) {
    refuse("the arrays must be on the host, and of one size.");
  }
  const size_t length = source.array.length;
  const size_t begin = readInteger(info[2], "the position", length);
  const size_t end = std::min(length, begin + sliceBytes(device) / source.array.width());
  device.download(source.array.slice({begin, end}), host->array.data() + begin * source.array.width());
  return Napi::Number::New(info.Env(), static_cast<double>(end));
}

Napi::Value store(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), readJob(info[0])->store(info[1]));
}

Napi::Value discard(const Napi::CallbackInfo& info) {
  Handle& handle = Handle::of(info[0]);
  if (const auto* job = handle.tryGet<std::shared_ptr<PendingJob>>()) (*job)->discard();
  const DeferReleases deferral;
  handle.dispose();
  return info.Env().Undefined();
}

}  // namespace

void exportPromises(Napi::Object exports) {
  exportFunction<createJob>(exports, "createJob");
  exportFunction<load>(exports, "load");
  exportFunction<runIfTiny>(exports, "runIfTiny");
  exportFunction<start>(exports, "start");
  exportFunction<cancel>(exports, "cancel");
  exportFunction<wait>(exports, "wait");
  exportFunction<results>(exports, "results");
  exportFunction<fetch>(exports, "fetch");
  exportFunction<store>(exports, "store");
  exportFunction<discard>(exports, "discard");
}

}  // namespace cakesort::addon
