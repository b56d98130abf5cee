// Short segments are sorted, and their quantiles read off. Long ones get a radix selection: each pass counts the next
// digit of the keys that match a target so far, and then picks that digit of every target.
//
// A segment is long if it has more than `spacing` keys. So no two begin within the same `spacing` positions, and
// begin / spacing is a number for each that needs no list. Each level has two targets: its rank and the next.

#include "group/elements.h"
#include "group/maximum.h"
#include "segments/search.h"
#include "sort/tile.h"

// A digit is a byte. The host has this as kQuantileBins.
#define BINS 256
// The host has this as kMostQuantileTargets.
#define MOST_TARGETS 256
// The counts of this many targets are kept in work-group memory, where contention is cheap.
#define NEAR_TARGETS 16

// In the order of the host's QuantileMethod.
enum { kLinear, kLower, kHigher, kNearest };

FUNCTION u64 signOf(u32 type) { return (u64)1 << (8 * widthOf(type) - 1); }

FUNCTION bool isNaN(u64 key, u32 type) {
  const u64 infinity = type == kF32 ? (u64)0xFF << 23 : (u64)0x7FF << 52;
  return isFloat(type) && (key & (signOf(type) - 1)) > infinity;
}

// Codes ascend as the numbers do. Unlike group/order.h this takes any width, so that one module serves every type.
FUNCTION u64 codeOf(u64 key, u32 type) {
  const u64 sign = signOf(type);
  return key ^ (isFloat(type) && key >= sign ? sign - 1 : 0) ^ (isSigned(type) ? sign : 0);
}

// The first of `count` ascending prefixes that is not less than `prefix`, or else the last.
FUNCTION u32 firstTarget(LOCAL const u64* prefixes, u32 count, u64 prefix) {
  u32 first = 0;
  for (; count > 1; count -= count / 2) first += prefixes[first + count / 2 - 1] < prefix ? count / 2 : 0;
  return first;
}

FUNCTION bool isLong(GLOBAL const u32* offsets, GLOBAL const u32* slots, u32 piece, u32 spacing) {
  return offsets[piece + 1] - offsets[piece] > spacing && (slots == 0 || slots[piece] != GAP);
}

// Makes the slots of a layout in which long segments are gaps, and finds the longest of the others.
KERNEL void hideLongSegments(GLOBAL const u32* offsets, GLOBAL const u32* slots, u32 pieces, u32 spacing,
                             GLOBAL u32* shortSlots, GLOBAL u32* longestShort) {
  SHARED u32 word;
  u32 longest = 0;
  FOR_EACH_IN_TILE(piece, pieces) {
    const u32 length = offsets[piece + 1] - offsets[piece];
    const bool isGap = length > spacing || (slots != 0 && slots[piece] == GAP);
    shortSlots[piece] = isGap ? GAP : piece;
    longest = max(longest, isGap ? 0 : length);
  }
  raiseToGroupMaximum(longestShort, longest, &word);
}

// A chunk is no longer than `spacing`, so a long segment in it holds its first or its last key. One group takes each.
// Targets with equal prefixes share the counts of the first. NaNs are not counted.
KERNEL void countTargetDigits(GLOBAL const void* keys, u32 type, GLOBAL const u32* offsets, GLOBAL const u32* slots,
                              u32 pieces, u32 spacing, u32 chunk, u32 targets, u32 pass, GLOBAL const u64* allPrefixes,
                              GLOBAL u32* allCounts) {
  SHARED u64 prefixes[MOST_TARGETS];
  SHARED u32 nearCounts[NEAR_TARGETS * BINS];
  const u32 chunkBegin = offsets[0] + groupId() / 2 * chunk;
  const u32 chunkEnd = cappedSum(chunkBegin, chunk, offsets[pieces]);
  const bool takesLast = groupId() % 2 == 1;
  const u32 piece = lastOffsetUpTo(offsets, 0, pieces, takesLast ? chunkEnd - 1 : chunkBegin);
  const bool isBusy = isLong(offsets, slots, piece, spacing) && takesLast == (offsets[piece] > chunkBegin);
  const u32 begin = max(chunkBegin, offsets[piece]);
  const u32 length = isBusy ? min(chunkEnd, offsets[piece + 1]) - begin : 0;
  const u32 first = offsets[piece] / spacing * targets;
  const u32 searched = !isBusy ? 0 : pass == 0 ? 1 : targets;
  const u32 nearBins = min(searched, (u32)NEAR_TARGETS) * BINS;
  GLOBAL u32* counts = allCounts + (isBusy ? first * BINS : 0);

  for (u32 i = threadId(); i < searched; i += GROUP_SIZE) prefixes[i] = allPrefixes[first + i];
  for (u32 i = threadId(); i < nearBins; i += GROUP_SIZE) nearCounts[i] = 0;
  syncGroup();

  const u32 width = widthOf(type);
  for (u32 base = threadId(); base < length; base += 4 * GROUP_SIZE) {
    // Several loads are in flight before the first is used.
    u64 loaded[4];
    UNROLL for (u32 k = 0; k < 4; ++k) loaded[k] =
        loadBits(keys, begin + min(base + k * GROUP_SIZE, length - 1), width);
    UNROLL for (u32 k = 0; k < 4; ++k) {
      const u64 digits = codeOf(loaded[k], type) >> 8 * (width - 1 - pass);
      const u32 target = firstTarget(prefixes, searched, digits / BINS);
      if (base + k * GROUP_SIZE >= length || prefixes[target] != digits / BINS || isNaN(loaded[k], type)) continue;
      const u32 bin = target * BINS + (u32)(digits % BINS);
      if (bin < nearBins) {
        atomicAdd(nearCounts + bin, 1u);
      } else {
        atomicAdd(counts + bin, 1u);
      }
    }
  }
  syncGroup();
  for (u32 i = threadId(); i < nearBins; i += GROUP_SIZE) {
    if (nearCounts[i] != 0) atomicAdd(counts + i, nearCounts[i]);
  }
}

