// Variants: WIDTH = 4, 8
//
// Counts a tile of keys in each group, whatever the segments. Distances and starts are those of Bins, in
// native/core/statistics/histogram.h. WIDTH is that of a start, so 4 serves the narrower keys too.

#include "group/elements.h"
#include "segments/search.h"

#if WIDTH == 8
typedef u64 Word;
#else
typedef u32 Word;
#endif

#define WORD_BITS (8 * WIDTH)

// With more counters than this, too few keys of a tile would share one to repay counting in work-group memory.
#define NEAR_COUNTERS (TILE / 2)

// Unrolling keeps a GPU's keys in registers. A CPU has many more items, and would only take long to compile them.
#if LOCKSTEP
#define UNROLL_ON_GPU
#else
#define UNROLL_ON_GPU UNROLL
#endif

typedef struct {
  u32 width;
  u32 fractionBits;  // Zero for integers.
  Word first;
  Word span;
  u32 lastBin;
  // The line that guesses bins goes through the second start and the last.
  Word low;
  Word high;
  u32 exponent;
  Word origin;
  u32 shift;
  f32 slope;
} Binning;

// Takes a float's bits to its ordinal, and back.
FUNCTION Word foldFloat(Word bits) { return bits ^ ((0 - (bits >> (WORD_BITS - 1))) >> 1); }

FUNCTION u32 exponentOf(Binning binning, Word bits) { return (u32)((bits << 1) >> (binning.fractionBits + 1)); }

// A number in proportion to the key at that distance. A float becomes a fixed-point number, so that no f64 is needed.
FUNCTION Word coordinateOf(Binning binning, Word distance) {
  if (binning.fractionBits == 0) return distance;
  const Word bits = foldFloat(binning.first + distance);
  const Word significand = ((bits << (WORD_BITS - 1 - binning.fractionBits)) | (Word)1 << (WORD_BITS - 1)) >> 1;
  const Word magnitude = significand >> min(binning.exponent - exponentOf(binning, bits), (u32)WORD_BITS - 1);
  return bits >> (WORD_BITS - 1) != 0 ? 0 - magnitude : magnitude;
}

FUNCTION Binning binningOf(u32 type, u64 first, u64 span, GLOBAL const Word* starts, u32 lastBin) {
  Binning binning;
  binning.width = WIDTH == 8 ? 8 : widthOf(type);
  binning.fractionBits = !isFloat(type) ? 0 : WIDTH == 8 ? 52 : 23;
  binning.first = (Word)first;
  binning.span = (Word)span;
  binning.lastBin = lastBin;
  binning.low = starts[min(lastBin, 1u)];
  binning.high = starts[lastBin];
  binning.exponent = max(exponentOf(binning, foldFloat(binning.first + binning.low)),
                         exponentOf(binning, foldFloat(binning.first + binning.high)));
  binning.origin = coordinateOf(binning, binning.low);
  const Word range = coordinateOf(binning, binning.high) - binning.origin;
  binning.shift = bitWidth((u32)((u64)range >> 32));
  binning.slope = (f32)(max(lastBin, 1u) - 1) / (f32)max((u32)(range >> binning.shift), 1u);
  return binning;
}

// The guess is right for nearly every key of even bins. The starts decide, so its rounding cannot change a count.
FUNCTION u32 binAtDistance(Binning binning, GLOBAL const Word* starts, Word distance) {
  if (distance >= binning.high) return binning.lastBin;
  if (distance < binning.low) return 0;
  const u32 offset = (u32)((coordinateOf(binning, distance) - binning.origin) >> binning.shift);
  const u32 guess = min((u32)(((f32)offset + 0.5f) * binning.slope) + 1, binning.lastBin - 1);
  const bool isBefore = distance < starts[guess];
  const bool isAfter = distance >= starts[guess + 1];
  u32 low = isBefore ? 1 : isAfter ? guess + 1 : guess;
  u32 high = isBefore ? guess : isAfter ? binning.lastBin : guess + 1;
  while (high - low > 1) {
    const u32 middle = low + (high - low) / 2;
    const bool isPast = starts[middle] > distance;
    high = isPast ? middle : high;
    low = isPast ? low : middle;
  }
  return low;
}

