#include "gpu/opencl/queue.h"

#include <algorithm>
#include <array>
#include <bit>
#include <set>
#include <utility>

#include "core/cancellation.h"
#include "core/error.h"
#include "core/log.h"
#include "gpu/opencl/journal.h"

namespace cakesort::opencl {
namespace {

// Bounds what the driver holds for a call that queues commands without ever waiting.
constexpr size_t kMaxPending = 1024;
// gpu::tuningFor never goes below this either.
constexpr size_t kLeastGroupSize = 8;

Memory memoryOf(const Array& array) { return static_cast<Memory>(array.memory); }

// The declared arguments, and then the offset of each array, as withOffsets in src/codegen/program.ts has it.
void setArguments(Kernel kernel, std::span<const Argument> arguments) {
  uint32_t index = 0;
  const auto set = [&]<class Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Array>) {
      return api().setKernelArg(kernel, index++, sizeof(value.memory), &value.memory);
    } else {
      return api().setKernelArg(kernel, index++, sizeof(value), &value);
    }
  };
  for (const Argument& argument : arguments) check(std::visit(set, argument), "set a kernel's argument");
  for (const Argument& argument : arguments) {
    const auto* array = std::get_if<Array>(&argument);
    // Kernels test for null, so null must stay null.
    if (array != nullptr) check(set(uint64_t{array->memory ? array->byteOffset : 0}), "set a kernel's argument");
  }
}

// OpenCL gives kOutOfResources for a kernel that needs too many registers, but drivers give it for much else.
bool isRefusal(Status status, bool hasRunBefore) {
  return status == kInvalidWorkGroupSize || status == kInvalidWorkItemSize ||
         (status == kOutOfResources && !hasRunBefore);
}

class OpenclQueue final : public gpu::DriverQueue {
 public:
  OpenclQueue(const Hardware& hardware, gpu::DeviceTraits traits, std::string cacheFolder, LaunchHistory& history)
      : hardware_(hardware),
        traits_(traits),
        cacheFolder_(std::move(cacheFolder)),
        history_(history),
        shared_(SharedContext::of(hardware)),
        queue_(create("create a queue", api().createCommandQueue, shared_.context(), hardware.id, 0)) {}

  void run(std::string_view operation, const std::function<void()>& call) override {
    groupLimit_ = history_.groupLimit(operation);
    try {
      while (!attempt(call)) log(LogLevel::kTrace, "repeat ", operation, " with groups of up to ", groupLimit_);
    } catch (...) {
      endCall();
      throw;
    }
    endCall();
    history_.lowerGroupLimit(operation, groupLimit_);
  }

  size_t groupLimit() const override { return groupLimit_; }
  void protect(const Array& array) override { journal_.protect(array); }
  void dropHeld() noexcept override { journal_.dropHeld(); }

  void write(const Array& target, const void* source) override {
    journal_.willWrite(target);
    journal_.submit([] {});  // It stands for the transfer, which cannot be held back.
    journal_.flush();
    transfer("write to the device", api().enqueueWriteBuffer, target, source);
  }

  void read(const Array& source, void* target) override {
    // The results of a command that failed must not reach the caller's array.
    journal_.flush();
    wait();
    transfer("read from the device", api().enqueueReadBuffer, source, target);
  }

  void copy(const Array& source, const Array& target) override {
    log(LogLevel::kTrace, "copy ", source.bytes(), " bytes");
    journal_.willWrite(target);
    journal_.submit([=, this] {
      enqueue("copy an array", api().enqueueCopyBuffer, memoryOf(source), memoryOf(target), source.byteOffset,
              target.byteOffset, source.bytes());
    });
  }

  void zero(const Array& target) override {
    log(LogLevel::kTrace, "clear ", target.bytes(), " bytes");
    // The widest pattern that divides both the offset and the size, as OpenCL demands.
    static constexpr std::array<std::byte, 16> kZeros{};
    const size_t pattern = size_t{1} << std::countr_zero(target.byteOffset | target.bytes() | kZeros.size());
    journal_.willWrite(target);
    journal_.submit([=, this] {
      enqueue("clear an array", api().enqueueFillBuffer, memoryOf(target), kZeros.data(), pattern, target.byteOffset,
              target.bytes());
    });
  }

