// Each block of rows is split by group into spare columns, and the runs then come back in order. So rows cross memory
// twice, in whole cache lines, and each key is mapped once. While buckets are few, a group is a bucket. Otherwise it is
// the buckets that share their high bits, and its rows are split by the low bits as they come back.

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <span>
#include <utility>

#include "core/select/select.h"
#include "cpu/select/tuning.h"
#include "cpu/sort/distribute.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Key, class BucketOf>
void mapKeys(const Key* keys, std::span<uint32_t> buckets, BucketOf bucketOf) {
  for (size_t i = 0; i < buckets.size(); ++i) buckets[i] = bucketOf(static_cast<uint32_t>(keys[i]));
}

// Fills `buckets` with those of the rows from `first` on.
[[gnu::noinline]] void findBuckets(const SplitJob& job, size_t first, std::span<uint32_t> buckets) {
  if (job.buckets) {
    return withBits(job.buckets->width(), [&]<class Bits>(Bits) {
      mapKeys(job.buckets->data<const Bits>() + first, buckets, [](uint32_t bucket) { return bucket; });
    });
  }
  const uint32_t* keys = job.keys.data<const uint32_t>() + first;
  const Mapper mapper = job.mapper;
  if (!mapper.divisor.isPowerOfTwo()) {
    mapKeys(keys, buckets,
            [=](uint32_t key) { return mapper.divisor.quotientOf(mapper.modulus.remainderOf(key >> mapper.shift)); });
  } else if (!mapper.modulus.isPowerOfTwo()) {
    mapKeys(keys, buckets,
            [=](uint32_t key) { return mapper.modulus.remainderOf(key >> mapper.shift) >> mapper.divisor.bits; });
  } else {
    mapKeys(keys, buckets,
            [=](uint32_t key) { return (key >> mapper.shift & (mapper.modulus.value - 1)) >> mapper.divisor.bits; });
  }
}

// The stable order of a block's rows by bin. It is found once, and then moves any number of columns.
class BlockOrder {
 public:
  // `slots` has the bin of each row, and becomes the order's memory.
  BlockOrder(std::span<uint32_t> slots, size_t bins) : slots_(slots), bins_(bins) {
    for (uint32_t first = 0; first < counters_.size(); first += kStripeStep) {
      std::iota(&counters_[first], &counters_[first + bins], first);
    }
    rankRows();
    sumCounters();
  }

  // Tells where a bin's rows go.
  Interval placesOf(size_t bin) const { return {counters_[bin], bin + 1 < bins_ ? counters_[bin + 1] : slots_.size()}; }

  // Both arrays are as long as the block.
  [[gnu::noinline]] void move(const Array& source, const Array& target) const {
    withBits(source.width(), [&]<class Element>(Element) {
      const auto* from = source.data<const Element>();
      auto* to = target.data<Element>();
      const uint32_t* slots = slots_.data();
      const uint32_t* starts = counters_.data();
      const size_t count = slots_.size();
#pragma GCC unroll 4
      for (size_t i = 0; i < count; ++i) to[starts[slots[i] % kOneRow] + (slots[i] >> kRankShift)] = from[i];
    });
  }

 private:
  // Each stripe has its own counters. The extra line between them keeps them in different sets of the cache.
  static constexpr size_t kStripeStep = kMostSplitBins + 16;

  // A counter has its count in the upper half, and its own index in the lower. So a row's copy of it is both the row's
  // rank among those of its bin and stripe, and the place to look up where they start.
  static constexpr unsigned kRankShift = 16;
  static constexpr uint32_t kOneRow = 1U << kRankShift;
  static_assert(kMostBlockRows / kStripes + kStripes < kOneRow);

  [[gnu::noinline]] void rankRows() {
    uint32_t* slots = slots_.data();
    const auto rank = [&](size_t stripe, size_t row) {
      uint32_t& counter = counters_[stripe * kStripeStep + slots[row]];
      slots[row] = std::exchange(counter, counter + kOneRow);
    };
    const size_t stripeRows = slots_.size() / kStripes;
    for (size_t i = 0; i < stripeRows; ++i) {
      unrolled<kStripes>([&](size_t stripe) { rank(stripe, stripe * stripeRows + i); });
    }
    for (size_t row = kStripes * stripeRows; row < slots_.size(); ++row) rank(kStripes - 1, row);
  }

  void sumCounters() {
    uint32_t place = 0;
    for (size_t bin = 0; bin < bins_; ++bin) {
      for (size_t stripe = 0; stripe < kStripes; ++stripe) {
        place += std::exchange(counters_[stripe * kStripeStep + bin], place) >> kRankShift;
      }
    }
  }

  std::span<uint32_t> slots_;
  size_t bins_;
  std::array<uint32_t, kStripes * kStripeStep> counters_;
};

