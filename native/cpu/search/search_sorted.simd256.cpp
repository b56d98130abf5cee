// Each query becomes a bound, and its position is past the keys whose codes are less than that. Where the queries of a
// segment ascend and lie close together, they walk along the keys. All others are binary searches, many at a time.

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <type_traits>

#include "core/search/search.h"
#include "core/sort/key_order.h"
#include "cpu/runtime/stretches.h"
#include "cpu/search/tuning.h"
#include "cpu/simd/lanes.h"
#include "cpu/simd/vector.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// The order of a search. Its codes are signed, because that is how vector units compare.
template <class Key>
class SearchOrder {
 public:
  using Word = std::conditional_t<sizeof(Key) == sizeof(uint64_t), uint64_t, uint32_t>;
  using Code = std::make_signed_t<Word>;

  SearchOrder(Type type, bool isRight) : order_(type, false), side_(isRight ? 1 : 0) {
    if (!isFloat(type)) return;
    innerZero_ = order_.encode(isRight ? KeyOrder<Key>::kSign : Key{0});
    toOuterZero_ = isRight ? Word{1} : ~Word{0};
  }

  Code codeOf(Key key) const { return signedOf(order_.encode(key)); }

  Code boundOf(Key query) const {
    const Word rank = order_.rank(query);
    const Word bound = rank + side_ + (rank == innerZero_ ? toOuterZero_ : 0);
    return signedOf(bound & ~(rank == order_.firstNaN ? 0 - side_ : 0));
  }

  // No code is above the greatest key, so on the right its bound wraps round to the least.
  bool isPastAll(Code bound) const { return (side_ != 0) & (bound == std::numeric_limits<Code>::min()); }

 private:
  static Code signedOf(Word word) { return static_cast<Code>(word ^ KeyOrder<Word>::kSign); }

  KeyOrder<Key> order_;
  Word side_;
  // Both zeros get the bound of the one that lies on the side of the search.
  Word innerZero_ = 0;
  Word toOuterZero_ = 0;
};

// The keys that a step of a binary search leaves open. That is a little over half, since the probes of even halves lie
// powers of two apart, and evict each other from the cache.
constexpr uint32_t keysLeftOpen(uint32_t length) { return length / 2 + length / 64; }

// One thread's scratch memory, for a block of queries. It needs no initialising.
template <class Key>
struct QueryBlock {
  using Code = typename SearchOrder<Key>::Code;
  // Ranges are filled in whole vectors, which may pass the end.
  static constexpr size_t kPadded = kQueryBlock + kLanesOf<uint32_t>;

  alignas(kCacheLineBytes) std::array<Code, kQueryBlock> bounds;
  // The keys that are still open for each query.
  alignas(kCacheLineBytes) std::array<uint32_t, kPadded> begins;
  alignas(kCacheLineBytes) std::array<uint32_t, kPadded> lengths;
  alignas(kCacheLineBytes) std::array<Code, kMostKeysPerQuery * kQueryBlock + kWalkWindow> codes;
};

// Answers neighbouring queries on one thread.
template <class Key>
class Searcher {
 public:
  Searcher(const SearchJob& job, const Layout& layout, QueryBlock<Key>& block)
      : job_(job),
        layout_(layout),
        block_(block),
        keys_(job.sorted.data<const Key>()),
        order_(job.sorted.type, job.isRight) {}

  // The part lies within what the layout covers.
  void search(Interval part) {
    const auto* offsets = layout_.offsets.data<const uint32_t>();
    size_t piece = pieceAt(0, part.begin);
    for (const Interval queries : Stretches(part, kQueryBlock)) {
      queries_ = job_.queries.data<const Key>() + queries.begin;
      positions_ = job_.positions.data<uint32_t>() + queries.begin;
      findBounds(queries.size());
      size_t waitingFrom = 0;
      for (size_t at = queries.begin; at < queries.end;) {
        if (offsets[piece + 1] <= at) piece = pieceAt(piece + 1, at);
        const size_t end = std::min<size_t>(offsets[piece + 1], queries.end);
        const Interval run{at - queries.begin, end - queries.begin};
        Interval range = rangeOf(piece);
        if (run.size() >= kLeastWalkQueries && range.size() != 0 && ascends(run) && walkOrNarrow(piece, run, range)) {
          searchInBatches({waitingFrom, run.begin});
          waitingFrom = run.end;
        } else {
          open(run, range);
        }
        at = end;
      }
      searchInBatches({waitingFrom, queries.size()});
    }
  }

 private:
  using Code = typename SearchOrder<Key>::Code;

  // The piece of a query, which is `first` or a later one. It leaps over long stretches of empty pieces.
  size_t pieceAt(size_t first, size_t query) const {
    const uint32_t* ends = layout_.offsets.data<const uint32_t>() + 1;
    constexpr size_t kNear = 16;
    for (size_t piece = first; piece < first + kNear; ++piece) {
      if (ends[piece] > query) return piece;
    }
    return std::upper_bound(ends + first, ends + layout_.pieces(), query) - ends;
  }

