#pragma once

#include <span>

#include "core/primitive.h"
#include "core/segments.h"
#include "enums/quantile_method.h"

namespace cakesort {

// With a limit, a plan need not be told the number of levels, and no loop over them needs a cancellation point.
constexpr size_t kMostLevels = 65536;

struct QuantileJob {
  Array keys;
  // Both are on the host, and not empty. The second has the same levels in ascending order.
  std::span<const double> levels;
  std::span<const double> sortedLevels;
  QuantileMethod method = QuantileMethod::kLinear;
  bool skipNaN = false;
  Array output;  // f64: for each segment, one for each level.
};

CAKESORT_PRIMITIVE(SIMD, Thresholds, quantileThresholds);
// The layout has at least one segment.
CAKESORT_PRIMITIVE(SIMD, void, quantiles, const QuantileJob& job, const Layout& layout);

}  // namespace cakesort
