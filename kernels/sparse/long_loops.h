// For kernels in which one thread sums a whole row.
#pragma once

#include "sparse/search.h"
#include "sparse/value.h"

// A sum in two levels, so that a long one does not grow until it swallows its terms.
typedef struct {
  Value whole;
  Value recent;
} LongSum;

FUNCTION LongSum emptySum() {
  const LongSum sum = {{0, 0}, {0, 0}};
  return sum;
}

FUNCTION Value totalOf(LongSum sum) { return plus(sum.whole, sum.recent); }

// `k` counts the terms.
FUNCTION LongSum withTerm(LongSum sum, u32 k, Value term) {
  sum.recent = plus(sum.recent, term);
  if (k % 2048 == 2047) {
    sum.whole = totalOf(sum);
    sum.recent = valueOf(0, 0);
  }
  return sum;
}