FUNCTION Word distanceAt(Binning binning, GLOBAL const void* keys, u32 index) {
  const Word bits = (Word)loadBits(keys, index, binning.width);
  const Word ordinal = binning.fractionBits != 0 ? foldFloat(bits) : bits;
  return (ordinal - binning.first) & (~(Word)0 >> (WORD_BITS - 8 * binning.width));
}

FUNCTION u32 slotOfPiece(GLOBAL const u32* slots, u32 hasSlots, u32 piece) {
  return hasSlots != 0 ? slots[piece] : piece;
}

FUNCTION void addRun(bool isNear, LOCAL u32* nearCounts, GLOBAL u32* counts, u32 counter, u32 run) {
  if (run == 0) return;
  if (isNear) {
    atomicAdd(nearCounts + counter, run);
  } else {
    atomicAdd(counts + counter, run);
  }
}

// `counts` starts at zero. A tile whose rows are few counts in work-group memory first, where contention is cheap. Each
// thread adds a run of keys of one counter at once, so equal keys do not contend at all.
KERNEL void countBins(GLOBAL const void* keys, u32 type, u32 begin, u32 end, GLOBAL const u32* offsets, u32 pieces,
                      GLOBAL const u32* slots, u32 hasSlots, u64 first, u64 span, GLOBAL const Word* starts,
                      u32 lastBin, u32 binCount, GLOBAL u32* counts) {
  SHARED u32 nearCounts[NEAR_COUNTERS];
  SHARED u32 spanned[2];
  const u32 tileBegin = begin + groupId() * TILE;
  const u32 tileLength = min((u32)TILE, end - tileBegin);
  if (threadId() < 2)
    spanned[threadId()] = lastOffsetUpTo(offsets, 0, pieces, tileBegin + threadId() * (tileLength - 1));
  for (u32 i = threadId(); i < NEAR_COUNTERS; i += GROUP_SIZE) nearCounts[i] = 0;
  syncGroup();

  const u32 firstPiece = spanned[0];
  const u32 lastPiece = spanned[1];
  const bool isNear = lastPiece - firstPiece < NEAR_COUNTERS / binCount;
  const Binning binning = binningOf(type, first, span, starts, lastBin);
  // All the loads come first, so that they are in flight together.
  Word distances[ITEMS];
  UNROLL for (u32 item = 0; item < ITEMS; ++item) {
    distances[item] = distanceAt(binning, keys, tileBegin + min(item * GROUP_SIZE + threadId(), tileLength - 1));
  }
  u32 piece = firstPiece;
  u32 counter = 0;
  u32 run = 0;
  UNROLL_ON_GPU for (u32 item = 0; item < ITEMS; ++item) {
    const u32 inTile = item * GROUP_SIZE + threadId();
    if (inTile >= tileLength || distances[item] > binning.span) continue;
    piece = lastOffsetUpTo(offsets, piece, lastPiece + 1, tileBegin + inTile);
    const u32 slot = slotOfPiece(slots, hasSlots, piece);
    if (slot == U32_MAX) continue;
    const u32 next = (isNear ? piece - firstPiece : slot) * binCount + binAtDistance(binning, starts, distances[item]);
    if (next != counter) {
      addRun(isNear, nearCounts, counts, counter, run);
      counter = next;
      run = 0;
    }
    ++run;
  }
  addRun(isNear, nearCounts, counts, counter, run);
  syncGroup();

  const u32 used = isNear ? (lastPiece - firstPiece + 1) * binCount : 0;
  for (u32 i = threadId(); i < used; i += GROUP_SIZE) {
    if (nearCounts[i] == 0) continue;
    atomicAdd(counts + slotOfPiece(slots, hasSlots, firstPiece + i / binCount) * binCount + i % binCount,
              nearCounts[i]);
  }
}
