#pragma once

// The quantiles of a segment that does not fit the cache, after Floyd and Rivest. A sample gives splitters that enclose
// each quantile closely. One pass counts the keys in each bucket between them, and keeps those of the few buckets that
// should hold a quantile. The selection is then among those.

#include <array>
#include <atomic>
#include <cmath>
#include <mutex>
#include <span>

#include "cpu/statistics/short_quantiles.h"

namespace cakesort::cpu::CAKESORT_ISA {

// With more levels, their buckets would hold most of the keys, so all are kept.
constexpr size_t kMostSampledLevels = 32;

template <class Word>
class LongQuantiles {
 public:
  // `scratch` has one for each member of the team, and `kept` has room for the segment.
  LongQuantiles(Team team, const QuantileJob& job, std::span<QuantileScratch<Word>> scratch, Word* kept,
                Interval segment)
      : team_(team), job_(job), scratch_(scratch), kept_(kept), segment_(segment), order_(job.keys.type, false) {}

  void run(const QuantileWriter<Word>& writer, double* target) {
    chooseBuckets();
    distribute();
    const size_t numbers = order_.hasNaNs() ? buckets_[bucketCount_ - 1].firstRank : segment_.size();
    if (numbers == 0 || (numbers != segment_.size() && !job_.skipNaN)) {
      return fillInStretches(target, job_.levels.size(), kNoQuantile);
    }
    // The counts are exact, so a second pass cannot miss.
    if (keepMissedBuckets(numbers)) distribute();

    const auto placeOfLevel = [&](double level) { return placeOf(quantilePosition(job_.method, level, numbers).rank); };
    const auto sortLeaf = [&](Interval leaf) { scratch_[0].sorter.sort(kept_ + leaf.begin, leaf.size()); };
    quickselect<Word>(team_, kept_, {{0, keptCount_}}, job_.sortedLevels, placeOfLevel, sortLeaf);

    const auto lookUp = [&](size_t rank) {
      return WordPair<Word>{wordAt(rank), wordAt(std::min(rank + 1, numbers - 1))};
    };
    const FunctionRef<WordPair<Word>(size_t)> pairAt = lookUp;
    order_.hasNaNs() ? writer.template write<true>(target, numbers, pairAt)
                     : writer.template write<false>(target, numbers, pairAt);
  }

 private:
  // One key in this many is sampled, but no more than a window holds.
  static constexpr size_t kKeysPerSample = 32;
  // A bucket reaches this many standard deviations to each side, and misses about one quantile in a hundred.
  static constexpr double kMargin = 2.5;
  // A block and the two copies that its partitions go through stay in the L1 cache.
  static constexpr size_t kBlock = 7680 / sizeof(Word);
  // Each level has up to four splitters. Two more buckets have the greatest numbers and the NaNs.
  static constexpr size_t kMostSampledBuckets = 4 * kMostSampledLevels + 2;
  // Each depth of the partitions has room for a block, and for the vectors that a Partitioner overwrites.
  static constexpr size_t kRoom = kBlock + 2 * Vector<Word>::kLanes;
  static_assert(std::bit_width(kMostSampledBuckets - 1) * kRoom <= kWindowKeys);

  struct Bucket {
    Word least;
    Word greatest;
    bool isKept;
    size_t firstRank;
    size_t keptBefore;
  };
  using Counts = std::array<uint32_t, kMostSampledBuckets>;

  // Returns the sorted numbers among evenly spread keys. Each is jittered, so that periodic keys do not mislead.
  std::span<const Word> sample() const {
    QuantileScratch<Word>& scratch = scratch_[0];
    const size_t count = std::min(segment_.size() / kKeysPerSample, kWindowKeys);
    const size_t stride = segment_.size() / count;
    Word* words = scratch.window.data();
    withBits(job_.keys.width(), [&]<class Key>(Key) {
      const KeyOrder<Key> order(job_.keys.type, false);
      const Key* keys = job_.keys.template data<Key>() + segment_.begin;
      uint64_t state = 0;
      for (size_t i = 0; i < count; ++i) {
        state = state * 6364136223846793005U + 1;
        words[i] = static_cast<Word>(order.encode(keys[i * segment_.size() / count + ((state >> 32) * stride >> 32)]));
      }
    });
    scratch.sorter.sort(words, count);
    return {words, std::upper_bound(words, words + count, greatestNumber())};
  }

  Word greatestNumber() const { return order_.hasNaNs() ? order_.firstNaN - 1 : ~Word{0}; }

  // Adds the bucket of the words up to `greatest` that no bucket has yet. One value alone needs only its count.
  void addBucket(Word greatest, bool isWanted) {
    if (bucketCount_ != 0 && greatest <= buckets_[bucketCount_ - 1].greatest) return;
    const Word least = bucketCount_ == 0 ? 0 : buckets_[bucketCount_ - 1].greatest + 1;
    buckets_[bucketCount_++] = {least, greatest, isWanted && least != greatest, 0, 0};
  }

