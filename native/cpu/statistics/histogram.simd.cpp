// Threads share out the keys, whatever the segments. A long stretch of one segment is counted in the thread's own
// counters, which are then added to the segment's. A short one goes straight there.

#include "core/statistics/histogram.h"

#include "cpu/runtime/function_ref.h"
#include "cpu/simd/common.h"
#include "cpu/statistics/bin_finder.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// The keys that repay waking another thread.
constexpr size_t kHistogramGrain = size_t{1} << 15;
// Neighbouring keys use different counters of a bin, so that equal keys do not wait for each other. Past this many
// bins, those counters would no longer fit the first cache.
constexpr size_t kCountersPerBin = 8;
constexpr size_t kMostStripedBins = 1024;
// No multiple of 4 KiB, at which distance a load is taken to depend on a store.
constexpr size_t kStripeLength = kMostStripedBins + 80;
// Past this many bins, threads do without counters of their own.
constexpr size_t kMostOwnBins = size_t{1} << 20;
// The keys for each bin that repay clearing and adding up a thread's counters.
constexpr size_t kKeysPerOwnBin = 8;
// Counting a block leaves the memory idle unless the keys this far ahead are asked for.
constexpr size_t kHistogramBytesAhead = 4096;

using FindBins = FunctionRef<void(Interval block, int32_t* bins)>;

// The bins of the keys of one part, found a block at a time however the segments cut it.
class BinReader {
 public:
  BinReader(FindBins find, const Array& keys) : find_(find), keys_(keys) {}

  const Array& keys() const { return keys_; }

  // Calls take(bins, count) until it has had those of `keys`, which follow all that it has had before.
  template <class Take>
  void read(Interval keys, const Take& take) {
    for (size_t at = keys.begin; at < keys.end;) {
      if (at >= block_.end) {
        block_ = {at, std::min(at + kBinBlock, keys_.length)};
        find_(block_, bins_);
        pacer_.pass(kBinBlock);
      }
      const size_t end = std::min(keys.end, block_.end);
      take(bins_ + (at - block_.begin), end - at);
      at = end;
    }
  }

 private:
  FindBins find_;
  Array keys_;  // Up to the end of the part.
  Interval block_;
  Pacer pacer_;
  alignas(kCacheLineBytes) int32_t bins_[kBinBlock];
};

// Other threads may be adding to the same row.
// NOLINTNEXTLINE(readability-non-const-parameter)
void addShared(uint32_t* count, uint32_t amount) { __atomic_fetch_add(count, amount, __ATOMIC_RELAXED); }

// Each stripe of `own` has a counter for the keys that are in no bin, and then one for each bin.
template <size_t kStripes>
void countApart(BinReader& reader, Interval keys, size_t binCount, uint32_t* own, uint32_t* row, bool isShared) {
  for (size_t stripe = 0; stripe < kStripes; ++stripe) fillInStretches(own + stripe * kStripeLength, binCount + 1, 0);
  ++own;
  const std::byte* ahead = reader.keys().slice(keys).data();
  reader.read(keys, [own, &ahead, width = reader.keys().width()](const int32_t* bins, size_t count) {
    size_t i = 0;
    for (; i + kCountersPerBin <= count; i += kCountersPerBin) {
      prefetch<Cache::kFirst>(ahead + i * width, kHistogramBytesAhead);
      unrolled<kCountersPerBin>([&](size_t lane) { ++(own + lane % kStripes * kStripeLength)[bins[i + lane]]; });
    }
    for (; i < count; ++i) ++own[bins[i]];
    ahead += count * width;
  });
  forEachStep({0, binCount}, [=](size_t bin) {
    uint32_t total = 0;
    for (size_t stripe = 0; stripe < kStripes; ++stripe) total += own[stripe * kStripeLength + bin];
    if (!isShared) {
      row[bin] = total;
    } else if (total != 0) {
      addShared(row + bin, total);
    }
  });
}

void countInRow(BinReader& reader, Interval keys, uint32_t binCount, uint32_t* row) {
  reader.read(keys, [=](const int32_t* bins, size_t count) {
    for (size_t i = 0; i < count; ++i) {
      const auto bin = static_cast<uint32_t>(bins[i]);
      row[std::min(bin, binCount - 1)] += bin < binCount ? 1 : 0;
    }
  });
}

