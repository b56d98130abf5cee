// Gustavson's method: a row of the product is a sum of rows of `b`, which a thread collects in an array over all
// columns. Where the columns are too many for that, the place of each term is found by search.

#include <atomic>
#include <utility>

#include "cpu/runtime/stretches.h"
#include "cpu/sparse/algebra.h"
#include "cpu/sparse/number.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu {
namespace {

// A row's work is not known beforehand, so there are many tasks, and a slow one holds nobody up.
constexpr size_t kTasksPerThread = 256;

// Walks the multiplications of a product: each entry of `a` with the whole row of `b` that its column names.
class Multiplications {
 public:
  // `bValues` are fetched ahead too, if there are any.
  Multiplications(const Rows& a, const Rows& b, const Items& bValues = {})
      : offsets_(a.offsets.data<uint32_t>()),
        indices_(a.indices.data<uint32_t>()),
        bOffsets_(b.offsets.data<uint32_t>()),
        bIndices_(b.indices.data<uint32_t>()),
        bValues_(bValues.numbers.data()),
        valueBytes_(bValues.words() * sizeof(uint32_t)),
        fetchesUntil_(isScattered(a) && a.entries() > kIndexAhead ? a.entries() - kIndexAhead : 0) {}

  uint32_t column(size_t bEntry) const { return bIndices_[bEntry]; }

  // Calls visit(entry of a, entries of b) for one row of `a`.
  template <class Visit>
  [[gnu::always_inline]] void forRow(size_t row, Pacer& pacer, const Visit& visit) const {
    pacer.pass(1);
    for (size_t entry = offsets_[row], end = offsets_[row + 1]; entry < end; ++entry) {
      if (entry < fetchesUntil_) fetchAhead(entry);
      const uint32_t* bRow = bOffsets_ + indices_[entry];
      const Interval bEntries{bRow[0], bRow[1]};
      pacer.pass(1 + bEntries.size());
      visit(entry, bEntries);
    }
  }

 private:
  [[gnu::always_inline]] void fetchAhead(size_t entry) const {
    __builtin_prefetch(bOffsets_ + indices_[entry + kIndexAhead]);
    const size_t soon = bOffsets_[indices_[entry + kIndexAhead / 2]];
    __builtin_prefetch(bIndices_ + soon);
    if (bValues_ != nullptr) __builtin_prefetch(bValues_ + soon * valueBytes_);
  }

  const uint32_t* offsets_;
  const uint32_t* indices_;
  const uint32_t* bOffsets_;
  const uint32_t* bIndices_;
  const std::byte* bValues_;
  size_t valueBytes_;
  size_t fetchesUntil_;
};

// Calls body(first, size as a constant) for groups that cover `bRow`. The columns of a row are distinct, so a group can
// do all its loads before its stores. A load that follows a store to a computed address may have to wait for it.
template <class Body>
[[gnu::always_inline]] inline void inGroups(Interval bRow, const Body& body) {
  size_t first = bRow.begin;
  while (bRow.end - first > kStretch) [[unlikely]] {
    for (const size_t end = first + kStretch; first < end; first += 4) body(first, std::integral_constant<size_t, 4>{});
    rareCancellationPoint();
  }
  for (; bRow.end - first >= 4; first += 4) body(first, std::integral_constant<size_t, 4>{});
  if (bRow.end - first == 3) body(first, std::integral_constant<size_t, 3>{});
  if (bRow.end - first == 2) body(first, std::integral_constant<size_t, 2>{});
  if (bRow.end - first == 1) body(first, std::integral_constant<size_t, 1>{});
}

// Calls note(column, whether it is new) for each multiplication of a row. `lastRows` holds the last row that had each
// column.
template <class Note>
[[gnu::always_inline]] inline void markRow(const Multiplications& terms, uint32_t row, uint32_t* lastRows, Pacer& pacer,
                                           const Note& note) {
  terms.forRow(row, pacer, [&](size_t, Interval bRow) {
    inGroups(bRow, [&](size_t first, auto size) {
      uint32_t columns[size];
      uint32_t seen[size];
      for (size_t i = 0; i < size; ++i) columns[i] = terms.column(first + i);
      for (size_t i = 0; i < size; ++i) seen[i] = lastRows[columns[i]];
      for (size_t i = 0; i < size; ++i) lastRows[columns[i]] = row;
      for (size_t i = 0; i < size; ++i) note(columns[i], seen[i] != row);
    });
  });
}

void measureRange(const Multiplications terms, Interval range, uint32_t* lastRows, uint32_t* lengths) {
  Pacer pacer;
  for (size_t row = range.begin; row < range.end; ++row) {
    uint32_t length = 0;
    markRow(terms, u32(row), lastRows, pacer, [&](uint32_t, bool isNew) { length += isNew ? 1 : 0; });
    lengths[row] = length;
  }
}

void listRange(const Multiplications terms, Interval range, uint32_t* lastRows, uint32_t* next) {
  Pacer pacer;
  for (size_t row = range.begin; row < range.end; ++row) {
    markRow(terms, u32(row), lastRows, pacer, [&](uint32_t column, bool isNew) {
      if (isNew) *next++ = column;
    });
  }
}

// Returns the first row that lacks a place, or SIZE_MAX. Without `places`, it searches.
template <class Value, bool kHasPlaces>
size_t multiplyRange(const Compressed& a, const Compressed& b, Scale<Value> alpha, const Compressed& c, Interval range,
                     uint32_t* places) {
  const Multiplications terms(a.rows, b.rows, b.items());
  const auto* left = a.values.data<const Value>();
  const auto* right = b.values.data<const Value>();
  const auto* offsets = c.rows.offsets.data<const uint32_t>();
  const auto* indices = c.rows.indices.data<const uint32_t>();
  auto* sums = c.values.data<Value>();
  Pacer pacer;
  for (size_t row = range.begin; row < range.end; ++row) {
    const uint32_t begin = offsets[row];
    const uint32_t end = offsets[row + 1];
    pacer.pass(end - begin);
    fillInStretches(sums + begin, end - begin, Value{});
    if constexpr (kHasPlaces) {
      inGroups({begin, end}, [&](size_t first, auto size) {
        uint32_t columns[size];
        for (size_t i = 0; i < size; ++i) columns[i] = indices[first + i];
        for (size_t i = 0; i < size; ++i) places[columns[i]] = u32(first + i);
      });
    }
    const auto placeOf = [&](uint32_t column) {
      if constexpr (kHasPlaces) return places[column];
      const uint32_t* found = std::lower_bound(indices + begin, indices + end, column);
      return found != indices + end && *found == column ? u32(found - indices) : end;
    };
    bool isWhole = true;
    terms.forRow(row, pacer, [&](size_t entry, Interval bRow) {
      const Value factor = alpha * left[entry];
      inGroups(bRow, [&](size_t first, auto size) {
        uint32_t found[size];
        Value totals[size];
        for (size_t i = 0; i < size; ++i) found[i] = placeOf(terms.column(first + i));
        // What an earlier row has left in `places` lies outside this one.
        for (size_t i = 0; i < size; ++i) {
          if (found[i] - begin >= end - begin) [[unlikely]]
            return void(isWhole = false);
        }
        for (size_t i = 0; i < size; ++i) totals[i] = sums[found[i]] + factor * right[first + i];
        for (size_t i = 0; i < size; ++i) sums[found[i]] = totals[i];
      });
    });
    if (!isWhole) return row;
  }
  return SIZE_MAX;
}

}  // namespace