  void chooseBuckets() {
    const std::span words = job_.levels.size() <= kMostSampledLevels ? sample() : std::span<const Word>{};
    if (!words.empty()) {
      for (const double level : job_.sortedLevels) enclose(words, level);
    }
    addBucket(greatestNumber(), words.empty());
    addBucket(~Word{0}, false);
  }

  // A splitter that recurs in the sample gets a bucket to itself, so that its many copies are not kept.
  void enclose(std::span<const Word> words, double level) {
    const auto last = static_cast<double>(words.size() - 1);
    const double margin = kMargin * std::sqrt(last * level * (1 - level)) + 2;
    const double low = last * level - margin;
    const double high = last * level + margin + 1;
    if (low >= 0) {
      const Word* least = &words[static_cast<size_t>(low)];
      if (*least != 0) addBucket(*least - 1, false);
      if (least[0] == least[1]) addBucket(*least, true);
    }
    const Word* greatest = &words[static_cast<size_t>(std::min(high, last))];
    const bool recurs = greatest != words.data() && greatest[-1] == greatest[0];
    if (recurs && *greatest != 0) addBucket(*greatest - 1, true);
    if (recurs || high <= last) addBucket(*greatest, true);
    if (high > last) addBucket(greatestNumber(), true);
  }

  // Counts the words of every bucket, and copies those of the kept ones to `kept_` in any order.
  void distribute() {
    Counts totals{};
    std::mutex mutex;
    keptCount_ = 0;
    runTasks(team_, team_.parts(), [&](size_t index, unsigned member) {
      QuantileScratch<Word>& scratch = scratch_[member];
      Counts counts{};
      for (const Interval block : Stretches(partOf(segment_, team_.parts(), index), kBlock)) {
        scratch.lookahead().aim(0, job_.keys, {block.end, std::min(block.end + kBlock, segment_.end)});
        encodeAsWords(job_.keys, block, scratch.sorted.data());
        splitAmong({0, bucketCount_}, {scratch.sorted.data(), block.size()}, scratch.window.data(), counts,
                   scratch.lookahead());
      }
      const std::lock_guard lock(mutex);
      for (size_t bucket = 0; bucket < bucketCount_; ++bucket) totals[bucket] += counts[bucket];
    });
    for (size_t bucket = 1; bucket < bucketCount_; ++bucket) {
      const Bucket& before = buckets_[bucket - 1];
      buckets_[bucket].firstRank = before.firstRank + totals[bucket - 1];
      buckets_[bucket].keptBefore = before.keptBefore + (before.isKept ? totals[bucket - 1] : 0);
    }
  }

  void splitAmong(Interval buckets, std::span<const Word> words, Word* room, Counts& counts, Lookahead& lookahead) {
    if (words.empty()) return;
    if (buckets.size() == 1) {
      counts[buckets.begin] += words.size();
      if (buckets_[buckets.begin].isKept) std::ranges::copy(words, kept_ + keptCount_.fetch_add(words.size()));
      return;
    }
    constexpr size_t kStep = 128;
    const size_t middle = buckets.begin + buckets.size() / 2;
    Partitioner<Word> partitioner{Vector<Word>::broadcast(buckets_[middle - 1].greatest), room, room + kRoom};
    for (size_t at = 0; at < words.size(); at += kStep) {
      lookahead.advance(kStep / 2);
      partitioner.put(words.data() + at, std::min(kStep, words.size() - at));
    }
    splitAmong({buckets.begin, middle}, {room, partitioner.low}, room + kRoom, counts, lookahead);
    splitAmong({middle, buckets.end}, {partitioner.highEnd, room + kRoom}, room + kRoom, counts, lookahead);
  }

  bool keepMissedBuckets(size_t numbers) {
    bool hasMissed = false;
    for (const double level : job_.levels) {
      const size_t rank = quantilePosition(job_.method, level, numbers).rank;
      for (const size_t wanted : {rank, std::min(rank + 1, numbers - 1)}) {
        Bucket& bucket = bucketOf(wanted);
        if (!bucket.isKept && bucket.least != bucket.greatest) hasMissed = bucket.isKept = true;
      }
    }
    return hasMissed;
  }

  Bucket& bucketOf(size_t rank) {
    return std::ranges::upper_bound(std::span(buckets_).first(bucketCount_), rank, {}, &Bucket::firstRank)[-1];
  }

  // How many kept words have a lower rank.
  size_t placeOf(size_t rank) {
    const Bucket& bucket = bucketOf(rank);
    return bucket.keptBefore + (bucket.isKept ? rank - bucket.firstRank : 0);
  }

  Word wordAt(size_t rank) {
    const Bucket& bucket = bucketOf(rank);
    return bucket.isKept ? kept_[placeOf(rank)] : bucket.least;
  }

  Team team_;
  const QuantileJob& job_;
  std::span<QuantileScratch<Word>> scratch_;
  Word* kept_;
  Interval segment_;
  KeyOrder<Word> order_;
  std::array<Bucket, kMostSampledBuckets> buckets_;
  size_t bucketCount_ = 0;
  alignas(kCacheLineBytes) std::atomic<size_t> keptCount_ = 0;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
