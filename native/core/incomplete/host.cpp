#include "core/incomplete/host.h"

#include "core/incomplete/analysis.h"
#include "cpu/team.h"
#include "kernels/incomplete/rows.h"

namespace cakesort {
namespace {

// Left of the diagonal, and rounded down. The analysis has at least one row.
size_t meanEntries(const FactorAnalysis& analysis) {
  const auto* offsets = analysis.elements.offsets.data<const uint32_t>();
  const auto* diagonals = analysis.diagonals.data<const uint32_t>();
  size_t total = 0;
  for (size_t row = 0; row < analysis.diagonals.length; ++row) total += diagonals[row] - offsets[row];
  return total / analysis.diagonals.length;
}

// A stage for each level of at least `wide` rows, and one for each run of thinner ones.
void addHostStages(Levels& levels, size_t wide) {
  const auto* offsets = levels.offsets.data<const uint32_t>();
  auto& stages = levels.stages;
  bool wasThin = false;
  for (size_t level = 0; level < levels.count(); ++level) {
    const Interval positions{offsets[level], offsets[level + 1]};
    const bool isThin = positions.size() < wide;
    if (!isThin || !wasThin) stages.push_back({{level, level}, positions});
    stages.back().levels.end = level + 1;
    stages.back().positions.end = positions.end;
    wasThin = isThin;
  }
}

void factorShares(cpu::Team team, const Factoring& factoring, const Array& order, Interval positions, size_t share) {
  const auto kernel =
      factoring.kernel<steps::FactorRows>(order, word(positions.begin), word(positions.end), word(share));
  const auto arguments = kernel.arguments();
  const gpu::HostKernel run = kernel.module().onHost[steps::FactorRows::kIndex];
  team.forEach(ceilDiv(positions.size(), share),
               [&](size_t group, unsigned) { run(arguments.data(), word(group), word(share)); });
}

}  // namespace

Levels scheduleOnHost(Device& device, const FactorAnalysis& analysis) {
  if (cpu::teamOf(Workspace(device)).size() == 1) return {};
  const size_t entries = meanEntries(analysis);
  if (entries < kLeastEntriesForLevels) return {};
  const size_t wide = 2 * ceilDiv(kFactorGrain, entries);
  if (analysis.wholeRows < wide) return {};

  Levels levels = levelsOfFactor(device, analysis);
  addHostStages(levels, wide);
  size_t shared = 0;
  for (const auto& stage : levels.stages) {
    if (!stage.isMerged() && stage.positions.size() >= wide) shared += stage.positions.size();
  }
  // Rows that one thread takes anyway are nearer to each other in their own order.
  return 2 * shared >= levels.rows.length ? levels : Levels{};
}

void factorOnHost(Workspace& workspace, const Factoring& factoring) {
  const FactorAnalysis& analysis = factoring.analysis;
  const cpu::Team team = cpu::teamOf(workspace);
  if (analysis.levels.stages.empty())
    return factorShares(team, factoring, {}, {0, analysis.wholeRows}, analysis.wholeRows);
  const size_t grain = ceilDiv(kFactorGrain, meanEntries(analysis));
  for (const auto& stage : analysis.levels.stages) {
    const size_t rows = stage.positions.size();
    const cpu::Team members = stage.isMerged() ? cpu::Team(1) : team.sizedFor(rows, grain);
    factorShares(members, factoring, analysis.levels.rows, stage.positions, ceilDiv(rows, members.parts()));
  }
}

}  // namespace cakesort
