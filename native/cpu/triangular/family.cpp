#include "core/triangular.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const TriangularFamily kTriangularFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::cpu::CAKESORT_ISA
