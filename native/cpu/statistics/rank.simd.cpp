// Keys get their ordinals in sorted order. The ties are settled, if there are any, and each rank goes to the place that
// its key came from.

#include "core/statistics/rank.h"

#include <numeric>
#include <ranges>

#include "cpu/runtime/touch_pages.h"
#include "cpu/simd/lanes.h"
#include "cpu/sort/ranker.h"
#include "cpu/sort/steps.h"
#include "cpu/sort/window_sorter.h"
#include "cpu/statistics/runs.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Ordinals are written this many at a time, so that short segments of any length take the same branches.
constexpr size_t kOrdinalsAtOnce = 16;
// The ranks of a long segment go to random places, which are fetched this many keys ahead.
constexpr size_t kRanksAhead = 32;

struct alignas(kCacheLineBytes) RankScratch {
  Ranker ranker;
  std::array<uint64_t, kRunBlockKeys> canonical;
  std::array<uint32_t, kRunBlockKeys + kOrdinalsAtOnce> ordinals;
};

// Counts from `first`, and may overwrite kOrdinalsAtOnce more.
void writeOrdinals(uint32_t* ordinals, size_t count, uint32_t first) {
  constexpr int kLanes = kLanesOf<uint32_t>;
  Lanes<uint32_t> next = lanesOf<uint32_t>([](int lane) { return lane; }) + first;
  size_t done = 0;
  do {
    for (size_t at = 0; at < kOrdinalsAtOnce; at += kLanes, next += kLanes) storeLanes(ordinals + done + at, next);
    done += kOrdinalsAtOnce;
  } while (done < count);
}

template <class Step>
[[gnu::always_inline]] inline void forEachRank(size_t count, const Step& step) {
#pragma GCC unroll 4
  for (size_t i = 0; i < count; ++i) step(i);
}

// Whether some segment holds a key twice. Only keys whose words tie are read.
template <class Bits>
bool hasEqualKeys(const Ranker& ranker, const Bits* keys, std::span<const uint32_t> ordinals) {
  for (size_t first = 0; first + 1 < ordinals.size(); first += kMarks) {
    for (Marks ties = ranker.markTies(first, ordinals.size()); ties != 0; ties &= ties - 1) {
      const size_t at = first + std::countr_zero(ties);
      if (keys[ranker.positionAt(at)] == keys[ranker.positionAt(at + 1)] && ordinals[at + 1] != 1) return true;
    }
  }
  return false;
}

// Calls place(i, rank) for each of a block's sorted keys. An ordinal of 1 starts a segment. `rank` is that of the
// first key, or with kMax that of the last, since their runs may reach beyond the block.
//
// Ties come at random, so these loops use masks where a choice could become a branch. No rank but that of kMax is above
// the ordinal, so taking the lesser of the two is all that it takes to start a segment.
template <class Ordinals, class KeyAt, class Place>
void settleTies(RankTies ties, Ordinals ordinals, uint32_t rank, KeyAt keyAt, Place place) {
  const size_t count = ordinals.size();
  auto neighbour = keyAt(ties == RankTies::kMax ? count - 1 : 0);
  const auto changeMask = [&](size_t i) {
    const auto key = keyAt(i);
    return 0 - static_cast<uint32_t>(key != std::exchange(neighbour, key));
  };
  if (ties == RankTies::kMin) {
    forEachRank(count, [&](size_t i) { place(i, rank = std::min(ordinals[i], rank | changeMask(i))); });
  } else if (ties == RankTies::kDense) {
    forEachRank(count, [&](size_t i) { place(i, rank = std::min(ordinals[i], rank - changeMask(i))); });
  } else if (ties == RankTies::kMax) {
    uint32_t later = 0;
    forEachRank(count, [&](size_t done) {
      const size_t i = count - 1 - done;
      const uint32_t own = ordinals[i];
      const uint32_t endsRun = changeMask(i) | (0 - static_cast<uint32_t>(std::exchange(later, own) == 1));
      place(i, rank = (own & endsRun) | (rank & ~endsRun));
    });
  } else {
    forEachRank(count, [&](size_t i) { place(i, ordinals[i]); });
  }
}

