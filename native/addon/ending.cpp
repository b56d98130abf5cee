#include "addon/ending.h"

#include <cstdio>
#include <cstdlib>

#include "addon/exports.h"
#include "core/releases.h"
#include "ops/runtime/executor.h"

namespace cakesort::addon {
namespace {

thread_local bool isWorker = false;
thread_local bool isReleasingAtOnce = false;

// A call on the CPU may run on while the process exits, since nothing that it uses is ever destroyed. A driver's static
// objects are destroyed, so no thread may be in it then, and its compiler cannot be interrupted.
void prepareForExit() {
#ifdef __GLIBC__
  // The newest handler runs first, and this one ends the process before it comes to the driver's.
  const auto skipDrivers = [](int status, void* /*argument*/) {
    if (!executor::needsDriver()) return ReleaseQueue::waitForAll();
    static_cast<void>(std::fflush(nullptr));
    std::_Exit(status);
  };
  if (executor::needsDriver() && on_exit(skipDrivers, nullptr) == 0) return;
#endif
  executor::stopUsingDrivers();
  ReleaseQueue::waitForAll();
  isReleasingAtOnce = true;
}

Napi::Value noteWorker(const Napi::CallbackInfo& info) {
  isWorker = true;
  return info.Env().Undefined();
}

Napi::Value noteExit(const Napi::CallbackInfo& info) {
  prepareForExit();
  return info.Env().Undefined();
}

}  // namespace

// Node refuses whatever might run JavaScript from the moment that a worker is told to stop. This runs none.
bool isTerminating(napi_env env) {
  napi_value undefined = nullptr;
  bool isSame = false;
  return isWorker && napi_get_undefined(env, &undefined) == napi_ok &&
         napi_strict_equals(env, undefined, undefined, &isSame) != napi_ok;
}

CancellationScope::Limits untilTerminated(napi_env env) {
  if (!isWorker) return {};
  return {.isAbandoned = [](void* context) { return isTerminating(static_cast<napi_env>(context)); }, .context = env};
}

bool mustReleaseAtOnce() { return isReleasingAtOnce; }

void exportEnding(Napi::Object exports) {
  isReleasingAtOnce = false;
  // Hooks run in reverse order, so this one comes before the one in which Node finalizes the handles that are left.
  // Node refuses two hooks with one argument, and a thread may load the addon more than once.
  napi_add_env_cleanup_hook(
      exports.Env(), [](void* /*env*/) { prepareForExit(); }, napi_env{exports.Env()});
  exportFunction<noteWorker>(exports, "noteWorker");
  exportFunction<noteExit>(exports, "noteExit");
}

}  // namespace cakesort::addon
