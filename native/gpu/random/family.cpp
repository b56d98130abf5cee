#include "core/random.h"

namespace cakesort::gpu {

extern const RandomFamily kRandomFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