// A run is the rows of one block that are in one group. By group and then by block, the runs make up the result.
class Runs {
 public:
  Runs(Workspace& workspace, size_t groups, size_t blocks)
      : blocks_(blocks),
        sources_(workspace.take<uint32_t>(groups * blocks)),
        places_(workspace.take<uint32_t>(groups * blocks + 1)) {}

  // Each block notes a run in every stretch of the tables.
  void faultInTables(Team team) const {
    for (const std::span table : {sources_, places_}) faultIn(team, table.data(), table.size_bytes());
  }

  void note(size_t group, size_t block, Interval source) const {
    sources_[group * blocks_ + block] = static_cast<uint32_t>(source.begin);
    places_[group * blocks_ + block] = static_cast<uint32_t>(source.size());
  }

  // Turns the lengths into places, once all runs are noted.
  void lineUp(Team team) const {
    places_.back() = 0;
    countsToPlaces(team, places_.data(), 1, places_.size());
  }

  Interval placesOf(size_t group) const { return {places_[group * blocks_], places_[(group + 1) * blocks_]}; }

  // Calls visit(source, place) for the runs, or parts of runs, that fill `places`. `column` is fetched ahead.
  template <class Visit>
  void forEach(Interval places, const Array& column, const Visit& visit) const {
    size_t run = std::ranges::upper_bound(places_, places.begin) - places_.begin() - 1;
    for (size_t place = places.begin; place < places.end; ++run) {
      cancellationPointAt(run, kRunsPerPoint);
      if (run + kRunsAhead < sources_.size()) fetch(run + kRunsAhead, column);
      const size_t length = std::min<size_t>(places_[run + 1], places.end) - place;
      const size_t source = sources_[run] + (place - places_[run]);
      if (length != 0) visit(Interval{source, source + length}, place);
      place += length;
    }
  }

 private:
  void fetch(size_t run, const Array& column) const {
    const Array rows = column.slice({sources_[run], sources_[run] + (places_[run + 1] - places_[run])});
    const auto bytes = static_cast<ptrdiff_t>(std::min(rows.bytes(), kRunBytesAhead) + kCacheLineBytes - 1);
    for (ptrdiff_t at = 0; at < bytes; at += kCacheLineBytes) prefetch(rows.data(), at);
  }

  size_t blocks_;
  std::span<uint32_t> sources_;
  std::span<uint32_t> places_;
};

static_assert(kMostSplitBins * kMostSplitBins >= kMaxBuckets);

unsigned lowBitsFor(size_t bucketCount) {
  if (bucketCount <= kMostSplitBins) return 0;
  return std::clamp(bitsToCount(bucketCount) - kGroupBits, kLeastLowBits, kMostBinBits);
}

class MultiSplit {
 public:
  MultiSplit(Team team, Workspace& workspace, const SplitJob& job)
      : job_(job),
        length_(job.keys.length),
        lowBits_(lowBitsFor(job.bucketCount)),
        groups_(ceilDiv(job.bucketCount, size_t{1} << lowBits_)),
        blockRows_(
            std::min(std::clamp(std::bit_ceil(groups_) * kRowsPerRun, kLeastBlockRows, kMostBlockRows), length_)),
        blocks_(ceilDiv(length_, blockRows_)),
        columns_(columnsOf({job.keys, job.values})),
        spare_(takeSpareColumns(workspace, columns_)),
        runs_(workspace, groups_, blocks_),
        slots_(workspace.take<uint32_t>(team.size() * blockRows_)) {
    if (lowBits_ == 0) return;
    blockLows_ = workspace.take(Type::kU16, team.size() * blockRows_);
    lows_ = workspace.take(Type::kU16, length_);
    counts_ = workspace.take<uint32_t>(tablesFor(team) * kMostSplitBins);
  }

  void run(Team team) const {
    runs_.faultInTables(team);
    team.forEach(team.parts(), [&](size_t part, unsigned member) {
      const Interval blocks = partOf({0, blocks_}, team.parts(), part);
      for (size_t block = blocks.begin; block < blocks.end; ++block) splitBlock(block, member);
    });
    runs_.lineUp(team);
    if (lowBits_ == 0) {
      team.forEachPart({0, length_}, [&](Interval places, size_t) { copyBack(places); });
      for (size_t group = 0; group < groups_; ++group) offsets()[group] = runs_.placesOf(group).begin;
    } else {
      shareSegments(
          team, groups_, longestAlone(team, length_), [&](size_t group) { return runs_.placesOf(group); },
          [&](Team subteam, unsigned member, Interval places, size_t group) {
            splitBack(subteam, member, group, places);
          });
    }
    offsets()[job_.bucketCount] = length_;
  }

 private:
  uint32_t* offsets() const { return job_.offsets.data<uint32_t>(); }

