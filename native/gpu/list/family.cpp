#include "core/list.h"

namespace cakesort::gpu {

extern const ListFamily kListFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
