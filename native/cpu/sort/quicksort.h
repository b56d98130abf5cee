#pragma once

// A vectorised quicksort in place. It stops at leaves, which its caller sorts with the networks.

#include <algorithm>
#include <array>

#include "core/team.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/vector.h"
#include "cpu/sort/extremes.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Fills a stretch of memory from both ends: words up to the pivot from the front, greater ones from the back.
template <class Word>
struct Partitioner {
  using V = Vector<Word>;

  V pivot;
  Word* low;
  Word* highEnd;

  void put(V words) {
    const size_t highCount = words.split(pivot, low, highEnd);
    low += V::kLanes - highCount;
    highEnd -= highCount;
  }

  // Takes any number of words. The zeros that pad the last vector land behind the low ones, and are dropped again.
  void put(const Word* words, size_t count) {
    for (; count >= V::kLanes; count -= V::kLanes, words += V::kLanes) put(V::load(words));
    if constexpr (V::kLanes > 1) {
      put(V::loadFirst(words, static_cast<ptrdiff_t>(count), V::broadcast(0)));
      low -= V::kLanes - count;
    }
  }
};

// Moves the words that are at most `pivot` to the front, and returns their number. Takes two blocks of words or more.
// Short ones have a copy without cancellation points, since a call in the loop takes registers from it.
template <bool kIsLong, class Word>
[[gnu::flatten, gnu::noinline]] size_t partitionBlocks(Word* words, size_t count, Word pivot) {
  using V = Vector<Word>;
  constexpr ptrdiff_t kBlock = kPartitionVectors * V::kLanes;

  // Setting a block from each end aside makes room. Reading from the end that has less room then keeps enough at both.
  V aside[2 * kPartitionVectors];
  unrolled<kPartitionVectors>([&](auto i) {
    aside[i] = V::load(words + i * V::kLanes);
    aside[kPartitionVectors + i] = V::load(words + count - kBlock + i * V::kLanes);
  });
  Partitioner<Word> partitioner{V::broadcast(pivot), words, words + count};
  partitioner.put(words + kBlock, count % kBlock);

  const Word* unread = words + kBlock + count % kBlock;
  const Word* unreadEnd = words + count - kBlock;
  for (size_t taken = 0; unread != unreadEnd; taken += kBlock) {
    if constexpr (kIsLong) cancellationPointAt(taken);
    const bool fromFront = unread - partitioner.low <= kBlock;
    const Word* source = fromFront ? unread : unreadEnd - kBlock;
    unread += fromFront ? kBlock : 0;
    unreadEnd -= fromFront ? 0 : kBlock;
    const ptrdiff_t ahead = fromFront ? kStreamAhead : -kStreamAhead;
    unrolled<kBlock * sizeof(Word) / kCacheLineBytes>(
        [&](auto i) { prefetch<Cache::kFirst>(source, ahead + i * kCacheLineBytes); });
    V block[kPartitionVectors];
    unrolled<kPartitionVectors>([&](auto i) { block[i] = V::load(source + i * V::kLanes); });
    unrolled<kPartitionVectors>([&](auto i) { partitioner.put(block[i]); });
  }
  unrolled<2 * kPartitionVectors>([&](auto i) { partitioner.put(aside[i]); });
  return partitioner.low - words;
}

template <class Word>
size_t partition(Word* words, size_t count, Word pivot) {
  return count > kStretch ? partitionBlocks<true>(words, count, pivot) : partitionBlocks<false>(words, count, pivot);
}

// On a team, each member partitions parts, and then they swap the words that are on the wrong side.
template <class Word>
size_t partition(Team team, Word* words, size_t count, Word pivot) {
  if (team.size() == 1) return partition(words, count, pivot);
  constexpr size_t kMostParts = 256;
  const size_t parts = std::min(team.parts(), kMostParts);
  std::array<size_t, kMostParts> borders;
  team.forEach(parts, [&](size_t index, unsigned) {
    const Interval part = partOf({0, count}, parts, index);
    borders[index] = part.begin + partition(words + part.begin, part.size(), pivot);
  });

  size_t border = 0;
  for (size_t index = 0; index < parts; ++index) border += borders[index] - partOf({0, count}, parts, index).begin;

  // The misplaced words of one side, as if they were one array.
  struct Misplaced {
    std::array<Interval, kMostParts> runs;
    size_t total = 0;

    Interval from(size_t rank) const {
      const Interval* run = runs.data();
      for (; rank >= run->size(); ++run) rank -= run->size();
      return {run->begin + rank, run->end};
    }
  } highs, lows;
  for (size_t index = 0; index < parts; ++index) {
    const Interval part = partOf({0, count}, parts, index);
    highs.runs[index] = {std::min(borders[index], border), std::min(part.end, border)};
    lows.runs[index] = {std::max(part.begin, border), std::max(borders[index], border)};
    highs.total += highs.runs[index].size();
  }

  runParts(team, {0, highs.total}, [&](Interval ranks, size_t) {
    while (ranks.size() != 0) {
      cancellationPoint();
      const Interval high = highs.from(ranks.begin);
      const Interval low = lows.from(ranks.begin);
      const size_t length = std::min({high.size(), low.size(), ranks.size(), kStretch});
      std::swap_ranges(words + high.begin, words + high.begin + length, words + low.begin);
      ranks.begin += length;
    }
  });
  return border;
}

// Words that belong between their neighbours, but are not yet in order.
template <class Word>
struct Range : Interval {
  Word ceiling = ~Word{0};  // No word is greater.
  uint8_t badSplits = 0;    // How many bad splits in a row led to it.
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
