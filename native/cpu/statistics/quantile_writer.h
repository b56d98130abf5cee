#pragma once

// Turns levels into ranks, and the keys at those ranks into quantiles, a vector of levels at a time.
// kernels/statistics/quantiles.cl does the same arithmetic, so that every device gives the same bits.

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>
#include <span>

#include "core/sort/key_order.h"
#include "core/statistics/quantiles.h"
#include "cpu/simd/lanes.h"

namespace cakesort::cpu::CAKESORT_ISA {

constexpr double kNoQuantile = std::numeric_limits<double>::quiet_NaN();

// A quantile lies `weight` of the way from the key at `rank` to the next.
struct QuantilePosition {
  uint32_t rank;
  double weight;
};

// `count` is at least 1.
inline QuantilePosition quantilePosition(QuantileMethod method, double level, size_t count) {
  const double exact = static_cast<double>(static_cast<uint32_t>(count - 1)) * level;
  const auto rank = static_cast<uint32_t>(exact);
  const double weight = exact - rank;
  if (method == QuantileMethod::kLinear) return {rank, weight};
  const bool isNearerToNext = weight > 0.5 || (weight == 0.5 && rank % 2 == 1);
  const bool takesNext =
      method == QuantileMethod::kHigher ? weight > 0 : method == QuantileMethod::kNearest && isNearerToNext;
  return {rank + (takesNext ? 1 : 0), 0};
}

// Most calls have a few levels, so a wider vector would be mostly empty.
constexpr int kLevelLanes = std::min(kLanesOf<double>, 4);

// This many short segments are sorted before any is read, so that no load waits for a store.
constexpr size_t kQuantileBatch = 64;

template <class T>
struct LevelVectorOf {
  using Type [[gnu::vector_size(kLevelLanes * sizeof(T))]] = T;
};

template <class T>
using LevelVector = typename LevelVectorOf<T>::Type;

template <class Word>
using WordPair = std::array<Word, 2>;

// Sorted words that lie kStep apart. The one after the last must be readable.
template <class Word, size_t kStep = 1>
struct SortedWords {
  const Word* first;

  Word operator[](size_t rank) const { return first[rank * kStep]; }
  WordPair<Word> operator()(size_t rank) const { return {first[rank * kStep], first[rank * kStep + kStep]}; }
};

// A Word is the code of a key, as KeyOrder gives it. Those of narrow keys are widened to 32 bits.
template <class Word>
class QuantileWriter {
 public:
  QuantileWriter(Workspace& workspace, const QuantileJob& job, size_t longest)
      : job_(job),
        order_(job.keys.type, false),
        zeroCode_(isSigned(job.keys.type) ? Word{1} << (8 * job.keys.width() - 1) : 0),
        vectors_(ceilDiv(job.levels.size(), kLevelLanes)),
        tabulated_(std::min({std::max(longest + 1, kLeastTabulated), kMostTabulated, kTableLength / vectors_})),
        table_(workspace.take<Positions>(workspace.isRehearsal() ? kTableLength : tabulated_ * vectors_)) {
    for (size_t i = 0; i < table_.size(); ++i) table_[i] = positionsOf(i / vectors_, i % vectors_);
  }

  size_t levelCount() const { return job_.levels.size(); }

  // Writes the quantiles of `count` numbers. pairAt(rank) gives the words of that rank and the next. A word whose rank
  // no number has may be anything.
  template <bool kIsFloat, class PairAt>
  [[gnu::flatten, gnu::noinline]] void write(double* target, size_t count, const PairAt& pairAt) const {
    const size_t levels = levelCount();
    for (size_t vector = 0; vector < vectors_; ++vector, target += kLevelLanes) {
      Positions computed;
      const Positions& positions =
          count < tabulated_ ? table_[count * vectors_ + vector] : (computed = positionsOf(count, vector));
      std::array<WordPair<Word>, kLevelLanes> pairs{};
      const size_t lanes = std::min<size_t>(levels - vector * kLevelLanes, kLevelLanes);
      unrolled<kLevelLanes>([&](size_t lane) {
        if (lane < lanes) pairs[lane] = pairAt(positions.ranks[lane]);
      });
      const Doubles results =
          interpolate<kIsFloat>(vectorOf<uint64_t>([&](int lane) { return pairs[lane][0]; }),
                                vectorOf<uint64_t>([&](int lane) { return pairs[lane][1]; }),
                                vectorOf<double>([&](int lane) { return positions.weights[lane]; }));
      unrolled<kLevelLanes>([&](size_t lane) {
        if (lane < lanes) target[lane] = results[lane];
      });
    }
  }

  // Whether writeRows() may be given segments of up to that length.
  bool takesRows(size_t length) const { return vectors_ == 1 && length < tabulated_; }

