// Gustavson's method: a row of the product is a sum of rows of `b`, which a thread collects in an array over all
// columns. Where the columns are too many for that, the pattern comes by expansion and places are found by search.

#include "core/sparse/host_product.h"

#include <atomic>

#include "core/sparse/expansion.h"
#include "core/sparse/number.h"
#include "core/sparse/path.h"
#include "core/sparse/tuning.h"
#include "cpu/team.h"

namespace cakesort {
namespace {

// A row's work is not known beforehand, so there are many tasks, and a slow one holds nobody up.
constexpr size_t kTasksPerThread = 256;

class RowWorkers {
 public:
  RowWorkers(Workspace& scratch, const Rows& a, const Rows& b)
      : path_(a.offsets), cols_(b.cols), team_(cpu::teamOf(scratch)) {
    const size_t meanMet = ceilDiv(b.entries(), std::max<size_t>(b.count(), 1));
    team_ = team_.sizedFor(path_.length() + a.entries() * meanMet, kSparseGrain);
    const size_t arrays = std::min<size_t>(columnArraysFor(a.entries() + b.entries(), cols_), team_.size());
    hasArrays_ = arrays != 0;
    if (!hasArrays_) return;
    team_ = cpu::Team(static_cast<unsigned>(arrays));
    arrays_ = scratch.take<uint32_t>(arrays * cols_);
  }

  bool hasArrays() const { return hasArrays_; }

  // Calls body(rows, array), in ascending order on each thread. The arrays start full of U32_MAX.
  template <class Body>
  void forEachBand(const Body& body) const {
    team_.forEachPart({0, arrays_.size()}, [&](Interval part, size_t) {
      std::fill_n(arrays_.data() + part.begin, part.size(), UINT32_MAX);
    });
    const size_t tasks = team_.size() == 1 ? 1 : team_.size() * kTasksPerThread;
    team_.forEach(tasks, [&](size_t task, unsigned member) {
      body(path_.rowsOfPart(tasks, task), hasArrays_ ? arrays_.data() + member * cols_ : nullptr);
    });
  }

 private:
  Path path_;
  size_t cols_;
  cpu::Team team_;
  bool hasArrays_ = false;
  std::span<uint32_t> arrays_;
};

// Calls meet(entry of a, the entries of the row of b that it meets) for one row of `a`.
class Meetings {
 public:
  Meetings(const Rows& a, const Rows& b)
      : offsets_(a.offsets.data<uint32_t>()),
        indices_(a.indices.data<uint32_t>()),
        entries_(a.entries()),
        metOffsets_(b.offsets.data<uint32_t>()),
        metIndices_(b.indices.data<uint32_t>()) {}

  uint32_t column(size_t met) const { return metIndices_[met]; }
  size_t soon(size_t entry) const { return metOffsets_[indices_[std::min(entry + kIndexAhead / 2, entries_ - 1)]]; }

  template <class Meet>
  void forRow(size_t row, const Meet& meet) const {
    for (size_t entry = offsets_[row], end = offsets_[row + 1]; entry < end; ++entry) {
      __builtin_prefetch(metOffsets_ + indices_[std::min(entry + kIndexAhead, entries_ - 1)]);
      __builtin_prefetch(metIndices_ + soon(entry));
      meet(entry, Interval{metOffsets_[indices_[entry]], metOffsets_[indices_[entry] + 1]});
    }
  }

