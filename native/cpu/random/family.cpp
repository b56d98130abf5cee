#include "core/random.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const RandomFamily kRandomFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
