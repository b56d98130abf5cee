#include "core/compression.h"

namespace cakesort::cpu::CAKESORT_ISA {

extern const CompressionFamily kCompressionFamily{
    .thresholds = [](Workspace&) { return Thresholds{}; },
};

}  // namespace cakesort::cpu::CAKESORT_ISA
