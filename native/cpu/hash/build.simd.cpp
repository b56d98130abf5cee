// The rows are scattered by the top bits of their hashes, straight into the memory of the entries. Each partition is
// then sorted where it lies, within the cache. A last pass over the entries fills the buckets.

#include <algorithm>
#include <atomic>
#include <bit>
#include <span>
#include <utility>

#include "cpu/hash/index.h"
#include "cpu/hash/tuning.h"
#include "cpu/sort/distribute.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Sorts the rows of one partition by hash, and keeps the last of equal ones. Hashes are spread evenly, so one counting
// pass leaves few rows out of order, and insertion mends those.
template <class Word>
class PartitionSorter {
 public:
  using Entry = HashEntry<Word>;

  static constexpr size_t binsFor(size_t rows) { return std::bit_ceil(kBinsPerRow * rows); }

  // The hashes of a partition agree in their top `sharedBits`. There are binsFor(buffer.size()) bins.
  PartitionSorter(int sharedBits, std::span<Entry> buffer, uint32_t* bins)
      : sharedBits_(sharedBits), buffer_(buffer), bins_(bins) {}

  // Returns how many rows are kept, at the start; nothing if the hashes are too uneven. Equal keys can make a partition
  // of any length, so it is taken in as many rounds as the buffer calls for.
  std::optional<size_t> sort(std::span<Entry> rows) const {
    size_t kept = 0;
    for (size_t next = 0; next < rows.size();) {
      cancellationPoint();
      if (kept > buffer_.size() / 4 * 3) return std::nullopt;
      const size_t more = std::min(buffer_.size() - kept, rows.size() - next);
      if (kept != next) std::copy_n(&rows[next], more, &rows[kept]);
      distribute(rows.first(kept + more));
      const std::optional merged = insertAll(buffer_.first(kept + more), rows.data());
      if (!merged) return std::nullopt;
      kept = *merged;
      next += more;
    }
    return kept;
  }

 private:
  // Moves the rows into the buffer by their bins, stably.
  void distribute(std::span<const Entry> rows) const {
    const size_t binCount = binsFor(rows.size());
    const int shift = 8 * sizeof(Word) - std::countr_zero(binCount);
    const auto binOf = [shift, shared = sharedBits_](Word hash) { return hash << shared >> shift; };
    uint32_t* bins = bins_;
    Entry* buffer = buffer_.data();
    for (const Interval step : Stretches({0, binCount})) std::fill_n(bins + step.begin, step.size(), 0);
    for (const Interval step : Stretches({0, rows.size()})) {
#pragma GCC unroll 4
      for (const Entry& row : rows.subspan(step.begin, step.size())) ++bins[binOf(row.hash)];
    }
    uint32_t place = 0;
    for (const Interval step : Stretches({0, binCount})) {
#pragma GCC unroll 4
      for (size_t bin = step.begin; bin < step.end; ++bin) place += std::exchange(bins[bin], place);
    }
    for (const Interval step : Stretches({0, rows.size()})) {
#pragma GCC unroll 4
      for (const Entry row : rows.subspan(step.begin, step.size())) buffer[bins[binOf(row.hash)]++] = row;
    }
  }

  static std::optional<size_t> insertAll(std::span<const Entry> rows, Entry* sorted) {
    Entry* last = sorted;
    Word greatest = rows[0].hash;
    for (const Interval step : Stretches({0, rows.size()})) {
      for (const Entry row : rows.subspan(step.begin, step.size())) {
        if (row.hash >= greatest) [[likely]] {
          last += row.hash != greatest;
          *last = row;
          greatest = row.hash;
          continue;
        }
        Entry* place = last;
        while (place != sorted && place[-1].hash >= row.hash) --place;
        if (static_cast<size_t>(last - place) > kMaxBucketSize) return std::nullopt;
        if (place->hash == row.hash) {
          *place = row;
          continue;
        }
        ++last;
        // A call of memmove would cost more than the step or two that this takes.
        for (Entry carried = row; place <= last; ++place) std::swap(carried, *place);
      }
    }
    return last + 1 - sorted;
  }

