#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "core/array.h"
#include "core/kernel.h"
#include "core/team.h"
#include "core/tuning.h"

namespace cakesort {

struct DeviceInfo {
  std::string name;
  bool isGpu = false;
  uint64_t memoryBytes = 0;
  bool supportsFloat64 = true;
  std::string driver;  // Its name and version, for bug reports.
};

struct Stats {
  std::atomic<uint64_t> launches;
  std::atomic<uint64_t> allocations;
  std::atomic<uint64_t> liveBytes;
  std::atomic<uint64_t> bytesUploaded;
  std::atomic<uint64_t> bytesDownloaded;
};

// The contract that a back end fulfils: memory and launches. Its algorithms are the primitives.
class Device : public std::enable_shared_from_this<Device> {
 public:
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  const DeviceInfo& info() const { return info_; }
  Stats& stats() { return stats_; }

  // The CPU device that works on host arrays for this one: itself, if it is a CPU device.
  virtual Device& host() = 0;
  bool isHost() { return &host() == this; }
  // The host's threads, and which build of its code runs: 0 is the portable one, and each next one is wider.
  Team team() const { return team_; }
  size_t simdLevel() const { return simdLevel_; }

  // Makes one call of an operation, whose name is a constant. Several threads may each make one at a time. Algorithms
  // and everything below are for use inside a call, unless the device is the host. A device that must start again
  // first puts back what the call has asked it to protect: the caller's arrays that it changes in place. However the
  // call ends, it leaves no work queued.
  virtual void run(std::string_view /*operation*/, const std::function<void()>& call) { call(); }
  virtual void protect(const Array& /*array*/) {}

  // As it holds for the call that is running. `width` is that of an element in bytes.
  virtual Tuning tuning(size_t width) const = 0;
  // Builds or loads a kernel, as its first launch would.
  virtual void load(const Module& module, const KernelEntry& kernel) = 0;
  // It has at least one group.
  virtual void launch(const Launch& launch) = 0;

  // These do nothing for an array that is empty, or that has no memory because it is in a rehearsal.
  void upload(const Array& target, const void* source);
  void download(const Array& source, void* target);
  void copy(const Array& source, const Array& target);
  void zero(const Array& target);
  // Waits for the work that was asked for, and throws if it failed.
  virtual void finish() = 0;

 protected:
  Device(DeviceInfo info, uint64_t memoryLimit, Team team, size_t simdLevel)
      : info_(std::move(info)), memoryLimit_(memoryLimit), team_(team), simdLevel_(simdLevel) {}

  uint64_t memoryLimit() const { return memoryLimit_; }

  // Sizes are never zero. release() may come from any thread at any time, as the collector pleases. It is ordered
  // with the queue: work that the running call has asked for may still use the memory.
  virtual void* acquire(size_t bytes) = 0;
  virtual void release(void* memory, size_t bytes) noexcept = 0;
  virtual void write(const Array& target, const void* source) = 0;
  virtual void read(const Array& source, void* target) = 0;
  virtual void copyWithin(const Array& source, const Array& target) = 0;
  virtual void clear(const Array& target) = 0;

 private:
  friend class Buffer;

  DeviceInfo info_;
  uint64_t memoryLimit_;
  Team team_;
  size_t simdLevel_;
  Stats stats_{};
};

}  // namespace cakesort
