#pragma once

#include <napi.h>

#include <new>

#include "core/error.h"

namespace cakesort::addon {

using Body = Napi::Value (*)(const Napi::CallbackInfo& info);

// No C++ exception may reach Node. Each becomes an Error with a `code`, which JavaScript turns into a CakesortError.
template <Body kBody>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  const auto coded = [&](Code code, const char* message) {
    Napi::Error error = Napi::Error::New(info.Env(), message);
    error.Set("code", nameOf(code));
    return error;
  };
  try {
    return kBody(info);
  } catch (const Napi::Error&) {
    throw;
  } catch (const ZeroPivot& pivot) {
    Napi::Error error = coded(pivot.code(), pivot.what());
    error.Set("row", static_cast<double>(pivot.row));
    if (pivot.system) error.Set("system", static_cast<double>(*pivot.system));
    throw error;  // NOLINT(cert-err09-cpp,cert-err61-cpp,misc-throw-by-value-catch-by-reference): it must be filled
                  // first.
  } catch (const Error& error) {
    throw coded(error.code(), error.what());
  } catch (const std::bad_alloc&) {
    throw coded(Code::kInsufficientResources, "the process is out of memory.");
  } catch (const std::exception& error) {
    throw coded(Code::kDeviceFailure, error.what());
  }
}

template <Body kBody>
void exportFunction(Napi::Object exports, const char* name) {
  exports[name] = Napi::Function::New<guarded<kBody>>(exports.Env(), name);
}

template <class Items, class Convert>
Napi::Array arrayFrom(Napi::Env env, const Items& items, const Convert& convert) {
  Napi::Array array = Napi::Array::New(env);
  uint32_t index = 0;
  for (const auto& item : items) array[index++] = convert(item);
  return array;
}

// src/runtime/binding.ts describes what these add.
void exportBoxes(Napi::Object exports);
void exportCalls(Napi::Object exports);
void exportDevices(Napi::Object exports);
void exportEnding(Napi::Object exports);
void exportPromises(Napi::Object exports);

}  // namespace cakesort::addon