Accumulators::Accumulators(Workspace& scratch, const Rows& a, const Rows& b)
    : path_(a.offsets), cols_(b.cols), team_(scratch.team()) {
  const size_t meanLength = ceilDiv(b.entries(), std::max<size_t>(b.count(), 1));
  team_ = team_.sizedFor(path_.length() + a.entries() * meanLength, kSparseGrain);
  const size_t arrays = std::min<size_t>(columnArraysFor(a.entries() + b.entries(), cols_), team_.size());
  hasArrays_ = arrays != 0;
  if (!hasArrays_) return;
  team_ = Team(static_cast<unsigned>(arrays));
  arrays_ = scratch.take<uint32_t>(arrays * cols_);
}

template <class Body>
void Accumulators::forEachRange(const Body& body) const {
  team_.sizedFor(arrays_.size(), kSparseGrain).forEachPart({0, arrays_.size()}, [&](Interval part, size_t) {
    std::fill_n(arrays_.data() + part.begin, part.size(), UINT32_MAX);
  });
  const size_t tasks = team_.size() == 1 ? 1 : team_.size() * kTasksPerThread;
  team_.forEach(tasks, [&](size_t task, unsigned member) {
    body(path_.rowsOfPart(tasks, task), hasArrays_ ? arrays_.data() + member * cols_ : nullptr);
  });
}

void measureProduct(const Accumulators& accumulators, const Rows& a, const Rows& b, const Array& lengths) {
  const Multiplications terms(a, b);
  accumulators.forEachRange(
      [&](Interval range, uint32_t* lastRows) { measureRange(terms, range, lastRows, lengths.data<uint32_t>()); });
}

void listProduct(const Accumulators& accumulators, const Rows& a, const Rows& b, const Rows& c) {
  const Multiplications terms(a, b);
  accumulators.forEachRange([&](Interval range, uint32_t* lastRows) {
    listRange(terms, range, lastRows, c.indices.data<uint32_t>() + c.offsets.data<uint32_t>()[range.begin]);
  });
}

std::optional<size_t> productValues(Team /*team*/, Workspace& workspace, const Compressed& a, const Compressed& b,
                                    Factor alpha, const Compressed& c) {
  std::atomic<size_t> first = SIZE_MAX;
  Accumulators(workspace, a.rows, b.rows).forEachRange([&](Interval range, uint32_t* places) {
    const size_t row = withValueType(c.values.type, c.parts == 2, [&]<class Value>(Value) {
      return (places != nullptr ? multiplyRange<Value, true> : multiplyRange<Value, false>)(a, b, Scale<Value>(alpha),
                                                                                            c, range, places);
    });
    for (size_t seen = first; row < seen && !first.compare_exchange_weak(seen, row);) {
    }
  });
  return first == SIZE_MAX ? std::nullopt : std::optional(first.load());
}

}  // namespace cakesort::cpu
