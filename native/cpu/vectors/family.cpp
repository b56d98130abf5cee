#include "core/vectors.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const VectorsFamily kVectorsFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::cpu::CAKESORT_ISA