 private:
  const uint32_t* offsets_;
  const uint32_t* indices_;
  size_t entries_;
  const uint32_t* metOffsets_;
  const uint32_t* metIndices_;
};

// Returns the length of a row of the product. With kLists, it also writes its `length` columns in any order.
template <bool kLists>
uint32_t markRow(const Meetings& meetings, uint32_t row, uint32_t* lastRows, uint32_t* columns, uint32_t length) {
  uint32_t count = 0;
  meetings.forRow(row, [&](size_t, Interval met) {
    for (size_t i = met.begin; i < met.end && (!kLists || count < length); ++i) {
      const uint32_t column = meetings.column(i);
      if constexpr (kLists) columns[count] = column;
      count += lastRows[column] != row ? 1 : 0;
      lastRows[column] = row;
    }
  });
  return count;
}

// Returns the first row that lacks a place, or SIZE_MAX. `places` may be null.
template <class Value>
size_t multiplyBand(const Compressed& a, const Compressed& b, Scale<Value> alpha, const Compressed& c, Interval band,
                    uint32_t* places) {
  const Meetings meetings(a.rows, b.rows);
  const auto* left = a.values.data<const Value>();
  const auto* right = b.values.data<const Value>();
  const auto* offsets = c.rows.offsets.data<const uint32_t>();
  const auto* indices = c.rows.indices.data<const uint32_t>();
  auto* sums = c.values.data<Value>();
  for (size_t row = band.begin; row < band.end; ++row) {
    const uint32_t begin = offsets[row];
    const uint32_t end = offsets[row + 1];
    for (uint32_t place = begin; place < end; ++place) {
      sums[place] = {};
      if (places != nullptr) places[indices[place]] = place;
    }
    const auto placeOf = [&](uint32_t column) {
      if (places != nullptr) return places[column];
      const uint32_t* found = std::lower_bound(indices + begin, indices + end, column);
      return found != indices + end && *found == column ? word(found - indices) : end;
    };
    bool isWhole = true;
    meetings.forRow(row, [&](size_t entry, Interval met) {
      __builtin_prefetch(right + meetings.soon(entry));
      const Value factor = alpha * left[entry];
      for (size_t i = met.begin; i < met.end; ++i) {
        // What an earlier row has left in `places` lies outside this one.
        const uint32_t place = placeOf(meetings.column(i));
        if (place - begin < end - begin) [[likely]] {
          sums[place] += factor * right[i];
        } else {
          isWhole = false;
        }
      }
    });
    if (!isWhole) return row;
  }
  return SIZE_MAX;
}

}  // namespace

Rows productPatternByRows(Device& device, const Rows& a, const Rows& b) {
  Workspace scratch(device);
  const RowWorkers workers(scratch, a, b);
  if (!workers.hasArrays()) return productByExpansion(device, a, b);

  Rows c{hold(device, a.count() + 1), {}, b.cols};
  auto* offsets = c.offsets.data<uint32_t>();
  workers.forEachBand([&](Interval band, uint32_t* lastRows) {
    const Meetings meetings(a, b);
    for (size_t row = band.begin; row < band.end; ++row) {
      offsets[row] = markRow<false>(meetings, word(row), lastRows, nullptr, 0);
    }
  });
  c.indices = holdItems(device, accumulate(device, c.offsets, "entries"), {c.offsets});
  workers.forEachBand([&](Interval band, uint32_t* lastRows) {
    const Meetings meetings(a, b);
    auto* columns = c.indices.data<uint32_t>();
    for (size_t row = band.begin; row < band.end; ++row) {
      markRow<true>(meetings, word(row), lastRows, columns + offsets[row], offsets[row + 1] - offsets[row]);
    }
  });
  sortSegments(device, SegmentForm::kWholeOffsets, c.offsets, c.indices, {});
  return c;
}

std::optional<size_t> productValuesByRows(Workspace& workspace, const Compressed& a, const Compressed& b, Factor alpha,
                                          const Compressed& c) {
  std::atomic<size_t> first = SIZE_MAX;
  RowWorkers(workspace, a.rows, b.rows).forEachBand([&](Interval band, uint32_t* places) {
    const size_t row = withValueType(c.values.type, c.parts == 2, [&]<class Value>(Value) {
      return multiplyBand(a, b, Scale<Value>(alpha), c, band, places);
    });
    for (size_t seen = first; row < seen && !first.compare_exchange_weak(seen, row);) {
    }
  });
  return first == SIZE_MAX ? std::nullopt : std::optional(first.load());
}

}  // namespace cakesort
