#pragma once

// On a CPU, this is a cancellation point once in every `stretch` steps, for a row that is longer than any tile.
#ifndef PASS_STEP
#define PASS_STEP(step, stretch)
#endif

#include "segments/search.h"

// The first of sorted[low, high) that is at least `value`, or `high`.
FUNCTION u32 lowerBound(GLOBAL const u32* sorted, u32 low, u32 high, u32 value) {
  while (low < high) {
    const u32 middle = low + (high - low) / 2;
    const bool isBelow = sorted[middle] < value;
    low = isBelow ? middle + 1 : low;
    high = isBelow ? high : middle;
  }
  return low;
}

// As lowerBound, but it gallops from `low`, which suits a thread that goes on from its last answer.
FUNCTION u32 lowerBoundNear(GLOBAL const u32* sorted, u32 low, u32 high, u32 value) {
  u32 step = 1;
  for (; step <= (high - low) / 2 && sorted[low + step - 1] < value; step *= 2) low += step;
  return lowerBound(sorted, low, step <= (high - low) / 2 ? low + step - 1 : high, value);
}

// The row that holds `entry`, which is `from` or a later one.
FUNCTION u32 rowOf(GLOBAL const u32* offsets, u32 rows, u32 from, u32 entry) {
  return offsets[from + 1] > entry ? from : lowerBoundNear(offsets, from + 2, rows + 1, entry + 1) - 1;
}

// Runs its body for this thread's share of the `count` entries of `rows` rows. So a long row stalls nobody.
#define FOR_EACH_ENTRY(row, entry, offsets, rows, count) \
  u32 row = 0;                                           \
  FOR_EACH_IN_TILE(entry, count)                         \
  if (row = rowOf(offsets, rows, row, entry), true)

// The column of the `k`th entry of a row of a matrix in blocks; see Pattern in native/core/sparse/matrix.h.
FUNCTION u32 columnOf(GLOBAL const u32* blockOffsets, GLOBAL const u32* indices, u32 blockRows, u32 blockCols, u32 row,
                      u32 k) {
  return indices[blockOffsets[row / blockRows] + k / blockCols] * blockCols + k % blockCols;
}

// `fault` starts at zero, and ends as the least position reported, with all bits inverted. U32_MAX reports nothing.
FUNCTION void report(GLOBAL u32* fault, u32 position) {
  if (position != U32_MAX) atomicMax(fault, ~position);
}

// Mesa's llvmpipe silently ends all loops of a thread that has made 65,535 iterations, and then this one too. `cut` is
// null on other devices.
FUNCTION void reportCutLoops(GLOBAL u32* cut, u32 anyParameter) {
  if (cut == 0) return;
  const u32 wanted = 3 + anyParameter % 2;  // Unknown to the compiler, so that the loop stays.
  u32 made = 0;
  while (made < wanted) ++made;
  if (made != wanted) report(cut, 0);
}
