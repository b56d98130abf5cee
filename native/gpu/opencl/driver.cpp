#include "gpu/runtime/driver.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "core/error.h"
#include "core/pages.h"
#include "gpu/opencl/queue.h"

namespace cakesort::opencl {
namespace {

// A CPU driver's own large buffers fault in 4 KiB at a time, which can be half the cost of a sort. Ours are huge pages.
constexpr size_t kLeastInOwnPages = size_t{2} << 20;

struct ReleasePages {
  size_t bytes;
  void operator()(void* memory) const { releasePages(memory, bytes); }
};
using Pages = std::unique_ptr<void, ReleasePages>;

gpu::DeviceTraits traitsOf(const Hardware& hardware, const gpu::DriverOptions& options) {
  gpu::DeviceTraits traits = hardware.traits;
  if (options.isMiniature) traits.kind = gpu::DeviceKind::kMiniature;
  traits.maxGroupSize = std::min(traits.maxGroupSize, options.maxGroupSize);
  return traits;
}

class OpenclDriver final : public gpu::Driver {
 public:
  OpenclDriver(const Hardware& hardware, const gpu::DriverOptions& options)
      : hardware_(hardware),
        traits_(traitsOf(hardware, options)),
        cacheFolder_(options.cacheFolder),
        shared_(SharedContext::of(hardware)) {}

  const DeviceInfo& info() const override { return hardware_.info; }
  gpu::DeviceTraits traits() const override { return traits_; }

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
    Pages pages(acquirePages(bytes), ReleasePages{bytes});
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

  std::unique_ptr<gpu::DriverQueue> openQueue() override {
    return opencl::openQueue(hardware_, traits_, cacheFolder_, history_);
  }

 private:
  const Hardware& hardware_;
  gpu::DeviceTraits traits_;
  std::string cacheFolder_;
  SharedContext& shared_;
  LaunchHistory history_;
  std::mutex pagesMutex_;
  std::map<void*, Pages> pages_;  // By buffer.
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
