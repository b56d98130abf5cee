#include "cpu/split/multi_split.h"
#include "cpu/split/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

Thresholds thresholds(Workspace& /*workspace*/) {
  return {{"multiSplit.block", {kStrands, kLeastBlockRows, kMostSplitBins * kRowsPerRun}},
          {"multiSplit.threads", {2 * kSplitGrain}},
          {"multiSplitBuckets.passes", {kLeastBlockRows / kRowsPerRun, kMostSplitBins}},
          {"multiSplitBuckets.groups", {kMostSplitBins << kLeastGroupBits}}};
}

}  // namespace

extern const SplitFamily kSplitFamily{
    .thresholds = thresholds,
    .multiSplit = onTeam<multiSplit>,
};

}  // namespace cakesort::cpu::CAKESORT_ISA
