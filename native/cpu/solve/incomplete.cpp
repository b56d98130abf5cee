// Row by row, the order of levels would miss the cache so often that two threads gain nothing. So the CPU gives levels
// to runs: rows of which each depends on the one before, such as a line of a mesh. One thread takes a whole run.

#include <span>

#include "cpu/runtime/stretches.h"
#include "cpu/solve/schedule.h"
#include "cpu/solve/tuning.h"
#include "kernels/solve/incomplete/rows.h"

namespace cakesort::cpu {
namespace {

// A row depends on the rows that its entries left of the diagonal name.
class Dependencies {
 public:
  explicit Dependencies(const FactorAnalysis& analysis)
      : offsets_(analysis.elements.offsets.data<const uint32_t>()),
        indices_(analysis.elements.indices.data<const uint32_t>()),
        diagonals_(analysis.diagonals.data<const uint32_t>()),
        rows_(analysis.wholeRows) {}

  size_t rows() const { return rows_; }
  std::span<const uint32_t> of(size_t row) const { return {indices_ + offsets_[row], indices_ + diagonals_[row]}; }
  bool continuesRun(size_t row) const { return !of(row).empty() && of(row).back() + 1 == row; }

  // How many dependencies the mean row has, rounded down.
  size_t mean() const {
    size_t total = 0;
    forEachStep({0, rows_}, [&](size_t row) { total += of(row).size(); });
    return total / rows_;
  }

  // The first of those positions in `order` at which a run begins, or their end.
  size_t nextRun(const Array& order, Interval positions) const {
    const auto* rows = order.data<const uint32_t>();
    while (positions.begin < positions.end && continuesRun(rows[positions.begin]))
      cancellationPointAt(++positions.begin);
    return positions.begin;
  }

 private:
  const uint32_t* offsets_;
  const uint32_t* indices_;
  const uint32_t* diagonals_;
  size_t rows_;
};

// The kernel that factors the rows at those positions of the order, one after the other.
kernels::FactorRows kernelFor(const Factoring& factoring, Interval positions) {
  const auto& [analysis, sourceOffsets, source, isComplex, isCholesky, boost, values, faults] = factoring;
  return {.variant = {values.width()},
          .offsets = analysis.elements.offsets,
          .indices = analysis.elements.indices,
          .diagonals = analysis.diagonals,
          .wholeRows = u32(analysis.wholeRows),
          .sourceOffsets = sourceOffsets,
          .source = source,
          .isComplex = isComplex,
          .isCholesky = isCholesky,
          .tolerance = bitsOf(boost.tolerance, values.type),
          .boostRe = bitsOf(boost.value.re, values.type),
          .boostIm = bitsOf(boost.value.im, values.type),
          .values = values,
          .faults = faults,
          .order = analysis.levels.rows,
          .begin = u32(positions.begin),
          .end = u32(positions.end),
          .share = u32(positions.size()),
          .cut = {}};
}

}  // namespace

Thresholds incompleteThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"incomplete.entries", {kLeastEntriesForLevels}},
          {"incomplete.level", {wideLevelRows(kLeastEntriesForLevels)}}};
}

std::optional<size_t> leastSharedRows(Team team, const FactorAnalysis& analysis) {
  if (team.size() == 1) return std::nullopt;
  const size_t entries = Dependencies(analysis).mean();
  if (entries < kLeastEntriesForLevels || analysis.wholeRows < wideLevelRows(entries)) return std::nullopt;
  return wideLevelRows(entries);
}

size_t assignRunLevels(const FactorAnalysis& analysis, const Array& levelOf) {
  const Dependencies dependencies(analysis);
  auto* levels = levelOf.data<uint32_t>();
  uint32_t highest = 0;
  Pacer pacer;
  for (size_t begin = 0, end = 0; begin < dependencies.rows(); begin = end) {
    uint32_t level = 0;
    for (; end == begin || (end < dependencies.rows() && dependencies.continuesRun(end)); ++end) {
      pacer.pass(1);
      for (const uint32_t earlier : dependencies.of(end)) {
        pacer.pass(1);
        if (earlier < begin) level = std::max(level, levels[earlier] + 1);
      }
    }
    fillInStretches(levels + begin, end - begin, level);
    highest = std::max(highest, level);
  }
  return size_t{highest} + 1;
}

size_t planRunStages(const FactorAnalysis& analysis, size_t wide, Levels& levels) {
  const Dependencies dependencies(analysis);
  const auto* offsets = levels.offsets.data<const uint32_t>();
  size_t shared = 0;
  bool wasThin = false;
  for (size_t level = 0; level < levels.count(); ++level) {
    cancellationPointAt(level);
    const size_t begin = offsets[level];
    const size_t end = offsets[level + 1];
    const bool isThin = end - begin < wide || dependencies.nextRun(levels.rows, {begin + 1, end}) == end;
    if (!isThin || !wasThin) levels.stages.push_back({{level, level}, {begin, begin}});
    levels.stages.back().levels.end = level + 1;
    levels.stages.back().positions.end = end;
    if (!isThin) shared += end - begin;
    wasThin = isThin;
  }
  return shared;
}

void factorRows(Team team, Workspace& /*workspace*/, const Factoring& factoring) {
  const Levels& levels = factoring.analysis.levels;
  const HostKernel run = kernelFor(factoring, {}).module().onHost[kernels::FactorRows::kEntry.index];
  const auto factorInTurn = [&](Interval positions) {
    run(kernelFor(factoring, positions).arguments().data(), 0, u32(positions.size()));
  };
  const Dependencies dependencies(factoring.analysis);
  if (levels.stages.empty()) return factorInTurn({0, dependencies.rows()});

  const size_t grain = wideLevelRows(dependencies.mean()) / 2;
  for (const LevelStage& stage : levels.stages) {
    const Interval whole = stage.positions;
    const Team sharing = stage.isMerged() ? Team(1) : team.sizedFor(whole.size(), grain);
    sharing.forEachPart(whole, [&](Interval part, size_t) {
      const size_t begin = dependencies.nextRun(levels.rows, part);
      if (begin < part.end) factorInTurn({begin, dependencies.nextRun(levels.rows, {part.end, whole.end})});
    });
  }
}

}  // namespace cakesort::cpu
