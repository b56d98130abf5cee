#pragma once

// The two passes of a stable distribution into buckets: count, then scatter.

#include <algorithm>
#include <array>
#include <span>

#include "core/array.h"
#include "cpu/simd/common.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Arrays whose elements move together, keys first. Position `origin` is their first element.
struct Table {
  std::span<const Array> columns;
  ptrdiff_t origin = 0;

  template <class Element>
  Element* at(size_t column, size_t position) const {
    return columns[column].data<Element>() + (static_cast<ptrdiff_t>(position) - origin);
  }

  Table from(size_t column) const { return {columns.subspan(column), origin}; }
};

// Calls move(source, target) for each column, with pointers to `position` as unsigned integers of its width.
template <class Move>
void forEachColumn(const Table& from, const Table& to, size_t position, const Move& move) {
  for (size_t column = 0; column < from.columns.size(); ++column) {
    withBits(from.columns[column].width(), [&]<class Element>(Element) {
      move(from.at<const Element>(column, position), to.at<Element>(column, position));
    });
  }
}

// Bins are worked out a block at a time, apart from their use, so that findBins(first, bins) is vectorised.
constexpr size_t kDistributionBlock = 256;

template <class FindBins, class Use>
void forEachBlockOfBins(Interval positions, const FindBins& findBins, const Use& use) {
  alignas(kCacheLineBytes) std::array<uint32_t, kDistributionBlock> bins;
  for (size_t first = positions.begin; first < positions.end; first += bins.size()) {
    const std::span block = std::span(bins).first(std::min(bins.size(), positions.end - first));
    findBins(first, block);
    use(first, block);
  }
}

template <class FindBins>
void countBins(Interval positions, const FindBins& findBins, uint32_t* counts) {
  forEachBlockOfBins(positions, findBins, [counts](size_t, std::span<const uint32_t> bins) {
#pragma GCC unroll 4
    for (const uint32_t bin : bins) ++counts[bin];
  });
}

// There are too many streams in a scatter for the hardware to follow.
template <class Element>
void storeScattered(Element* place, Element element) {
  prefetch(place, kCacheLineBytes);
  *place = element;
}

// Moves the rows at `positions` to the places that claim(bin) gives them, counted from position `base`.
template <class FindBins, class Claim>
void scatter(const Table& from, const Table& to, size_t base, Interval positions, const FindBins& findBins,
             Claim claim) {
  forEachBlockOfBins(positions, findBins, [&](size_t first, std::span<uint32_t> places) {
#pragma GCC unroll 4
    for (uint32_t& place : places) place = claim(place);
    forEachColumn(from, to, base, [places, offset = first - base](const auto* source, auto* target) {
      const size_t count = places.size();
#pragma GCC unroll 4
      for (size_t i = 0; i < count; ++i) storeScattered(target + places[i], source[offset + i]);
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
