// A slice is ranked once, and that order moves every array. A long segment is first distributed by the leading bits of
// its keys into buckets, each of which is a slice or goes back to be distributed in turn.

#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "cpu/sort/cake_sort.h"
#include "cpu/sort/ranker.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

constexpr size_t kBins = size_t{1} << kBinBits;
using BinCounts = std::array<uint32_t, kBins>;

// A bucket is a run of neighbouring bins. Joining bins lets skewed keys still fill the buckets evenly.
class Buckets {
 public:
  // Takes the counts of each part of the rows by bin, and turns them into its first places by bucket. If each bin
  // holds a single key and few are in use, they stay apart, so that distributing the rows sorts them.
  void join(std::span<BinCounts> counts, size_t rows, bool areBinsKeys) {
    BinCounts totals = counts[0];
    for (const BinCounts& part : counts.subspan(1)) std::ranges::transform(totals, part, totals.begin(), std::plus{});
    areSorted_ = areBinsKeys && kBins - std::ranges::count(totals, 0U) <= kMostBuckets;
    assignBins(totals, areSorted_ ? 0 : std::max(kBucketKeys, rows / kMostBuckets));

    for (BinCounts& part : counts) {
      for (size_t bin = 0; bin < kBins; ++bin) part[ofBin_[bin]] += std::exchange(part[bin], 0);
    }
    uint32_t place = 0;
    for (size_t bucket = 0; bucket < count_; ++bucket) {
      offsets_[bucket] = place;
      for (BinCounts& part : counts) place += std::exchange(part[bucket], place);
    }
    offsets_[count_] = place;
  }

  size_t count() const { return count_; }
  bool areSorted() const { return areSorted_; }
  const uint16_t* ofBin() const { return ofBin_.data(); }
  Interval at(size_t bucket, size_t origin) const { return {origin + offsets_[bucket], origin + offsets_[bucket + 1]}; }

 private:
  void assignBins(const BinCounts& totals, size_t target) {
    size_t bucket = 0;
    size_t filled = 0;
    for (size_t bin = 0; bin < kBins; ++bin) {
      if (filled != 0 && totals[bin] != 0 && filled + totals[bin] > target) {
        ++bucket;
        filled = 0;
      }
      filled += totals[bin];
      ofBin_[bin] = static_cast<uint16_t>(bucket);
    }
    count_ = bucket + 1;
  }

  std::array<uint16_t, kBins> ofBin_;
  std::array<uint32_t, kBins + 1> offsets_;
  size_t count_;
  bool areSorted_;
};

// A 32-bit key and its one 32-bit value move as a single word wherever rows move one by one. That halves the loads and
// stores, and the streams of a scatter.
using Pair = uint64_t;

constexpr Pair makePair(uint32_t key, uint32_t value) { return Pair{value} << 32 | key; }
constexpr uint32_t keyOf(Pair pair) { return static_cast<uint32_t>(pair); }
constexpr uint32_t valueOf(Pair pair) { return static_cast<uint32_t>(pair >> 32); }

bool arePairs(std::span<const Array> columns) {
  return columns.size() == 2 && columns[0].width() == sizeof(uint32_t) && columns[1].width() == sizeof(uint32_t);
}

void zip(const Table& from, Interval rows, Pair* pairs) {
  const auto* keys = from.at<const uint32_t>(0, rows.begin);
  const auto* values = from.at<const uint32_t>(1, rows.begin);
  for (size_t i = 0; i < rows.size(); ++i) pairs[i] = makePair(keys[i], values[i]);
}

void unzipKeys(const Pair* pairs, size_t count, uint32_t* keys) {
  for (size_t i = 0; i < count; ++i) keys[i] = keyOf(pairs[i]);
}

// Leaves out the columns before `firstColumn`.
void unzip(const Pair* pairs, const Table& to, Interval rows, size_t firstColumn) {
  if (firstColumn == 0) unzipKeys(pairs, rows.size(), to.at<uint32_t>(0, rows.begin));
  auto* values = to.at<uint32_t>(1, rows.begin);
  for (size_t i = 0; i < rows.size(); ++i) values[i] = valueOf(pairs[i]);
}

// Gives each row the next place of its bin's bucket.
struct Places {
  uint32_t* next;
  const uint16_t* bucketOfBin;

  uint32_t claim(uint32_t bin) const { return next[bucketOfBin[bin]]++; }
};

// The places count from position `base`.
[[gnu::noinline]] void scatterColumns(const Table& from, const Table& to, size_t base, Interval rows, FindBins findBins,
                                      Places places) {
  forEachBlockOfBins(rows, findBins, [&](size_t first, std::span<uint32_t> block) {
#pragma GCC unroll 4
    for (uint32_t& bin : block) bin = places.claim(bin);
    forEachColumn(from, to, base, [block, offset = first - base](const auto* source, auto* target) {
      const size_t count = block.size();
#pragma GCC unroll 4
      for (size_t i = 0; i < count; ++i) storeScattered(target + block[i], source[offset + i]);
    });
  });
}

