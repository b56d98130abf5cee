#include "core/list.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const ListFamily kListFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
