#include "core/thresholds.h"

#include "core/banded.h"
#include "core/compression.h"
#include "core/hash.h"
#include "core/incomplete.h"
#include "core/list.h"
#include "core/random.h"
#include "core/scan.h"
#include "core/select.h"
#include "core/sort.h"
#include "core/sparse.h"
#include "core/split.h"
#include "core/strings.h"
#include "core/suffixes.h"
#include "core/top_k.h"
#include "core/triangular.h"
#include "core/vectors.h"

namespace cakesort {

Thresholds allThresholds(Device& device) {
  Workspace workspace(device);
  const Families& families = device.families();
  Thresholds all = topKThresholds();
  for (const auto thresholdsOf :
       {families.banded.thresholds, families.incomplete.thresholds, families.triangular.thresholds,
        families.vectors.thresholds, families.compression.thresholds, families.hash.thresholds,
        families.list.thresholds, families.random.thresholds, families.scan.thresholds, families.select.thresholds,
        families.sort.thresholds, families.sparse.thresholds, families.split.thresholds, families.strings.thresholds,
        families.suffixes.thresholds}) {
    all.merge(thresholdsOf(workspace));
  }
  return all;
}

}  // namespace cakesort
