#pragma once

#include <memory>
#include <string>
#include <variant>

#include "core/device.h"
#include "core/segments.h"
#include "core/structure.h"
#include "core/workspace.h"

namespace cakesort {

// A typed array of the caller's.
struct HostArray {
  Array array;
  // Where the caller has it. That differs from `array` when the call works on a private copy.
  void* origin = nullptr;
  bool detached = false;
  bool isLost = false;  // Whether it was transferred or shrunk while its copy was being filled.

  // Once a call has taken it for writing: its name in messages, and which elements it changes.
  std::string writtenAs = {};
  size_t writtenLength = 0;
  bool isWrittenInSegmentsOnly = false;
};

struct DeviceArray {
  std::shared_ptr<Buffer> buffer;
  Array array;
};

// Stands for an array in a rehearsal. It has no memory.
struct Placeholder {
  Array array;
};

struct PreparedSegments {
  Workspace memory;
  Layout layout;
  size_t length = 0;
  std::shared_ptr<Device> device;
};

// An argument or a result of an operation. Owning its handles, it stays valid when JavaScript disposes of them.
using Operand = std::variant<std::monostate, double, HostArray, DeviceArray, Placeholder,
                             std::shared_ptr<PreparedSegments>, std::shared_ptr<const Structure>>;

// Scratch memory for any number of calls, one at a time; or, before that, the measure of it.
struct Plan {
  Buffer memory;
  Arena arena;
  size_t maxSegments = 0;
  size_t bytesNeeded = 0;  // The most that a rehearsal has used.
};

}  // namespace cakesort
