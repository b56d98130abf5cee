#include "addon/values.h"

#include <cmath>

namespace cakesort::addon {
namespace {

Type typeOf(napi_typedarray_type type) {
  switch (type) {
    case napi_int8_array: return Type::kI8;
    case napi_uint8_array:
    case napi_uint8_clamped_array: return Type::kU8;
    case napi_int16_array: return Type::kI16;
    case napi_uint16_array: return Type::kU16;
    case napi_int32_array: return Type::kI32;
    case napi_uint32_array: return Type::kU32;
    case napi_bigint64_array: return Type::kI64;
    case napi_biguint64_array: return Type::kU64;
    case napi_float32_array: return Type::kF32;
    case napi_float64_array: return Type::kF64;
    default: refuse("this kind of typed array is not supported.");
  }
}

void readHostArray(const Napi::Value& value, size_t index, Operands& operands) {
  const Napi::Env env = value.Env();
  // Node leaves this unset for kinds of array that are newer than its N-API.
  auto type = static_cast<napi_typedarray_type>(napi_biguint64_array + 1);
  size_t length = 0;
  void* data = nullptr;
  napi_value buffer = nullptr;
  NAPI_THROW_IF_FAILED_VOID(env, napi_get_typedarray_info(env, value, &type, &length, &data, &buffer, nullptr));
  bool detached = false;
  if (length == 0) napi_is_detached_arraybuffer(env, buffer, &detached);
  if (!Napi::Value(env, buffer).IsArrayBuffer()) operands.shared.push_back(index);
  operands.values[index] = HostArray{{data, 0, length, typeOf(type)}, data, detached};
}

// From [handle, begin, end], or for a placeholder [type, 0, length].
Operand readView(const Napi::Array& view) {
  const Napi::Value handle = view[0U];
  const Napi::Value begin = view[1U];
  const Napi::Value end = view[2U];
  if (handle.IsNumber()) {
    const auto type = static_cast<Type>(readInteger(handle, "the type", countOf(Type{}) - 1));
    return Placeholder{{nullptr, 0, readInteger(end, "the length", kMaxLength), type}};
  }
  const auto& whole = Handle::of(handle).get<DeviceArray>();
  const size_t last = readInteger(end, "the end of a view", whole.array.length);
  return DeviceArray{whole.buffer, whole.array.slice({readInteger(begin, "the start of a view", last), last})};
}

Operand readHandle(const Handle& handle) {
  if (const auto* structure = handle.tryGet<std::shared_ptr<const Structure>>()) return *structure;
  return handle.get<std::shared_ptr<PreparedSegments>>();
}

Napi::Value writeResult(Napi::Env env, const Operand& result, Handle& device) {
  if (const auto* number = std::get_if<double>(&result)) return Napi::Number::New(env, *number);
  if (const auto* array = std::get_if<DeviceArray>(&result)) {
    return Handle::createResult(env, *array, array->buffer->bytes(), device);
  }
  if (const auto* segments = std::get_if<std::shared_ptr<PreparedSegments>>(&result)) {
    return Handle::createResult(env, *segments, (*segments)->memory.bytes(), device);
  }
  if (const auto* structure = std::get_if<std::shared_ptr<const Structure>>(&result)) {
    return Handle::createResult(env, *structure, (*structure)->bytes(), device);
  }
  return env.Undefined();
}

}  // namespace

size_t readInteger(const Napi::Value& value, std::string_view name, size_t most) {
  return checkedInteger(value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN, name, most);
}

std::string readString(const Napi::Value& value, std::string_view name) {
  if (!value.IsString()) refuse(name, " must be a string.");
  return value.As<Napi::String>();
}

const Operation& readOperation(const Napi::Value& value) {
  const std::span operations = allOperations();
  return operations[readInteger(value, "the operation", operations.size() - 1)];
}

std::shared_ptr<Plan> readPlan(const Napi::Value& value) {
  return value.IsUndefined() ? nullptr : Handle::of(value).get<std::shared_ptr<Plan>>();
}

Operands readOperands(const Napi::Value& list, Operands operands) {
  if (!list.IsArray()) refuse("the operands must be an array.");
  const auto array = list.As<Napi::Array>();
  const uint32_t count = array.Length();
  if (count > kMaxOperands) refuse("a call takes at most ", kMaxOperands, " operands.");

  // Reading an element can run a getter, which can detach a buffer. So read them all before taking any pointer.
  operands.values.resize(count);
  operands.typedArrays.reserve(count);
  for (uint32_t index = 0; index < count; ++index) {
    const Napi::Value value = array[index];
    const napi_valuetype type = value.Type();
    if (type == napi_undefined) continue;
    if (type == napi_number) {
      operands.values[index] = value.As<Napi::Number>().DoubleValue();
    } else if (value.IsTypedArray()) {
      operands.typedArrays.emplace_back(index, value);
    } else if (value.IsArray()) {
      operands.values[index] = readView(value.As<Napi::Array>());
    } else {
      operands.values[index] = readHandle(Handle::of(value));
    }
  }
  for (const auto& [index, value] : operands.typedArrays) readHostArray(value, index, operands);
  return operands;
}

Napi::Value writeResults(Napi::Env env, const std::vector<Operand>& results, Handle& device) {
  if (results.empty()) return env.Undefined();
  // Allocates nothing but the handles, because the caller's arrays have been written by now.
  Napi::Array list = Napi::Array::New(env, results.size());
  uint32_t count = 0;
  try {
    for (; count < results.size(); ++count) {
      if (!std::holds_alternative<std::monostate>(results[count]))
        list.Set(count, writeResult(env, results[count], device));
    }
  } catch (const std::bad_alloc&) {
    // Nobody gets these, and their memory is wanted sooner than the collector would free it.
    for (uint32_t index = 0; index < count; ++index) {
      if (Handle* handle = Handle::find(list.Get(index))) handle->dispose();
    }
    throw;
  }
  return list;
}

}  // namespace cakesort::addon
