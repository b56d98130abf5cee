#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <tuple>

#include "gpu/opencl/program.h"

namespace cakesort::opencl {

// A module, the name of a kernel in it, and the limit on threads that it was built for.
using KernelKey = std::tuple<const Module*, std::string_view, size_t>;

// What the driver has run and refused. All queues of a Driver share it, so that the size of an operation's work-groups,
// and with it the order of its float sums, does not depend on the queue.
class LaunchHistory {
 public:
  // Each operation has a limit of its own. So one demanding kernel slows no others, and cannot change their sums.
  size_t groupLimit(std::string_view operation);
  void lowerGroupLimit(std::string_view operation, size_t limit);
  // The flag lasts as long as the history.
  std::atomic<bool>& hasRun(const KernelKey& kernel);

 private:
  std::mutex mutex_;
  std::map<std::string_view, size_t> groupLimits_;
  std::map<KernelKey, std::atomic<bool>> hasRun_;
};

std::unique_ptr<gpu::DriverQueue> openQueue(const Hardware& hardware, gpu::DeviceTraits traits,
                                            const std::string& cacheFolder, LaunchHistory& history);

}  // namespace cakesort::opencl