  // As write() for up to kQuantileBatch short segments, whose results follow each other and may be followed by a vector
  // of rubbish. It collects all the words first, so that the arithmetic has full vectors and waits for no load.
  template <bool kIsFloat, class WordsOf, class CountOf>
  [[gnu::flatten]] void writeRows(double* target, size_t rows, WordsOf wordsOf, CountOf countOf) const {
    constexpr size_t kRoom = (kQuantileBatch + 1) * kLevelLanes;
    std::array<Word, kRoom> lows;
    std::array<Word, kRoom> highs;
    std::array<double, kRoom> weights;
    const size_t levels = levelCount();
    const Positions* table = table_.data();
    for (size_t row = 0, at = 0; row < rows; ++row, at += levels) {
      const auto words = wordsOf(row);
      const Positions& positions = table[countOf(row)];
      // The loads come before the stores, which they would otherwise have to wait for.
      const Doubles own = loaded(positions.weights.data());
      std::array<WordPair<Word>, kLevelLanes> pairs{};
      unrolled<kLevelLanes>([&](size_t lane) {
        if (lane == 0 || lane < levels) pairs[lane] = words(positions.ranks[lane]);
      });
      std::memcpy(&weights[at], &own, sizeof own);
      unrolled<kLevelLanes>([&](size_t lane) {
        if (lane != 0 && lane >= levels) return;
        lows[at + lane] = pairs[lane][0];
        highs[at + lane] = pairs[lane][1];
      });
    }
    const size_t count = rows * levels;
    std::fill_n(&lows[count], kLevelLanes, 0);
    std::fill_n(&highs[count], kLevelLanes, 0);
    std::fill_n(&weights[count], kLevelLanes, 0);
    // No store can alias a local copy, so its fields stay in registers.
    const QuantileWriter copy = *this;
    for (size_t at = 0; at < count; at += kLevelLanes) {
      const Doubles results =
          copy.template interpolate<kIsFloat>(widened(&lows[at]), widened(&highs[at]), loaded(&weights[at]));
      std::memcpy(target + at, &results, sizeof results);
    }
  }

 private:
  using Doubles = LevelVector<double>;
  using Bits = LevelVector<uint64_t>;

  struct Positions {
    std::array<double, kLevelLanes> weights;
    std::array<uint32_t, kLevelLanes> ranks;
  };

  // Short segments look their positions up, in a table that stays in the cache.
  static constexpr size_t kLeastTabulated = 33;
  static constexpr size_t kMostTabulated = 257;
  static constexpr size_t kTableLength = 1024;

  template <class T, class ValueAt>
  static LevelVector<T> vectorOf(const ValueAt& valueAt) {
    LevelVector<T> vector{};
    unrolled<kLevelLanes>([&](int lane) { vector[lane] = valueAt(lane); });
    return vector;
  }

  template <class T>
  static LevelVector<T> loaded(const T* source) {
    LevelVector<T> vector;
    std::memcpy(&vector, source, sizeof vector);
    return vector;
  }

  static Bits widened(const Word* words) {
    return [=]<int... kLane>(std::integer_sequence<int, kLane...>) {
      return Bits{words[kLane]...};
    }(std::make_integer_sequence<int, kLevelLanes>{});
  }

  [[gnu::noinline]] Positions positionsOf(size_t count, size_t vector) const {
    Positions positions{};
    for (size_t lane = 0; lane < kLevelLanes; ++lane) {
      const double level = job_.levels[std::min(vector * kLevelLanes + lane, levelCount() - 1)];
      // A weight that is NaN makes the result NaN.
      const auto [rank, weight] =
          count == 0 ? QuantilePosition{0, kNoQuantile} : quantilePosition(job_.method, level, count);
      positions.ranks[lane] = rank;
      positions.weights[lane] = weight;
    }
    return positions;
  }

  // NumPy starts from the nearer end, which keeps the result between the two.
  static Doubles between(Doubles low, Doubles high, Doubles distance, Doubles weights) {
    const auto isHighNearer = weights >= 0.5;
    return (isHighNearer ? high : low) + distance * (isHighNearer ? weights - 1 : weights);
  }

  template <bool kIsFloat>
  Doubles interpolate(Bits low, Bits high, Doubles weights) const {
    if constexpr (kIsFloat) {
      return betweenFloats(floatsOf(low), floatsOf(high), weights);
    } else if constexpr (sizeof(Word) == sizeof(uint32_t)) {
      const Doubles a = integersOf(low);
      const Doubles b = integersOf(high);
      return between(a, b, b - a, weights);
    } else {
      // The difference of the codes is exact, and cannot overflow.
      return between(integersOf(low), integersOf(high), __builtin_convertvector(high - low, Doubles), weights);
    }
  }

  static Doubles betweenFloats(Doubles low, Doubles high, Doubles weights) {
    const Doubles distance = high - low;
    // A weighted sum serves where the distance has overflowed, or an end is infinite.
    const Doubles inside = distance <= std::numeric_limits<double>::max() ? between(low, high, distance, weights)
                                                                          : low * (1 - weights) + high * weights;
    const Doubles results = weights == 0 ? low : inside;
    // Processors differ in the sign of the NaNs that they make.
    return results >= -std::numeric_limits<double>::infinity() ? results : Doubles{} + kNoQuantile;
  }

  Doubles integersOf(Bits codes) const {
    if constexpr (sizeof(Word) == sizeof(uint32_t)) {
      // The low bits of a double from 2^52 on count in ones.
      constexpr double kWhole = 0x1p52;
      return reinterpret_cast<Doubles>(codes | std::bit_cast<uint64_t>(kWhole)) - (kWhole + zeroCode_);
    } else {
      if (zeroCode_ == 0) return __builtin_convertvector(codes, Doubles);
      return __builtin_convertvector(reinterpret_cast<LevelVector<int64_t>>(codes - zeroCode_), Doubles);
    }
  }

  Doubles floatsOf(Bits codes) const {
    using Float = std::conditional_t<sizeof(Word) == sizeof(float), float, double>;
    const LevelVector<Word> folded = __builtin_convertvector(codes, LevelVector<Word>) - order_.bias;
    const LevelVector<Word> keys = folded ^ ((0 - (folded >> KeyOrder<Word>::kSignShift)) >> 1);
    return __builtin_convertvector(reinterpret_cast<LevelVector<Float>>(keys), Doubles);
  }

  QuantileJob job_;
  KeyOrder<Word> order_;
  Word zeroCode_;
  size_t vectors_;
  size_t tabulated_;  // The table has the counts below this.
  std::span<Positions> table_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
