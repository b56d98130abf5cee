#pragma once

// Sorts each column of a matrix of registers, and turns runs of words into columns and back. Callers need `flatten`.

#include <bit>

#include "cpu/simd/vector.h"

namespace cakesort::cpu::CAKESORT_ISA {

constexpr int log2Of(int powerOfTwo) { return std::countr_zero(static_cast<unsigned>(powerOfTwo)); }

struct Comparators {
  std::array<std::array<int, 2>, 256> pairs{};
  int count = 0;
};

// Batcher's odd-even merge sort, less the comparators that reach past `size`.
constexpr Comparators oddEvenMergeSort(int size) {
  Comparators result;
  for (int run = 1; run < size; run *= 2) {
    for (int distance = run; distance > 0; distance /= 2) {
      for (int low = 0; low + distance < size; ++low) {
        const bool inOneMerge = low / (2 * run) == (low + distance) / (2 * run);
        const bool leads = (low / distance) % 2 == (distance == run ? 0 : 1);
        if (inOneMerge && leads) result.pairs[result.count++] = {low, low + distance};
      }
    }
  }
  return result;
}

template <int kRows, class V>
void sortColumns(V* rows) {
  static constexpr Comparators kNetwork = oddEvenMergeSort(kRows);
  [rows]<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    (V::order(rows[kNetwork.pairs[kIndex][0]], rows[kNetwork.pairs[kIndex][1]]), ...);
  }(std::make_integer_sequence<int, kNetwork.count>{});
}

// Swaps the lane bits from kFirstBit up with the lowest bits of the row number. The steps commute. Going in, the
// highest comes first, and going out last, so that all the others are spared the rows that hold only padding.
template <int kRows, int kFirstBit, bool kGoesIn, class V>
void transpose(V* rows) {
  constexpr int kSteps = log2Of(V::kLanes) - kFirstBit;
  // A vector of one lane has no exchange, and Clang looks for it even in a body that never runs.
  if constexpr (kSteps > 0) {
    unrolled<kSteps>([&](auto step) {
      constexpr int kBit = kGoesIn ? kSteps - 1 - step : step;
      unrolled<kRows>([&](int row) {
        const int other = row | 1 << kBit;
        if (other != row) V::template exchange<kFirstBit + kBit>(rows[row], rows[other]);
      });
    });
  }
}

}  // namespace cakesort::cpu::CAKESORT_ISA