// A run of one bin takes one atomic addition.
void countInSharedRow(BinReader& reader, Interval keys, uint32_t binCount, uint32_t* row) {
  reader.read(keys, [=](const int32_t* bins, size_t count) {
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
      while (end < count && bins[end] == bins[begin]) ++end;
      if (static_cast<uint32_t>(bins[begin]) < binCount) addShared(row + bins[begin], u32(end - begin));
    }
  });
}

void countPart(BinReader& reader, const Layout& layout, Interval part, uint32_t binCount, uint32_t* own,
               uint32_t* counts) {
  const auto* offsets = layout.offsets.data<const uint32_t>();
  const uint32_t* slots = layout.slots.length == 0 ? nullptr : layout.slots.data<const uint32_t>();
  size_t piece = std::upper_bound(offsets, offsets + layout.pieces(), part.begin) - offsets - 1;
  for (; offsets[piece] < part.end; ++piece) {
    cancellationPointAt(piece);
    const Interval whole{offsets[piece], offsets[piece + 1]};
    const size_t slot = slots == nullptr ? piece : slots[piece];
    if (whole.size() == 0 || slot == kGap) continue;
    const Interval keys{std::max(whole.begin, part.begin), std::min(whole.end, part.end)};
    const bool isShared = keys.size() < whole.size();
    uint32_t* row = counts + slot * binCount;
    // Counters of its own repay a thread sooner where they spare it atomic additions.
    if (binCount > kMostOwnBins || keys.size() < (isShared ? binCount : kKeysPerOwnBin * binCount)) {
      isShared ? countInSharedRow(reader, keys, binCount, row) : countInRow(reader, keys, binCount, row);
    } else if (binCount <= kMostStripedBins) {
      countApart<kCountersPerBin>(reader, keys, binCount, own, row, isShared);
    } else {
      countApart<1>(reader, keys, binCount, own, row, isShared);
    }
  }
}

// Calls visit(find) with the finder for the keys' type.
template <class Visitor>
void withBinFinder(const Array& keys, const Bins& bins, const Visitor& visit) {
  const auto visitAs = [&]<class Key>(Key) {
    const BinFinder<Key> finder(bins);
    visit([&finder, all = keys.data<const Key>()](Interval block, int32_t* found) {
      finder.find(all + block.begin, block.size(), found);
    });
  };
  if (keys.type == Type::kF32) return visitAs(float{});
  if (keys.type == Type::kF64) return visitAs(double{});
  withBits(keys.width(), visitAs);
}

}  // namespace

[[gnu::cold]] Thresholds histogramThresholds(Team /*team*/, Workspace& /*workspace*/) {
  Thresholds all;
  all["histogram.block"] = {kCountersPerBin, kBinBlock};
  all["histogram.threads"] = {2 * kHistogramGrain};
  all["histogramBins.counters"] = {kMostStripedBins, kMostOwnBins};
  return all;
}

void histogram(Team team, Workspace& workspace, const Array& keys, const Layout& layout, const Bins& bins,
               const Array& counts) {
  const Team counters = team.sizedFor(layout.covered.size(), kHistogramGrain);
  const size_t striped = kStripeLength * kCountersPerBin;
  const size_t ownLength = roundUp(std::max(striped, std::min(bins.count, kMostOwnBins) + 1), kCacheLineBytes);
  const std::span own = workspace.take<uint32_t>(counters.size() * ownLength);
  workspace.device().zero(counts);
  if (workspace.isRehearsal() || bins.starts.length == 0 || layout.covered.size() == 0) return;

  // Each part may have to add up a row of counters, so many bins mean few parts.
  const size_t worthwhile = layout.covered.size() / (kKeysPerOwnBin * kCountersPerBin * bins.count);
  const size_t parts = counters.size() == 1 ? 1 : std::clamp<size_t>(worthwhile, counters.size(), counters.parts());
  withBinFinder(keys, bins, [&](FindBins find) {
    counters.forEach(parts, [&](size_t index, unsigned member) {
      const Interval part = partOf(layout.covered, parts, index);
      BinReader reader(find, keys.first(part.end));
      countPart(reader, layout, part, u32(bins.count), own.data() + member * ownLength, counts.data<uint32_t>());
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
