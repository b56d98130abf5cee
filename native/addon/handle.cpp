#include "addon/handle.h"

#include <optional>
#include <utility>

#include "addon/ending.h"
#include "core/releases.h"

namespace cakesort::addon {
namespace {

// Holds this copy's own address, since two versions of the addon in one process must not take each other's handles.
const napi_type_tag kTag{0x63616b65736f7274, reinterpret_cast<uintptr_t>(&kTag)};

void collect(Handle* dead) {
  std::optional<DeferReleases> deferral;
  if (!mustReleaseAtOnce()) deferral.emplace();
  delete dead;
}

void tellCollector(napi_env env, int64_t change) {
  int64_t total = 0;
  if (change != 0) napi_adjust_external_memory(env, change, &total);
}

}  // namespace

Handle::Handle(napi_env env, Content content, size_t bytes, std::shared_ptr<Family> family)
    : env_(env), content_(std::move(content)), bytes_(static_cast<int64_t>(bytes)), family_(std::move(family)) {
  family_->insert(this);
  tellCollector(env_, bytes_);
}

Handle::~Handle() {
  tellCollector(env_, -bytes_);
  family_->erase(this);
}

Napi::Value Handle::create(Napi::Env env, Content content, size_t bytes, const Handle* maker) {
  auto family = maker != nullptr ? maker->family_ : std::make_shared<Family>();
  return wrap(env, std::unique_ptr<Handle>(new Handle(env, std::move(content), bytes, std::move(family))));
}

void Handle::reserveResult() {
  if (!reserved_) reserved_.reset(new Handle(env_, std::monostate{}, 0, family_));
}

Napi::Value Handle::createResult(Napi::Env env, Content content, size_t bytes, Handle& device) {
  device.reserveResult();
  std::unique_ptr<Handle> handle = std::move(device.reserved_);
  handle->content_ = std::move(content);
  handle->bytes_ = static_cast<int64_t>(bytes);
  tellCollector(env, handle->bytes_);
  return wrap(env, std::move(handle));
}

Napi::Value Handle::wrap(Napi::Env env, std::unique_ptr<Handle> handle) {
  // Napi::External::New would allocate, which a reserved result must not.
  const auto finalize = [](auto /*env*/, void* dead, void* /*hint*/) { collect(static_cast<Handle*>(dead)); };
  napi_value value = nullptr;
  NAPI_THROW_IF_FAILED(env, napi_create_external(env, handle.get(), finalize, nullptr, &value), {});
  static_cast<void>(handle.release());  // NOLINT(bugprone-unused-return-value)
  const Napi::External<Handle> external(env, value);
  external.TypeTag(&kTag);
  return external;
}

Handle* Handle::find(const Napi::Value& value) {
  if (!value.IsExternal()) return nullptr;
  const auto external = value.As<Napi::External<Handle>>();
  return external.CheckTypeTag(&kTag) ? external.Data() : nullptr;
}

Handle& Handle::of(const Napi::Value& value) {
  Handle* handle = find(value);
  if (handle == nullptr) fail(Code::kInvalidHandle, "expected a handle.");
  return *handle;
}

void Handle::dispose() {
  if (tryGet<std::shared_ptr<Device>>() != nullptr) {
    for (Handle* member : *family_) member->release();
  }
  release();
}

void Handle::release() {
  content_ = std::monostate{};
  tellCollector(env_, -std::exchange(bytes_, 0));
}

}  // namespace cakesort::addon
