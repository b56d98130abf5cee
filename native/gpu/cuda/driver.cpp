#include "gpu/runtime/driver.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <mutex>

#include "gpu/cuda/devices.h"
#include "gpu/cuda/images.h"
#include "gpu/runtime/waiting.h"

namespace cakesort::cuda {
namespace {

// NOLINTBEGIN(bugprone-exception-escape): api() throws only until the driver is loaded, and a context proves it is.

// A share in a device's primary context: the one that the CUDA runtime, and so every other library, uses too.
class Context {
 public:
  explicit Context(CUdevice device) : device_(device) {
    check(api().cuDevicePrimaryCtxRetain(&handle_, device), "open the GPU");
  }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() { api().cuDevicePrimaryCtxRelease(device_); }

  // Makes the context current on this thread for a scope, and then puts back what was current before.
  class Current {
   public:
    explicit Current(const Context& context) {
      check(api().cuCtxPushCurrent(context.handle_), "make its context current");
    }
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current() { pop(); }
  };

  // For giving things back, where nobody can be told of a failure. The end of the context frees what is left.
  template <class Action>
  void cleanUp(const Action& action) const noexcept {
    // Nothing else would try again, so one passing failure would be a leak.
    for (int attempt = 0; attempt < 2; ++attempt) {
      if (api().cuCtxPushCurrent(handle_) != CUDA_SUCCESS) continue;
      action();
      return pop();
    }
  }

 private:
  static void pop() noexcept {
    CUcontext popped = nullptr;
    api().cuCtxPopCurrent(&popped);
  }

  CUdevice device_;
  CUcontext handle_ = nullptr;
};

// NOLINTEND(bugprone-exception-escape)

CUdeviceptr addressOf(const Array& array) {
  return array.memory == nullptr ? 0 : reinterpret_cast<CUdeviceptr>(array.memory) + array.byteOffset;
}

// A kernel's parameters as one block. Unlike a list of pointers, it has a size that the driver can check.
class Parameters {
 public:
  explicit Parameters(std::span<const Argument> arguments) {
    for (const Argument& argument : arguments) std::visit([this](const auto& value) { add(value); }, argument);
  }

  std::array<void*, 5> asExtra() {
    return {CU_LAUNCH_PARAM_BUFFER_POINTER, bytes_.data(), CU_LAUNCH_PARAM_BUFFER_SIZE, &size_, CU_LAUNCH_PARAM_END};
  }

 private:
  void add(const Array& array) { add(addressOf(array)); }

  template <class Scalar>
  void add(Scalar value) {
    const size_t offset = roundUp(size_, sizeof value);
    size_ = offset + sizeof value;
    bytes_.resize(size_);
    std::memcpy(&bytes_[offset], &value, sizeof value);
  }

  std::vector<std::byte> bytes_;
  size_t size_ = 0;
};

// The modules of one Driver, for any thread. Each has a lock of its own, because a driver may compile as it loads one.
class Modules {
 public:
  Modules(const Context& context, const DeviceInfo& info) : context_(context), info_(info) {}
  Modules(const Modules&) = delete;
  Modules& operator=(const Modules&) = delete;

  ~Modules() {
    context_.cleanUp([this] {
      for (const auto& [name, entry] : entries_) {
        if (entry.module != nullptr) api().cuModuleUnload(entry.module);
      }
    });
  }

  // The context must be current.
  CUmodule get(std::string_view name) {
    Entry& entry = entryOf(name);
    const std::unique_lock lock = gpu::lockUnlessCancelled(entry.mutex);
    if (entry.module != nullptr) return entry.module;
    const std::span images = allImages();
    const auto image = std::ranges::find(images, name, &Image::name);
    if (image == images.end()) fail(Code::kUnsupported, "this build has no CUDA kernels named ", name, ".");
    CUmodule loaded = nullptr;
    check(api().cuModuleLoadData(&loaded, image->fatbin), "load the kernels ", name, " on ", info_.name);
    entry.module = loaded;
    cancellationPoint();
    return loaded;
  }

 private:
  struct Entry {
    std::mutex mutex;
    CUmodule module = nullptr;
  };

  Entry& entryOf(std::string_view name) {
    const std::lock_guard lock(mutex_);
    return entries_[name];
  }

  const Context& context_;
  const DeviceInfo& info_;
  std::mutex mutex_;
  std::map<std::string_view, Entry> entries_;  // The names are constants of the build.
};

class CudaQueue final : public gpu::DriverQueue {
 public:
  CudaQueue(const Context& context, const DeviceInfo& info, Modules& modules)
      : context_(context), info_(info), modules_(modules) {
    const Context::Current current(context_);
    // It does not wait for the default stream, which belongs to other users of the context.
    check(api().cuStreamCreate(&stream_, CU_STREAM_NON_BLOCKING), "create a stream on ", info_.name);
  }

