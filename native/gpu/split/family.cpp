#include "core/split.h"

namespace cakesort::gpu {

extern const SplitFamily kSplitFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
