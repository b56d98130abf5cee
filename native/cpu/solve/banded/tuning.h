#pragma once

#include <cstddef>

namespace cakesort::cpu::banded {

// The numbers of `rhs` that make it worth waking another thread.
constexpr size_t kGrain = size_t{1} << 14;

// The bytes in one row of a strip of interleaved systems. Each row of each array is in another page, so a strip is wide
// to spread the cost of finding that page, and narrower where its factors would otherwise outgrow kFactorBytes.
constexpr size_t kMostRowBytes = 4096;
constexpr size_t kLeastRowBytes = 256;
constexpr size_t kFactorBytes = size_t{4} << 20;
// The rows by which fetching runs ahead. The processor cannot guess so long a stride.
constexpr size_t kRowsAhead = 2;

// The bytes in one row of a strip of strided systems, and the rows that are transposed at once. A row is several
// vectors, whose divisions overlap, and the tiles of a tridiagonal strip just fit the first cache.
constexpr size_t kTileRowBytes = 256;
constexpr size_t kTileRows = 32;

// The rows of a strip between two cancellation points. The widest take some microseconds each.
constexpr size_t kStripRowsPerStretch = 128;

}  // namespace cakesort::cpu::banded
