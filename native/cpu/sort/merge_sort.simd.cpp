// The cake sort makes runs that fit the cache. Each pass then merges them in pairs, between the caller's arrays and a
// spare copy. Threads share out a pass by its output, so that the last merge is as parallel as the first.

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "cpu/simd/vector.h"
#include "cpu/sort/cake_sort.h"
#include "cpu/sort/lookahead.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <int kLanes>
struct Reverse {
  constexpr int operator()(int lane) const { return kLanes - 1 - lane; }
};

// The exchanges leave the bits of each lane's number rotated by one. This undoes that, and may reverse the lanes too.
template <int kLanes, bool kReverses>
struct Unrotate {
  constexpr int operator()(int lane) const {
    const int rank = kReverses ? kLanes - 1 - lane : lane;
    return rank / 2 + rank % 2 * (kLanes / 2);
  }
};

template <class V>
V reversed(V words) {
  if constexpr (V::kLanes == 1) {
    return words;
  } else {
    return words.template permuted<Reverse<V::kLanes>>();
  }
}

// A bitonic merge leaves the lesser half of the words in `low`. `low` ascends and `high` descends, before and after.
// Each step moves one bit of the lane number between the two, so that every lane of every comparison does useful work.
template <class V>
[[gnu::always_inline]] inline void mergeRegisters(V& low, V& high) {
  V::order(low, high);
  if constexpr (V::kLanes > 1) {
    constexpr int kTopBit = std::countr_zero(unsigned{V::kLanes}) - 1;
    unrolled<kTopBit + 1>([&](auto step) {
      V::template exchange<kTopBit - step>(low, high);
      V::order(low, high);
    });
    V::template exchange<kTopBit>(low, high);
    low = low.template permuted<Unrotate<V::kLanes, false>>();
    high = high.template permuted<Unrotate<V::kLanes, true>>();
  }
}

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

// Row `at + i` of the target comes from row origins[i] of the source.
[[gnu::noinline]] void gatherRows(const Table& source, std::span<const uint32_t> origins, const Table& target,
                                  size_t at) {
  forEachColumn(source, target, 0, [origins, at](const auto* from, auto* __restrict to) {
    const size_t count = origins.size();
#pragma GCC unroll 8
    for (size_t i = 0; i < count; ++i) to[at + i] = opaque(from[origins[i]]);
  });
}

// Merges rows by keys that fit a Word. It is one thread's scratch memory, and needs no initialising.
template <class Word>
class Merger {
 public:
  // Writes the merge of `runs` to `target`, from position `at` on.
  template <class Key>
  [[gnu::noinline]] void merge(const Table& source, RunPair runs, const Table& target, size_t at, KeyOrder<Key> order) {
    const Key* keys = source.at<Key>(0, 0);
    const auto rankAt = [keys, order](size_t i) { return order.rank(keys[i]); };
    while (runs.size() != 0) {
      cancellationPoint();
      const RunPair step = takeMerged(runs, std::min(kMergeStepKeys, runs.size()), rankAt);
      const auto [left, right] = step;
      if (left.size() == 0 || right.size() == 0 || rankAt(left.end - 1) <= rankAt(right.begin)) {
        copyRows(source, left, target, at);
        copyRows(source, right, target, at + left.size());
      } else {
        aimPast(source, step);
        stage(keys, step, order);
        // Without values, only NaNs can be equal and yet differ. They lie at one end of a run.
        const auto isNaN = [&](size_t i) { return order.hasNaNs() && (rankAt(i) ^ order.direction) == order.firstNaN; };
        const bool hasNaNs = isNaN(left.begin) || isNaN(left.end - 1) || isNaN(right.begin) || isNaN(right.end - 1);
        if (source.columns.size() == 1 && !hasNaNs) {
          mergeCodes(step);
          decode(step.size(), target.at<Key>(0, at), order);
        } else {
          tracePath(step);
          findOrigins(step);
          gatherRows(source, {origins_.data(), step.size()}, target, at);
        }
      }
      at += step.size();
    }
  }

 private:
  using V = Vector<Word>;
  static constexpr size_t kLanes = V::kLanes;
  static_assert(kMergeStepKeys % (kMergeChains * kLanes) == 0);

  // Tells where the runs of a step lie in `ranks_`. A vector of the greatest word follows each.
  static RunPair staged(RunPair step) {
    const size_t middle = step.left.size() + kLanes;
    return {{0, step.left.size()}, {middle, middle + step.right.size()}};
  }

