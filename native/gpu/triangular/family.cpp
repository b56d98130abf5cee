#include "core/triangular.h"

namespace cakesort::gpu {

extern const TriangularFamily kTriangularFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::gpu
