#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <utility>

#include "core/array.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

constexpr size_t kBins = size_t{1} << kBinBits;
using BinCounts = std::array<uint32_t, kBins>;

// Runs of neighbouring bins. Joining bins lets skewed keys still fill the buckets evenly.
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

}  // namespace cakesort::cpu::CAKESORT_ISA
