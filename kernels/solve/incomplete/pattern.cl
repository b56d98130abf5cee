// What an incomplete factorisation must know of a pattern.
// Runs on the CPU too.

#include "sparse/search.h"

// The position of each row's diagonal entry. The first row that has none is reported.
KERNEL void findDiagonals(GLOBAL const u32* offsets, u32 rows, GLOBAL const u32* indices, GLOBAL u32* diagonals,
                          GLOBAL u32* fault) {
  u32 first = U32_MAX;
  FOR_EACH_IN_TILE(row, rows) {
    const u32 end = offsets[row + 1];
    const u32 place = lowerBound(indices, offsets[row], end, row);
    if (place == end || indices[place] != row) first = min(first, row);
    diagonals[row] = place;
  }
  report(fault, first);
}

// Reports the first row that differs from that of the source, or with `isLower` from its part up to the diagonal.
KERNEL void compareRows(GLOBAL const u32* offsets, u32 rows, GLOBAL const u32* indices, GLOBAL const u32* sourceOffsets,
                        GLOBAL const u32* sourceIndices, u32 isLower, GLOBAL u32* fault) {
  u32 first = U32_MAX;
  FOR_EACH_IN_TILE(row, rows) {
    const u32 begin = offsets[row];
    const u32 length = offsets[row + 1] - begin;
    const u32 from = sourceOffsets[row];
    const u32 to = isLower ? lowerBound(sourceIndices, from, sourceOffsets[row + 1], row + 1) : sourceOffsets[row + 1];
    bool isSame = length == to - from;
    for (u32 k = 0; isSame && k < length; ++k) {
      PASS_STEP(begin + k, 65536u);
      isSame = indices[begin + k] == sourceIndices[from + k];
    }
    if (!isSame) first = min(first, row);
  }
  report(fault, first);
}
