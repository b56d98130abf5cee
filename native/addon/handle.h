#pragma once

#include <napi.h>

#include <memory>
#include <unordered_set>
#include <variant>

#include "core/error.h"
#include "ops/runtime/operand.h"

namespace cakesort::addon {

class PendingJob;

// A native object that JavaScript holds. It is freed by dispose(), by its device's dispose(), or by the collector.
// The collector never waits for a device: it leaves such releases to another thread.
// Handles are touched by their JavaScript thread only.
class Handle {
 public:
  using Content = std::variant<std::monostate, std::shared_ptr<Device>, DeviceArray, std::shared_ptr<PreparedSegments>,
                               std::shared_ptr<const Structure>, std::shared_ptr<Plan>, std::shared_ptr<PendingJob>>;

  // `bytes` tells the collector what the handle weighs. `maker` is the handle of the device that made the content.
  static Napi::Value create(Napi::Env env, Content content, size_t bytes = 0, const Handle* maker = nullptr);
  // For a result of a call on `device`. The first cannot fail if reserveResult() came before the call.
  static Napi::Value createResult(Napi::Env env, Content content, size_t bytes, Handle& device);
  // Null if `value` is anything but a handle of this addon.
  static Handle* find(const Napi::Value& value);
  static Handle& of(const Napi::Value& value);

  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();

  template <class T>
  const T* tryGet() const {
    return std::get_if<T>(&content_);
  }

  template <class T>
  const T& get() const {
    const T* content = tryGet<T>();
    if (content == nullptr) fail(Code::kInvalidHandle, "a handle is disposed, or is of the wrong kind.");
    return *content;
  }

  // A call that works in place and has a result besides must not fail for want of its handle, once it has written.
  void reserveResult();
  void dispose();

 private:
  using Family = std::unordered_set<Handle*>;

  Handle(napi_env env, Content content, size_t bytes, std::shared_ptr<Family> family);
  static Napi::Value wrap(Napi::Env env, std::unique_ptr<Handle> handle);
  void release();

  napi_env env_;
  Content content_;
  int64_t bytes_;
  std::shared_ptr<Family> family_;  // A device and all that it made.
  std::unique_ptr<Handle> reserved_;
};

}  // namespace cakesort::addon
