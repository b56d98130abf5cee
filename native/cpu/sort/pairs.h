#pragma once

// A 32-bit key and its one 32-bit value move as a single word wherever rows move one by one. That halves the loads and
// stores, and the streams of a scatter.

#include "cpu/sort/distribute.h"

namespace cakesort::cpu::CAKESORT_ISA {

using Pair = uint64_t;

constexpr Pair makePair(uint32_t key, uint32_t value) { return Pair{value} << 32 | key; }
constexpr uint32_t keyOf(Pair pair) { return static_cast<uint32_t>(pair); }
constexpr uint32_t valueOf(Pair pair) { return static_cast<uint32_t>(pair >> 32); }

inline bool arePairs(std::span<const Array> columns) {
  return columns.size() == 2 && columns[0].width() == sizeof(uint32_t) && columns[1].width() == sizeof(uint32_t);
}

inline void zip(const Table& from, Interval rows, Pair* pairs) {
  const auto* keys = from.at<const uint32_t>(0, rows.begin);
  const auto* values = from.at<const uint32_t>(1, rows.begin);
  for (size_t i = 0; i < rows.size(); ++i) pairs[i] = makePair(keys[i], values[i]);
}

inline void unzipKeys(const Pair* pairs, size_t count, uint32_t* keys) {
  for (size_t i = 0; i < count; ++i) keys[i] = keyOf(pairs[i]);
}

// Leaves out the columns before `firstColumn`.
inline void unzip(const Pair* pairs, const Table& to, Interval rows, size_t firstColumn) {
  if (firstColumn == 0) unzipKeys(pairs, rows.size(), to.at<uint32_t>(0, rows.begin));
  auto* values = to.at<uint32_t>(1, rows.begin);
  for (size_t i = 0; i < rows.size(); ++i) values[i] = valueOf(pairs[i]);
}

// As scatter(), to a place counted from `pairs`.
template <class FindBins, class Claim>
void scatterPairs(const Table& from, Pair* pairs, Interval positions, const FindBins& findBins, Claim claim) {
  forEachBlockOfBins(positions, findBins, [&](size_t first, std::span<const uint32_t> bins) {
    alignas(kCacheLineBytes) std::array<Pair, kDistributionBlock> block;
    zip(from, {first, first + bins.size()}, block.data());
    const size_t count = bins.size();
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) storeScattered(pairs + claim(bins[i]), block[i]);
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
