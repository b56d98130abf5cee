#include "cpu/select/tuning.h"

#include "core/select/select.h"
#include "cpu/simd/marks.h"

namespace cakesort::cpu::CAKESORT_ISA {

[[gnu::cold]] Thresholds selectThresholds(Team /*team*/, Workspace& /*workspace*/) {
  Thresholds all;
  all["compact.block"] = {kMarks, 2 * kMarks};
  all["compact.threads"] = {2 * kStreamGrain};
  all["gather.threads"] = {2 * kGatherGrain, 2 * kStreamGrain};
  all["scatter.block"] = {kScatterAhead, kScatterBlock};
  all["scatter.threads"] = {2 * kGatherGrain, 2 * kStreamGrain};
  all["multiSplit.block"] = {kStripes, kLeastBlockRows, kMostBlockRows};
  all["multiSplit.threads"] = {2 * kSplitGrain};
  all["multiSplitBuckets.passes"] = {kLeastBlockRows / kRowsPerRun, kMostBlockRows / kRowsPerRun, kMostSplitBins};
  all["multiSplitBuckets.groups"] = {kMostSplitBins << kGroupBits};
  return all;
}

}  // namespace cakesort::cpu::CAKESORT_ISA
