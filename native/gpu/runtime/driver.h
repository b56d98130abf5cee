#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/device.h"
#include "core/kernel.h"
#include "gpu/runtime/tuning.h"

namespace cakesort::gpu {

// One in-order queue of a Driver. It is used from any thread, but by one at a time. No size is zero.
class DriverQueue {
 public:
  virtual ~DriverQueue() = default;

  // Runs one call of an operation, whose name is a constant. If a kernel is refused its work-groups, a queue that can
  // build it anew repeats the call with a lower groupLimit(). Later calls of that operation, on any queue of the
  // Driver, start with that limit.
  virtual void run(std::string_view /*operation*/, const std::function<void()>& call) { call(); }
  // The most threads that a work-group of the running call may have, if the device allows as many.
  virtual size_t groupLimit() const { return SIZE_MAX; }
  // Says that the running call changes this array in place, so that it must be put back before the call is repeated.
  // To that end, a queue may hold commands back until a transfer or finish().
  virtual void protect(const Array& /*array*/) {}
  virtual void dropHeld() noexcept {}

  // These two are done with the host's memory when they return or throw. A read that returns has emptied the queue.
  virtual void write(const Array& target, const void* source) = 0;
  virtual void read(const Array& source, void* target) = 0;

  // Builds or loads a kernel, as its first launch would.
  virtual void load(const Module& module, const char* kernel) = 0;

  // These are queued. The arrays of a copy do not overlap.
  virtual void copy(const Array& source, const Array& target) = 0;
  virtual void zero(const Array& target) = 0;
  virtual void launch(const Launch& launch) = 0;

  // Waits for the commands that are not held back.
  virtual void wait() = 0;
  // Waits until the queue is empty. It has no cancellation point, since a cancelled call ends with it too.
  virtual void finish() { wait(); }
};

// With its queues, this is all that OpenCL and CUDA do differently: one open device, for any threads at once. Failures
// are thrown as coded Errors that give the cause and the remedy.
class Driver {
 public:
  virtual ~Driver() = default;

  virtual const DeviceInfo& info() const = 0;
  virtual DeviceTraits traits() const = 0;

  // Every queue can use the memory. Its size is not zero.
  virtual void* allocate(size_t bytes) = 0;
  // Queued work never uses the memory.
  virtual void release(void* memory) noexcept = 0;

  // The queue must end before the Driver.
  virtual std::unique_ptr<DriverQueue> openQueue() = 0;
};

struct Listing {
  std::vector<DeviceInfo> devices;  // The best first.
  // Why devices are missing, and what to do about it. It is never empty when `devices` is.
  std::string absence;
};

struct DriverOptions {
  std::string cacheFolder;  // For built programs; empty for none.
  bool isMiniature = false;
  size_t maxGroupSize = SIZE_MAX;
};

// This is advice for messages. The container toolkit brings NVIDIA's OpenCL library along, but often not the file that
// names it.
constexpr const char* kNvidiaOpenclInContainer =
    "In a container with an NVIDIA GPU, OpenCL also needs its loader (ocl-icd-libopencl1 on Debian and Ubuntu), and "
    "this, as root: `mkdir -p /etc/OpenCL/vendors && echo libnvidia-opencl.so.1 > /etc/OpenCL/vendors/nvidia.icd`.";

}  // namespace cakesort::gpu

// Each loads its library on first use. list() reports a missing or broken driver and does not throw. `index` counts
// within its devices.

namespace cakesort::opencl {
gpu::Listing list();
std::unique_ptr<gpu::Driver> open(size_t index, const gpu::DriverOptions& options);
}  // namespace cakesort::opencl

namespace cakesort::cuda {
gpu::Listing list();
std::unique_ptr<gpu::Driver> open(size_t index, const gpu::DriverOptions& options);
}  // namespace cakesort::cuda
