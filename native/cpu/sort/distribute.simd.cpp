// These steps have many callers in this folder, and are kept out of line so that each is compiled once.

#include "cpu/sort/distribute.h"

#include <cstring>
#include <numeric>
#include <utility>

namespace cakesort::cpu::CAKESORT_ISA {

[[gnu::noinline]] std::vector<Array> columnsOf(const SortJob& job) {
  std::vector<Array> columns{job.keys};
  columns.insert(columns.end(), job.values.begin(), job.values.end());
  return columns;
}

[[gnu::noinline]] std::vector<Array> takeSpareColumns(Workspace& workspace, std::span<const Array> columns) {
  std::vector<Array> spare;
  for (const Array& column : columns) spare.push_back(workspace.take(column.type, column.length));
  return spare;
}

[[gnu::noinline]] void copyRows(const Table& from, Interval rows, const Table& to, size_t at) {
  if (rows.size() == 0) return;
  const ptrdiff_t shift = static_cast<ptrdiff_t>(at) - static_cast<ptrdiff_t>(rows.begin);
  forEachColumn(from, to, rows.begin, [&](const auto* source, auto* target) {
    std::memcpy(target + shift, source, rows.size() * sizeof *source);
  });
}

[[gnu::noinline]] void copyRows(Team team, const Table& from, const Table& to, Interval rows) {
  team.forEachPart(rows, [&](Interval part, size_t) {
    for (const Interval step : Stretches(part)) copyRows(from, step, to, step.begin);
  });
}

[[gnu::noinline]] void faultIn(Team team, void* memory, size_t bytes) {
  const size_t pages = bytes / kHugePageBytes;
  if (pages <= kMostFaultsInARow) return;
  runTasks(team, pages,
           [memory](size_t page, unsigned) { static_cast<std::byte*>(memory)[page * kHugePageBytes] = {}; });
}

[[gnu::noinline]] void faultIn(Team team, const Table& table, Interval rows) {
  forEachColumn(table, table, rows.begin,
                [&](const auto*, auto* first) { faultIn(team, first, rows.size() * sizeof *first); });
}

[[gnu::noinline]] void countBins(Interval positions, FindBins findBins, uint32_t* counts) {
  forEachBlockOfBins(positions, findBins, [counts](size_t, std::span<const uint32_t> bins) {
#pragma GCC unroll 4
    for (const uint32_t bin : bins) ++counts[bin];
  });
}

[[gnu::noinline]] void countsToPlaces(Team team, uint32_t* counts, size_t tables, size_t length) {
  const auto place = [=](Interval stripe, uint32_t next) {
    if (tables == 1) {
      for (const Interval step : Stretches(stripe)) {
        // A loop this short takes twice as long where the linker puts it across two cache lines, unless it is unrolled.
#pragma GCC unroll 4
        for (size_t bin = step.begin; bin < step.end; ++bin) next += std::exchange(counts[bin], next);
      }
      return;
    }
    for (const Interval step : Stretches(stripe, ceilDiv(kStretch, tables))) {
      for (size_t bin = step.begin; bin < step.end; ++bin) {
        for (size_t table = 0; table < tables; ++table) next += std::exchange(counts[table * length + bin], next);
      }
    }
  };
  team = team.sizedFor(tables * length, kTeamGrain);
  if (team.size() == 1) return team.forEach(1, [&](size_t, unsigned) { place({0, length}, 0); });

  std::array<uint32_t, kMaxThreads> totals{};
  runTasks(team, team.size(), [&](size_t index, unsigned) {
    const Interval stripe = partOf({0, length}, team.size(), index);
    for (const uint32_t* table = counts; table != counts + tables * length; table += length) {
      cancellationPoint();
      for (const Interval step : Stretches(stripe)) {
        totals[index] += std::accumulate(table + step.begin, table + step.end, uint32_t{0});
      }
    }
  });
  std::exclusive_scan(totals.begin(), totals.end(), totals.begin(), uint32_t{0});
  team.forEach(team.size(), [&](size_t i, unsigned) { place(partOf({0, length}, team.size(), i), totals[i]); });
}

[[gnu::noinline]] void shareSegments(Team team, size_t count, size_t alone, FunctionRef<Interval(size_t)> segmentAt,
                                     SortSegment sort) {
  for (size_t index = 0; index < count; ++index) {
    const Interval segment = segmentAt(index);
    if (segment.size() > alone) sort(team.sizedFor(segment.size(), kTeamGrain), 0, segment, index);
  }
  team.forEach(count, [&](size_t index, unsigned member) {
    const Interval segment = segmentAt(index);
    if (segment.size() <= alone) sort(Team(1).sizedFor(segment.size(), kTeamGrain), member, segment, index);
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
