#include "core/vectors.h"

namespace cakesort::gpu {

extern const VectorsFamily kVectorsFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::gpu
