#pragma once

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

// The least work that repays waking another thread: queries, each of which may miss the cache, and merged keys.
constexpr size_t kSearchGrain = 4096;
constexpr size_t kMergeGrain = 16384;

// Queries are read, and tested for order, in blocks that stay in the L1 cache.
constexpr size_t kQueryBlock = 1024;

// This many binary searches advance side by side. Their last steps probe the same lines again, which fill half of L1.
constexpr size_t kSearchBatch = 256;

// Fewer ascending queries than these do not repay the start of a walk.
constexpr size_t kLeastWalkQueries = 48;
// With more keys than these for each query, a search is faster than a walk past them all.
constexpr size_t kMostKeysPerQuery = 8;

// A walk compares a group of queries with a window of keys. With as many keys as queries, one group in 30 needs a
// second window, and only that branch is mispredicted.
constexpr int kWalkGroup = 8;
constexpr int kWalkWindow = 16;
// It turns this many keys into codes at a time.
constexpr size_t kWalkStage = 256;

}  // namespace cakesort::cpu::CAKESORT_ISA
