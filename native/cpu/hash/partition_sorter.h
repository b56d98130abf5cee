#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "cpu/hash/index.h"
#include "cpu/hash/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Sorts the rows of one partition by hash, and keeps the last of equal ones. Hashes are spread evenly, so one counting
// pass leaves few rows out of order, and insertion mends those.
template <class Word>
class PartitionSorter {
 public:
  using Entry = HashEntry<Word>;

  static constexpr size_t binsFor(size_t rows) { return std::bit_ceil(kBinsPerRow * rows); }

  // The hashes of a partition agree in their top `sharedBits`. There are binsFor(room.size()) bins.
  PartitionSorter(int sharedBits, std::span<Entry> room, uint32_t* bins)
      : sharedBits_(sharedBits), room_(room), bins_(bins) {}

  // Returns how many rows are kept, at the start; nothing if the hashes are too uneven. Equal keys can make a partition
  // of any length, so it is taken in as many rounds as the room calls for.
  std::optional<size_t> sort(std::span<Entry> rows) const {
    size_t kept = 0;
    for (size_t next = 0; next < rows.size();) {
      if (kept > room_.size() / 4 * 3) return std::nullopt;
      const size_t more = std::min(room_.size() - kept, rows.size() - next);
      if (kept != next) std::copy_n(&rows[next], more, &rows[kept]);
      distribute(rows.first(kept + more));
      const std::optional merged = insertAll(room_.first(kept + more), rows.data());
      if (!merged) return std::nullopt;
      kept = *merged;
      next += more;
    }
    return kept;
  }

 private:
  // Into the room, stably.
  void distribute(std::span<const Entry> rows) const {
    const size_t binCount = binsFor(rows.size());
    const int shift = 8 * sizeof(Word) - std::countr_zero(binCount);
    const auto binOf = [shift, shared = sharedBits_](Word hash) { return hash << shared >> shift; };
    uint32_t* bins = bins_;
    Entry* room = room_.data();
    std::fill_n(bins, binCount, 0);
#pragma GCC unroll 4
    for (const Entry& row : rows) ++bins[binOf(row.hash)];
    std::exclusive_scan(bins, bins + binCount, bins, uint32_t{0});
#pragma GCC unroll 4
    for (const Entry row : rows) room[bins[binOf(row.hash)]++] = row;
  }

  static std::optional<size_t> insertAll(std::span<const Entry> rows, Entry* sorted) {
    Entry* last = sorted;
    Word greatest = rows[0].hash;
    for (const Entry row : rows) {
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
    return last + 1 - sorted;
  }

  int sharedBits_;
  std::span<Entry> room_;
  uint32_t* bins_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