  void splitBlock(size_t block, unsigned member) const {
    cancellationPoint();
    const Interval rows{block * blockRows_, std::min((block + 1) * blockRows_, length_)};
    const Interval own{member * blockRows_, member * blockRows_ + rows.size()};
    const std::span slots = slots_.subspan(own.begin, own.size());
    findBuckets(job_, rows.begin, slots);
    if (lowBits_ != 0) takeLowBits(slots, blockLows_.slice(own).data<uint16_t>());

    const BlockOrder order(slots, groups_);
    for (size_t i = 0; i < columns_.size(); ++i) order.move(columns_[i].slice(rows), spare_[i].slice(rows));
    if (lowBits_ != 0) order.move(blockLows_.slice(own), lows_.slice(rows));
    for (size_t group = 0; group < groups_; ++group) {
      const Interval run = order.placesOf(group);
      runs_.note(group, block, {rows.begin + run.begin, rows.begin + run.end});
    }
  }

  void takeLowBits(std::span<uint32_t> buckets, uint16_t* lows) const {
    const unsigned bits = lowBits_;
    for (size_t i = 0; i < buckets.size(); ++i) {
      lows[i] = static_cast<uint16_t>(buckets[i] & ((1U << bits) - 1));
      buckets[i] >>= bits;
    }
  }

  void copyBack(Interval places) const {
    for (size_t i = 0; i < columns_.size(); ++i) {
      const size_t width = columns_[i].width();
      runs_.forEach(places, spare_[i], [&](Interval run, size_t place) {
        std::memcpy(columns_[i].data() + place * width, spare_[i].data() + run.begin * width, run.size() * width);
      });
    }
  }

  // With a team of several, `member` is 0.
  void splitBack(Team team, unsigned member, size_t group, Interval groupPlaces) const {
    const size_t firstBucket = group << lowBits_;
    const size_t bins = std::min(size_t{1} << lowBits_, job_.bucketCount - firstBucket);
    const size_t length = tableLength(bins);
    uint32_t* counts = &counts_[member * kMostSplitBins];

    const size_t parts = tablesFor(team);
    team.forEach(parts, [&](size_t part, unsigned) {
      countLows(partOf(groupPlaces, parts, part), {counts + part * length, length});
    });
    countsToPlaces(team, counts, parts, length);
    const auto base = static_cast<uint32_t>(groupPlaces.begin);
    std::transform(counts, counts + bins, offsets() + firstBucket, [base](uint32_t place) { return base + place; });
    team.forEach(parts, [&](size_t part, unsigned) {
      const Interval places = partOf(groupPlaces, parts, part);
      for (size_t i = 0; i < columns_.size(); ++i) {
        scatterByLows(places, {counts + part * length, bins}, spare_[i], columns_[i].slice(groupPlaces));
      }
    });
  }

  void countLows(Interval places, std::span<uint32_t> counts) const {
    std::ranges::fill(counts, 0);
    runs_.forEach(places, lows_, [counts, lows = lows_.data<const uint16_t>()](Interval run, size_t) {
#pragma GCC unroll 4
      for (size_t row = run.begin; row < run.end; ++row) ++counts[lows[row]];
    });
  }

  void scatterByLows(Interval places, std::span<const uint32_t> starts, const Array& source,
                     const Array& target) const {
    std::array<uint32_t, kMostSplitBins> next;
    std::ranges::copy(starts, next.begin());
    withBits(source.width(), [&]<class Element>(Element) {
      const auto* lows = lows_.data<const uint16_t>();
      const auto* from = source.data<const Element>();
      auto* to = target.data<Element>();
      runs_.forEach(places, source, [=, &next](Interval run, size_t) {
#pragma GCC unroll 4
        for (size_t row = run.begin; row < run.end; ++row) storeScattered(to + next[lows[row]]++, from[row]);
      });
    });
  }

  const SplitJob& job_;
  size_t length_;
  unsigned lowBits_;
  size_t groups_;
  size_t blockRows_;
  size_t blocks_;
  std::vector<Array> columns_;
  std::vector<Array> spare_;
  Runs runs_;
  std::span<uint32_t> slots_;  // A block's worth for each member.
  Array blockLows_;            // A block's worth for each member.
  Array lows_;                 // The low bits of the bucket of each spare row.
  std::span<uint32_t> counts_;
};

}  // namespace

void multiSplit(Team team, Workspace& workspace, const SplitJob& job) {
  if (job.keys.length == 0) return workspace.device().zero(job.offsets);
  if (job.bucketCount == 1) {
    return workspace.device().upload(job.offsets, std::array{0U, static_cast<uint32_t>(job.keys.length)}.data());
  }
  team = team.sizedFor(job.keys.length, kSplitGrain);
  const MultiSplit split(team, workspace, job);
  if (!workspace.isRehearsal()) split.run(team);
}

}  // namespace cakesort::cpu::CAKESORT_ISA
