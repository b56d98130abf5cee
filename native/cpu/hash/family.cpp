#include "core/hash.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const HashFamily kHashFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
