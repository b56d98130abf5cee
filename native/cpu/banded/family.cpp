#include "core/banded.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const BandedFamily kBandedFamily{.thresholds = [](Workspace&) { return Thresholds{}; }};

}  // namespace cakesort::cpu::CAKESORT_ISA
