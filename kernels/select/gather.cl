// Indices are read as unsigned integers of their width; a negative one is then past the limit.

#include "select/widths.h"

// The first of this thread's indices that is not below the limit, or U32_MAX.
FUNCTION u32 firstStray(GLOBAL const void* indices, u32 width, u32 count, u32 limit) {
  u32 first = U32_MAX;
  FOR_EACH_IN_TILE(i, count) first = min(first, loadBits(indices, i, width) < limit ? U32_MAX : i);
  return first;
}

// `found` starts at zero, and ends as the first stray's position with all bits inverted.
KERNEL void findStray(GLOBAL const void* indices, u32 width, u32 count, u32 limit, GLOBAL u32* found) {
  u32 first;
  WITH_CONSTANT_WIDTH(bytes, width, first = firstStray(indices, bytes, count, limit))
  if (first != U32_MAX) atomicMax(found, ~first);
}

FUNCTION void gatherTile(GLOBAL const void* input, u32 width, GLOBAL const void* indices, u32 indexWidth, u32 count,
                         GLOBAL void* output) {
  FOR_EACH_IN_TILE(i, count) storeBits(output, i, width, loadBits(input, (u32)loadBits(indices, i, indexWidth), width));
}

KERNEL void gatherElements(GLOBAL const void* input, u32 width, GLOBAL const void* indices, u32 indexWidth, u32 count,
                           GLOBAL void* output) {
  if (indexWidth == 4) {
    WITH_CONSTANT_WIDTH(bytes, width, gatherTile(input, bytes, indices, 4, count, output))
  } else {
    gatherTile(input, width, indices, indexWidth, count, output);
  }
}

KERNEL void fillPositions(GLOBAL u32* positions, u32 count) { FOR_EACH_IN_TILE(i, count) positions[i] = i; }

// As findStray, but the two blank indices are no strays.
KERNEL void findStrayAmongBlanks(GLOBAL const void* indices, u32 width, u32 count, u32 limit, u64 blank, u64 otherBlank,
                                 GLOBAL u32* found) {
  u32 first = U32_MAX;
  FOR_EACH_IN_TILE(i, count) {
    const u64 index = loadBits(indices, i, width);
    first = min(first, index < limit || index == blank || index == otherBlank ? U32_MAX : i);
  }
  if (first != U32_MAX) atomicMax(found, ~first);
}

FUNCTION void gatherOrFillTile(GLOBAL const void* input, u32 width, u32 limit, GLOBAL const void* indices,
                               u32 indexWidth, u32 count, u64 fill, GLOBAL void* output) {
  FOR_EACH_IN_TILE(i, count) {
    const u32 index = (u32)loadBits(indices, i, indexWidth);
    storeBits(output, i, width, index < limit ? loadBits(input, index, width) : fill);
  }
}

KERNEL void gatherOrFill(GLOBAL const void* input, u32 width, u32 limit, GLOBAL const void* indices, u32 indexWidth,
                         u32 count, u64 fill, GLOBAL void* output) {
  if (indexWidth == 4) {
    WITH_CONSTANT_WIDTH(bytes, width, gatherOrFillTile(input, bytes, limit, indices, 4, count, fill, output))
  } else {
    gatherOrFillTile(input, width, limit, indices, indexWidth, count, fill, output);
  }
}
