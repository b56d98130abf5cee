#pragma once

// The merge path of two sorted runs, which the merge sort and `merge` both follow.

#include <algorithm>
#include <array>
#include <span>
#include <type_traits>

#include "core/sort/key_order.h"
#include "cpu/simd/vector.h"
#include "cpu/sort/lookahead.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Both runs lie in one array, and `left` wins ties.
struct RunPair {
  Interval left;
  Interval right;

  size_t size() const { return left.size() + right.size(); }
};

// Searches the merge path for the first `count` keys of the stable merge, takes them off `runs`, and returns them.
template <class RankAt>
RunPair takeMerged(RunPair& runs, size_t count, const RankAt& rankAt) {
  size_t fromLeft = count - std::min(count, runs.right.size());
  for (size_t range = std::min(count, runs.left.size()) - fromLeft; range != 0; range /= 2) {
    const size_t probe = fromLeft + range / 2;
    const bool isTaken = rankAt(runs.left.begin + probe) <= rankAt(runs.right.begin + count - 1 - probe);
    fromLeft += (range - range / 2) * size_t{isTaken};
  }
  const RunPair taken{{runs.left.begin, runs.left.begin + fromLeft},
                      {runs.right.begin, runs.right.begin + count - fromLeft}};
  runs.left.begin = taken.left.end;
  runs.right.begin = taken.right.end;
  return taken;
}

template <class Key>
using MergeWord = std::conditional_t<sizeof(Key) == sizeof(uint64_t), uint64_t, uint32_t>;

// One step of a merge, of at most kMergeStepKeys. It is one thread's scratch memory, and needs no initialising.
template <class Word>
class MergePath {
 public:
  // Each chain merges this many keys between two prefetches for the next step.
  static constexpr size_t kKeysPerFetch = 32;

  // Tells where the runs of a step lie in `ranks`. A vector of the greatest word follows each.
  static RunPair staged(RunPair step) {
    const size_t middle = step.left.size() + kLanes;
    return {{0, step.left.size()}, {middle, middle + step.right.size()}};
  }

  template <class Key>
  void stage(const Key* keys, RunPair step, KeyOrder<Key> order) {
    for (Word* next = ranks.data(); const Interval run : {step.left, step.right}) {
      next = std::transform(keys + run.begin, keys + run.end, next, [order](Key key) { return order.rank(key); });
      next = std::fill_n(next, kLanes, ~Word{0});
    }
  }

  // The position that each key of the staged step comes from. Neither run may be empty. If one is not sorted, the
  // positions may be any numbers at all.
  std::span<uint32_t> originsOf(RunPair step) {
    tracePath(step);
    findOrigins(step);
    return {origins_.data(), step.size()};
  }

  void fetchAhead() {
    leftAhead.advance(kKeysPerFetch * kMergeChains / 2);
    rightAhead.advance(kKeysPerFetch * kMergeChains / 2);
  }

  alignas(kCacheLineBytes) std::array<Word, kMergeStepKeys + 2 * Vector<Word>::kLanes> ranks;
  // The caller aims these at the keys of the next step.
  Lookahead leftAhead;
  Lookahead rightAhead;

 private:
  static constexpr size_t kLanes = Vector<Word>::kLanes;

  // Traces the merge path: how many of the first i keys come from the left run. That one number is all that a chain has
  // to keep. The left run must not run out under it, so the keys of the right that follow its last are set apart.
  [[gnu::flatten, gnu::noinline]] void tracePath(RunPair step) {
    RunPair runs = staged(step);
    const Word* lefts = ranks.data();
    const Word* rights = lefts + runs.right.begin;
    runs.right.end = std::lower_bound(rights, lefts + runs.right.end, lefts[runs.left.end - 1]) - lefts;
    ranks[runs.right.end] = ~Word{0};
    const size_t traced = runs.size();
    std::fill(path_.begin() + traced, path_.begin() + step.size() + 1, static_cast<uint32_t>(runs.left.end));

    const size_t length = traced / kMergeChains;
    size_t fromLeft[kMergeChains];
    for (size_t& count : fromLeft) count = takeMerged(runs, length, [lefts](size_t i) { return lefts[i]; }).left.begin;
    const auto advance = [&](size_t i, size_t& count) {
      path_[i] = static_cast<uint32_t>(count);
      count += lefts[count] <= rights[i - count] ? 1 : 0;
    };
    for (size_t first = 0; first < length; first += kKeysPerFetch) {
      fetchAhead();
      for (size_t i = first, end = std::min(first + kKeysPerFetch, length); i < end; ++i) {
        unrolled<kMergeChains>([&](auto chain) { advance(chain * length + i, fromLeft[chain]); });
      }
    }
    for (size_t i = kMergeChains * length; i < traced; ++i) advance(i, runs.left.begin);
  }

  [[gnu::noinline]] void findOrigins(RunPair step) {
    const auto left = static_cast<uint32_t>(step.left.begin);
    auto diagonal = static_cast<uint32_t>(step.right.begin);
    for (size_t i = 0; i < step.size(); ++i, ++diagonal) {
      origins_[i] = path_[i + 1] != path_[i] ? left + path_[i] : diagonal - path_[i];
    }
  }

  alignas(kCacheLineBytes) std::array<uint32_t, kMergeStepKeys + 1> path_;
  alignas(kCacheLineBytes) std::array<uint32_t, kMergeStepKeys> origins_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