// The places count from `pairs`.
[[gnu::noinline]] void scatterPairs(const Table& from, Pair* pairs, Interval rows, FindBins findBins, Places places) {
  forEachBlockOfBins(rows, findBins, [&](size_t first, std::span<const uint32_t> bins) {
    alignas(kCacheLineBytes) std::array<Pair, kDistributionBlock> block;
    zip(from, {first, first + bins.size()}, block.data());
    const size_t count = bins.size();
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) storeScattered(pairs + places.claim(bins[i]), block[i]);
  });
}

// A distribution divides either the spread of the keys by kBins / 2 or their number by kMostBuckets. One more may
// be needed to part -0 from +0.
constexpr size_t kMostLevels = ceilDiv(64, kBinBits - 1) + 3 + 1;

class StableSort final : public SortMethod {
 public:
  StableSort(const SortTask& task, Wanted wanted)
      : team_(task.team),
        direction_(task.job.direction()),
        firstWritten_(wanted == Wanted::kOrder ? 1 : 0),
        input_(columnsOf(task.job)),
        home_(input_),
        arePairs_(arePairs(input_)),
        rankers_(takeSorters<Ranker>(task)) {
    if (task.layout.longest <= kWindowKeys) return;
    levels_ = task.workspace.take<Levels>(team_.size());
    counts_ = task.workspace.take<BinCounts>(tablesFor(team_));
    spareLength_ = std::min(task.layout.covered.size(), task.layout.longest * team_.size());
    if (wantsOrder()) home_[0] = task.workspace.take(input_[0].type, task.layout.covered.end);
    if (arePairs_) {
      spare_ = {task.workspace.take(Type::kU64, spareLength_)};
    } else {
      for (const Array& column : input_) spare_.push_back(task.workspace.take(column.type, spareLength_));
    }
  }

  void keepOrder(Team team, Interval positions) override {
    if (!wantsOrder()) return;
    runParts(team, positions, [order = input_[1].data<uint32_t>()](Interval part, size_t) {
      std::iota(order + part.begin, order + part.end, static_cast<uint32_t>(part.begin));
    });
  }

  void sortSlice(const Slice& slice, unsigned member) override {
    Ranker& ranker = rankers_[member];
    const Interval span = slice.span();
    for (size_t column = 0; column < Lookahead::kStreams; ++column) {
      ranker.lookahead().follow(column, input_[column], span);
    }
    rank(ranker, {input_}, slice);
    if (wantsOrder()) return ranker.writePositions(input_[1].data<uint32_t>() + span.begin, span.begin);
    if (!arePairs_) return permuteColumns(ranker, {input_}, span);
    zip({input_}, span, ranker.buffer<Pair>());
    permutePairs(ranker, ranker.buffer<Pair>(), span);
  }

  void sortLong(std::span<const Interval> segments, size_t total) override {
    const size_t share = spareLength_ / team_.size();
    shareSegments(
        team_, segments.size(), std::min(longestAlone(team_, total), share), [&](size_t i) { return segments[i]; },
        [&](Team team, unsigned member, Interval segment, size_t) {
          const Table spare{spare_, static_cast<ptrdiff_t>(segment.begin) - static_cast<ptrdiff_t>(member * share)};
          keepOrder(team, segment);
          sortRows(team, member, {input_}, spare, segment, 0);
        });
  }

 private:
  using Levels = std::array<Buckets, kMostLevels>;

  bool wantsOrder() const { return firstWritten_ != 0; }

  template <class Key>
  KeyOrder<Key> orderOf() const {
    return {input_[0].type, direction_};
  }

  void rank(Ranker& ranker, const Table& source, const Slice& slice) const {
    withBits(input_[0].width(),
             [&]<class Key>(Key) { ranker.rank(source.at<Key>(0, slice.span().begin), slice, orderOf<Key>()); });
  }

  // Sorts long rows whose values are at home already. With a team of several, `member` is 0.
  void sortRows(Team team, unsigned member, const Table& source, const Table& spare, Interval rows, size_t level) {
    withBits(input_[0].width(), [&]<class Key>(Key) {
      const KeyOrder<Key> order = orderOf<Key>();
      const auto keyAt = [keys = source.at<const Key>(0, 0)](size_t i) { return keys[i]; };
      const auto span =
          joinExtremes<KeySpan<Key>>(team, rows, [=](Interval part) { return spanOf(part, order, keyAt); });
      if (span.ranks.spread() == 0) return;
      const Quantizer<Key> quantizer(order, span, kBinBits);
      const auto findBins = [=](size_t first, std::span<uint32_t> bins) {
        quantizer.visit([=](auto binOf) {
          for (size_t i = 0; i < bins.size(); ++i) bins[i] = static_cast<uint32_t>(binOf(keyAt(first + i)));
        });
      };
      distribute(team, member, source, spare, rows, level, findBins, quantizer.isExact());
    });
  }

