#include "core/split.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const SplitFamily kSplitFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
