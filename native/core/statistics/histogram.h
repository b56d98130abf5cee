#pragma once

#include "core/primitive.h"
#include "core/segments.h"

namespace cakesort {

// Bins in terms of the keys' own type, so that a comparison of integers decides where a key lands.
//
// The ordinal of an integer is itself. That of a float is its bits as a signed integer, with all but the sign inverted
// if it is negative. A key's distance is its ordinal less `first`, wrapped to the width of a key. It belongs to the
// last bin whose start is at most its distance, and to none if that exceeds `span`, as a NaN's does.
struct Bins {
  size_t count = 0;
  uint64_t first = 0;
  uint64_t span = 0;
  // On the host: u64 for keys of 8 bytes, and else u32. They ascend from 0 up to `span` at most, and leave out the last
  // bins if no key can reach those.
  Array starts;
};

CAKESORT_PRIMITIVE(SIMD, Thresholds, histogramThresholds);
// `counts` has a row of `bins.count` for each segment, and is written whole.
CAKESORT_PRIMITIVE(SIMD, void, histogram, const Array& keys, const Layout& layout, const Bins& bins,
                   const Array& counts);

}  // namespace cakesort