class Ranking {
 public:
  Ranking(Team team, Workspace& workspace, const RankJob& job, const Layout& layout)
      : workspace_(workspace),
        job_(job),
        layout_(layout),
        offsets_(layout.offsets.data<uint32_t>()),
        finder_(team, workspace, job.keys, layout, true),
        scratch_(workspace.take<RankScratch>(finder_.team().size())),
        aloneSorted_(workspace.take(job.keys.type, finder_.mostAlone() * finder_.team().size())),
        aloneOrder_(workspace.take(Type::kU32, aloneSorted_.length)) {}

  void run() {
    if (finder_.longKeys() != 0) prepareParts();
    workspace_.device().zero(job_.ranks.first(layout_.covered.begin));
    workspace_.device().zero(job_.ranks.slice({layout_.covered.end, job_.ranks.length}));
    if (workspace_.isRehearsal()) return;
    for (RankScratch& scratch : scratch_) scratch.ranker.lookahead().clear();
    forEachSlice(finder_.team(), layout_, [&](const Slice& slice, unsigned member) {
      const size_t count = slice.span().size();
      const bool isGap = slice.pieces == 1 && slice.isGap(0);
      if (count != 0 && count <= kRunBlockKeys && !isGap) rankSlice(slice, scratch_[member]);
    });
    finder_.forEachBlock([&](const RunBlock& block, unsigned member) {
      if (block.positions.size() == 0) return;
      if (!finder_.isGap(block.pieces.begin)) {
        if (block.isPart) rankPart(block, member);
        if (block.positions.size() > kRunBlockKeys) rankAlone(block, member);
      }
      if (layout_.slots.length != 0) clearGaps(block);
    });
  }

 private:
  void prepareParts() {
    order_ = workspace_.take(Type::kU32, finder_.longKeys());
    sorted_ = workspace_.take(job_.keys.type, finder_.longKeys());
    const SortJob job{sorted_, {order_}, job_.descending, job_.nanLast};
    finder_.findLongRuns(job);
    touchPages(finder_.team(), job_.ranks.data(), job_.ranks.bytes());
  }

  // The rank that settleTies() starts from in a part.
  uint32_t carriedRank(const RunBlock& block) const {
    const size_t origin = offsets_[block.pieces.begin];
    const bool startsRun = (block.marks[0] & 1) != 0;
    if (job_.ties == RankTies::kMax) return u32(block.reach.end - origin);
    if (job_.ties == RankTies::kDense) return u32(block.runsBefore - block.runsBeforePiece + (startsRun ? 1 : 0));
    return u32((startsRun ? block.positions.begin : block.reach.begin) - origin + 1);
  }

  void rankPart(const RunBlock& block, unsigned member) const {
    const std::span ordinals(scratch_[member].ordinals.data(), block.positions.size());
    writeOrdinals(ordinals.data(), ordinals.size(), u32(block.positions.begin - offsets_[block.pieces.begin] + 1));

    const uint32_t* order = order_.data<uint32_t>() + block.packed.begin;
    const size_t ahead = job_.ties == RankTies::kMax ? 0 - kRanksAhead : kRanksAhead;
    const auto place = [=, ranks = job_.ranks.data<uint32_t>(), last = ordinals.size() - 1](size_t i, uint32_t rank) {
      prefetch(ranks + order[std::min(i + ahead, last)], 0);
      ranks[order[i]] = rank;
    };
    withBits(sorted_.width(), [&]<class Bits>(Bits) {
      const auto keyAt = [keys = sorted_.data<Bits>() + block.packed.begin](size_t i) { return keys[i]; };
      settleTies(job_.ties, ordinals, carriedRank(block), keyAt, place);
    });
  }