  Interval rangeOf(size_t piece) const {
    constexpr Interval kNowhere{kNoPosition, kNoPosition};
    const size_t segment = layout_.slots.length == 0 ? piece : layout_.slots.data<const uint32_t>()[piece];
    if (segment == kGap) return kNowhere;
    const Interval range{job_.begins.data<const uint32_t>()[segment], job_.ends.data<const uint32_t>()[segment]};
    return job_.placesEmpties || range.size() != 0 ? range : kNowhere;
  }

  [[gnu::noinline]] void findBounds(size_t count) {
    std::transform(queries_, queries_ + count, block_.bounds.data(),
                   [order = order_](Key query) { return order.boundOf(query); });
  }

  bool ascends(Interval run) const {
    const Code* bounds = block_.bounds.data();
    const Code* same = opaque(bounds);
    Code descents = 0;
    for (size_t i = run.begin + 1; i < run.end; ++i) descents |= -Code{bounds[i] < same[i - 1]};
    return descents == 0 && !order_.isPastAll(bounds[run.begin]);
  }

  void open(Interval run, Interval range) {
    for (size_t i = run.begin; i < run.end; i += kLanesOf<uint32_t>) {
      storeLanes(&block_.begins[i], everyLane(u32(range.begin)));
      storeLanes(&block_.lengths[i], everyLane(u32(range.size())));
    }
  }

  size_t searchOne(Interval range, Code bound) const {
    size_t begin = range.begin;
    for (size_t length = range.size(); length != 0; length /= 2) {
      begin += (length - length / 2) * size_t{order_.codeOf(keys_[begin + length / 2]) < bound};
    }
    return begin;
  }

  // For ascending queries. If they lie too far apart for a walk, it narrows `range` to the keys between them.
  [[gnu::noinline]] bool walkOrNarrow(size_t piece, Interval run, Interval& range) {
    const Code least = block_.bounds[run.begin];
    const Code greatest = block_.bounds[run.end - 1];
    const size_t reach = kMostKeysPerQuery * run.size();
    const auto endsWithin = [&](size_t keys) {
      return range.size() <= keys || order_.codeOf(keys_[range.begin + keys]) >= greatest;
    };
    // The walk before has fetched the nearer key into the cache.
    const auto isWithinReach = [&] { return endsWithin(run.size() * 3 / 2) || endsWithin(reach); };
    if (last_.piece == piece && last_.bound <= least) range.begin = last_.position;
    if (!isWithinReach()) {
      range.begin = searchOne(range, least);
      if (!isWithinReach()) {
        range.end = searchOne(range, greatest);
        return false;
      }
    }
    walk(run, {range.begin, std::min(range.end, range.begin + reach)});
    last_ = {piece, greatest, positions_[run.end - 1]};
    return true;
  }

  // Makes the codes of the range's next keys, and returns how many there now are. A window that no bound passes
  // follows the last.
  [[gnu::noinline]] size_t stage(Interval range, size_t staged) {
    const size_t end = std::min(staged + kWalkStage, range.size());
    const Key* keys = keys_ + range.begin;
    std::transform(keys + staged, keys + end, &block_.codes[staged],
                   [order = order_](Key key) { return order.codeOf(key); });
    if (end < range.size()) return end;
    std::fill_n(&block_.codes[end], kWalkWindow, std::numeric_limits<Code>::max());
    return end + kWalkWindow;
  }

  static size_t countBelow(const Code* window, Code bound) {
    using Word = typename SearchOrder<Key>::Word;
    using V = Vector<Word>;
    const V sign = V::broadcast(KeyOrder<Word>::kSign);
    const V limit = V::broadcast(static_cast<Word>(bound)) ^ sign;
    size_t count = 0;
    unrolled<kWalkWindow / V::kLanes>([&](auto r) {
      count += std::popcount(limit.above(V::load(reinterpret_cast<const Word*>(window) + r * V::kLanes) ^ sign));
    });
    return count;
  }

