// A block's keys get their ordinals in sorted order. One pass then settles the ties, and takes each rank to the place
// that its key came from.

#include "core/statistics/rank.h"

#include "cpu/runtime/touch_pages.h"
#include "cpu/simd/lanes.h"
#include "cpu/statistics/runs.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Ordinals are written this many at a time, so that short segments of any length take the same branches.
constexpr size_t kOrdinalsAtOnce = 16;
// The ranks of a long segment go to random places, which are fetched this many keys ahead.
constexpr size_t kRanksAhead = 32;

struct alignas(kCacheLineBytes) RankScratch {
  std::array<uint64_t, kRunBlockKeys> canonical;
  std::array<uint32_t, kRunBlockKeys> order;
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

// Calls step(i) for each of `count` keys, and fetch(i) once for each cache line of ranks.
template <class Fetch, class Step>
[[gnu::always_inline]] inline void forEachRank(size_t count, const Fetch& fetch, const Step& step) {
  constexpr size_t kLine = kCacheLineBytes / sizeof(uint32_t);
  size_t first = 0;
  for (; first + kLine <= count; first += kLine) {
    fetch(first);
#pragma GCC unroll 8
    for (size_t i = 0; i < kLine; ++i) step(first + i);
  }
  for (; first < count; ++first) step(first);
}

// Calls place(i, rank) for each of a block's sorted keys. An ordinal of 1 starts a segment. `rank` is that of the
// first key, or with kMax that of the last, since their runs may reach beyond the block.
//
// Ties come at random, so these loops use masks where a choice could become a branch. No rank but that of kMax is above
// the ordinal, so taking the lesser of the two is all that it takes to start a segment.
template <class KeyAt, class Fetch, class Place>
void settleTies(RankTies ties, std::span<const uint32_t> ordinals, uint32_t rank, KeyAt keyAt, Fetch fetch,
                Place place) {
  const size_t count = ordinals.size();
  auto neighbour = keyAt(ties == RankTies::kMax ? count - 1 : 0);
  const auto changeMask = [&](size_t i) {
    const auto key = keyAt(i);
    return 0 - static_cast<uint32_t>(key != std::exchange(neighbour, key));
  };
  if (ties == RankTies::kMin) {
    forEachRank(count, fetch, [&](size_t i) { place(i, rank = std::min(ordinals[i], rank | changeMask(i))); });
  } else if (ties == RankTies::kDense) {
    forEachRank(count, fetch, [&](size_t i) { place(i, rank = std::min(ordinals[i], rank - changeMask(i))); });
  } else if (ties == RankTies::kMax) {
    uint32_t later = 0;
    forEachRank(count, fetch, [&](size_t done) {
      const size_t i = count - 1 - done;
      const uint32_t own = ordinals[i];
      const uint32_t endsRun = changeMask(i) | (0 - static_cast<uint32_t>(std::exchange(later, own) == 1));
      place(i, rank = (own & endsRun) | (rank & ~endsRun));
    });
  } else {
    forEachRank(count, fetch, [&](size_t i) { place(i, ordinals[i]); });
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
        scratch_(workspace.take<RankScratch>(finder_.team().size())) {}

  void run() {
    if (finder_.longKeys() != 0) prepareParts();
    workspace_.device().zero(job_.ranks.first(layout_.covered.begin));
    workspace_.device().zero(job_.ranks.slice({layout_.covered.end, job_.ranks.length}));
    finder_.forEachBlock([&](const RunBlock& block, unsigned member) {
      if (block.positions.size() == 0) return;
      if (!block.isPart) {
        rankPieces(block, member);
      } else if (!finder_.isGap(block.pieces.begin)) {
        rankPart(block, member);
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
      settleTies(
          job_.ties, ordinals, carriedRank(block), keyAt, [](size_t) {}, place);
    });
  }

  void rankPieces(const RunBlock& block, unsigned member) const {
    RankScratch& scratch = scratch_[member];
    const size_t count = block.positions.size();
    Array keys = job_.keys.slice(block.positions);
    if (isFloat(keys.type)) {
      const Array canonical{scratch.canonical.data(), 0, count, keys.type};
      copyCanonical(std::exchange(keys, canonical), canonical);
    }
    uint32_t* order = scratch.order.data();
    finder_.sortBlock(block, {keys, {{order, 0, count, Type::kU32}}, job_.descending, job_.nanLast}, member);

    const std::span ordinals(scratch.ordinals.data(), count);
    const std::span offsets(offsets_ + block.pieces.begin, block.pieces.size() + 1);
    for (size_t i = 1, origin = offsets[0]; i < offsets.size(); ++i) {
      writeOrdinals(ordinals.data() + (offsets[i - 1] - origin), offsets[i] - offsets[i - 1], 1);
    }

    // The writes jump about within each segment, so the processor cannot foresee them. The next block is fetched.
    uint32_t* ranks = job_.ranks.data<uint32_t>() + block.positions.begin;
    const auto fetch = [=](size_t i) { prefetch(ranks + i, kRunBlockKeys * sizeof(uint32_t)); };
    const auto place = [=](size_t i, uint32_t rank) { ranks[order[i]] = rank; };
    withBits(keys.width(), [&]<class Bits>(Bits) {
      const auto keyAt = [=, unsorted = keys.data<Bits>()](size_t i) { return unsorted[order[i]]; };
      settleTies(job_.ties, ordinals, job_.ties == RankTies::kMax ? ordinals.back() : 1, keyAt, fetch, place);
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
  // The keys of the long segments, and where each came from.
  Array sorted_;
  Array order_;
};

}  // namespace

void rankKeys(Team team, Workspace& workspace, const RankJob& job, const Layout& layout) {
  Ranking(team, workspace, job, layout).run();
}

}  // namespace cakesort::cpu::CAKESORT_ISA
