#include "core/search/search.h"

namespace cakesort::gpu {

Thresholds searchThresholds(const Queue& queue) {
  const Tuning tuning = queue.tuning();
  Thresholds all;
  all["searchSorted.tile"] = {tuning.groupSize, queue.tuning(8).tile(), tuning.tile(), 2 * size_t{tuning.tile()}};
  all["merge.tile"] = {tuning.sortItems, tuning.sortTile(), 2 * size_t{tuning.sortTile()}};
  return all;
}

}  // namespace cakesort::gpu
