// The runs of sorted segments, and the ranks and distinct keys that follow from them. A run's first key has a bit in
// `marks`, and `counts` has the number of runs before each word of those, so any position finds its run in two loads.

#include "segments/search.h"
#include "select/widths.h"

// The marks of a thread fill one word. The host has this as kRunMarksPerThread.
#define MARKS 32
// A thread's flags are a byte each, and an odd number of words apart from the next thread's.
#define FLAG_ROW (MARKS + 4)

#define GAP U32_MAX

// With an `infinity` of zero the keys are integers, and stay as they are.
KERNEL void copyCanonical(GLOBAL const void* keys, u32 width, u32 length, u64 infinity, u64 canonicalNaN,
                          GLOBAL void* copy) {
  const u64 magnitudes = ((u64)1 << (8 * width - 1)) - 1;
  FOR_EACH_IN_TILE(i, length) {
    u64 key = loadBits(keys, i, width);
    if (infinity != 0 && (key & magnitudes) == 0) key = 0;
    if (infinity != 0 && (key & magnitudes) > infinity) key = canonicalNaN;
    storeBits(copy, i, width, key);
  }
}

FUNCTION void flagChanges(GLOBAL const void* sorted, u32 width, u32 begin, u32 end, LOCAL u8* flags) {
  const u32 first = groupId() * GROUP_SIZE * MARKS;
  for (u32 i = 0; i < MARKS; ++i) {
    const u32 at = i * GROUP_SIZE + threadId();
    const bool changes = at < end - first && first + at > begin &&
                         loadBits(sorted, first + at, width) != loadBits(sorted, first + at - 1, width);
    flags[at / MARKS * FLAG_ROW + at % MARKS] = changes ? 1 : 0;
  }
}

// The marks have the first key of each piece already. The last word is the one that has position `end`.
KERNEL void markRuns(GLOBAL const void* sorted, u32 width, u32 begin, u32 end, GLOBAL u32* marks, GLOBAL u32* counts) {
  SHARED u8 flags[GROUP_SIZE * FLAG_ROW];
  WITH_CONSTANT_WIDTH(bytes, width, flagChanges(sorted, bytes, begin, end, flags))
  syncGroup();
  const u32 word = groupId() * GROUP_SIZE + threadId();
  if (word <= end / MARKS) {
    u32 own = marks[word];
    UNROLL for (u32 i = 0; i < MARKS; ++i) own |= (u32)flags[threadId() * FLAG_ROW + i] << i;
    marks[word] = own;
    counts[word] = countOnes(own);
  }
}

FUNCTION u32 runsBefore(GLOBAL const u32* marks, GLOBAL const u32* counts, u32 position) {
  return counts[position / MARKS] + countOnes(marks[position / MARKS] & ((1u << position % MARKS) - 1));
}

// Writes where each run starts, and then where the last ends.
KERNEL void listRuns(GLOBAL const u32* marks, GLOBAL const u32* counts, u32 end, GLOBAL u32* starts) {
  FOR_EACH_IN_TILE(i, end) {
    if ((marks[i / MARKS] >> i % MARKS & 1) != 0) starts[runsBefore(marks, counts, i)] = i;
    if (i + 1 == end) starts[runsBefore(marks, counts, end)] = end;
  }
}

KERNEL void writeDistinct(GLOBAL const void* sorted, u32 width, GLOBAL const u32* starts, u32 runs,
                          GLOBAL void* distinct, GLOBAL u32* lengths) {
  FOR_EACH_IN_TILE(run, runs) {
    const u32 start = starts[run];
    storeBits(distinct, run, width, loadBits(sorted, start, width));
    lengths[run] = starts[run + 1] - start;
  }
}

KERNEL void writeRunOffsets(GLOBAL const u32* marks, GLOBAL const u32* counts, GLOBAL const u32* offsets, u32 count,
                            GLOBAL u32* runOffsets) {
  FOR_EACH_IN_TILE(i, count) runOffsets[i] = runsBefore(marks, counts, offsets[i]);
}

// The rank that equal keys get. The host has this as KernelTies.
enum { kMin, kMax, kDense, kOrdinal };

// Ordinal ranks need no runs, and dense ones no `starts`. Without gaps, `slots` is null.
KERNEL void writeRanks(GLOBAL const u32* order, u32 length, GLOBAL const u32* offsets, GLOBAL const u32* slots,
                       u32 pieces, u32 ties, GLOBAL const u32* marks, GLOBAL const u32* counts,
                       GLOBAL const u32* starts, GLOBAL u32* ranks) {
  // These are the pieces of the tile's first and last key, so that its threads search only between them.
  SHARED u32 bounds[2];
  if (threadId() < 2) {
    const u32 position = cappedSum(groupId() * TILE, threadId() * (TILE - 1), length - 1);
    bounds[threadId()] = lastOffsetUpTo(offsets, 0, pieces, position);
  }
  syncGroup();
  const u32 begin = offsets[0];
  const u32 end = offsets[pieces];
  FOR_EACH_IN_TILE(i, length) {
    const u32 piece = lastOffsetUpTo(offsets, bounds[0], bounds[1] + 1, i);
    u32 rank = 0;
    if (i >= begin && i < end && (slots == 0 || slots[piece] != GAP)) {
      const u32 origin = offsets[piece];
      const u32 nextRun = ties == kOrdinal ? 0 : runsBefore(marks, counts, i + 1);
      if (ties == kMin) rank = starts[nextRun - 1] - origin + 1;
      if (ties == kMax) rank = starts[nextRun] - origin;
      if (ties == kDense) rank = nextRun - runsBefore(marks, counts, origin);
      if (ties == kOrdinal) rank = i - origin + 1;
    }
    ranks[order[i]] = rank;
  }
}
