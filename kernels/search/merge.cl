// Merges two arrays. Positions are those of `a` followed by `b`, and each group makes one tile of the result.

// Variants: WIDTH = 2, 4, 8

// The origin of each key is always wanted.
#define HAS_PAYLOAD 1

#include "group/merge.h"
#include "group/share.h"

// Finds how many keys of `a` come before each border between tiles. With one thread for each, no group waits for this.
KERNEL void cutMergePath(GLOBAL const void* a, GLOBAL const void* b, u32 middle, u32 length, u32 type, u32 direction,
                         GLOBAL u32* cuts) {
  const u32 border = groupId() * GROUP_SIZE + threadId();
  const u32 tiles = ceilDiv(length, SORT_TILE);
  if (border > tiles) return;
  const KeyOrder order = keyOrder(type, direction);
  Path path;
  beginPath(&path, border == tiles ? length : border * SORT_TILE, 0, middle, length);
  while (path.low != path.high) {
    narrowPath(&path, order, loadCode(order, a, leftProbe(&path)), loadCode(order, b, rightProbe(&path) - middle));
  }
  cuts[border] = path.low;
}

KERNEL void mergeTiles(GLOBAL const void* a, GLOBAL const void* b, u32 middle, u32 length, u32 type, u32 direction,
                       GLOBAL const u32* cuts, GLOBAL void* keys, GLOBAL u32* positions) {
  SHARED Word codes[SORT_TILE + 1];
  SHARED u16 origins[SORT_TILE];
  const KeyOrder order = keyOrder(type, direction);
  const u32 begin = groupId() * SORT_TILE;
  const u32 count = min((u32)SORT_TILE, length - begin);
  const u32 aBegin = cuts[groupId()];
  const u32 bBegin = begin - aBegin;
  // If the keys are not sorted, two cuts can lie in any order and at any distance.
  const u32 fromA = min(max(cuts[groupId() + 1], aBegin) - aBegin, count);

  if (LOCKSTEP) {
    // A loop over one array loads whole vectors.
    FOR_EACH_KEY(at, fromA) codes[at] = loadCode(order, a, aBegin + at);
    FOR_EACH_KEY(at, count - fromA) codes[fromA + at] = loadCode(order, b, bBegin + at);
  } else {
    FOR_EACH_KEY(at, count)
    codes[at] = loadCode(order, at < fromA ? a : b, at + (at < fromA ? aBegin : bBegin - fromA));
  }
  syncGroup();

  Word merged[SORT_ITEMS];
  u32 sources[SORT_ITEMS];
  mergeShare(order, codes, 0, fromA, count, min(fromA, count - fromA), merged, sources);
  syncGroup();
  storeShare(merged, sources, codes, origins);
  syncGroup();

  FOR_EACH_KEY(at, count) storeCode(order, keys, begin + at, codes[at]);
  FOR_EACH_KEY(at, count) {
    const u32 origin = origins[at];
    positions[begin + at] = origin + (origin < fromA ? aBegin : middle + bBegin - fromA);
  }
}