  void load(const Module& module, const char* kernel) override { kernelFor(module, kernel); }

  void launch(const Launch& launch) override {
    LoadedKernel& kernel = kernelFor(launch.module, launch.kernel.name);
    if (!*kernel.hasRun) journal_.mayBeRefused();
    for (size_t i = 0; i < launch.arguments.size(); ++i) {
      const auto* array = std::get_if<Array>(&launch.arguments[i]);
      if (array != nullptr && (launch.kernel.written >> i & 1) != 0) journal_.willWrite(*array);
    }
    if (!journal_.isHolding()) return launchNow(kernel, launch);
    std::vector arguments(launch.arguments.begin(), launch.arguments.end());
    journal_.submit([this, &kernel, launch, arguments = std::move(arguments)] {
      launchNow(kernel, {launch.module, launch.kernel, arguments, launch.groups, launch.groupSize});
    });
  }

  void wait() override {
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

  void finish() override {
    journal_.flush();
    wait();
    // Saving can take seconds, so a cancelled call leaves it to the next one that uses the program.
    while (!unsaved_.empty() && !isCancelled()) unsaved_.extract(unsaved_.begin()).value()->save();
  }

 private:
  struct Command {
    std::string action;
    Owned<Event> event;
  };

  struct LoadedKernel {
    Owned<Kernel> handle;
    SharedProgram* program = nullptr;
    std::atomic<bool>* hasRun = nullptr;
  };

  // Those that hold for the running call.
  gpu::DeviceTraits traits() const {
    gpu::DeviceTraits traits = traits_;
    traits.maxGroupSize = std::min(traits.maxGroupSize, groupLimit_);
    return traits;
  }

  size_t groupSize() const { return gpu::tuningFor(traits()).groupSize; }

  // Returns false if the call must be repeated.
  bool attempt(const std::function<void()>& call) {
    journal_.clear();
    try {
      call();
      return true;
    } catch (const Refusal& refusal) {
      const size_t refused = groupSize();
      if (!journal_.rollBack()) {
        fail(Code::kUnsupported, hardware_.info.name, " refused a kernel its ", refused,
             " threads when a DeviceArray was partly written. Set CAKESORT_TUNING=", kLeastGroupSize,
             " and start again, and report this message.");
      }
      groupLimit_ = std::max(kLeastGroupSize, std::bit_floor(std::min(refusal.allowed(), refused / 2)));
      if (groupSize() == refused) throw Error(refusal.error());
      return false;
    }
  }

  void endCall() {
    journal_.clear();
    unsaved_.clear();
  }

  void launchNow(LoadedKernel& kernel, const Launch& launch) {
    setArguments(kernel.handle.get(), launch.arguments);
    const std::string action = concat("run ", launch.kernel.name);
    for (size_t size = launch.groupSize;; size = std::max(size / 2, groupSize())) {
      const size_t threads = size * launch.groups;
      const Status status =
          tryToEnqueue(action, api().enqueueNDRangeKernel, kernel.handle.get(), 1, nullptr, &threads, &size);
      const bool isWish = size > groupSize();
      if (!isRefusal(status, *kernel.hasRun && !isWish)) {
        check(status, action);
        *kernel.hasRun = true;
        return;
      }
      if (isWish) continue;
      checkLimits(kernel.handle.get(), launch.kernel.name);
      if (status == kOutOfResources) throw Refusal(errorOf(status, action), SIZE_MAX);
      throw refusalOf(launch.kernel.name, concat("its driver refuses the size (status ", status, ")"), SIZE_MAX);
    }
  }

  template <class Function, class... Arguments>
  Status tryToEnqueue(std::string_view action, Function function, Arguments... arguments) {
    if (pending_.size() == kMaxPending) wait();
    Event event = nullptr;
    const Status status = function(queue_.get(), arguments..., 0, nullptr, &event);
    if (status == kSuccess) pending_.push_back({std::string(action), Owned<Event>(event)});
    return status;
  }

  template <class Function, class... Arguments>
  void enqueue(std::string_view action, Function function, Arguments... arguments) {
    check(tryToEnqueue(action, function, arguments...), action);
  }

  template <class Function, class Pointer>
  void transfer(std::string_view action, Function function, const Array& array, Pointer host) {
    const Status status =
        function(queue_.get(), memoryOf(array), kTrue, array.byteOffset, array.bytes(), host, 0, nullptr, nullptr);
    // A transfer that failed may be in the queue all the same, with the host's pointer.
    if (status != kSuccess) api().finish(queue_.get());
    check(status, action);
  }

  LoadedKernel& kernelFor(const Module& module, const char* name) {
    const KernelKey key(&module, name, traits().maxGroupSize);
    LoadedKernel& kept = kernels_[key];
    if (!kept.handle) kept = loadKernel(key, name);
    if (kept.program->isUnsaved()) unsaved_.insert(kept.program);
    return kept;
  }

  LoadedKernel loadKernel(const KernelKey& key, const char* name) {
    try {
      SharedProgram& shared = shared_.program(*std::get<const Module*>(key), traits());
      Program program = shared.get(cacheFolder_);
      cancellationPoint();
      Owned<Kernel> kernel(create(concat("load ", name), api().createKernel, program, name));
      // A program that is refused is saved too, or each process would build it only to be refused.
      unsaved_.insert(&shared);
      // Before any launch, so that a plan takes the memory of the tuning that it will run with.
      if (hardware_.knowsKernelLimits) checkLimits(kernel.get(), name);
      return {std::move(kernel), &shared, &history_.hasRun(key)};
    } catch (const Refusal&) {
      journal_.dropHeld();
      throw;
    }
  }

  Refusal refusalOf(const char* kernel, std::string_view reason, size_t allowed) const {
    const std::string message =
        concat(hardware_.info.name, " cannot run the kernel ", kernel, " even in work-groups of ", groupSize(),
               " threads: ", reason, ". Use another device, such as 'cpu'.");
    return {Error(Code::kUnsupported, message), allowed};
  }

  void checkLimits(Kernel kernel, const char* name) const {
    const auto query = api().getKernelWorkGroupInfo;
    const auto threads = queryValue<size_t>(query, kernel, hardware_.id, kKernelWorkGroupSize);
    if (threads < groupSize()) throw refusalOf(name, concat("it allows that kernel ", threads), threads);
    const auto bytes = queryValue<uint64_t>(query, kernel, hardware_.id, kKernelLocalMemSize);
    if (bytes <= hardware_.traits.localBytes) return;
    throw refusalOf(
        name, concat("it needs ", bytes, " bytes of work-group memory, and there are ", hardware_.traits.localBytes),
        SIZE_MAX);
  }

  const Hardware& hardware_;
  gpu::DeviceTraits traits_;
  std::string cacheFolder_;
  LaunchHistory& history_;
  SharedContext& shared_;
  Owned<CommandQueue> queue_;
  // Kernel objects hold their arguments, so queues cannot share them.
  std::map<KernelKey, LoadedKernel> kernels_;
  // These belong to the call that is running.
  size_t groupLimit_ = SIZE_MAX;
  Journal journal_{*this};
  std::vector<Command> pending_;
  std::set<SharedProgram*> unsaved_;
};

}  // namespace

size_t LaunchHistory::groupLimit(std::string_view operation) {
  const std::lock_guard lock(mutex_);
  return groupLimits_.try_emplace(operation, SIZE_MAX).first->second;
}

void LaunchHistory::lowerGroupLimit(std::string_view operation, size_t limit) {
  const std::lock_guard lock(mutex_);
  size_t& known = groupLimits_.try_emplace(operation, limit).first->second;
  known = std::min(known, limit);
}

std::atomic<bool>& LaunchHistory::hasRun(const KernelKey& kernel) {
  const std::lock_guard lock(mutex_);
  return hasRun_[kernel];
}

std::unique_ptr<gpu::DriverQueue> openQueue(const Hardware& hardware, gpu::DeviceTraits traits,
                                            const std::string& cacheFolder, LaunchHistory& history) {
  return std::make_unique<OpenclQueue>(hardware, traits, cacheFolder, history);
}

}  // namespace cakesort::opencl
