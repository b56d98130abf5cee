#include "core/incomplete.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const IncompleteFamily kIncompleteFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::cpu::CAKESORT_ISA
