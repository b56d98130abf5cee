#pragma once

#include <memory>
#include <vector>

#include "core/buffer.h"
#include "core/device.h"

namespace cakesort {

// What a family keeps on a device from call to call, such as a hash table. It does not change after the call that made
// it, so any number of jobs may hold it.
class Structure {
 public:
  explicit Structure(Device& device) : device_(device.shared_from_this()) {}
  Structure(const Structure&) = delete;
  Structure& operator=(const Structure&) = delete;
  virtual ~Structure() = default;

  Device& device() const { return *device_; }

  virtual size_t bytes() const {
    size_t total = 0;
    for (const Buffer& buffer : buffers_) total += buffer.bytes();
    return total;
  }

  // Uninitialised memory that lasts as long as the structure.
  Array take(Type type, size_t length) { return keep(Buffer(*device_, length * widthOf(type)), type); }

  Array keep(Buffer&& buffer, Type type) {
    const Buffer& kept = buffers_.emplace_back(std::move(buffer));
    return kept.view(type, kept.bytes() / widthOf(type));
  }

 private:
  std::shared_ptr<Device> device_;
  std::vector<Buffer> buffers_;
};

}  // namespace cakesort
