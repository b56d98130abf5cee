#pragma once

// Finds the bins of keys. A line through the bins' starts estimates each key's bin with vector instructions. The
// estimate never descends as keys ascend, so trying it on both sides of every start measures its worst error. A key
// whose estimate is within that error of an edge is then settled among the starts. With even bins that is rare, and
// with uneven ones it is a binary search.

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/statistics/histogram.h"
#include "cpu/runtime/stretches.h"

namespace cakesort::cpu::CAKESORT_ISA {

// The keys whose bins are found at a time. Enough to repay setting up the vectors, yet most blocks have no key near an
// edge.
constexpr size_t kBinBlock = 1024;

// `Key` is a float, or else unsigned whatever the sign of the keys.
template <class Key>
class BinFinder {
 public:
  explicit BinFinder(const Bins& bins)
      : starts_(bins.starts.data<const Word>()),
        lastBin_(static_cast<int32_t>(bins.starts.length - 1)),
        first_(static_cast<Word>(bins.first)),
        span_(static_cast<Word>(bins.span)),
        fractionBits_(kEstimateBits - static_cast<int>(std::bit_width(bins.starts.length))),
        shift_(std::max(static_cast<int>(std::bit_width(span_)), 31) - 31) {
    drawLine();
    measureError();
  }

  // Takes up to kBinBlock keys. One that is in no bin gets -1.
  void find(const Key* keys, size_t count, int32_t* __restrict bins) const {
    // A copy, which the stores cannot change.
    const BinFinder self = *this;
    const int32_t unit = int32_t{1} << fractionBits_;
    int32_t greatestFraction = 0;
    for (size_t i = 0; i < count; ++i) {
      const int32_t least = self.estimate(keys[i]) - self.excess_;
      greatestFraction = std::max(greatestFraction, least & (unit - 1));
      bins[i] = least >> self.fractionBits_ | -static_cast<int32_t>(!self.holds(keys[i]));
    }
    if (staysInBins_ && greatestFraction + error_ < unit) return;
    const bool areEqual = std::memcmp(keys, keys + 1, (count - 1) * sizeof(Key)) == 0;
    settle(keys, areEqual ? 1 : count, bins);
    if (areEqual) std::fill(bins + 1, bins + count, bins[0]);
  }

 private:
  static constexpr bool kIsFloat = std::is_floating_point_v<Key>;
  using Word = std::conditional_t<sizeof(Key) == 8, uint64_t, uint32_t>;
  using Real = std::conditional_t<kIsFloat, Key, float>;

  // An estimate is a fixed-point number of this many bits, so that sums of a few do not overflow.
  static constexpr int kEstimateBits = 29;

  // Takes a float's bits to its ordinal, and back.
  static Word fold(Word bits) { return bits ^ (Word{0} - (bits >> (8 * sizeof(Word) - 1))) >> 1; }

  Word distanceOf(Key key) const {
    if constexpr (kIsFloat) {
      return fold(std::bit_cast<Word>(key)) - first_;
    } else {
      return static_cast<Key>(key - first_);
    }
  }

  Key keyAt(Word distance) const {
    if constexpr (kIsFloat) {
      return std::bit_cast<Key>(fold(first_ + distance));
    } else {
      return static_cast<Key>(first_ + distance);
    }
  }

  bool holds(Key key) const {
    if constexpr (kIsFloat) {
      return (int{key >= keyAt(0)} & int{key <= keyAt(span_)}) != 0;
    } else {
      return distanceOf(key) <= span_;
    }
  }

  Real coordinateOf(Key key) const {
    if constexpr (kIsFloat) {
      return key;
    } else {
      return static_cast<Real>(static_cast<int32_t>(distanceOf(key) >> shift_));
    }
  }

  // In bins past the first. A NaN ends at the lower bound.
  int32_t estimate(Key key) const {
    const Real free = (coordinateOf(key) - origin_) * slope_;
    return static_cast<int32_t>(std::min(highest_, std::max(lowest_, free)));
  }

  // It goes by the inner starts, since the outer bins may be endless, or cut short by the keys' type.
  void drawLine() {
    const auto unit = static_cast<Real>(int32_t{1} << fractionBits_);
    lowest_ = -unit / 2;
    highest_ = static_cast<Real>(lastBin_) * unit - unit / 2;
    if (lastBin_ >= 2) {
      origin_ = coordinateOf(keyAt(starts_[1]));
      slope_ = static_cast<Real>(lastBin_ - 1) * unit / (coordinateOf(keyAt(starts_[lastBin_])) - origin_);
    }
    // Without a line, all keys get one estimate.
    if (!std::isfinite(slope_) || slope_ == 0) highest_ = lowest_;
  }

  // Relative to where a bin should start, no key before it has an estimate of `excess_` or more, and no key from it on
  // has one below `excess_ - error_`.
  void measureError() {
    excess_ = static_cast<int32_t>(lowest_);
    if (lastBin_ == 0) return;
    int32_t least = INT32_MAX;
    int32_t greatest = INT32_MIN;
    forEachStep({1, static_cast<size_t>(lastBin_) + 1}, [&](size_t bin) {
      const int32_t ideal = static_cast<int32_t>(bin) << fractionBits_;
      least = std::min(least, estimate(keyAt(starts_[bin])) - ideal);
      if (starts_[bin] > 0) greatest = std::max(greatest, estimate(keyAt(starts_[bin] - 1)) - ideal);
    });
    excess_ = std::max(greatest + 1, least);
    error_ = excess_ - least;
    staysInBins_ = static_cast<int32_t>(lowest_) >= excess_ &&
                   (static_cast<int32_t>(highest_) - excess_) >> fractionBits_ <= lastBin_;
  }

  // Each step goes over all the keys, so that their loads overlap.
  [[gnu::noinline]] void settle(const Key* keys, size_t count, int32_t* __restrict bins) const {
    const BinFinder self = *this;
    Word distances[kBinBlock];
    for (size_t i = 0; i < count; ++i) {
      distances[i] = self.distanceOf(keys[i]);
      bins[i] = std::min(std::max(bins[i], 0), self.lastBin_);
    }
    const auto reach = static_cast<uint32_t>(std::min(((error_ - 1) >> fractionBits_) + 1, lastBin_));
    for (auto step = static_cast<int32_t>(std::bit_floor(reach)); step > 0; step /= 2) {
      for (size_t i = 0; i < count; ++i) {
        const int32_t probe = std::min(bins[i] + step, self.lastBin_);
        bins[i] = std::max(bins[i], probe & -static_cast<int32_t>(self.starts_[probe] <= distances[i]));
      }
    }
    for (size_t i = 0; i < count; ++i) bins[i] |= -static_cast<int32_t>(distances[i] > self.span_);
  }

  const Word* starts_;
  int32_t lastBin_;
  Word first_;
  Word span_;
  int fractionBits_;
  int shift_;  // Makes a distance fit a signed 32-bit integer, which vectors can convert.
  Real origin_ = 0;
  Real slope_ = 0;
  Real lowest_ = 0;
  Real highest_ = 0;
  int32_t excess_ = 0;
  int32_t error_ = 0;
  bool staysInBins_ = true;  // Whether every estimate less the excess names a bin.
};

}  // namespace cakesort::cpu::CAKESORT_ISA
