#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "gpu/opencl/cache.h"
#include "gpu/opencl/calls.h"
#include "gpu/opencl/hardware.h"

namespace cakesort::opencl {

// All that the build of a program needs.
struct Recipe {
  const Hardware& hardware;
  Context context;
  const Module& module;
  std::string options;
};

// One module on one device, for any thread. It has a lock of its own, so a build holds up nobody who needs another.
class SharedProgram {
 public:
  explicit SharedProgram(Recipe recipe) : recipe_(std::move(recipe)) {}

  // The first call loads the program from the cache, or else builds it. It may throw a Refusal, or Cancelled.
  Program get(const std::string& cacheFolder);

  // Puts a program that was built into the cache, once. Call it after the kernels have run: PoCL makes its machine code
  // at the first launch, and a binary that is taken earlier lacks that code.
  void save();
  bool isUnsaved() const { return isUnsaved_; }

 private:
  Recipe recipe_;
  std::mutex mutex_;
  Owned<Program> program_;
  std::optional<CacheEntry> entry_;  // It is for the thread that clears the flag below.
  std::atomic<bool> isUnsaved_ = false;
};

// What all Drivers of one physical device share, from any thread. It lasts as long as the process, so that opening the
// device again costs a queue and no more.
class SharedContext {
 public:
  static SharedContext& of(const Hardware& hardware);

  Context context() const { return context_; }

  SharedProgram& program(const Module& module, gpu::DeviceTraits traits);

 private:
  explicit SharedContext(const Hardware& hardware);

  const Hardware& hardware_;
  Context context_;
  std::mutex mutex_;
  std::map<std::string, SharedProgram> programs_;
};

}  // namespace cakesort::opencl
