#pragma once

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

// The least keys that repay waking another thread, when each may miss the cache.
constexpr size_t kHashGrain = size_t{1} << 14;

// A build cuts the rows into partitions of at most this mean length, which with their bins stay near the first cache.
constexpr size_t kPartitionLength = 4096;
// Past this many streams, a scatter loses more than longer partitions do.
constexpr int kMostPartitionBits = 11;
// The least rows that a part of the input gives to each partition on average. It bounds the counts on many threads.
constexpr size_t kLeastShare = 16;
// Bins for each row of a partition, at least. Fewer leave more rows out of order; more take longer to sum.
constexpr size_t kBinsPerRow = 2;

// The buckets that a thread clears and then fills, while they are still in its cache.
constexpr size_t kBucketStretch = 8192;

// The keys that go through the steps of a search together. Each step starts with an idle memory system, so it should
// be long, and its lists must stay in the first cache.
constexpr size_t kSearchBlock = 1024;
// How many keys ahead a search prefetches: about as many misses as a core can have under way.
constexpr size_t kSearchLead = 48;
// With more entries than this in the mean bucket, they often share cells, and a search compares a cache line of them.
constexpr size_t kDenseBucketSize = 8;

}  // namespace cakesort::cpu::CAKESORT_ISA
