// A binary search for each query. The queries at the borders between tiles are answered first, which cuts the merge
// path of sorted queries: the others of a tile then search only the few keys between its borders, which stay in the
// cache.
//
// The pieces of `offsets` and `slots` cut the queries from `first` to `end`. Segment s searches begins[s] to ends[s].

// Variants: WIDTH = 2, 4, 8

#include "group/order.h"
#include "segments/search.h"

// The searches that a thread takes side by side, so that it has several loads in flight.
#define SEARCHES 4

typedef struct {
  u32 begin;
  u32 length;
} Range;

// U32_MAX is both the slot of a gap and the position of a query that has no place.
FUNCTION Range rangeOf(u32 piece, GLOBAL const u32* slots, GLOBAL const u32* begins, GLOBAL const u32* ends,
                       u32 placesEmpties) {
  const u32 segment = slots != 0 ? slots[piece] : piece;
  Range range = {U32_MAX, 0};
  if (segment == U32_MAX) return range;
  range.length = ends[segment] - begins[segment];
  if (range.length != 0 || placesEmpties != 0) range.begin = begins[segment];
  return range;
}

// Both zeros get the code of the one that lies on the side of the search.
FUNCTION Word loadQuery(KeyOrder order, GLOBAL const void* queries, u32 index, u32 isRight) {
  const Word bits = (Word)loadBits(queries, index, order.width);
  const bool isZero = order.magnitude != 0 && (bits & order.magnitude) == 0;
  return encode(order, !isZero ? bits : isRight != 0 ? 0 : ~order.magnitude);
}

// Halves a range. An empty one stays as it is, and probes the first key, so that there is no branch around the load.
FUNCTION Range narrowed(Range range, KeyOrder order, GLOBAL const void* sorted, Word query, u32 isRight) {
  const u32 left = range.length / 2;
  const Word key = loadCode(order, sorted, range.length != 0 ? range.begin + left : 0);
  const bool isBefore = isRight != 0 ? !precedes(order, query, key) : precedes(order, key, query);
  range.begin += isBefore ? range.length - left : 0;
  range.length = left;
  return range;
}

// The first query of a tile, or else the nearest one that the pieces cover.
FUNCTION u32 queryAtBorder(u32 border, u32 first, u32 end) {
  return border > (end - 1) / TILE ? end - 1 : max(border * TILE, first);
}

// Finds the piece and the position of the query at each of `count` borders. The pieces must cover some query.
KERNEL void searchBorders(GLOBAL const void* sorted, GLOBAL const u32* begins, GLOBAL const u32* ends,
                          u32 placesEmpties, GLOBAL const void* queries, GLOBAL const u32* offsets,
                          GLOBAL const u32* slots, u32 pieces, u32 first, u32 end, u32 type, u32 isRight, u32 count,
                          GLOBAL u32* borderPieces, GLOBAL u32* borderPositions) {
  const u32 border = groupId() * GROUP_SIZE + threadId();
  if (border >= count) return;
  const KeyOrder order = keyOrder(type, kAscending);
  const u32 index = queryAtBorder(border, first, end);
  const u32 piece = lastOffsetUpTo(offsets, 0, pieces, index);
  const Word query = loadQuery(order, queries, index, isRight);
  Range range = rangeOf(piece, slots, begins, ends, placesEmpties);
  while (range.length != 0) range = narrowed(range, order, sorted, query, isRight);
  borderPieces[border] = piece;
  borderPositions[border] = range.begin;
}

KERNEL void searchTiles(GLOBAL const void* sorted, GLOBAL const u32* begins, GLOBAL const u32* ends, u32 placesEmpties,
                        GLOBAL const void* queries, GLOBAL const u32* offsets, GLOBAL const u32* slots, u32 first,
                        u32 end, u32 type, u32 isRight, GLOBAL const u32* borderPieces,
                        GLOBAL const u32* borderPositions, u32 length, GLOBAL u32* positions) {
  if (first == end) {
    FOR_EACH_IN_TILE(i, length) positions[i] = U32_MAX;
    return;
  }
  const KeyOrder order = keyOrder(type, kAscending);
  const u32 tileBegin = groupId() * TILE;
  const u32 count = min((u32)TILE, length - tileBegin);
  const u32 firstPiece = borderPieces[groupId()];
  const u32 lastPiece = borderPieces[groupId() + 1];
  const Range whole = rangeOf(firstPiece, slots, begins, ends, placesEmpties);

  // The borders of random queries mostly lie far apart. Those do better to start from the whole segment, because they
  // then all share their first probes.
  const u32 low = borderPositions[groupId()];
  const u32 high = borderPositions[groupId() + 1];
  const bool isNarrow = firstPiece == lastPiece && low <= high && high - low <= whole.length / 8;
  const Range between = {low, high - low};
  const Word least = loadQuery(order, queries, queryAtBorder(groupId(), first, end), isRight);
  const Word greatest = loadQuery(order, queries, queryAtBorder(groupId() + 1, first, end), isRight);

  for (u32 at = threadId(); at < count; at += SEARCHES * GROUP_SIZE) {
    Word own[SEARCHES];
    Range ranges[SEARCHES];
    u32 longest = 0;
    UNROLL for (u32 i = 0; i < SEARCHES; ++i) {
      const u32 index = tileBegin + at + i * GROUP_SIZE;
      own[i] = 0;
      ranges[i].begin = U32_MAX;
      ranges[i].length = 0;
      if (at + i * GROUP_SIZE < count && index >= first && index < end) {
        own[i] = loadQuery(order, queries, index, isRight);
        const u32 piece = lastOffsetUpTo(offsets, firstPiece, lastPiece + 1, index);
        ranges[i] = whole;
        if (piece != firstPiece) ranges[i] = rangeOf(piece, slots, begins, ends, placesEmpties);
        if (isNarrow && least <= own[i] && own[i] <= greatest) ranges[i] = between;
      }
      longest = max(longest, ranges[i].length);
    }
    for (; longest != 0; longest /= 2) {
      UNROLL for (u32 i = 0; i < SEARCHES; ++i) ranges[i] = narrowed(ranges[i], order, sorted, own[i], isRight);
    }
    UNROLL for (u32 i = 0; i < SEARCHES; ++i) {
      if (at + i * GROUP_SIZE < count) positions[tileBegin + at + i * GROUP_SIZE] = ranges[i].begin;
    }
  }
}