// The host refuses a device without doubles.
#if HAS_FLOAT64

// A quantile lies `weight` of the way from the key at `rank` to the next.
typedef struct {
  u32 rank;
  f64 weight;
} Position;

// This and between() must agree to the bit with native/cpu/statistics/quantile_writer.h.
FUNCTION Position positionOf(u32 method, f64 level, u32 count) {
  const f64 exact = (f64)(count - 1) * level;
  const u32 rank = (u32)exact;
  const f64 weight = exact - rank;
  const bool isNearerToNext = 2 * weight > 1 || (2 * weight == 1 && rank % 2 == 1);
  const bool takesNext = method == kHigher ? weight > 0 : method == kNearest && isNearerToNext;
  Position position;
  position.rank = rank + (takesNext ? 1 : 0);
  position.weight = method == kLinear ? weight : 0;
  return position;
}

// The ranks of the targets must ascend. So where the next level has the same rank, the rank after is left to it.
FUNCTION u32 rankOfTarget(u32 method, GLOBAL const f64* sortedLevels, u32 targets, u32 target, u32 count) {
  const u32 rank = positionOf(method, sortedLevels[target / 2], count).rank;
  if (target % 2 == 0) return rank;
  return min(rank + 1, target + 1 < targets ? positionOf(method, sortedLevels[target / 2 + 1], count).rank : count - 1);
}

// One group for each `spacing` positions, where a long segment may begin. It leaves the counts as zeros again.
// `ranksLeft` count among the keys that match a target so far, and `numbers` are the keys that are not NaN.
KERNEL void pickTargetDigits(GLOBAL const u32* offsets, GLOBAL const u32* slots, u32 pieces, u32 spacing, u32 method,
                             GLOBAL const f64* sortedLevels, u32 targets, u32 pass, GLOBAL u32* allCounts,
                             GLOBAL u64* allPrefixes, GLOBAL u32* ranksLeft, GLOBAL u32* numbers) {
  SHARED u64 prefixes[MOST_TARGETS];
  const u32 piece = lastOffsetUpTo(offsets, 0, pieces, groupId() * spacing + (spacing - 1));
  const bool isBusy = isLong(offsets, slots, piece, spacing) && offsets[piece] / spacing == groupId();
  const u32 own = isBusy ? targets : 0;
  const u32 first = groupId() * targets;
  GLOBAL u32* counts = allCounts + first * BINS;
  for (u32 target = threadId(); target < own; target += GROUP_SIZE) prefixes[target] = allPrefixes[first + target];
  syncGroup();

  for (u32 target = threadId(); target < own; target += GROUP_SIZE) {
    GLOBAL const u32* bins = counts + firstTarget(prefixes, targets, prefixes[target]) * BINS;
    if (pass == 0) {
      u32 total = 0;
      for (u32 bin = 0; bin < BINS; ++bin) total += bins[bin];
      if (target == 0) numbers[groupId()] = total;
      ranksLeft[first + target] = rankOfTarget(method, sortedLevels, targets, target, max(total, 1u));
    }
    // No load depends on the one before, so they overlap.
    const u32 rank = ranksLeft[first + target];
    u32 digit = 0;
    u32 before = 0;
    for (u32 bin = 0, sum = 0; bin < BINS - 1; ++bin) {
      sum += bins[bin];
      digit += sum <= rank ? 1 : 0;
      before = sum <= rank ? sum : before;
    }
    ranksLeft[first + target] = rank - before;
    allPrefixes[first + target] = prefixes[target] * BINS + digit;
  }
  syncGroupAndGlobal();
  for (u32 i = threadId(); i < own * BINS; i += GROUP_SIZE) counts[i] = 0;
}

