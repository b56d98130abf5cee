#include "gpu/driver.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <mutex>
#include <utility>

#include "core/error.h"
#include "core/log.h"
#include "cpu/pages.h"
#include "opencl/shared_context.h"

namespace cakesort::opencl {
namespace {

// Bounds what the driver holds for a call that queues commands without ever waiting.
constexpr size_t kMaxPending = 1024;

Memory memoryOf(const Array& array) { return static_cast<Memory>(array.memory); }

// The declared arguments, and then the offset of each array, as withOffsets in src/codegen/program.ts has it.
void setArguments(Kernel kernel, std::span<const gpu::Argument> arguments) {
  uint32_t index = 0;
  const auto set = [&]<class Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Array>) {
      return api().setKernelArg(kernel, index++, sizeof(value.memory), &value.memory);
    } else {
      return api().setKernelArg(kernel, index++, sizeof(value), &value);
    }
  };
  for (const gpu::Argument& argument : arguments) check(std::visit(set, argument), "set a kernel's argument");
  for (const gpu::Argument& argument : arguments) {
    const auto* array = std::get_if<Array>(&argument);
    // Kernels test for null, so null must stay null.
    if (array != nullptr) check(set(uint64_t{array->memory ? array->byteOffset : 0}), "set a kernel's argument");
  }
}

// A CPU driver's own large buffers fault in 4 KiB at a time, which can be half the cost of a sort. Ours are huge pages.
constexpr size_t kLeastInOwnPages = size_t{2} << 20;

struct ReleasePages {
  size_t bytes;
  void operator()(void* memory) const { cpu::releasePages(memory, bytes); }
};
using Pages = std::unique_ptr<void, ReleasePages>;

class OpenclDriver final : public gpu::Driver {
 public:
  OpenclDriver(const Hardware& hardware, gpu::DriverOptions options)
      : hardware_(hardware),
        options_(std::move(options)),
        shared_(SharedContext::of(hardware)),
        queue_(create("create a queue", api().createCommandQueue, shared_.context(), hardware.id, 0)) {}

  const DeviceInfo& info() const override { return hardware_.info; }

  gpu::DeviceTraits traits() const override {
    gpu::DeviceTraits traits = hardware_.traits;
    if (options_.isMiniature) traits.kind = gpu::DeviceKind::kMiniature;
    traits.maxGroupSize = std::min(traits.maxGroupSize, options_.maxGroupSize);
    return traits;
  }

  void* allocate(size_t bytes) override {
    if (bytes > hardware_.largestAllocation) {
      fail(Code::kInsufficientResources, "needs an array of ", bytes, " bytes on ", info().name,
           ", whose largest allocation is ", hardware_.largestAllocation, ". Work in smaller parts.");
    }
    const auto createBuffer = [&](Flags flags, void* host) {
      return create(concat("allocate ", bytes, " bytes"), api().createBuffer, shared_.context(), flags, bytes, host);
    };
    if (hardware_.traits.kind != gpu::DeviceKind::kCpu) return createBuffer(kMemReadWrite, nullptr);
    // Without either flag, PoCL allocates at the first use, and aborts the process if that fails.
    if (bytes < kLeastInOwnPages) return createBuffer(kMemReadWrite | kMemAllocHostPtr, nullptr);
    Pages pages(cpu::acquirePages(bytes), ReleasePages{bytes});
    Owned<Memory> memory(createBuffer(kMemReadWrite | kMemUseHostPtr, pages.get()));
    const std::lock_guard lock(pagesMutex_);
    pages_.emplace(memory.get(), std::move(pages));
    return memory.release();
  }

  // NOLINTNEXTLINE(bugprone-exception-escape): api() throws only until the library is loaded.
  void release(void* memory) noexcept override {
    const std::lock_guard lock(pagesMutex_);
    api().releaseMemObject(static_cast<Memory>(memory));
    pages_.erase(memory);
  }

  void write(const Array& target, const void* source) override {
    transfer("write to the device", api().enqueueWriteBuffer, target, source);
  }

  void read(const Array& source, void* target) override {
    // The results of a command that failed must not reach the caller's array.
    wait();
    transfer("read from the device", api().enqueueReadBuffer, source, target);
  }

  void copy(const Array& source, const Array& target) override {
    log(LogLevel::kTrace, "copy ", source.bytes(), " bytes");
    enqueue("copy an array", api().enqueueCopyBuffer, memoryOf(source), memoryOf(target), source.byteOffset,
            target.byteOffset, source.bytes());
  }

  void zero(const Array& target) override {
    log(LogLevel::kTrace, "clear ", target.bytes(), " bytes");
    // The widest pattern that divides both the offset and the size, as OpenCL demands.
    static constexpr std::array<std::byte, 16> kZeros{};
    const size_t pattern = size_t{1} << std::countr_zero(target.byteOffset | target.bytes() | kZeros.size());
    enqueue("clear an array", api().enqueueFillBuffer, memoryOf(target), kZeros.data(), pattern, target.byteOffset,
            target.bytes());
  }

