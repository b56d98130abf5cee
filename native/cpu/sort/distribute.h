#pragma once

// The steps of a stable distribution of rows into buckets: count the rows of each bin, turn the counts into places,
// scatter the rows, and share out the buckets. The sorts, multiSplit and the hash build are made of them.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "core/sort/sort.h"
#include "cpu/runtime/function_ref.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/common.h"
#include "cpu/sort/tuning.h"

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

// Lists the keys, and then the values.
std::vector<Array> columnsOf(const SortJob& job);
std::vector<Array> takeSpareColumns(Workspace& workspace, std::span<const Array> columns);

// Copies `rows` to the positions from `at` on.
void copyRows(const Table& from, Interval rows, const Table& to, size_t at);
// Copies `rows` to the same positions.
void copyRows(Team team, const Table& from, const Table& to, Interval rows);

// Fills `bins` with those of the rows from `first` on. No other step depends on the type of the keys.
using FindBins = FunctionRef<void(size_t first, std::span<uint32_t> bins)>;

template <class Use>
void forEachBlockOfBins(Interval positions, FindBins findBins, const Use& use) {
  alignas(kCacheLineBytes) std::array<uint32_t, kDistributionBlock> bins;
  for (const Interval step : Stretches(positions)) {
    for (size_t first = step.begin; first < step.end; first += bins.size()) {
      const std::span block = std::span(bins).first(std::min(bins.size(), step.end - first));
      findBins(first, block);
      use(first, block);
    }
  }
}

// Adds the rows to counts[bin].
void countBins(Interval positions, FindBins findBins, uint32_t* counts);

// How many parts to cut rows into, if each has a table of counts. Unlike parts(), it does not grow with the rows.
inline size_t tablesFor(Team team) { return Team(team.size()).parts(); }

// Tables of counts are padded, because threads whose tables shared a cache line would slow each other severalfold.
constexpr size_t tableLength(size_t bins) { return roundUp(bins, 2 * kCacheLineBytes / sizeof(uint32_t)); }

// Turns `tables` adjacent tables of `length` counts into the first place of each, in the order of bins and then tables.
void countsToPlaces(Team team, uint32_t* counts, size_t tables, size_t length);

// Makes the system map the pages that a scatter is about to fill, and spoils their contents. Its first few rows would
// otherwise wait for a huge page each, with no cancellation point between.
void faultIn(Team team, void* memory, size_t bytes);
void faultIn(Team team, const Table& table, Interval rows);

// It fetches the next cache line itself, because a scatter has too many streams for the hardware to follow.
template <class Element>
void storeScattered(Element* place, Element element) {
  prefetch(place, kCacheLineBytes);
  *place = element;
}

// With `total` keys in all, one member can sort a segment of this length without leaving the others idle at the end.
inline size_t longestAlone(Team team, size_t total) {
  return team.size() == 1 ? total : std::max(total / (size_t{2} * team.size()), 2 * kTeamGrain);
}

using SortSegment = FunctionRef<void(Team team, unsigned member, Interval segment, size_t index)>;

// Sorts `count` segments: on the team each that is longer than `alone`, with a `member` of 0, and then the rest on
// single members. Either way, the team that `sort` gets is sized for the segment.
void shareSegments(Team team, size_t count, size_t alone, FunctionRef<Interval(size_t)> segmentAt, SortSegment sort);

}  // namespace cakesort::cpu::CAKESORT_ISA
