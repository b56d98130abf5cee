// The layers of the cake sort. A segment's keys alternate between their home and the spare arrays, starting on the side
// that lets its last layer end at home. The spare arrays begin at position `spareBegin`.
//
// The payload is a u32 that moves with each key: the caller's values, or else the key's position.

// Variants: WIDTH = 2, 4, 8
// Variants: HAS_PAYLOAD = 0, 1

#include "group/sort.h"
#include "sort/tile.h"

// One of the two places where keys and their payload can be.
typedef struct {
  GLOBAL void* keys;
  GLOBAL u32* payload;
  u32 begin;
} Side;

// Runs its body for this thread's share of `count` pieces. On a CPU that is a stretch, whose heads lie in few words.
#if LOCKSTEP
#define FOR_EACH_PIECE(i, count)                                                                                      \
  for (u32 share = ceilDiv(count, GROUP_SIZE), i = min(threadId() * share, count), stop = cappedSum(i, share, count); \
       i < stop; ++i)
#else
#define FOR_EACH_PIECE(i, count) for (u32 i = threadId(); i < (count); i = cappedSum(i, GROUP_SIZE, count))
#endif

FUNCTION Side sideWith(u32 layersLeft, Side home, Side spare) { return layersLeft % 2 == 0 ? home : spare; }

FUNCTION void storeKeys(KeyOrder order, LOCAL const Word* codes, Tile tile, Side target) {
  FOR_EACH_KEY(at, tile.end - tile.begin)
  storeCode(order, target.keys, tile.begin - target.begin + at, codes[at]);
}

FUNCTION void markSegments(LOCAL SortMemory* memory, Tile tile, GLOBAL const u32* offsets, GLOBAL const u32* slots) {
  const u32 pieces = tile.endPiece - tile.firstPiece;
  Heads heads = {0, 0};
  u32 reach = 0;
  FOR_EACH_PIECE(i, pieces) {
    const u32 piece = tile.firstPiece + i;
    const u32 begin = max(offsets[piece], tile.begin) - tile.begin;
    const u32 end = min(offsets[piece + 1], tile.end) - tile.begin;
    if (begin == end) continue;
    if (slots != 0 && slots[piece] == GAP) {
      markHeads(memory, begin, end);  // Where every key is a segment of its own, none moves.
    } else {
      addHead(memory, &heads, begin);
      reach |= reachOf(begin, end);
    }
  }
  flushHeads(memory, &heads);
  if (reach != 0) atomicOr(&memory->reach, reach);
}

// The bottom layer, on every tile. No segment is longer than `longest`.
KERNEL void sortTiles(GLOBAL const Tile* tiles, GLOBAL const u32* offsets, GLOBAL const u32* slots, u32 longest,
                      u32 type, u32 direction, GLOBAL void* keys, GLOBAL u32* payload, u32 payloadIsPosition,
                      GLOBAL void* spareKeys, GLOBAL u32* sparePayload, u32 spareBegin) {
  SHARED SortMemory memory;
  SHARED Tile ownTile;
  SHARED u32 height;
  const KeyOrder order = keyOrder(type, direction);
  if (threadId() == 0) {
    ownTile = tiles[groupId()];
    height = heightOf(offsets[ownTile.firstPiece + 1] - offsets[ownTile.firstPiece]);
    memory.reach = 0;
  }
  memory.heads[threadId()] = 0;
  syncGroup();

  const Tile tile = ownTile;
  const u32 count = tile.end - tile.begin;
  FOR_EACH_KEY(at, count) memory.codes[at] = loadCode(order, keys, tile.begin + at);
  markSegments(&memory, tile, offsets, slots);
  syncGroup();
  sortInGroup(order, &memory, count, longest);

  const Side home = {keys, payload, 0};
  const Side spare = {spareKeys, sparePayload, spareBegin};
  const Side target = sideWith(height, home, spare);
  storeKeys(order, memory.codes, tile, target);
#if HAS_PAYLOAD
  u32 moved[SORT_ITEMS];
  UNROLL for (u32 i = 0; i < SORT_ITEMS; ++i) {
    const u32 at = i * GROUP_SIZE + threadId();
    const u32 origin = tile.begin + (at < count ? memory.origins[at] : 0);
    moved[i] = payloadIsPosition != 0 || at >= count ? origin : payload[origin];
  }
  syncGroupAndGlobal();
  UNROLL for (u32 i = 0; i < SORT_ITEMS; ++i) {
    const u32 at = i * GROUP_SIZE + threadId();
    if (at < count) target.payload[tile.begin - target.begin + at] = moved[i];
  }
#else
  (void)payloadIsPosition;
#endif
}