  ~CudaQueue() override {
    context_.cleanUp([this] {
      api().cuStreamSynchronize(stream_);
      api().cuStreamDestroy(stream_);
    });
  }

  void write(const Array& target, const void* source) override {
    const Context::Current current(context_);
    check(api().cuMemcpyHtoDAsync(addressOf(target), source, target.bytes(), stream_), "copy to ", info_.name);
    synchronize();
  }

  void read(const Array& source, void* target) override {
    const Context::Current current(context_);
    check(api().cuMemcpyDtoHAsync(target, addressOf(source), source.bytes(), stream_), "copy from ", info_.name);
    synchronize();
  }

  void copy(const Array& source, const Array& target) override {
    const Context::Current current(context_);
    check(api().cuMemcpyDtoDAsync(addressOf(target), addressOf(source), source.bytes(), stream_), "copy within ",
          info_.name);
  }

  void zero(const Array& target) override {
    const Context::Current current(context_);
    check(api().cuMemsetD8Async(addressOf(target), 0, target.bytes(), stream_), "clear memory on ", info_.name);
  }

  void load(const Module& module, const char* kernel) override {
    const Context::Current current(context_);
    functionOf(module.name, kernel);
  }

  void launch(const Launch& launch) override {
    const Context::Current current(context_);
    CUfunction function = functionOf(launch.module.name, launch.kernel.name);
    Parameters parameters(launch.arguments);
    constexpr uint32_t kTunedSize = gpu::tuningFor(gpu::kCudaTraits).groupSize;
    for (uint32_t size = launch.groupSize;; size = std::max(size / 2, kTunedSize)) {
      const CUresult status = api().cuLaunchKernel(function, launch.groups, 1, 1, size, 1, 1, 0, stream_, nullptr,
                                                   parameters.asExtra().data());
      if (status == CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES && size > kTunedSize) continue;
      return check(status, "launch ", launch.kernel.name, " on ", info_.name);
    }
  }

  void wait() override {
    const Context::Current current(context_);
    synchronize();
  }

 private:
  void synchronize() { check(api().cuStreamSynchronize(stream_), "finish its work on ", info_.name); }

  CUfunction functionOf(std::string_view module, const char* kernel) {
    CUfunction& known = functions_[{module, kernel}];
    if (known != nullptr) return known;
    CUfunction found = nullptr;
    check(api().cuModuleGetFunction(&found, modules_.get(module), kernel), "load ", kernel, " of ", module);
    return known = found;
  }

  const Context& context_;
  const DeviceInfo& info_;
  Modules& modules_;
  CUstream stream_ = nullptr;
  // The names are constants of the build. An entry is null while loading it has only failed.
  std::map<std::pair<std::string_view, std::string_view>, CUfunction> functions_;
};

class CudaDriver final : public gpu::Driver {
 public:
  explicit CudaDriver(const Gpu& gpu) : info_(gpu.info), context_(gpu.handle) {}

  const DeviceInfo& info() const override { return info_; }
  gpu::DeviceTraits traits() const override { return gpu::kCudaTraits; }

  void* allocate(size_t bytes) override {
    const Context::Current current(context_);
    CUdeviceptr address = 0;
    check(api().cuMemAlloc(&address, bytes), "allocate ", bytes, " bytes on ", info_.name);
    return reinterpret_cast<void*>(address);  // NOLINT(performance-no-int-to-ptr): the host never follows it.
  }

  void release(void* memory) noexcept override {
    context_.cleanUp([memory] { api().cuMemFree(reinterpret_cast<CUdeviceptr>(memory)); });
  }

  std::unique_ptr<gpu::DriverQueue> openQueue() override {
    return std::make_unique<CudaQueue>(context_, info_, modules_);
  }

 private:
  DeviceInfo info_;
  Context context_;
  Modules modules_{context_, info_};
};

}  // namespace

gpu::Listing list() {
  const Survey survey = surveyGpus();
  gpu::Listing listing{{}, survey.absence};
  for (const Gpu& gpu : survey.usable) listing.devices.push_back(gpu.info);
  return listing;
}

// No option applies: the tuning is compiled into the kernels, and the driver has its own cache for PTX.
std::unique_ptr<gpu::Driver> open(size_t index, const gpu::DriverOptions& /*options*/) {
  const Survey survey = surveyGpus();
  if (index >= survey.usable.size()) {
    fail(Code::kDeviceUnavailable, "there is no device 'cuda:", index, "'", survey.absence.empty() ? "." : ": ",
         survey.absence);
  }
  return std::make_unique<CudaDriver>(survey.usable[index]);
}

}  // namespace cakesort::cuda
