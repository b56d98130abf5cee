// Threads write in no order, so equal indices need a contest. Most calls have none, and the check of the indices finds
// that out with a bit for each element of the output, few enough to stay in the cache.

#include "select/widths.h"

// Whether the next index is the same. A run of equal indices then leaves one atomic operation, and not a queue of them.
FUNCTION bool isOverwrittenAtOnce(GLOBAL const void* indices, u32 width, u32 count, u32 i, u64 index) {
  return i + 1 < count && loadBits(indices, i + 1, width) == index;
}

// `marks` has 2^wordBits words. Neighbouring indices mark neighbouring words, so that they do not contend for one.
// found[0] ends as the first stray's position with all bits inverted, and found[1] as whether any index repeats. All
// start at zero.
KERNEL void markTargets(GLOBAL const void* indices, u32 width, u32 count, u32 limit, u32 wordBits, GLOBAL u32* marks,
                        GLOBAL u32* found) {
  u32 firstStray = U32_MAX;
  u32 repeats = 0;
  FOR_EACH_IN_TILE(i, count) {
    const u64 index = loadBits(indices, i, width);
    if (index >= limit) {
      firstStray = min(firstStray, i);
    } else if (repeats != 0 || isOverwrittenAtOnce(indices, width, count, i, index)) {
      repeats = 1;
    } else {
      const u32 bit = 1u << ((u32)index >> wordBits);
      repeats = atomicOr(marks + ((u32)index & ((1u << wordBits) - 1)), bit) & bit;
    }
  }
  if (firstStray != U32_MAX) atomicMax(found, ~firstStray);
  if (repeats != 0) atomicMax(found + 1, 1u);
}

// `winners` starts at zero, and ends with the position of the last index of each element that has one.
KERNEL void findWinners(GLOBAL const void* indices, u32 width, u32 count, GLOBAL u32* winners) {
  FOR_EACH_IN_TILE(i, count) {
    const u64 index = loadBits(indices, i, width);
    if (!isOverwrittenAtOnce(indices, width, count, i, index)) atomicMax(winners + (u32)index, i);
  }
}

FUNCTION void scatterTile(GLOBAL const void* input, u32 width, GLOBAL const void* indices, u32 indexWidth, u32 count,
                          u32 hasWinners, GLOBAL const u32* winners, GLOBAL void* output) {
  FOR_EACH_IN_TILE(i, count) {
    const u32 index = (u32)loadBits(indices, i, indexWidth);
    if (hasWinners == 0 || winners[index] == i) storeBits(output, index, width, loadBits(input, i, width));
  }
}

KERNEL void scatterElements(GLOBAL const void* input, u32 width, GLOBAL const void* indices, u32 indexWidth, u32 count,
                            u32 hasWinners, GLOBAL const u32* winners, GLOBAL void* output) {
  if (indexWidth == 4 && hasWinners == 0) {
    WITH_CONSTANT_WIDTH(bytes, width, scatterTile(input, bytes, indices, 4, count, 0, winners, output))
  } else {
    scatterTile(input, width, indices, indexWidth, count, hasWinners, winners, output);
  }
}
