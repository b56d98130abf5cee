// Sorts each thread's share of a tile by odd-even transposition. That swaps neighbours only, so it is stable, and a
// segment's head can forbid a swap. A segment needs as many passes as it has keys.
#pragma once

#include "group/share.h"

// In lockstep: for the even and for the odd positions, whether the key there may swap with the one before it.
typedef struct {
  u8 byParity[2][SORT_TILE / 2];
} Swaps;

FUNCTION void orderPair(KeyOrder order, bool maySwap, Word* codes, u32* origins) {
  const bool swaps = maySwap & precedes(order, codes[1], codes[0]);
  const Word code = codes[1];
  const u32 origin = origins[1];
  codes[1] = swaps ? codes[0] : code;
  codes[0] = swaps ? code : codes[0];
  origins[1] = swaps ? origins[0] : origin;
  origins[0] = swaps ? origin : origins[0];
}

// The loop becomes vectors only with `restrict`, and with an index that cannot wrap.
FUNCTION void orderPairs(KeyOrder order, LOCAL const u8* __restrict maySwap, LOCAL Word* __restrict codes,
                         LOCAL u16* __restrict origins, u32 pairs) {
  for (u64 pair = 0; pair < pairs; ++pair) {
    const u64 at = 2 * pair;
    Word bothCodes[2] = {codes[at], codes[at + 1]};
    u32 bothOrigins[2] = {HAS_PAYLOAD ? origins[at] : 0u, HAS_PAYLOAD ? origins[at + 1] : 0u};
    orderPair(order, maySwap[pair] != 0, bothCodes, bothOrigins);
    UNROLL for (u32 i = 0; i < 2; ++i) {
      codes[at + i] = bothCodes[i];
      if (HAS_PAYLOAD) origins[at + i] = (u16)bothOrigins[i];
    }
  }
}

// Whether the passes may cross the borders of shares, and so leave nothing to merge.
FUNCTION bool sortsWholeSegments(u32 longest) { return LOCKSTEP && longest <= SORT_ITEMS; }

// One thread makes each pass over the whole tile, because a CPU would have to transpose the shares into its lanes. Bit
// i of `movable` says that this thread's key i follows one of its own segment. `count` is at least 1.
FUNCTION void sortSharesInPlace(KeyOrder order, u32 movable, u32 count, u32 longest, LOCAL Swaps* swaps,
                                LOCAL Word* codes, LOCAL u16* origins) {
  if (!sortsWholeSegments(longest)) movable &= ~1u;
  for (u32 parity = 0; parity < 2; ++parity) {
    const u32 first = threadId() * SORT_ITEMS + parity;
    LOCAL u8* own = swaps->byParity[first % 2] + first / 2;
    for (u32 i = 0; 2 * i + parity < SORT_ITEMS; ++i) own[i] = movable >> (2 * i + parity) & 1;
  }
  syncGroup();
  if (threadId() != 0) return;
  for (u32 at = 0; HAS_PAYLOAD && at < count; ++at) origins[at] = (u16)at;
  for (u32 pass = 0; pass < min(longest, (u32)SORT_ITEMS); ++pass) {
    const u32 skipped = pass % 2;
    orderPairs(order, swaps->byParity[1 - skipped] + skipped, codes + skipped, origins + skipped,
               (count - skipped) / 2);
  }
}

// The same on a GPU. It makes every pass: there are few to save, and the choice would cost registers.
FUNCTION void sortShareInRegisters(KeyOrder order, u32 movable, LOCAL Word* codes, LOCAL u16* origins) {
  const u32 first = threadId() * SORT_ITEMS;
  Word ownCodes[SORT_ITEMS];
  u32 ownOrigins[SORT_ITEMS];
  UNROLL for (u32 i = 0; i < SORT_ITEMS; ++i) {
    ownCodes[i] = codes[first + i];
    ownOrigins[i] = first + i;
  }
  UNROLL for (u32 pass = 0; pass < SORT_ITEMS; ++pass) {
    UNROLL for (u32 i = 1 + pass % 2; i < SORT_ITEMS; i += 2) {
      orderPair(order, (movable >> i & 1) != 0, ownCodes + i - 1, ownOrigins + i - 1);
    }
  }
  storeShare(ownCodes, ownOrigins, codes, origins);
}
