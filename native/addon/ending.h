#pragma once

// The end of a thread's JavaScript, or of the process, does not wait for the calls that are running.

#include <napi.h>

#include "core/cancellation.h"

namespace cakesort::addon {

// Whether this thread is a worker that is being terminated. It works in the middle of a native call.
bool isTerminating(napi_env env);
// Makes a plain call stop then.
CancellationScope::Limits untilTerminated(napi_env env);

// Whether drivers must be given their memory back at once, because the process may be about to unload them.
bool mustReleaseAtOnce();

}  // namespace cakesort::addon