  void distribute(Team team, unsigned member, const Table& source, const Table& spare, Interval rows, size_t level,
                  FindBins findBins, bool areBinsKeys) {
    const std::span<BinCounts> counts = counts_.subspan(member, tablesFor(team));
    team.forEach(counts.size(), [&](size_t index, unsigned) {
      counts[index].fill(0);
      countBins(partOf(rows, counts.size(), index), findBins, counts[index].data());
    });
    Buckets& buckets = levels_[member][level];
    buckets.join(counts, rows.size(), areBinsKeys);
    faultIn(team, spare, rows);
    team.forEach(counts.size(), [&](size_t index, unsigned) {
      const Interval part = partOf(rows, counts.size(), index);
      const Places places{counts[index].data(), buckets.ofBin()};
      if (arePairs_) return scatterPairs(source, spare.at<Pair>(0, rows.begin), part, findBins, places);
      scatterColumns(source, spare, rows.begin, part, findBins, places);
    });
    if (buckets.areSorted()) return bringHome(team, spare, rows, firstWritten_);

    shareSegments(
        team, buckets.count(), longestAlone(team, rows.size()), [&](size_t i) { return buckets.at(i, rows.begin); },
        [&](Team subteam, unsigned helper, Interval bucket, size_t) {
          if (bucket.size() <= kWindowKeys) return sortBucket(rankers_[member + helper], spare, bucket);
          bringHome(subteam, spare, bucket, 0);
          sortRows(subteam, member + helper, {home_}, spare, bucket, level + 1);
        });
  }

  void sortBucket(Ranker& ranker, const Table& spare, Interval bucket) {
    const std::array offsets{static_cast<uint32_t>(bucket.begin), static_cast<uint32_t>(bucket.end)};
    const Slice slice{offsets.data(), nullptr, 1};
    for (size_t column = firstWritten_; column < Lookahead::kStreams; ++column) {
      ranker.lookahead().aim(column, home_[column], bucket);
    }
    if (!arePairs_) {
      rank(ranker, spare, slice);
      return permuteColumns(ranker, spare, bucket);
    }
    const Pair* pairs = spare.at<Pair>(0, bucket.begin);
    unzipKeys(pairs, bucket.size(), ranker.buffer<uint32_t>());
    ranker.rank(ranker.buffer<uint32_t>(), slice, orderOf<uint32_t>());
    permutePairs(ranker, pairs, bucket);
  }

  [[gnu::noinline]] void permuteColumns(Ranker& ranker, const Table& source, Interval rows) {
    forEachColumn(source.from(firstWritten_), Table{home_}.from(firstWritten_), rows.begin,
                  [&](const auto* from, auto* to) { ranker.permute(from, to); });
  }

  [[gnu::noinline]] void permutePairs(const Ranker& ranker, const Pair* pairs, Interval rows) {
    alignas(kCacheLineBytes) std::array<Pair, kDistributionBlock> block;
    for (size_t first = 0; first < rows.size(); first += block.size()) {
      const size_t end = std::min(first + block.size(), rows.size());
      ranker.gather(pairs, {first, end}, block.data());
      unzip(block.data(), {home_}, {rows.begin + first, rows.begin + end}, firstWritten_);
    }
  }

  void bringHome(Team team, const Table& spare, Interval rows, size_t firstColumn) {
    if (!arePairs_) return copyRows(team, spare.from(firstColumn), Table{home_}.from(firstColumn), rows);
    runParts(team, rows,
             [&](Interval part, size_t) { unzip(spare.at<Pair>(0, part.begin), {home_}, part, firstColumn); });
  }

  Team team_;
  SortDirection direction_;
  size_t firstWritten_;
  std::vector<Array> input_;
  // Sorted rows go home, which is the input, except for keys that must not change.
  std::vector<Array> home_;
  bool arePairs_;
  std::span<Ranker> rankers_;
  // Only long segments need the rest. A member that works alone has its own share of the spare columns.
  std::vector<Array> spare_;
  size_t spareLength_ = 0;
  std::span<Levels> levels_;
  std::span<BinCounts> counts_;
};

}  // namespace

void sortStably(const SortTask& task, Wanted wanted) { sortSegments(task, StableSort(task, wanted)); }

}  // namespace cakesort::cpu::CAKESORT_ISA
