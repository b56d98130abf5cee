#include "core/compression.h"

namespace cakesort::gpu {

extern const CompressionFamily kCompressionFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::gpu
