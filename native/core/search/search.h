#pragma once

// Both primitives stay within their arrays whatever the order of the keys.

#include "core/primitive.h"
#include "core/segments.h"
#include "enums/sort_direction.h"

namespace cakesort {

// The position of a query that has no place among the keys.
constexpr uint32_t kNoPosition = UINT32_MAX;

// -0 equals 0, and all NaNs are equal and greatest.
struct SearchJob {
  Array sorted;
  // The part of `sorted` that each segment of the queries searches.
  Array begins;
  Array ends;
  // False for ranges, whose layout does not keep where the empty ones lie. Their queries get kNoPosition.
  bool placesEmpties = true;
  Array queries;
  bool isRight = false;
  Array positions;
};

struct MergeJob {
  Array a;
  Array b;
  SortDirection direction = SortDirection::kAscending;
  Array keys;
  Array order;
};

CAKESORT_PRIMITIVE(SIMD256, Thresholds, searchThresholds);

// `layout` cuts the queries.
CAKESORT_PRIMITIVE(SIMD256, void, searchSorted, const SearchJob& job, const Layout& layout);

CAKESORT_PRIMITIVE(SIMD256, void, merge, const MergeJob& job);

}  // namespace cakesort