  // Ranks a long segment on one thread, in memory that it uses again for the next.
  void rankAlone(const RunBlock& block, unsigned member) const {
    const size_t count = block.positions.size();
    const Interval own{member * finder_.mostAlone(), member * finder_.mostAlone() + count};
    const Array sorted = aloneSorted_.slice(own);
    const Array origins = aloneOrder_.slice(own);
    copyCanonical(job_.keys.slice(block.positions), sorted);
    auto* order = origins.data<uint32_t>();
    std::iota(order, order + count, 0U);
    finder_.sortBlock(block, {sorted, {origins}, job_.descending, job_.nanLast}, member);

    uint32_t* ranks = job_.ranks.data<uint32_t>() + block.positions.begin;
    for (size_t i = 0; i < count; i += kCacheLineBytes / sizeof(uint32_t)) prefetch(ranks + i, 0);
    const auto place = [=](size_t i, uint32_t rank) { ranks[order[i]] = rank; };
    withBits(sorted.width(), [&]<class Bits>(Bits) {
      const auto keyAt = [keys = sorted.data<Bits>()](size_t i) { return keys[i]; };
      settleTies(job_.ties, std::views::iota(1U, u32(count + 1)), job_.ties == RankTies::kMax ? u32(count) : 1, keyAt,
                 place);
    });
  }

  void rankSlice(const Slice& slice, RankScratch& scratch) const {
    const Interval span = slice.span();
    const std::span ordinals(scratch.ordinals.data(), span.size());
    for (size_t i = 0; i < slice.pieces; ++i) {
      writeOrdinals(ordinals.data() + (slice.offsets[i] - span.begin), slice.offsets[i + 1] - slice.offsets[i], 1);
    }
    Array keys = job_.keys.slice(span);
    if (isFloat(keys.type)) {
      const Array canonical{scratch.canonical.data(), 0, span.size(), keys.type};
      copyCanonical(std::exchange(keys, canonical), canonical);
    }

    const SortJob sort{job_.keys, {}, job_.descending, job_.nanLast};
    uint32_t* ranks = job_.ranks.data<uint32_t>() + span.begin;
    const uint32_t carried = job_.ties == RankTies::kMax ? ordinals.back() : 1;
    Ranker& ranker = scratch.ranker;
    withBits(keys.width(), [&]<class Bits>(Bits) {
      const Bits* bits = keys.data<Bits>();
      // A canonical copy may be in another order than the floats themselves.
      if (!isFloat(keys.type) && isInOrder(sort, slice)) {
        return settleTies(
            job_.ties, ordinals, carried, [=](size_t i) { return bits[i]; },
            [=](size_t i, uint32_t rank) { ranks[i] = rank; });
      }
      ranker.lookahead().follow(0, job_.keys, span);
      ranker.lookahead().follow(1, job_.ranks, span);
      ranker.rank(bits, slice, KeyOrder<Bits>(keys.type, sort.direction()));
      if (job_.ties != RankTies::kOrdinal && hasEqualKeys(ranker, bits, ordinals)) {
        settleTies(
            job_.ties, ordinals, carried, [&](size_t i) { return bits[ranker.positionAt(i)]; },
            [=](size_t i, uint32_t rank) { ordinals[i] = rank; });
      }
      ranker.scatter(ordinals.data(), ranks);
    });
  }

  void clearGaps(const RunBlock& block) const {
    auto* ranks = job_.ranks.data<uint32_t>();
    for (size_t piece = block.pieces.begin; piece < block.pieces.end; ++piece) {
      if (!finder_.isGap(piece)) continue;
      std::fill(ranks + std::max<size_t>(offsets_[piece], block.positions.begin),
                ranks + std::min<size_t>(offsets_[piece + 1], block.positions.end), 0);
    }
  }

  Workspace& workspace_;
  const RankJob& job_;
  const Layout& layout_;
  const uint32_t* offsets_;
  RunFinder finder_;
  std::span<RankScratch> scratch_;
  // Each member has a share of these two.
  Array aloneSorted_;
  Array aloneOrder_;
  // The keys of the long segments, and where each came from.
  Array sorted_;
  Array order_;
};

}  // namespace

void rankKeys(Team team, Workspace& workspace, const RankJob& job, const Layout& layout) {
  Ranking(team, workspace, job, layout).run();
}

}  // namespace cakesort::cpu::CAKESORT_ISA