// Layer 1 merges runs of one tile in pairs, layer 2 runs of two tiles, and so on. Each group makes one tile of output.
KERNEL void mergeLayer(GLOBAL const Tile* tiles, GLOBAL const u32* offsets, u32 layer, u32 type, u32 direction,
                       GLOBAL void* keys, GLOBAL u32* payload, GLOBAL void* spareKeys, GLOBAL u32* sparePayload,
                       u32 spareBegin) {
  SHARED Word codes[SORT_TILE + 1];
  SHARED u16 origins[HAS_PAYLOAD ? SORT_TILE : 1];
  SHARED u32 paths[2];
  const KeyOrder order = keyOrder(type, direction);
  const Tile tile = tiles[groupId()];
  const u32 count = tile.end - tile.begin;
  const u32 segmentBegin = offsets[tile.firstPiece];
  const u32 segmentEnd = offsets[tile.firstPiece + 1];

  const Side home = {keys, payload, 0};
  const Side spare = {spareKeys, sparePayload, spareBegin};
  const u32 layersLeft = heightOf(segmentEnd - segmentBegin) - layer;
  const Side source = sideWith(layersLeft + 1, home, spare);
  const Side target = sideWith(layersLeft, home, spare);

  // The pair of runs that this tile lies in. The right one is short or empty at the end of a segment.
  const u32 run = SORT_TILE << (layer - 1);
  const u32 begin = segmentBegin + ((tile.begin - segmentBegin) / SORT_TILE >> layer << layer) * SORT_TILE;
  const u32 middle = cappedSum(begin, run, segmentEnd);
  const u32 end = cappedSum(middle, run, segmentEnd);
  if (threadId() < 2) {
    const u32 position = threadId() == 0 ? tile.begin : tile.end;
    Path path;
    beginPath(&path, position - source.begin, begin - source.begin, middle - source.begin, end - source.begin);
    while (path.low != path.high) {
      narrowPath(&path, order, loadCode(order, source.keys, leftProbe(&path)),
                 loadCode(order, source.keys, rightProbe(&path)));
    }
    paths[threadId()] = path.low;
  }
  syncGroup();

  // The tile's keys come from a stretch of each run. Position `at` of the two stretches is at `at` plus its shift.
  const u32 fromLeft = paths[1] - paths[0];
  const u32 leftShift = paths[0];
  const u32 rightShift = (middle - source.begin) + (tile.begin - source.begin) - paths[1];
  if (LOCKSTEP) {
    // A loop with one shift loads whole vectors.
    FOR_EACH_KEY(at, fromLeft) codes[at] = loadCode(order, source.keys, at + leftShift);
    FOR_EACH_KEY(at, count - fromLeft) codes[fromLeft + at] = loadCode(order, source.keys, fromLeft + rightShift + at);
  } else {
    FOR_EACH_KEY(at, count) codes[at] = loadCode(order, source.keys, at + (at < fromLeft ? leftShift : rightShift));
  }
  syncGroup();

  Word merged[SORT_ITEMS];
  u32 sources[SORT_ITEMS];
  mergeShare(order, codes, 0, fromLeft, count, min(fromLeft, count - fromLeft), merged, sources);
  syncGroup();
  storeShare(merged, sources, codes, origins);
  syncGroup();

  storeKeys(order, codes, tile, target);
  if (HAS_PAYLOAD) {
    FOR_EACH_KEY(at, count) {
      const u32 origin = origins[at];
      target.payload[tile.begin - target.begin + at] =
          source.payload[origin + (origin < fromLeft ? leftShift : rightShift)];
    }
  }
}