  void load(const gpu::Module& module, const char* kernel) override { kernelFor(module, kernel); }

  void launch(const gpu::Launch& launch) override {
    Kernel kernel = kernelFor(launch.module, launch.kernel);
    setArguments(kernel, launch.arguments);
    const size_t groupSize = launch.groupSize;
    const size_t threads = groupSize * launch.groups;
    try {
      enqueue(concat("run ", launch.kernel), api().enqueueNDRangeKernel, kernel, 1, nullptr, &threads, &groupSize);
    } catch (const Error&) {
      // Only to explain a refusal. Mesa 22 reports 32 threads and twice the memory for kernels that it runs well.
      checkLimits(kernel, launch);
      throw;
    }
  }

  void finish() override {
    wait();
    for (SharedProgram* program : std::exchange(newlyUsed_, {})) program->save();
  }

 private:
  struct Command {
    std::string action;
    Owned<Event> event;
  };

  void wait() {
    if (pending_.empty()) return;
    const std::vector<Command> commands = std::exchange(pending_, {});
    const Status status = api().finish(queue_.get());
    // A command that fails after it was queued need only say so through its event.
    for (const Command& command : commands) {
      const auto state = queryValue<Status>(api().getEventInfo, command.event.get(), kEventCommandExecutionStatus);
      check(std::min(state, kSuccess), command.action);
    }
    check(status, "finish its work");
  }

  template <class Function, class... Arguments>
  void enqueue(std::string action, Function function, Arguments... arguments) {
    if (pending_.size() == kMaxPending) wait();
    Event event = nullptr;
    check(function(queue_.get(), arguments..., 0, nullptr, &event), action);
    pending_.push_back({std::move(action), Owned<Event>(event)});
  }

  template <class Function, class Pointer>
  void transfer(std::string_view action, Function function, const Array& array, Pointer host) {
    const Status status =
        function(queue_.get(), memoryOf(array), kTrue, array.byteOffset, array.bytes(), host, 0, nullptr, nullptr);
    // A transfer that failed may be in the queue all the same, with the host's pointer.
    if (status != kSuccess) api().finish(queue_.get());
    check(status, action);
  }

  // Kernel objects hold their arguments, so Drivers cannot share them.
  Kernel kernelFor(const gpu::Module& module, const char* name) {
    Owned<Kernel>& kept = kernels_[{&module, name}];
    if (!kept) {
      SharedProgram& shared = shared_.program(module, traits());
      Program program = shared.get(options_.cacheFolder);
      kept.reset(create(concat("load ", name), api().createKernel, program, name));
      newlyUsed_.push_back(&shared);
    }
    return kept.get();
  }

  void checkLimits(Kernel kernel, const gpu::Launch& launch) const {
    const auto require = [&](uint64_t needed, std::string_view unit, uint64_t allowed) {
      if (needed <= allowed) return;
      fail(Code::kUnsupported, "the kernel ", launch.kernel, " needs ", needed, unit, ", but ", info().name,
           " allows it ", allowed, ". Set CAKESORT_TUNING=", launch.groupSize / 2,
           " for smaller work-groups, and report this message.");
    };
    const auto query = api().getKernelWorkGroupInfo;
    require(launch.groupSize, " threads in a work-group",
            queryValue<size_t>(query, kernel, hardware_.id, kKernelWorkGroupSize));
    require(queryValue<uint64_t>(query, kernel, hardware_.id, kKernelLocalMemSize), " bytes of work-group memory",
            hardware_.traits.localBytes);
  }

  const Hardware& hardware_;
  gpu::DriverOptions options_;
  SharedContext& shared_;
  Owned<CommandQueue> queue_;
  std::map<std::pair<const gpu::Module*, std::string_view>, Owned<Kernel>> kernels_;
  std::mutex pagesMutex_;
  std::map<void*, Pages> pages_;  // By buffer.
  std::vector<Command> pending_;
  std::vector<SharedProgram*> newlyUsed_;
};

}  // namespace

gpu::Listing list() {
  gpu::Listing listing{{}, survey().absence};
  for (const Hardware& hardware : survey().devices) listing.devices.push_back(hardware.info);
  return listing;
}

std::unique_ptr<gpu::Driver> open(size_t index, const gpu::DriverOptions& options) {
  const Survey& found = survey();
  if (index >= found.devices.size()) {
    fail(Code::kDeviceUnavailable, "there is no device 'opencl:", index, "'. ", found.absence);
  }
  return std::make_unique<OpenclDriver>(found.devices[index], options);
}

}  // namespace cakesort::opencl
