#include "core/strings.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const StringFamily kStringFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
