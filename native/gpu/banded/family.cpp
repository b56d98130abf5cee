#include "core/banded.h"

namespace cakesort::gpu {

extern const BandedFamily kBandedFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::gpu
