#pragma once

// The steps that the quantiles of short and of long segments share.

#include <algorithm>
#include <ranges>

#include "cpu/sort/quicksort.h"
#include "cpu/statistics/quantile_writer.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Writes the codes of the keys at `positions` from the start of `words`.
template <class Word>
[[gnu::noinline]] void encodeAsWords(const Array& keys, Interval positions, Word* words) {
  withBits(keys.width(), [&]<class Key>(Key) {
    if constexpr (std::max(sizeof(Key), sizeof(uint32_t)) == sizeof(Word)) {
      const KeyOrder<Key> order(keys.type, false);
      const Key* source = keys.data<Key>() + positions.begin;
      const size_t count = positions.size();
      if (order.hasNaNs()) {
        for (size_t i = 0; i < count; ++i) words[i] = order.encode(source[i]);
      } else {
        for (size_t i = 0; i < count; ++i) words[i] = static_cast<Key>(source[i] + order.bias);
      }
    }
  });
}

// A partition takes no fewer words than this.
template <class Word>
constexpr size_t kQuickselectLeaf = 2 * kPartitionVectors * Vector<Word>::kLanes;

// A quicksort that drops the parts in which no quantile lies. Once the caller has sorted the parts that finish(part)
// gets, the words at placeOf(level) and just after it are those of a full sort. placeOf must not descend.
template <class Word>
void quickselect(Team team, Word* words, Range<Word> range, std::span<const double> sortedLevels,
                 FunctionRef<size_t(double)> placeOf, FunctionRef<void(Interval)> finish) {
  while (!range.isSorted) {
    const auto first =
        std::ranges::partition_point(sortedLevels, [&](double level) { return placeOf(level) + 1 < range.begin; });
    const auto last =
        std::partition_point(first, sortedLevels.end(), [&](double level) { return placeOf(level) < range.end; });
    if (first == last) return;
    if (range.size() <= kQuickselectLeaf<Word>) return finish(range);
    cancellationPoint();
    sortedLevels = {first, last};
    const auto [smaller, larger] = split(team.sizedFor(range.size(), kTeamGrain), words, range);
    quickselect(team, words, smaller, sortedLevels, placeOf, finish);
    range = larger;
  }
}

}  // namespace cakesort::cpu::CAKESORT_ISA
