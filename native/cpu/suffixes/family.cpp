#include "core/suffixes.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const SuffixFamily kSuffixFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
    .suffixArray = nullptr,
    .bwt = nullptr,
};

}  // namespace cakesort::cpu::CAKESORT_ISA
