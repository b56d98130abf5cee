#include "core/suffixes.h"

namespace cakesort::gpu {

extern const SuffixFamily kSuffixFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
    .suffixArray = nullptr,
    .bwt = nullptr,
};

}  // namespace cakesort::gpu