  int sharedBits_;
  std::span<Entry> buffer_;
  uint32_t* bins_;
};

template <class Word>
class EntryMaker {
 public:
  using Entry = HashEntry<Word>;

  EntryMaker(Team team, Workspace& workspace, size_t length)
      : team_(team.sizedFor(length, kHashGrain)),
        workspace_(workspace),
        length_(length),
        bits_(std::min<int>(std::bit_width((length - 1) / kPartitionLength), kMostPartitionBits)),
        partitions_(workspace.take<Interval>(size_t{1} << bits_)),
        memory_(workspace.device(), length * sizeof(Entry)),
        rows_(entriesIn(memory_)) {}

  std::optional<Buffer> make(const HashFunction& function, const Word* keys, const uint32_t* values) && {
    scatterRows(function, keys, values);
    if (!sortPartitions()) return std::nullopt;
    return closeGaps();
  }

 private:
  static Entry* entriesIn(const Buffer& memory) { return memory.view(Type::kU8, memory.bytes()).data<Entry>(); }

  // It is stable, so that the last of equal keys stays the last.
  void scatterRows(const HashFunction function, const Word* keys, const uint32_t* values) {
    const size_t count = partitions_.size();
    const size_t parts = std::clamp<size_t>(length_ / (kLeastShare * count), 1, tablesFor(team_));
    const std::span places = workspace_.take<uint32_t>(parts * count);
    // It takes two shifts, because one by the whole width of a word, for no bits, is undefined.
    const auto partitionOf = [shift = 8 * sizeof(Word) - 1 - bits_](Word hash) { return hash >> 1 >> shift; };

    team_.forEach(parts, [&](size_t part, unsigned) {
      const auto findPartitions = [=](size_t first, std::span<uint32_t> found) {
        for (size_t i = 0; i < found.size(); ++i) found[i] = partitionOf(function(keys[first + i]));
      };
      std::fill_n(&places[part * count], count, 0);
      countBins(partOf({0, length_}, parts, part), findPartitions, &places[part * count]);
    });

    uint32_t total = 0;
    for (size_t partition = 0; partition < count; ++partition) {
      partitions_[partition].begin = total;
      for (size_t part = 0; part < parts; ++part) total += std::exchange(places[part * count + partition], total);
      partitions_[partition].end = total;
    }

    faultIn(team_, rows_, memory_.bytes());
    team_.forEach(parts, [&](size_t part, unsigned) {
      const auto [begin, end] = partOf({0, length_}, parts, part);
      uint32_t* next = &places[part * count];
      Entry* rows = rows_;
      std::array<Word, kDistributionBlock> hashes;
      for (size_t first = begin; first < end; first += hashes.size()) {
        cancellationPointAt(first - begin);
        const size_t size = std::min(hashes.size(), end - first);
        std::transform(keys + first, keys + first + size, hashes.begin(), function);
#pragma GCC unroll 4
        for (size_t i = 0; i < size; ++i) {
          storeScattered(rows + next[partitionOf(hashes[i])]++, Entry{hashes[i], values[first + i]});
        }
      }
    });
  }

  // Shortens each partition to its distinct hashes.
  bool sortPartitions() {
    // Only equal keys make a partition much longer than the mean.
    const size_t longest = std::ranges::max(partitions_, {}, &Interval::size).size();
    const size_t bufferSize = std::min(longest, 2 * std::max(length_ >> bits_, kPartitionLength));
    const size_t binCount = PartitionSorter<Word>::binsFor(bufferSize);
    const Team team = team_.sizedFor(partitions_.size(), 1);
    const std::span buffers = workspace_.take<Entry>(team.size() * bufferSize);
    const std::span bins = workspace_.take<uint32_t>(team.size() * binCount);

    std::atomic<bool> isEven = true;
    team.forEach(partitions_.size(), [&](size_t index, unsigned member) {
      Interval& partition = partitions_[index];
      const PartitionSorter<Word> sorter(bits_, buffers.subspan(member * bufferSize, bufferSize),
                                         &bins[member * binCount]);
      if (const std::optional kept = sorter.sort({rows_ + partition.begin, partition.size()})) {
        partition.end = partition.begin + *kept;
      } else {
        isEven = false;
      }
    });
    return isEven;
  }

