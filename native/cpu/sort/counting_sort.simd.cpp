// There is a bin for each value in the range of the keys. Keys alone are written again from their counts; rows with
// values are scattered.

#include "cpu/sort/radix_sort.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Each member gets a table, unless that is out of proportion to the keys. The result never shrinks as they or their
// range grow, so a plan for the largest serves all.
size_t countsFor(Team team, size_t length, size_t bins) {
  const size_t forMembers = team.size() * std::max(bins, kCountCopies * std::min(bins, kMostCopiedBins));
  return std::max(std::min(forMembers, kMostCountsPerKey * length), bins);
}

// Writes `part` of the sorted keys. Bin 0 holds `firstKey`, and each next one `step` more.
template <class Key>
void fill(Key* keys, Interval part, std::span<const uint32_t> starts, Key firstKey, Key step) {
  constexpr size_t kBlock = 32 / sizeof(Key);
  const auto binAt = [&](size_t at) -> size_t { return std::ranges::upper_bound(starts, at) - starts.begin() - 1; };
  if (part.size() == 0) return;
  size_t at = part.begin;
  for (const Interval bins : Stretches({binAt(part.begin), binAt(part.end - 1) + 1})) {
    for (size_t bin = bins.begin; bin < bins.end; ++bin) {
      const auto key = static_cast<Key>(firstKey + bin * step);
      const size_t end = bin + 1 < starts.size() ? std::min<size_t>(starts[bin + 1], part.end) : part.end;
      // A whole block takes no branch on the length of a short run. The next run overwrites the excess.
      if (end - at <= kBlock && at + kBlock <= part.end) {
        std::fill_n(keys + at, kBlock, key);
      } else {
        // It is unrolled, because the speed of a loop of one store depends on where the linker puts it.
#pragma GCC unroll 4
        for (size_t i = at; i < end; ++i) keys[i] = key;
      }
      at = end;
    }
  }
}

void countAndFill(Team team, const SortJob& job, Codes::Binning binning, std::span<uint32_t> counts) {
  const size_t bins = binning.bins;
  const size_t room = counts.size() / tableLength(bins);
  const size_t copies = bins <= kMostCopiedBins && room >= team.size() * kCountCopies ? kCountCopies : 1;
  const size_t parts = std::min<size_t>(team.size(), room);
  const Interval rows{0, job.keys.length};
  const Codes codes(job, allBitsOf(job.keys.type));
  team.forEach(parts, [&](size_t part, unsigned) {
    const std::span own = counts.subspan(part * copies * tableLength(bins), copies * tableLength(bins));
    for (const Interval step : Stretches({0, own.size()})) std::fill_n(&own[step.begin], step.size(), 0);
    codes.count({{&job.keys, 1}}, partOf(rows, parts, part), binning, own.data(), copies);
  });
  countsToPlaces(team, counts.data(), parts * copies, tableLength(bins));

  const uint64_t firstKey = binning.digit.origin + (job.descending ? bins - 1 : 0) - codeOfZero(job.keys.type);
  runParts(team, rows, [&](Interval part, size_t) {
    withBits(job.keys.width(), [&]<class Key>(Key) {
      fill<Key>(job.keys.data<Key>(), part, counts.first(bins), static_cast<Key>(firstKey),
                static_cast<Key>(job.descending ? -1 : 1));
    });
  });
}

// Surveys a block at a time, since that is vectorised.
[[noreturn]] void refuseFirstOutside(const SortJob& job, const CountingOptions& options) {
  const Codes codes(job, allBitsOf(job.keys.type));
  const Table keys{{&job.keys, 1}};
  size_t row = 0;
  while (options.allows(codes.survey(Team(1), keys, {row, std::min(row + kSliceKeys, job.keys.length)}))) {
    row += kSliceKeys;
  }
  while (options.allows(codes.at(keys, row))) ++row;
  refuseKeyOutside(job.keys.type, options, row, codes.at(keys, row));
}

}  // namespace

void countingSortWithin(Team team, Workspace& workspace, const SortJob& job, uint64_t least, size_t bins) {
  const Interval rows{0, job.keys.length};
  team = team.sizedFor(rows.size(), kTeamGrain);
  const std::span counts = workspace.take<uint32_t>(countsFor(team, rows.size(), tableLength(bins)));
  const std::vector columns = job.values.empty() ? std::vector<Array>() : columnsOf(job);
  const std::vector spare = takeSpareColumns(workspace, columns);
  if (bins == 1) return;

  const Codes::Binning binning{{least, 0, static_cast<unsigned>(std::bit_width(bins - 1))}, bins};
  if (job.values.empty()) return countAndFill(team, job, binning, counts);
  const size_t parts = std::min<size_t>(team.size(), counts.size() / tableLength(bins));
  Codes(job, allBitsOf(job.keys.type)).distribute(team, {columns}, {spare}, rows, binning, parts, counts.data());
  copyRows(team, {spare}, {columns}, rows);
}

void countingSort(Team team, Workspace& workspace, const SortJob& job, const CountingOptions& options) {
  const auto [type, length] = std::pair{job.keys.type, job.keys.length};
  if (length == 0) return;
  if (workspace.isRehearsal()) return countingSortWithin(team, workspace, job, 0, options.mostBins(type));
  const Survey survey =
      Codes(job, allBitsOf(type)).survey(team.sizedFor(length, kTeamGrain), {{&job.keys, 1}}, {0, length});
  if (!options.allows(survey)) refuseFirstOutside(job, options);
  checkFoundRange(type, survey);
  countingSortWithin(team, workspace, job, survey.least, survey.spread() + 1);
}

}  // namespace cakesort::cpu::CAKESORT_ISA
