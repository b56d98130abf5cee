#include "core/incomplete.h"

namespace cakesort::gpu {

extern const IncompleteFamily kIncompleteFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::gpu
