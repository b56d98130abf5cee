#pragma once

#include <array>

#include "cpu/sort/extremes.h"
#include "cpu/sort/partition.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Words that belong between their neighbours, but are not yet in order.
template <class Word>
struct Range : Interval {
  Word ceiling = ~Word{0};  // No word is greater.
  uint8_t badSplits = 0;    // In a row.
  bool isSorted = false;
};

// The median of three medians of three, and so on: 3^kDepth samples, evenly spread.
template <int kDepth, class Word>
[[gnu::always_inline]] inline Word pseudoMedian(const Word* words, size_t count) {
  if constexpr (kDepth == 0) {
    return words[count / 2];
  } else {
    const size_t third = count / 3;
    const Word a = pseudoMedian<kDepth - 1>(words, third);
    const Word b = pseudoMedian<kDepth - 1>(words + third, third);
    const Word c = pseudoMedian<kDepth - 1>(words + 2 * third, third);
    const Word lesser = a < b ? a : b;
    const Word greater = a ^ b ^ lesser;
    const Word capped = c < greater ? c : greater;
    return capped < lesser ? lesser : capped;
  }
}

template <class Word>
Word samplePivot(const Word* words, size_t count) {
  const size_t vectors = count / Vector<Word>::kLanes;
  if (vectors < kVectorsForMoreSamples) return pseudoMedian<2>(words, count);
  if (vectors < kVectorsForMostSamples) return pseudoMedian<3>(words, count);
  std::array<Word, 9> medians;
  for (size_t i = 0; i < medians.size(); ++i) medians[i] = pseudoMedian<3>(words + i * (count / 9), count / 9);
  return pseudoMedian<2>(medians.data(), medians.size());
}

// One step of quicksort; the smaller half comes first. After two bad splits it halves the range of values instead of
// trusting a sample. That can happen once per bit, so no input takes more than O(n (log n + bits)).
template <class Word>
std::array<Range<Word>, 2> split(Team team, Word* words, Range<Word> range) {
  Word pivot = 0;
  if (range.badSplits < 2) {
    pivot = samplePivot(words + range.begin, range.size());
  } else {
    const auto extremes = extremesOf(team, range, [words](size_t i) { return words[i]; });
    if (extremes.spread() == 0) return {Range<Word>{{}, 0, 0, true}, Range<Word>{range, 0, 0, true}};
    pivot = extremes.least + extremes.spread() / 2;
    range.ceiling = extremes.greatest;
    range.badSplits = 0;
  }

  // A pivot at the ceiling would split nothing off. One below it splits off the words equal to it, for good.
  const bool peels = pivot == range.ceiling;
  size_t border = range.begin;
  if (!peels || pivot != 0) border += partition(team, words + range.begin, range.size(), peels ? --pivot : pivot);

  Range<Word> smaller{{range.begin, border}, pivot, 0, false};
  Range<Word> larger{{border, range.end}, range.ceiling, 0, peels};
  if (smaller.size() > larger.size()) std::swap(smaller, larger);
  if (smaller.size() < range.size() / kWorstGoodSplit) larger.badSplits = range.badSplits + 1;
  return {smaller, larger};
}

// Splits `range` until each part is sorted or at most `leafSize` long, and hands those to finish(part). Before each
// split, giveAway(part) is offered the largest part that is waiting, and says whether it took it.
template <class Word, class Finish, class GiveAway>
void quicksort(Team team, Word* words, Range<Word> range, size_t leafSize, Finish finish, GiveAway giveAway) {
  // The larger half waits while the smaller is sorted, so at most one waits per bit of the length. The union leaves
  // them uninitialised, which matters for short segments.
  union Slot {
    Range<Word> range;
    Slot() {}
  } waiting[33];
  size_t oldest = 0;
  size_t depth = 0;
  for (;;) {
    if (range.size() > leafSize && !range.isSorted) {
      if (depth > oldest && giveAway(waiting[oldest].range)) ++oldest;
      const auto [smaller, larger] = split(team, words, range);
      waiting[depth++].range = larger;
      range = smaller;
      continue;
    }
    finish(range);
    if (depth == oldest) return;
    range = waiting[--depth].range;
  }
}

template <class Word, class Finish>
void quicksort(Team team, Word* words, Range<Word> range, size_t leafSize, Finish finish) {
  quicksort(team, words, range, leafSize, finish, [](const Range<Word>&) { return false; });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
