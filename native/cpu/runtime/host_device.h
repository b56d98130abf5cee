#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/device.h"
#include "core/releases.h"
#include "core/team.h"

namespace cakesort::cpu {

struct Options {
  DeviceInfo info;
  uint64_t memoryLimit = 0;
  unsigned threads = 1;
};

class HostDevice final : public Device {
 public:
  HostDevice(const Options& options, size_t simdLevel)
      : Device(options.info, options.memoryLimit, Team(options.threads), simdLevel) {}

  Device& host() override { return *this; }
  Tuning tuning(size_t width) const override;
  void load(const Module& /*module*/, const KernelEntry& /*kernel*/) override {}
  void launch(const Launch& launch) override;
  void finish() override {}

 private:
  void* acquire(size_t bytes) override;
  void release(void* memory, size_t bytes) noexcept override;
  void write(const Array& target, const void* source) override;
  void read(const Array& source, void* target) override;
  void copyWithin(const Array& source, const Array& target) override;
  void clear(const Array& target) override;
  void copyBytes(void* target, const void* source, size_t bytes) const;

  ReleaseQueue& releases_ = ReleaseQueue::of("cpu");
};

// The names of the instruction sets that are built in and that this processor has, the fastest first.
std::vector<std::string> simdLevels();

std::shared_ptr<Device> openDevice(std::string_view simdLevel, const Options& options);

}  // namespace cakesort::cpu
