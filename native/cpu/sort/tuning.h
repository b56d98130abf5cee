#pragma once

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

// Short segments are sorted a slice of neighbours at a time. A slice of 32-bit keys should stay in the L1 cache,
// yet hold enough segments of each length that few batches run with empty lanes. Wider rows stay in L2.
constexpr size_t kSliceKeys = 8192;
constexpr size_t kSlicePieces = 1024;

// The longest segment that is a slice by itself. Positions within it must fit 16 bits, and every bit that they take
// from a word of the stable sort doubles the ties that it has to settle.
constexpr size_t kWindowKeys = 16384;

// A partition reads this many vectors before it chooses again which end to read from, since no processor can predict
// that choice. The longest network must hold twice as many.
constexpr int kPartitionVectors = 8;

// A pivot is found from 9 samples, and from these lengths on from 27 and 243, so that sampling stays a few percent of
// the cost of a partition.
constexpr size_t kVectorsForMoreSamples = 128;
constexpr size_t kVectorsForMostSamples = 2048;

// A split is bad if one part has less than this fraction of the words. Random words do that once in thousands of
// splits.
constexpr size_t kWorstGoodSplit = 16;

// With more ties than this among 64 words of the stable sort, it is faster to compare all 64 keys than just those.
constexpr int kMostSingleTies = 6;

// The test for keys that are in order looks at a few, which is enough to dismiss random ones, and then at blocks.
constexpr size_t kOrderProbe = 31;
constexpr size_t kOrderBlock = 511;

// The least work that repays waking another thread.
constexpr size_t kThreadGrain = 16384;

// The least part of one segment that repays the barriers of working on it together.
constexpr size_t kTeamGrain = 32768;

// A long stable sort counts keys in this many bins (the counts fill a third of L1), and joins bins into at most about
// kMostBuckets buckets: each is a stream of writes that wants a line of cache and a TLB entry.
constexpr int kBinBits = 12;
constexpr size_t kMostBuckets = 1024;
// The size of bucket that it aims for, where that does not make too many.
constexpr size_t kBucketKeys = 4096;

// A distribution finds the bins of this many rows in a loop of its own, which is vectorised, before it uses them.
constexpr size_t kDistributionBlock = 256;

// The system takes a few tenths of a millisecond to clear a huge page. A scatter may wait for a few in a row.
constexpr size_t kHugePageBytes = size_t{2} << 20;
constexpr size_t kMostFaultsInARow = 4;

// A merge sort starts from the longest runs that the cake sort does in one thread's cache, with no spare copy.
constexpr size_t kRunKeys = kWindowKeys;
// A merge goes in steps of this many keys, whose codes and results stay in the L1 cache.
constexpr size_t kMergeStepKeys = 2048;
// Each choice of a merge waits for the one before, so a step is cut into this many chains that advance side by side.
constexpr int kMergeChains = 4;

// A radix sort cuts its rows into buckets of about kBucketRows, which stay in the L1 cache, but does not cut what
// already fits the L2 cache twice over.
constexpr size_t kBucketRows = 8192;
constexpr size_t kCachedRows = 32768;

// The bits of a digit. The counts of the widest take a sixth of L1. Short buckets get narrower digits, since every bin
// has to be cleared and summed.
constexpr unsigned kWidestDigit = 11;
constexpr unsigned kNarrowestDigit = 4;
constexpr size_t kRowsPerBin = 4;

// A counting sort keeps copies of a table of few bins, for as long as they all fit L1.
constexpr size_t kCountCopies = 4;
constexpr size_t kMostCopiedBins = 1024;
// Past this many counts for each key, another thread's table costs more to clear and sum than the thread saves.
constexpr size_t kMostCountsPerKey = 2;

// `sort` looks at the range of its keys from this length on, and first at that of a sample.
constexpr size_t kChooseFrom = 4096;
constexpr size_t kSampleKeys = 256;
// It counts keys alone while the table is small beside them, and not far past the L2 cache.
constexpr size_t kLeastKeysPerBin = 8;
constexpr size_t kMostChosenBins = size_t{1} << 20;
// Rows with values go to the radix sort if it needs few digits, but only while they fit the last level of cache.
constexpr size_t kMostRadixRows = size_t{1} << 19;

}  // namespace cakesort::cpu::CAKESORT_ISA
