// Threads share out the result, and follow the merge path through their parts in steps that fit the L1 cache.

#include <algorithm>
#include <array>
#include <numeric>

#include "core/search/search.h"
#include "cpu/runtime/stretches.h"
#include "cpu/search/tuning.h"
#include "cpu/sort/merge_path.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// One thread's scratch memory, which needs no initialising. Positions are those of `a` followed by `b`.
template <class Key>
class PairMerger {
 public:
  void merge(const MergeJob& job, Interval part) {
    const KeyOrder<Key> order(job.a.type, job.direction);
    const Key* a = job.a.data<const Key>();
    const Key* b = job.b.data<const Key>();
    const size_t middle = job.a.length;
    const auto rankAt = [=](size_t i) { return order.rank(i < middle ? a[i] : b[i - middle]); };
    RunPair runs{{0, middle}, {middle, job.keys.length}};
    takeMerged(runs, part.begin, rankAt);
    path_.leftAhead.clear();
    path_.rightAhead.clear();

    for (const Interval target : Stretches(part, kMergeStepKeys)) {
      const RunPair step = takeMerged(runs, target.size(), rankAt);
      const auto [left, right] = step;
      const Interval inB{right.begin - middle, right.end - middle};
      Key* keys = job.keys.data<Key>() + target.begin;
      uint32_t* origins = job.order.data<uint32_t>() + target.begin;
      const bool isInOrder = left.size() == 0 || right.size() == 0 || rankAt(left.end - 1) <= rankAt(right.begin);
      Key* joined = isInOrder ? keys : joined_.data();
      std::copy_n(b + inB.begin, inB.size(), std::copy_n(a + left.begin, left.size(), joined));
      if (isInOrder) {
        std::iota(origins, origins + left.size(), u32(left.begin));
        std::iota(origins + left.size(), origins + step.size(), u32(right.begin));
      } else {
        path_.leftAhead.follow(0, job.a, left);
        path_.rightAhead.follow(0, job.b, inB);
        // Each fetches at half the pace of the merge, so they share the lines that the order is about to fill.
        path_.leftAhead.aim(1, job.order, partOf(target, 2, 0));
        path_.rightAhead.aim(1, job.order, partOf(target, 2, 1));
        interleave(step, order, keys, origins);
      }
    }
  }

 private:
  [[gnu::noinline]] void interleave(RunPair step, KeyOrder<Key> order, Key* __restrict keys,
                                    uint32_t* __restrict origins) {
    const uint32_t count = u32(step.size());
    const uint32_t fromLeft = u32(step.left.size());
    const RunPair joined{{0, fromLeft}, {fromLeft, count}};
    path_.stage(joined_.data(), joined, order);
    uint32_t* sources = path_.originsOf(joined).data();

    const uint32_t leftShift = u32(step.left.begin);
    const uint32_t rightShift = u32(step.right.begin) - fromLeft;
    for (size_t i = 0; i < count; ++i) {
      // The path through keys that are not sorted can leave the step.
      sources[i] = std::min(sources[i], count - 1);
      origins[i] = sources[i] + (sources[i] < fromLeft ? leftShift : rightShift);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < count; ++i) keys[i] = opaque(joined_[sources[i]]);
  }

  MergePath<MergeWord<Key>> path_;
  alignas(kCacheLineBytes) std::array<Key, kMergeStepKeys> joined_;
};

}  // namespace

void merge(Team team, Workspace& workspace, const MergeJob& job) {
  const Interval whole{0, job.keys.length};
  team = team.sizedFor(whole.size(), kMergeGrain);
  withBits(job.keys.width(), [&]<class Key>(Key) {
    const std::span mergers = workspace.take<PairMerger<Key>>(team.size());
    team.forEach(team.parts(), [&](size_t index, unsigned member) {
      mergers[member].merge(job, partOf(whole, team.parts(), index));
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
