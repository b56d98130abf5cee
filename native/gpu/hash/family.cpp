#include "core/hash.h"

namespace cakesort::gpu {

extern const HashFamily kHashFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
