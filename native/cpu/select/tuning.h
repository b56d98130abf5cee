#pragma once

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

// The least work that repays waking another thread, in a pass that streams through memory.
constexpr size_t kStreamGrain = size_t{1} << 17;

// The most elements that `compact` moves between two cancellation points. Fresh pages of output are slow.
constexpr size_t kMostPartLength = size_t{1} << 18;

// A gather needs less, because each element may miss the cache.
constexpr size_t kGatherGrain = size_t{1} << 15;

// A scatter takes this many indices at a time, whose places stay in the first cache.
constexpr size_t kScatterBlock = 2048;
constexpr size_t kScatterBlocksPerPoint = 8;
// It fetches this many targets ahead, unless those of a block lie so close that they share their cache lines.
constexpr size_t kScatterAhead = 32;
constexpr size_t kScatterNearBytes = size_t{1} << 16;
// An output of this many cache lines is written faster than another thread could pick out its share of the indices.
constexpr size_t kLeastScatterLines = 1024;

// The rest is for multiSplit, where this many rows repay waking another thread.
constexpr size_t kSplitGrain = 32768;

// The most bins of one pass. More buckets than these are split in two passes: into groups, and within each group.
constexpr unsigned kMostBinBits = 10;
constexpr size_t kMostSplitBins = size_t{1} << kMostBinBits;
// With two passes, this many bits make groups that are small enough for the cache, yet leave long runs in a block.
constexpr unsigned kGroupBits = 8;
// With fewer buckets in a group, neighbouring rows too often wait for the same counter.
constexpr unsigned kLeastLowBits = 6;

// A block is short, so that it is split within the cache, but long enough for runs of several cache lines.
constexpr size_t kLeastBlockRows = 8192;
constexpr size_t kMostBlockRows = 65536;
constexpr size_t kRowsPerRun = 256;

// This many stripes of a block are counted side by side, so that neighbours in one bucket do not wait for each other.
constexpr size_t kStripes = 4;

// Runs lie far apart, so the processor cannot foresee the next. This many bytes of it are fetched this many runs ahead.
constexpr size_t kRunsAhead = 4;
constexpr size_t kRunBytesAhead = 1024;

// The runs between two cancellation points. Each may be empty, or a whole block.
constexpr size_t kRunsPerPoint = 16;

}  // namespace cakesort::cpu::CAKESORT_ISA
