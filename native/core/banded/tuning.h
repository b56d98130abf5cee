#pragma once

#include <cstddef>

namespace cakesort::banded {

// The numbers of `rhs` that make it worth waking another thread.
constexpr size_t kGrain = size_t{1} << 14;

// One row of a strip of interleaved systems. Each row of each array is in another page, so a strip is wide to spread
// the cost of finding that page, and narrower where its factors would otherwise outgrow kFactorBytes.
constexpr size_t kMostRowBytes = 2048;
constexpr size_t kLeastRowBytes = 256;
constexpr size_t kFactorBytes = size_t{2} << 20;
// The rows by which fetching runs ahead. The processor cannot guess so long a stride.
constexpr size_t kRowsAhead = 2;

// One row of a strip of strided systems, and the rows that are transposed at once. The tiles of all arrays then fit
// the first cache together.
constexpr size_t kTileRowBytes = 128;
constexpr size_t kTileRows = 32;

}  // namespace cakesort::banded
