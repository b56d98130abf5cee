// A block of keys takes each step together: hash, read the buckets, read the entries. So every miss of the cache is
// known long before it is needed, and hardly a branch depends on the keys.

#include <bit>

#include "cpu/hash/index.h"
#include "cpu/hash/tuning.h"
#include "cpu/simd/common.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Word>
class BlockSearch {
 public:
  explicit BlockSearch(const HashIndex& index) : index_(index) {}

  // Takes up to kSearchBlock keys.
  void find(const Word* keys, size_t count, uint32_t* values, uint8_t* found) {
    hashKeys(keys, count);
    const size_t candidates = readBuckets(count);
    std::fill_n(values, count, kNotFound);
    std::fill_n(found, count, 0);
    if (index_.size() > kDenseBucketSize * index_.buckets.length) {
      readEntries<kCacheLineBytes / sizeof(Entry) - 1>(candidates, values, found);
    } else {
      readEntries<1>(candidates, values, found);
    }
  }

 private:
  using Entry = HashEntry<Word>;

  void hashKeys(const Word* keys, size_t count) {
    const HashFunction function = index_.function;
    const auto bucketCount = static_cast<uint32_t>(index_.buckets.length);
    for (size_t i = 0; i < count; ++i) {
      const Word hash = function(keys[i]);
      const uint64_t cell = cellOf(hash, bucketCount);
      hashes_[i] = hash;
      places_[i] = static_cast<uint32_t>(cell / kCellsPerBucket);
      shifts_[i] = kCellsPerBucket - 1 - cell % kCellsPerBucket;
    }
    std::fill_n(&places_[count], kSearchLead, 0);
  }

  // Lists the keys whose cell is in use, and returns their number. Each cell in use before it has at least one entry.
  size_t readBuckets(size_t count) {
    const auto* buckets = index_.buckets.data<const uint64_t>();
    const auto fetch = [&](size_t i) { prefetch<Cache::kFirst>(buckets + places_[i], 0); };
    for (size_t i = 0; i < std::min(kSearchLead, count); ++i) fetch(i);
    size_t listed = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      fetch(i + kSearchLead);
      const uint64_t bucket = buckets[places_[i]];
      const uint32_t cellsUpToOwn = static_cast<uint32_t>(bucket >> 32) << shifts_[i];
      candidates_[listed] = static_cast<uint16_t>(i);
      firsts_[listed] = static_cast<uint32_t>(bucket) + std::popcount(cellsUpToOwn) - 1;
      listed += cellsUpToOwn >> 31;
    }
    std::fill_n(&firsts_[listed], kSearchLead, 0);
    return listed;
  }

  // A key's entry is seldom more than kWindow past its first candidate, so that many are passed without a branch.
  template <size_t kWindow>
  void readEntries(size_t count, uint32_t* values, uint8_t* found) const {
    const auto* entries = index_.entries.data<const Entry>();
    const size_t size = index_.size();
    const auto fetch = [&](size_t i) {
      prefetch<Cache::kFirst>(entries + firsts_[i], 0);
      prefetch<Cache::kFirst>(entries + firsts_[i], (kWindow + 1) * sizeof(Entry) - 1);
    };
    for (size_t i = 0; i < std::min(kSearchLead, count); ++i) fetch(i);
    for (size_t i = 0; i < count; ++i) {
      fetch(i + kSearchLead);
      const size_t key = candidates_[i];
      const Word hash = hashes_[key];
      const Entry* entry = entries + firsts_[i];
      if (firsts_[i] + kWindow < size) [[likely]] {
        size_t lesser = 0;
        unrolled<kWindow>([&](auto step) { lesser += entry[step].hash < hash; });
        entry += lesser;
      }
      while (entry->hash < hash && entry + 1 != entries + size) ++entry;
      const bool isFound = entry->hash == hash;
      values[key] = entry->value | (isFound - 1U);
      found[key] = isFound;
    }
  }

  const HashIndex& index_;
  // These have an element for each key.
  std::array<Word, kSearchBlock> hashes_;
  std::array<uint32_t, kSearchBlock + kSearchLead> places_;
  std::array<uint32_t, kSearchBlock> shifts_;  // Each takes the bit of its cell to the top.
  // These have an element for each key whose cell is in use.
  std::array<uint16_t, kSearchBlock> candidates_;
  std::array<uint32_t, kSearchBlock + kSearchLead> firsts_;
};

void findBlock(const HashIndex& index, const Array& keys, uint32_t* values, uint8_t* found) {
  withKeyWord(index.keyWidth,
              [&]<class Word>(Word) { BlockSearch<Word>(index).find(keys.data<Word>(), keys.length, values, found); });
}

template <class Body>
void forEachBlock(Team team, size_t length, const Body& body) {
  team.sizedFor(length, kHashGrain).forEachPart({0, length}, [&](Interval part, size_t) {
    for (size_t first = part.begin; first < part.end; first += kSearchBlock) {
      cancellationPoint();
      body(Interval{first, std::min(first + kSearchBlock, part.end)});
    }
  });
}

}  // namespace

void findValues(Team team, Workspace& /*workspace*/, const HashIndex& index, const Array& keys, const Array& values,
                const Array& found) {
  forEachBlock(team, keys.length, [&](Interval block) {
    findBlock(index, keys.slice(block), values.slice(block).data<uint32_t>(), found.slice(block).data<uint8_t>());
  });
}

void findRanges(Team team, Workspace& /*workspace*/, const HashIndex& index, const Array& offsets, const Array& keys,
                const Array& starts, const Array& counts) {
  static constexpr std::array<uint32_t, 2> kNoRange{kNotFound, kNotFound};
  forEachBlock(team, keys.length, [&](Interval block) {
    std::array<uint32_t, kSearchBlock> ids;
    std::array<uint8_t, kSearchBlock> found;
    findBlock(index, keys.slice(block), ids.data(), found.data());
    const std::array bases{kNoRange.data(), offsets.data<const uint32_t>()};
    for (size_t i = 0; i < block.size(); ++i) {
      // Arithmetic makes the choice, so that a mix of hits and misses does not stop the loads from overlapping.
      const uint32_t* range = bases[found[i]] + ids[i] * found[i];
      starts.data<uint32_t>()[block.begin + i] = range[0];
      counts.data<uint32_t>()[block.begin + i] = range[1] - range[0];
    }
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
