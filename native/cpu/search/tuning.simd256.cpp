#include "cpu/search/tuning.h"

#include "core/search/search.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

[[gnu::cold]] Thresholds searchThresholds(Team /*team*/, Workspace& /*workspace*/) {
  Thresholds all;
  all["searchSorted.block"] = {kLeastWalkQueries, kSearchBatch, kQueryBlock};
  all["searchSorted.threads"] = {2 * kSearchGrain};
  all["merge.step"] = {kMergeChains, kMergeStepKeys};
  all["merge.threads"] = {2 * kMergeGrain};
  return all;
}

}  // namespace cakesort::cpu::CAKESORT_ISA
