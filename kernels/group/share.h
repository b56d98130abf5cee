// A thread's share of a sort's tile is SORT_ITEMS neighbouring keys. These put it from registers into the tile.
#pragma once

#include "group/order.h"

// Runs its body for each of the first `count` keys of a tile. A GPU wants neighbouring threads on neighbouring keys,
// and all the loads of a thread in flight at once. A CPU wants one long loop, which its compiler turns into vectors.
#if LOCKSTEP
#define FOR_EACH_KEY(at, count) for (u32 at = 0, stop = threadId() == 0 ? (count) : 0; at < stop; ++at)
#else
#define FOR_EACH_KEY(at, count) \
  UNROLL for (u32 round = 0, at = threadId(); round < SORT_ITEMS; ++round, at += GROUP_SIZE) if (at < (count))
#endif

// Stores `count` items, from item `from`, which may have wrapped below zero.
FUNCTION void storePartOfShare(const Word* ownCodes, const u32* ownOrigins, u32 from, u32 count, LOCAL Word* codes,
                               LOCAL u16* origins) {
  LOCAL Word* codeShare = codes + threadId() * SORT_ITEMS;
  LOCAL u16* originShare = origins + (HAS_PAYLOAD ? threadId() * SORT_ITEMS : 0);
  UNROLL for (u32 i = 0; i < SORT_ITEMS; ++i) {
    if (i - from >= count) continue;
    codeShare[i] = ownCodes[i];
    if (HAS_PAYLOAD) originShare[i] = (u16)ownOrigins[i];
  }
}

#if LOCKSTEP
#if WIDTH == 8
typedef ulong8 EightWords;
#else
typedef uint8 EightWords;
#endif

#define EIGHT(items) (items)[0], (items)[1], (items)[2], (items)[3], (items)[4], (items)[5], (items)[6], (items)[7]

// Eight items at a time. Left to itself, a CPU's compiler would make lanes of the threads, and scatter their items.
FUNCTION void storeShare(const Word* ownCodes, const u32* ownOrigins, LOCAL Word* codes, LOCAL u16* origins) {
  UNROLL for (u32 i = 0; i + 8 <= SORT_ITEMS; i += 8) {
    const u32 at = threadId() * SORT_ITEMS + i;
    vstore8((EightWords)(EIGHT(ownCodes + i)), 0, codes + at);
    if (HAS_PAYLOAD) vstore8(convert_ushort8((uint8)(EIGHT(ownOrigins + i))), 0, origins + at);
  }
  storePartOfShare(ownCodes, ownOrigins, SORT_ITEMS / 8 * 8, SORT_ITEMS % 8, codes, origins);
}
#else
FUNCTION void storeShare(const Word* ownCodes, const u32* ownOrigins, LOCAL Word* codes, LOCAL u16* origins) {
  storePartOfShare(ownCodes, ownOrigins, 0, SORT_ITEMS, codes, origins);
}
#endif