  // Each group of queries counts the codes below its bounds, from where the group before has ended. That place is
  // counted once more by a shorter way, so that the next group need not wait for the sums.
  [[gnu::flatten, gnu::noinline]] void walk(Interval run, Interval range) {
    constexpr int kLanes = kLanesOf<Code>;
    constexpr int kRegisters = kWalkGroup / kLanes;
    const Code* codes = block_.codes.data();
    const Key* keys = keys_ + range.begin;
    const Key* queries = queries_;
    uint32_t* positions = positions_;
    size_t staged = 0;
    size_t passed = 0;
    for (size_t first = run.begin; first < run.end; first += kWalkGroup) {
      if (first + kWalkGroup > run.end) [[unlikely]] {
        // The last group overlaps the one before, so that it is full.
        first = run.end - kWalkGroup;
        passed = positions[first - 1] - range.begin;
      }
      prefetch(keys + passed, 2 * kQueryBlock * sizeof(Key));
      prefetch(queries + first, kQueryBlock * sizeof(Key));
      prefetch(positions + first, kQueryBlock * sizeof(uint32_t));
      const Code* bounds = &block_.bounds[first];
      const uint32_t begin = u32(range.begin + passed);
      Lanes<Code> counts[kRegisters] = {};
      for (size_t below = kWalkWindow; below == kWalkWindow; passed += below) {
        if (passed + kWalkWindow > staged) staged = stage(range, staged);
        const Code* window = codes + passed;
        below = countBelow(window, bounds[kWalkGroup - 1]);
        unrolled<kRegisters>([&](auto r) {
          const Lanes<Code> own = loadLanes(bounds + r * kLanes);
          unrolled<kWalkWindow>([&](auto k) { counts[r] -= everyLane(window[k]) < own; });
        });
      }
      unrolled<kRegisters>([&](auto r) {
        using Positions [[gnu::vector_size(kLanes * sizeof(uint32_t))]] = uint32_t;
        const Positions found = __builtin_convertvector(counts[r], Positions) + begin;
        std::memcpy(positions + first + r * kLanes, &found, sizeof found);
      });
    }
  }

  void searchInBatches(Interval queries) {
    for (size_t first = queries.begin; first < queries.end; first += kSearchBatch) {
      searchBatch(first, std::min(kSearchBatch, queries.end - first));
    }
  }

  // Each round takes one step of every search. Its loads have a loop of their own and depend on nothing, so as many
  // miss the cache at once as the processor allows. The other loops are vectorised.
  [[gnu::noinline]] void searchBatch(size_t first, size_t count) {
    const SearchOrder<Key> order = order_;
    const Key* keys = keys_;
    const Code* __restrict bounds = &block_.bounds[first];
    uint32_t* __restrict begins = &block_.begins[first];
    uint32_t* __restrict lengths = &block_.lengths[first];
    // A search that is over goes on probing, at any valid position.
    const uint32_t lastKey = u32(job_.sorted.length - 1);
    const auto probeOf = [lastKey](uint32_t begin, uint32_t length) {
      return std::min(begin + (length - keysLeftOpen(length)) - 1, lastKey);
    };
    alignas(kCacheLineBytes) std::array<uint32_t, kSearchBatch> probes;
    alignas(kCacheLineBytes) std::array<Key, kSearchBatch> probed;

    uint32_t longest = 0;
    for (size_t i = 0; i < count; ++i) {
      const uint32_t passed = lengths[i] & (0 - uint32_t{order.isPastAll(bounds[i])});
      begins[i] += passed;
      lengths[i] -= passed;
      probes[i] = probeOf(begins[i], lengths[i]);
      longest = std::max(longest, lengths[i]);
    }
    for (; longest != 0; longest = keysLeftOpen(longest)) {
#pragma GCC unroll 8
      for (size_t i = 0; i < count; ++i) probed[i] = opaque(keys[probes[i]]);
      for (size_t i = 0; i < count; ++i) {
        const uint32_t left = keysLeftOpen(lengths[i]);
        begins[i] += (lengths[i] - left) & (0 - uint32_t{order.codeOf(probed[i]) < bounds[i]});
        lengths[i] = left;
        probes[i] = probeOf(begins[i], left);
      }
    }
    std::copy_n(begins, count, positions_ + first);
  }

  const SearchJob& job_;
  const Layout& layout_;
  QueryBlock<Key>& block_;
  const Key* keys_;
  SearchOrder<Key> order_;
  // These two point at the block.
  const Key* queries_ = nullptr;
  uint32_t* positions_ = nullptr;
  // Where the last walk has ended, so that the next block can go on from there.
  struct {
    size_t piece = SIZE_MAX;
    Code bound = 0;
    size_t position = 0;
  } last_;
};

}  // namespace

void searchSorted(Team team, Workspace& workspace, const SearchJob& job, const Layout& layout) {
  const Interval covered = layout.covered;
  const size_t length = job.queries.length;
  team = team.sizedFor(length, kSearchGrain);
  withBits(job.sorted.width(), [&]<class Key>(Key) {
    const std::span blocks = workspace.take<QueryBlock<Key>>(team.size());
    team.forEach(team.parts(), [&](size_t index, unsigned member) {
      const Interval part = partOf({0, length}, team.parts(), index);
      const Interval inside{std::clamp(covered.begin, part.begin, part.end),
                            std::clamp(covered.end, part.begin, part.end)};
      auto* positions = job.positions.data<uint32_t>();
      fillInStretches(positions + part.begin, inside.begin - part.begin, kNoPosition);
      fillInStretches(positions + inside.end, part.end - inside.end, kNoPosition);
      if (inside.size() != 0) Searcher<Key>(job, layout, blocks[member]).search(inside);
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