  template <class Key>
  void stage(const Key* keys, RunPair step, KeyOrder<Key> order) {
    for (Word* ranks = ranks_.data(); const Interval run : {step.left, step.right}) {
      ranks = std::transform(keys + run.begin, keys + run.end, ranks, [order](Key key) { return order.rank(key); });
      ranks = std::fill_n(ranks, kLanes, ~Word{0});
    }
  }

  struct Chains {
    size_t length;  // What the last ones make past the end of the step is meaningless.
    std::array<size_t, kMergeChains> left;
    std::array<size_t, kMergeChains> right;
  };

  Chains cutIntoChains(RunPair runs) const {
    Chains chains{roundUp(ceilDiv(runs.size(), kMergeChains), kLanes), {}, {}};
    for (int chain = 0; chain < kMergeChains; ++chain) {
      chains.left[chain] = runs.left.begin;
      chains.right[chain] = runs.right.begin;
      if (chain + 1 < kMergeChains) {
        takeMerged(runs, std::min(chains.length, runs.size()), [this](size_t i) { return ranks_[i]; });
      }
    }
    return chains;
  }

  // Each chain holds back a register of words, and merges it with the next one from the run whose head is less.
  [[gnu::flatten, gnu::noinline]] void mergeCodes(RunPair step) {
    const RunPair runs = staged(step);
    Chains chains = cutIntoChains(runs);
    const auto loadNext = [&](auto chain) {
      const size_t left = std::min(chains.left[chain], runs.left.end);
      const size_t right = std::min(chains.right[chain], runs.right.end);
      const size_t takesRight = 0 - size_t{ranks_[right] < ranks_[left]};
      chains.left[chain] = left + (kLanes & ~takesRight);
      chains.right[chain] = right + (kLanes & takesRight);
      return V::load(&ranks_[left + ((right - left) & takesRight)]);
    };
    V held[kMergeChains];
    unrolled<kMergeChains>([&](auto chain) { held[chain] = reversed(loadNext(chain)); });
    for (size_t i = 0; i < chains.length; i += kLanes) {
      if (i % kKeysPerFetch == 0) fetchAhead();
      unrolled<kMergeChains>([&](auto chain) {
        V words = loadNext(chain);
        mergeRegisters(words, held[chain]);
        words.store(&merged_[chain * chains.length + i]);
      });
    }
  }

  template <class Key>
  void decode(size_t count, Key* target, KeyOrder<Key> order) const {
    std::transform(merged_.data(), merged_.data() + count, target,
                   [order](Word code) { return order.decode(static_cast<Key>(code)); });
  }

  // Traces the merge path: how many of the first i keys come from the left run. That one number is all that a chain has
  // to keep. The left run must not run out under it, so the keys of the right that follow its last are set apart.
  [[gnu::flatten, gnu::noinline]] void tracePath(RunPair step) {
    RunPair runs = staged(step);
    const Word* ranks = ranks_.data();
    const Word* rights = ranks + runs.right.begin;
    runs.right.end = std::lower_bound(rights, ranks + runs.right.end, ranks[runs.left.end - 1]) - ranks;
    ranks_[runs.right.end] = ~Word{0};
    const size_t traced = runs.size();
    std::fill(path_.begin() + traced, path_.begin() + step.size() + 1, static_cast<uint32_t>(runs.left.end));

    const size_t length = traced / kMergeChains;
    size_t fromLeft[kMergeChains];
    for (size_t& count : fromLeft) count = takeMerged(runs, length, [ranks](size_t i) { return ranks[i]; }).left.begin;
    const auto advance = [&](size_t i, size_t& count) {
      path_[i] = static_cast<uint32_t>(count);
      count += ranks[count] <= rights[i - count] ? 1 : 0;
    };
    for (size_t first = 0; first < length; first += kKeysPerFetch) {
      fetchAhead();
      for (size_t i = first, end = std::min(first + kKeysPerFetch, length); i < end; ++i) {
        unrolled<kMergeChains>([&](auto chain) { advance(chain * length + i, fromLeft[chain]); });
      }
    }
    for (size_t i = kMergeChains * length; i < traced; ++i) advance(i, runs.left.begin);
  }

  // Finds the position that each row comes from.
  [[gnu::noinline]] void findOrigins(RunPair step) {
    const auto left = static_cast<uint32_t>(step.left.begin);
    auto diagonal = static_cast<uint32_t>(step.right.begin);
    for (size_t i = 0; i < step.size(); ++i, ++diagonal) {
      origins_[i] = path_[i + 1] != path_[i] ? left + path_[i] : diagonal - path_[i];
    }
  }

