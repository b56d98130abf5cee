#include "ops/runtime/thresholds.h"

#include "core/hash/hash.h"
#include "core/random/random.h"
#include "core/scan/scan.h"
#include "core/search/search.h"
#include "core/select/select.h"
#include "core/solve/banded.h"
#include "core/solve/incomplete.h"
#include "core/solve/triangular.h"
#include "core/sort/sort.h"
#include "core/sparse/dense_vectors.h"
#include "core/sparse/sparse.h"
#include "core/statistics/histogram.h"
#include "core/statistics/quantiles.h"
#include "core/statistics/runs.h"
#include "core/text/move_to_front.h"
#include "core/text/strings.h"
#include "core/text/suffixes.h"

namespace cakesort {

Thresholds allThresholds(Device& device) {
  Workspace workspace(device);
  Thresholds all;
  for (const auto& thresholdsOf :
       {primitives::sortThresholds, primitives::scanThresholds, primitives::selectThresholds,
        primitives::randomThresholds, primitives::hashThresholds, primitives::searchThresholds,
        primitives::stringThresholds, primitives::suffixThresholds, primitives::compressionThresholds,
        primitives::sparseThresholds, primitives::vectorThresholds, primitives::bandedThresholds,
        primitives::triangularThresholds, primitives::incompleteThresholds, primitives::histogramThresholds,
        primitives::quantileThresholds, primitives::runThresholds}) {
    all.merge(thresholdsOf(workspace));
  }
  return all;
}

}  // namespace cakesort
