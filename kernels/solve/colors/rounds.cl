// The steps of Jones and Plassmann's colouring; see native/ops/solve/colors.cpp.
// Runs on the CPU too.

#include "sparse/search.h"

#define NO_COLOR U32_MAX

// The pattern is symmetric. A node's class is the number of leading zeros of its degree, so hubs have the lowest.
KERNEL void findDegreeClasses(GLOBAL const u32* offsets, GLOBAL const u32* indices, u32 nodes, GLOBAL u32* classes,
                              GLOBAL u32* colors) {
  FOR_EACH_IN_TILE(node, nodes) {
    const u32 begin = offsets[node];
    const u32 end = offsets[node + 1];
    const u32 diagonal = lowerBound(indices, begin, end, node);
    classes[node] = leadingZeros(end - begin - (diagonal < end && indices[diagonal] == node ? 1u : 0u));
    colors[node] = NO_COLOR;
  }
}

// Nodes take their turns by class, and then by a hash of which each step can be undone, so that no two nodes tie.
FUNCTION u64 turnOf(GLOBAL const u32* classes, u32 node) {
  const u32 spread = node * 0x9E3779B9u;
  const u32 mixed = (spread ^ spread >> 15) * 0x85EBCA6Bu;
  return (u64)classes[node] << 32 | (mixed ^ mixed >> 13) * 0xC2B2AE35u;
}

// Flags each entry whose column chooses before its row.
KERNEL void markPredecessors(GLOBAL const u32* offsets, u32 nodes, GLOBAL const u32* indices, u32 count,
                             GLOBAL const u32* classes, GLOBAL u32* flags) {
  FOR_EACH_ENTRY(node, entry, offsets, nodes, count) {
    const u32 other = indices[entry];
    flags[entry] = turnOf(classes, other) < turnOf(classes, node) ? 1 : 0;
  }
}

// Each active node goes through its predecessors from where it stopped, until one has no colour yet. With k of them it
// needs no colour above k, so it notes those below k in its own k flags of `taken`.
KERNEL void chooseColors(GLOBAL const u32* active, u32 count, GLOBAL const u32* offsets, GLOBAL const u32* predecessors,
                         GLOBAL const u32* colors, GLOBAL u32* cursors, GLOBAL u8* taken, GLOBAL u32* choices,
                         GLOBAL u32* waits, GLOBAL u32* cut) {
  FOR_EACH_IN_TILE(i, count) {
    const u32 node = active[i];
    const u32 begin = offsets[node];
    const u32 end = offsets[node + 1];
    u32 cursor = cursors[node];
    for (; cursor < end; ++cursor) {
      PASS_STEP(cursor, 16384u);
      const u32 color = colors[predecessors[cursor]];
      if (color == NO_COLOR) break;
      if (color < end - begin) taken[begin + color] = 1;
    }
    u32 choice = NO_COLOR;
    if (cursor == end) {
      choice = 0;
      while (choice < end - begin && taken[begin + choice] != 0) ++choice;
    }
    cursors[node] = cursor;
    choices[i] = choice;
    waits[i] = cursor == end ? 0 : 1;
  }
  reportCutLoops(cut, count);
}

// This is a launch of its own, so that no node sees a colour of the same round. `places` are the prefix sums of
// `waits`.
KERNEL void settleColors(GLOBAL const u32* active, u32 count, GLOBAL const u32* choices, GLOBAL const u32* places,
                         GLOBAL u32* colors, GLOBAL u32* waiting) {
  FOR_EACH_IN_TILE(i, count) {
    const u32 node = active[i];
    const u32 choice = choices[i];
    if (choice == NO_COLOR) waiting[places[i]] = node;
    colors[node] = choice;
  }
}

// Gives each of the listed nodes a colour of its own, from `first` on.
KERNEL void colorApart(GLOBAL const u32* listed, u32 count, u32 first, GLOBAL u32* listedColors, GLOBAL u32* colors) {
  FOR_EACH_IN_TILE(i, count) {
    colors[listed[i]] = first + i;
    listedColors[i] = first + i;
  }
}