  [[gnu::noinline]] void aimPast(const Table& source, RunPair step) {
    leftAhead_.clear();
    rightAhead_.clear();
    for (size_t column = 0; column < std::min(Lookahead::kStreams, source.columns.size()); ++column) {
      leftAhead_.follow(column, source.columns[column], step.left);
      rightAhead_.follow(column, source.columns[column], step.right);
    }
  }

  void fetchAhead() {
    leftAhead_.advance(kKeysPerFetch * kMergeChains / 2);
    rightAhead_.advance(kKeysPerFetch * kMergeChains / 2);
  }

  // Each chain merges this many keys between two prefetches for the next step.
  static constexpr size_t kKeysPerFetch = 32;

  alignas(kCacheLineBytes) std::array<Word, kMergeStepKeys + 2 * kLanes> ranks_;
  alignas(kCacheLineBytes) std::array<Word, kMergeStepKeys> merged_;
  alignas(kCacheLineBytes) std::array<uint32_t, kMergeStepKeys + 1> path_;
  alignas(kCacheLineBytes) std::array<uint32_t, kMergeStepKeys> origins_;
  Lookahead leftAhead_;
  Lookahead rightAhead_;
};

// In a rehearsal the offsets have no memory, and none is written.
void sortRuns(Team team, Workspace& workspace, const SortJob& job) {
  const size_t length = job.keys.length;
  const size_t runs = ceilDiv(length, kRunKeys);
  const std::span offsets = workspace.take<uint32_t>(runs + 1);
  for (size_t run = 0; run < offsets.size(); ++run) offsets[run] = u32(std::min(run * kRunKeys, length));
  cakeSort(team, workspace, job, {{offsets.data(), 0, runs + 1, Type::kU32}, {}, {0, length}, runs, kRunKeys});
}

// Merges the runs in pairs. If every pair is in order already, it writes nothing and returns false.
template <class Key, class Word>
bool mergePairs(Team team, const SortJob& job, Merger<Word>* mergers, const Table& source, const Table& target,
                size_t runKeys) {
  const size_t length = job.keys.length;
  const KeyOrder<Key> order(job.keys.type, job.direction());
  const auto rankAt = [keys = source.at<const Key>(0, 0), order](size_t i) { return order.rank(keys[i]); };
  size_t border = runKeys;
  while (border < length && rankAt(border - 1) <= rankAt(border)) border += 2 * runKeys;
  if (border >= length) return false;

  runTasks(team, team.parts(), [&](size_t index, unsigned member) {
    const Interval share = partOf({0, length}, team.parts(), index);
    for (size_t at = share.begin; at < share.end;) {
      const size_t begin = at - at % (2 * runKeys);
      const size_t middle = std::min(begin + runKeys, length);
      RunPair runs{{begin, middle}, {middle, std::min(middle + runKeys, length)}};
      takeMerged(runs, at - begin, rankAt);
      const RunPair own = takeMerged(runs, std::min(runs.size(), share.end - at), rankAt);
      mergers[member].merge(source, own, target, at, order);
      at += own.size();
    }
  });
  return true;
}

template <class Key>
using MergerOf = Merger<std::conditional_t<sizeof(Key) == sizeof(uint64_t), uint64_t, uint32_t>>;

}  // namespace

void mergeSort(Team team, Workspace& workspace, const SortJob& job) {
  const size_t length = job.keys.length;
  if (length <= kRunKeys) return sortWhole(team, workspace, job);
  team = team.sizedFor(length, kThreadGrain);
  const size_t mergerBytes = withBits(job.keys.width(), []<class Key>(Key) { return sizeof(MergerOf<Key>); });
  const Array mergers = workspace.take(Type::kU8, team.size() * mergerBytes);
  const std::vector home = columnsOf(job);
  const std::vector spare = takeSpareColumns(workspace, home);
  sortRuns(team, workspace, job);
  if (workspace.isRehearsal()) return;

  Table source{home};
  Table target{spare};
  for (size_t runKeys = kRunKeys; runKeys < length; runKeys *= 2) {
    const bool hasMerged = withBits(job.keys.width(), [&]<class Key>(Key) {
      return mergePairs<Key>(team, job, mergers.data<MergerOf<Key>>(), source, target, runKeys);
    });
    if (hasMerged) std::swap(source, target);
  }
  if (source.columns.data() != home.data()) copyRows(team, source, target, {0, length});
}

}  // namespace cakesort::cpu::CAKESORT_ISA
