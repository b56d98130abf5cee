#pragma once

// Conversions between JavaScript values and operands.

#include <napi.h>

#include <string>
#include <vector>

#include "addon/handle.h"
#include "ops/runtime/operations.h"

namespace cakesort::addon {

// Room for 65,536 arrays of values and more.
constexpr size_t kMaxOperands = 65536 + 64;

struct Operands {
  std::vector<Operand> values;
  std::vector<size_t> shared;  // Those on a SharedArrayBuffer, which another thread may change at any time.
  std::vector<std::pair<size_t, Napi::Value>> typedArrays;  // While they are being read.

  void reserve(size_t count) {
    values.reserve(count);
    shared.reserve(count);
    typedArrays.reserve(count);
  }

  void clear() {
    values.clear();
    shared.clear();
    typedArrays.clear();
  }
};

// The pointers in the result hold until JavaScript next runs.
// It allocates nothing if `operands`, which must be empty, has room enough.
Operands readOperands(const Napi::Value& list, Operands operands = {});

Napi::Value writeResults(Napi::Env env, const std::vector<Operand>& results, Handle& device);

const Operation& readOperation(const Napi::Value& value);
// Null if it is undefined.
std::shared_ptr<Plan> readPlan(const Napi::Value& value);
size_t readInteger(const Napi::Value& value, std::string_view name, size_t most);
std::string readString(const Napi::Value& value, std::string_view name);

// For counts of bytes: the greatest integer that a number holds exactly.
constexpr size_t kMaxSafeInteger = (size_t{1} << 53) - 1;

}  // namespace cakesort::addon
