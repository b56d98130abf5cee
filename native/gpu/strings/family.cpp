#include "core/strings.h"

namespace cakesort::gpu {

extern const StringFamily kStringFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