  Buffer closeGaps() {
    const std::span targets = workspace_.take<size_t>(partitions_.size());
    size_t size = 0;
    for (size_t index = 0; index < targets.size(); ++index) {
      targets[index] = std::exchange(size, size + partitions_[index].size());
    }
    if (size == length_) return std::move(memory_);
    Buffer closed(workspace_.device(), size * sizeof(Entry));
    team_.sizedFor(size, kHashGrain).forEach(targets.size(), [&](size_t index, unsigned) {
      Entry* target = entriesIn(closed) + targets[index];
      for (const Interval step : Stretches(partitions_[index]))
        target = std::copy_n(rows_ + step.begin, step.size(), target);
    });
    return closed;
  }

  Team team_;
  Workspace& workspace_;
  size_t length_;
  int bits_;
  std::span<Interval> partitions_;
  Buffer memory_;
  Entry* rows_;
};

// Fills a stretch of the buckets, and returns whether each keeps to kMaxBucketSize.
template <class Word>
bool fillStretch(const HashIndex& index, Interval stretch) {
  const auto* entries = index.entries.data<const HashEntry<Word>>();
  auto* buckets = index.buckets.data<uint64_t>();
  const auto bucketCount = static_cast<uint32_t>(index.buckets.length);
  const auto firstEntryFrom = [&](size_t bucket) -> size_t {
    const auto isBefore = [&](const auto& entry) { return cellOf(entry.hash, bucketCount) / kCellsPerBucket < bucket; };
    return std::partition_point(entries, entries + index.size(), isBefore) - entries;
  };
  const Interval own{firstEntryFrom(stretch.begin), firstEntryFrom(stretch.end)};

  std::fill(buckets + stretch.begin, buckets + stretch.end, 0);
  // A bucket is stored anew for each of its entries, because no branch could foresee where it ends.
  size_t current = stretch.end;
  uint64_t word = 0;
  for (size_t at = own.begin; at < own.end; ++at) {
    const uint64_t cell = cellOf(entries[at].hash, bucketCount);
    const size_t bucket = cell / kCellsPerBucket;
    const uint64_t ifSame = -static_cast<uint64_t>(bucket == current);
    word = (word & ifSame) | (at & ~ifSame) | uint64_t{1} << (32 + cell % kCellsPerBucket);
    buckets[bucket] = word;
    current = bucket;
  }

  // A bucket with too many entries holds one of these samples, and is still open kMaxBucketSize past its first.
  const auto bucketAt = [&](size_t at) { return cellOf(entries[at].hash, bucketCount) / kCellsPerBucket; };
  for (size_t sample = own.begin; sample < own.end; sample += kMaxBucketSize) {
    const size_t past = static_cast<uint32_t>(buckets[bucketAt(sample)]) + kMaxBucketSize;
    if (past < own.end && bucketAt(past) == bucketAt(sample)) return false;
  }
  return true;
}

}  // namespace

std::optional<Buffer> makeEntries(Team team, Workspace& workspace, const HashFunction& function, const Array& keys,
                                  const Array& values) {
  return withKeyWord(keys.width(), [&]<class Word>(Word) {
    return EntryMaker<Word>(team, workspace, keys.length).make(function, keys.data<Word>(), values.data<uint32_t>());
  });
}

bool fillBuckets(Team team, Workspace& /*workspace*/, const HashIndex& index) {
  const size_t count = index.buckets.length;
  const size_t stretches = ceilDiv(count, kBucketStretch);
  std::atomic<bool> isEven = true;
  team.sizedFor(index.size(), kHashGrain).forEach(stretches, [&](size_t number, unsigned) {
    withKeyWord(index.keyWidth, [&]<class Word>(Word) {
      if (!fillStretch<Word>(index, partOf({0, count}, stretches, number))) isEven = false;
    });
  });
  return isEven;
}

}  // namespace cakesort::cpu::CAKESORT_ISA
