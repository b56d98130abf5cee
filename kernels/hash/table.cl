// A build hashes the keys, has them sorted, keeps the last of each run and marks the buckets, all in streams. Only a
// search reads at random: one bucket, and if the key's cell is in use, an entry or a few neighbouring ones.
//
// Variants: WIDTH = 4, 8

#include "hash/index.h"

KERNEL void hashKeys(GLOBAL const Word* keys, u32 length, u64 salt, u64 factor, GLOBAL Word* hashes) {
  FOR_EACH_IN_TILE(i, length) hashes[i] = hashOf(keys[i], salt, factor);
}

// `offsets` are those of the `size` runs of equal hashes.
KERNEL void packEntries(GLOBAL const Word* hashes, GLOBAL const u32* values, GLOBAL const u32* offsets, u32 size,
                        GLOBAL u32* entries) {
  FOR_EACH_IN_TILE(i, size) {
    const u32 last = offsets[i + 1] - 1;
    storeEntry(entries, i, hashes[last], values[last]);
  }
}

// The buckets, here as pairs of words, and `isCrowded` start at zero.
KERNEL void markBuckets(GLOBAL const u32* entries, u32 size, u32 maxBucketSize, GLOBAL u32* buckets, u32 bucketCount,
                        GLOBAL u32* isCrowded) {
  FOR_EACH_IN_TILE(i, size) {
    const u64 cell = cellOf(hashAt(entries, i), bucketCount);
    const u32 bucket = (u32)(cell / CELLS_PER_BUCKET);
    GLOBAL u32* halves = buckets + 2 * (u64)bucket;
    atomicOr(halves + 1, 1u << cell % CELLS_PER_BUCKET);
    if (i != 0 && bucketOf(hashAt(entries, i - 1), bucketCount) == bucket) continue;
    halves[0] = i;
    if (size - i > maxBucketSize && bucketOf(hashAt(entries, i + maxBucketSize), bucketCount) == bucket) {
      atomicOr(isCrowded, 1u);
    }
  }
}

// The position of the entry with that hash, or NOT_FOUND, which is past the last that there can be.
FUNCTION u32 search(Word hash, GLOBAL const u64* buckets, u32 bucketCount, GLOBAL const u32* entries, u32 size) {
  const u64 cell = cellOf(hash, bucketCount);
  const u64 bucket = buckets[cell / CELLS_PER_BUCKET];
  const u32 cellsUpToOwn = (u32)(bucket >> 32) << (CELLS_PER_BUCKET - 1 - cell % CELLS_PER_BUCKET);
  if (cellsUpToOwn >> 31 == 0) return NOT_FOUND;
  // Each cell in use before this one has at least one entry.
  u32 at = (u32)bucket + countOnes(cellsUpToOwn) - 1;
  Word met = hashAt(entries, at);
  while (met < hash && at != size - 1) met = hashAt(entries, ++at);
  return met == hash ? at : NOT_FOUND;
}

KERNEL void findValues(GLOBAL const Word* keys, u32 length, u64 salt, u64 factor, GLOBAL const u64* buckets,
                       u32 bucketCount, GLOBAL const u32* entries, u32 size, GLOBAL u32* values, GLOBAL u8* found) {
  FOR_EACH_IN_TILE(i, length) {
    const u32 at = search(hashOf(keys[i], salt, factor), buckets, bucketCount, entries, size);
    values[i] = at == NOT_FOUND ? NOT_FOUND : valueAt(entries, at);
    found[i] = at == NOT_FOUND ? 0 : 1;
  }
}

KERNEL void findRanges(GLOBAL const Word* keys, u32 length, u64 salt, u64 factor, GLOBAL const u64* buckets,
                       u32 bucketCount, GLOBAL const u32* entries, u32 size, GLOBAL const u32* offsets,
                       GLOBAL u32* starts, GLOBAL u32* counts) {
  FOR_EACH_IN_TILE(i, length) {
    const u32 at = search(hashOf(keys[i], salt, factor), buckets, bucketCount, entries, size);
    u32 start = NOT_FOUND;
    u32 count = 0;
    if (at != NOT_FOUND) {
      GLOBAL const u32* range = offsets + valueAt(entries, at);
      start = range[0];
      count = range[1] - start;
    }
    starts[i] = start;
    counts[i] = count;
  }
}
