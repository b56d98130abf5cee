// The cake sort makes runs that fit the cache. Each pass then merges them in pairs, between the caller's arrays and a
// spare copy. Threads share out a pass by its output, so that the last merge is as parallel as the first.

#include <algorithm>
#include <array>
#include <bit>
#include <utility>
#include <vector>

#include "cpu/simd/vector.h"
#include "cpu/sort/cake_sort.h"
#include "cpu/sort/merge_path.h"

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
        path_.stage(keys, step, order);
        // Without values, only NaNs can be equal and yet differ. They lie at one end of a run.
        const auto isNaN = [&](size_t i) { return order.hasNaNs() && (rankAt(i) ^ order.direction) == order.firstNaN; };
        const bool hasNaNs = isNaN(left.begin) || isNaN(left.end - 1) || isNaN(right.begin) || isNaN(right.end - 1);
        if (source.columns.size() == 1 && !hasNaNs) {
          mergeCodes(step);
          decode(step.size(), target.at<Key>(0, at), order);
        } else {
          gatherRows(source, path_.originsOf(step), target, at);
        }
      }
      at += step.size();
    }
  }

 private:
  using V = Vector<Word>;
  static constexpr size_t kLanes = V::kLanes;
  static_assert(kMergeStepKeys % (kMergeChains * kLanes) == 0);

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
        takeMerged(runs, std::min(chains.length, runs.size()), [this](size_t i) { return path_.ranks[i]; });
      }
    }
    return chains;
  }

  // Each chain holds back a register of words, and merges it with the next one from the run whose head is less.
  [[gnu::flatten, gnu::noinline]] void mergeCodes(RunPair step) {
    const RunPair runs = MergePath<Word>::staged(step);
    Chains chains = cutIntoChains(runs);
    const auto loadNext = [&](auto chain) {
      const size_t left = std::min(chains.left[chain], runs.left.end);
      const size_t right = std::min(chains.right[chain], runs.right.end);
      const size_t takesRight = 0 - size_t{path_.ranks[right] < path_.ranks[left]};
      chains.left[chain] = left + (kLanes & ~takesRight);
      chains.right[chain] = right + (kLanes & takesRight);
      return V::load(&path_.ranks[left + ((right - left) & takesRight)]);
    };
    V held[kMergeChains];
    unrolled<kMergeChains>([&](auto chain) { held[chain] = reversed(loadNext(chain)); });
    for (size_t i = 0; i < chains.length; i += kLanes) {
      if (i % MergePath<Word>::kKeysPerFetch == 0) path_.fetchAhead();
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

  [[gnu::noinline]] void aimPast(const Table& source, RunPair step) {
    path_.leftAhead.clear();
    path_.rightAhead.clear();
    for (size_t column = 0; column < std::min(Lookahead::kStreams, source.columns.size()); ++column) {
      path_.leftAhead.follow(column, source.columns[column], step.left);
      path_.rightAhead.follow(column, source.columns[column], step.right);
    }
  }

  MergePath<Word> path_;
  alignas(kCacheLineBytes) std::array<Word, kMergeStepKeys> merged_;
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
using MergerOf = Merger<MergeWord<Key>>;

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
