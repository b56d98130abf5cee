#pragma once

#include "core/segments.h"
#include "enums/rank_ties.h"

namespace cakesort {

struct RankJob {
  Array keys;
  Array ranks;  // A u32 for each key. Those outside every segment get zero.
  RankTies ties = RankTies::kMin;
  bool descending = false;
  bool nanLast = false;
};

// The layout covers at least one key.
CAKESORT_PRIMITIVE(SIMD, void, rankKeys, const RankJob& job, const Layout& layout);

}  // namespace cakesort