typedef union {
  u64 bits;
  f64 number;
} Double;

typedef union {
  u32 bits;
  f32 number;
} Single;

FUNCTION f64 doubleOf(u64 bits) {
  Double both;
  both.bits = bits;
  return both.number;
}

FUNCTION f64 numberOf(u64 code, u32 type) {
  const u64 sign = signOf(type);
  if (!isFloat(type)) return isSigned(type) ? (f64)(i64)(code - sign) : (f64)code;
  const u64 key = code ^ sign ^ (code < sign ? sign - 1 : 0);
  if (type == kF64) return doubleOf(key);
  // A device may flush subnormal floats to zero as it widens them. Each is a multiple of 2^-149.
  const f64 step = doubleOf((u64)(1023 - 149) << 52);
  if ((key & (sign - 1)) >> 23 == 0) return (f64)(u32)(key & (sign - 1)) * (key >= sign ? -step : step);
  Single both;
  both.bits = (u32)key;
  return both.number;
}

#define NO_QUANTILE doubleOf((u64)0xFFF << 51)

FUNCTION f64 between(u64 lowCode, u64 highCode, u32 type, f64 weight) {
  const f64 low = numberOf(lowCode, type);
  if (weight == 0) return low;
  const f64 high = numberOf(highCode, type);
  const f64 distance = isFloat(type) ? high - low : (f64)(highCode - lowCode);
  if (distance < doubleOf((u64)0x7FF << 52)) {
    return 2 * weight >= 1 ? high - distance * (1 - weight) : low + distance * weight;
  }
  const f64 sum = low * (1 - weight) + high * weight;
  return sum == sum ? sum : NO_QUANTILE;
}

// How many keys of a sorted segment come before its NaNs.
FUNCTION u32 countNumbers(GLOBAL const void* sorted, u32 type, u32 begin, u32 end) {
  if (!isFloat(type) || begin == end || !isNaN(loadBits(sorted, end - 1, widthOf(type)), type)) return end - begin;
  u32 low = begin;
  while (low < end) {
    const u32 middle = low + (end - low) / 2;
    const bool isPast = isNaN(loadBits(sorted, middle, widthOf(type)), type);
    end = isPast ? middle : end;
    low = isPast ? low : middle + 1;
  }
  return low - begin;
}

// The code that the selection has found for a rank, which must be that of a target.
FUNCTION u64 selectedCode(GLOBAL const u64* codes, u32 method, GLOBAL const f64* sortedLevels, u32 targets, u32 count,
                          u32 rank) {
  u32 first = 0;
  for (u32 left = targets; left > 1; left -= left / 2) {
    first += rankOfTarget(method, sortedLevels, targets, first + left / 2 - 1, count) < rank ? left / 2 : 0;
  }
  return codes[first];
}

// One thread for each result. `sorted` has the short segments.
KERNEL void writeQuantiles(GLOBAL const void* sorted, u32 type, GLOBAL const u32* begins, GLOBAL const u32* ends,
                           u32 spacing, u32 method, u32 skipNaN, GLOBAL const f64* levels, u32 levelCount,
                           GLOBAL const f64* sortedLevels, GLOBAL const u64* codes, GLOBAL const u32* numbers,
                           u32 length, GLOBAL f64* output) {
  FOR_EACH_IN_TILE(i, length) {
    const u32 begin = begins[i / levelCount];
    const u32 end = ends[i / levelCount];
    const bool isSelected = end - begin > spacing;
    const u32 count = isSelected ? numbers[begin / spacing] : countNumbers(sorted, type, begin, end);
    f64 result = NO_QUANTILE;
    if (count != 0 && (skipNaN != 0 || count == end - begin)) {
      const Position position = positionOf(method, levels[i % levelCount], count);
      u64 pair[2];
      UNROLL for (u32 side = 0; side < 2; ++side) {
        const u32 rank = min(position.rank + side, count - 1);
        const u32 targets = 2 * levelCount;
        pair[side] = isSelected
                         ? selectedCode(codes + begin / spacing * targets, method, sortedLevels, targets, count, rank)
                         : codeOf(loadBits(sorted, begin + rank, widthOf(type)), type);
      }
      result = between(pair[0], pair[1], type, position.weight);
    }
    output[i] = result;
  }
}

#endif
