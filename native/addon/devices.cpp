#include "addon/exports.h"
#include "addon/values.h"
#include "core/log.h"
#include "core/releases.h"
#include "cpu/runtime/host_device.h"
#include "gpu/runtime/device.h"
#include "gpu/runtime/known_answer.h"
#include "gpu/runtime/signals.h"
#include "ops/runtime/thresholds.h"

namespace cakesort::addon {
namespace {

Device& readDevice(const Napi::Value& value) { return *Handle::of(value).get<std::shared_ptr<Device>>(); }

Napi::Value simdLevels(const Napi::CallbackInfo& info) {
  return arrayFrom(info.Env(), cpu::simdLevels(), std::identity{});
}

Napi::Value openCpu(const Napi::CallbackInfo& info) {
  cpu::Options options;
  options.info.name = "the CPU";
  options.threads = std::max<unsigned>(readInteger(info[1], "threads", kMaxThreads), 1);
  options.memoryLimit = readInteger(info[2], "memoryLimitBytes", kMaxSafeInteger);
  return Handle::create(info.Env(), cpu::openDevice(readString(info[0], "the instruction set"), options));
}

struct Backend {
  gpu::Listing (*list)();
  std::unique_ptr<gpu::Driver> (*open)(size_t index, const gpu::DriverOptions& options);
};

Backend readBackend(const Napi::Value& value) {
  const std::string name = readString(value, "the back end");
  if (name == "opencl") return {opencl::list, opencl::open};
  if (name == "cuda") return {cuda::list, cuda::open};
  refuse("the back end must be 'opencl' or 'cuda'.");
}

Napi::Value listGpus(const Napi::CallbackInfo& info) {
  const gpu::Listing listing = readBackend(info[0]).list();
  Napi::Object result = Napi::Object::New(info.Env());
  result["absence"] = listing.absence;
  result["devices"] = arrayFrom(info.Env(), listing.devices, [&](const DeviceInfo& device) {
    Napi::Object fields = Napi::Object::New(info.Env());
    fields["name"] = device.name;
    fields["isGpu"] = device.isGpu;
    fields["memoryBytes"] = static_cast<double>(device.memoryBytes);
    fields["supportsFloat64"] = device.supportsFloat64;
    fields["driver"] = device.driver;
    return fields;
  });
  return result;
}

Napi::Value openGpu(const Napi::CallbackInfo& info) {
  const Backend backend = readBackend(info[0]);
  const size_t index = readInteger(info[1], "the index", kMaxLength);
  const auto host = readDevice(info[2]).host().shared_from_this();
  const size_t memoryLimit = readInteger(info[3], "memoryLimitBytes", kMaxSafeInteger);
  const gpu::DriverOptions options{readString(info[4], "the cache folder"), info[5].ToBoolean(),
                                   readInteger(info[6], "the group size", kMaxLength)};
  const gpu::SignalKeeper signals;
  std::unique_ptr<gpu::Driver> driver = backend.open(index, options);
  ReleaseQueue& releases = ReleaseQueue::of(concat(readString(info[0], "the back end"), ":", index));
  return Handle::create(info.Env(), std::make_shared<gpu::GpuDevice>(std::move(driver), releases, host, memoryLimit));
}

template <void (*kCheck)(gpu::GpuDevice&)>
Napi::Value checkGpu(const Napi::CallbackInfo& info) {
  Device& device = readDevice(info[0]);
  if (device.isHost()) refuse("the device must be one of OpenCL or CUDA.");
  kCheck(static_cast<gpu::GpuDevice&>(device));
  return info.Env().Undefined();
}

Napi::Value noteSignalHandlers(const Napi::CallbackInfo& info) {
  gpu::noteSignalHandlers();
  return info.Env().Undefined();
}

Napi::Value stats(const Napi::CallbackInfo& info) {
  const Stats& counts = readDevice(info[0]).stats();
  Napi::Object result = Napi::Object::New(info.Env());
  result["launches"] = static_cast<double>(counts.launches);
  result["allocations"] = static_cast<double>(counts.allocations);
  result["liveBytes"] = static_cast<double>(counts.liveBytes);
  result["bytesUploaded"] = static_cast<double>(counts.bytesUploaded);
  result["bytesDownloaded"] = static_cast<double>(counts.bytesDownloaded);
  return result;
}

Napi::Value thresholds(const Napi::CallbackInfo& info) {
  Napi::Object result = Napi::Object::New(info.Env());
  for (const auto& [name, lengths] : allThresholds(readDevice(info[0]))) {
    result[name] = arrayFrom(info.Env(), lengths, [](size_t length) { return static_cast<double>(length); });
  }
  return result;
}

Napi::Value setLogLevel(const Napi::CallbackInfo& info) {
  logLevel = static_cast<LogLevel>(readInteger(info[0], "the level", static_cast<size_t>(LogLevel::kTrace)));
  return info.Env().Undefined();
}

}  // namespace

void exportDevices(Napi::Object exports) {
  exportFunction<simdLevels>(exports, "simdLevels");
  exportFunction<openCpu>(exports, "openCpu");
  exportFunction<listGpus>(exports, "listGpus");
  exportFunction<openGpu>(exports, "openGpu");
  exportFunction<checkGpu<gpu::checkKnownAnswer>>(exports, "checkKnownAnswer");
  exportFunction<checkGpu<gpu::checkWorkGroups>>(exports, "checkWorkGroups");
  exportFunction<noteSignalHandlers>(exports, "noteSignalHandlers");
  exportFunction<stats>(exports, "stats");
  exportFunction<thresholds>(exports, "thresholds");
  exportFunction<setLogLevel>(exports, "setLogLevel");
}

}  // namespace cakesort::addon
