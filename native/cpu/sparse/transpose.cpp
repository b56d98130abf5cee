// Each thread counts the columns of a range of rows, and then puts each entry straight in its place. That moves every
// value once, where a sort would move it in each pass.

#include <array>
#include <utility>

#include "core/scan/scan.h"
#include "cpu/runtime/stretches.h"
#include "cpu/runtime/touch_pages.h"
#include "cpu/sparse/algebra.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu {
namespace {

template <size_t kWords>
void placeRange(const Rows& rows, const Items& values, Interval range, uint32_t* cursors, const Compressed& result) {
  using Item = std::array<uint32_t, kWords>;
  const auto* offsets = rows.offsets.data<const uint32_t>();
  const auto* indices = rows.indices.data<const uint32_t>();
  const auto* source = values.numbers.data<const Item>();
  auto* placedRows = result.rows.indices.data<uint32_t>();
  auto* target = result.values.data<Item>();
  const size_t end = offsets[range.end];
  const size_t fetchesUntil = isScattered(rows) && end > 2 * kIndexAhead ? end - 2 * kIndexAhead : 0;
  size_t entry = offsets[range.begin];
  for (size_t row = range.begin; row < range.end; ++row) {
    cancellationPointAt(row);
    for (const size_t rowEnd = offsets[row + 1]; entry < rowEnd; ++entry) {
      cancellationPointAt(entry);
      if (entry < fetchesUntil) {
        __builtin_prefetch(cursors + indices[entry + 2 * kIndexAhead], 1);
        const uint32_t soon = cursors[indices[entry + kIndexAhead]];
        __builtin_prefetch(placedRows + soon, 1);
        if constexpr (kWords != 0) __builtin_prefetch(target + soon, 1);
      }
      const uint32_t place = cursors[indices[entry]]++;
      placedRows[place] = u32(row);
      if constexpr (kWords != 0) target[place] = source[entry];
    }
  }
}

}  // namespace

void transpose(Workspace& scratch, const Rows& rows, const Items& values, const Compressed& result) {
  const size_t cols = rows.cols;
  const Team team = scratch.team().sizedFor(rows.entries() + cols, kSparseGrain);
  const size_t rangeCount = std::clamp<size_t>(columnArraysFor(rows.entries(), cols), 1, team.size());
  uint32_t* cursors = scratch.take<uint32_t>(rangeCount * cols).data();
  const MergePath path(rows.offsets);

  team.forEach(rangeCount, [&](size_t index, unsigned) {
    const auto* offsets = rows.offsets.data<const uint32_t>();
    const auto* indices = rows.indices.data<const uint32_t>();
    const Interval range = path.rowsOfPart(rangeCount, index);
    uint32_t* counts = cursors + index * cols;
    fillInStretches(counts, cols, 0);
    forEachStep({offsets[range.begin], offsets[range.end]}, [&](size_t entry) { ++counts[indices[entry]]; });
  });

  auto* offsets = result.rows.offsets.data<uint32_t>();
  team.forEachPart({0, cols}, [&](Interval part, size_t) {
    std::fill_n(offsets + part.begin, part.size(), 0);
    for (uint32_t* counts = cursors; counts != cursors + rangeCount * cols; counts += cols) {
      for (size_t col = part.begin; col < part.end; ++col) offsets[col] += std::exchange(counts[col], offsets[col]);
    }
  });
  offsets[cols] = 0;
  primitives::scan(scratch, {.input = result.rows.offsets, .output = result.rows.offsets, .exclusive = true},
                   Cuts::whole(cols + 1));

  touchPages(team, result.rows.indices.data(), result.rows.indices.bytes());
  touchPages(team, result.values.data(), result.values.bytes());
  team.forEach(rangeCount, [&](size_t index, unsigned) {
    uint32_t* own = cursors + index * cols;
    forEachStep({0, cols}, [&](size_t col) { own[col] += offsets[col]; });
    const size_t words = values.words();
    const auto place = words == 0   ? placeRange<0>
                       : words == 1 ? placeRange<1>
                       : words == 2 ? placeRange<2>
                                    : placeRange<4>;
    place(rows, values, path.rowsOfPart(rangeCount, index), own, result);
  });
}

}  // namespace cakesort::cpu
