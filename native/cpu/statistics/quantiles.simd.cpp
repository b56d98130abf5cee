// Shares out the slices and the long segments. short_quantiles.h and long_quantiles.h have their methods.

#include "core/statistics/quantiles.h"

#include "cpu/statistics/long_quantiles.h"
#include "cpu/statistics/short_quantiles.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

struct LongQuantileSegment : Interval {
  size_t number;
};

template <class Word>
void findQuantiles(Team team, Workspace& workspace, const QuantileJob& job, const Layout& layout) {
  const size_t levels = job.levels.size();
  const bool hasLong = layout.longest > kWindowKeys;
  // One member can take a segment of this length without leaving the others idle at the end.
  const size_t alone = std::min(std::max(layout.covered.size() / (2 * team.size()), 2 * kTeamGrain), layout.longest);
  const QuantileWriter<Word> writer(workspace, job, layout.longest);
  const std::span scratch = workspace.take<QuantileScratch<Word>>(team.size());
  const std::span room = workspace.take<LongQuantileSegment>(hasLong ? layout.covered.size() / kWindowKeys : 0);
  // Unless the sample misleads, little of this is touched. The team uses all of it, and then each member a part.
  const std::span kept = workspace.take<Word>(hasLong ? std::max(layout.longest, alone * team.size()) : 0);
  if (workspace.isRehearsal()) return;
  for (QuantileScratch<Word>& each : scratch) each.lookahead().clear();

  auto* output = job.output.data<double>();
  // Among ranges, an empty segment has no piece.
  if (layout.slots.length != 0 || layout.longest == 0) {
    runParts(team, {0, job.output.length},
             [=](Interval part, size_t) { fillInStretches(output + part.begin, part.size(), kNoQuantile); });
    if (layout.longest == 0) return;
  }

  std::atomic<size_t> longCount = 0;
  forEachSlice(team, layout, [&](const Slice& slice, unsigned member) {
    const size_t first = slice.offsets - layout.offsets.data<uint32_t>();
    if (slice.pieces == 1 && slice.isGap(0)) return;
    if (slice.span().size() > kWindowKeys) {
      room[longCount++] = {slice.span(), slice.slots == nullptr ? first : slice.slots[0]};
    } else if (slice.span().size() == 0) {
      fillInStretches(output + first * levels, slice.pieces * levels, kNoQuantile);
    } else if (isFloat(job.keys.type)) {
      ShortQuantiles<Word, true>(job, writer, scratch[member], slice, first).run();
    } else {
      ShortQuantiles<Word, false>(job, writer, scratch[member], slice, first).run();
    }
  });

  const auto select = [&](const LongQuantileSegment& segment, Team own, unsigned member) {
    LongQuantiles<Word>(own.sizedFor(segment.size(), kTeamGrain), job, scratch.subspan(member),
                        kept.data() + member * alone, segment)
        .run(writer, output + segment.number * levels);
  };
  for (const LongQuantileSegment& segment : room.first(longCount)) {
    if (segment.size() > alone) select(segment, team, 0);
  }
  runTasks(team, longCount, [&](size_t index, unsigned member) {
    if (room[index].size() <= alone) select(room[index], Team(1), member);
  });
}

}  // namespace

void quantiles(Team team, Workspace& workspace, const QuantileJob& job, const Layout& layout) {
  // A rehearsal has one level, and a run with many may want every thread.
  if (!workspace.isRehearsal()) team = team.sizedFor(layout.covered.size() + job.output.length, kThreadGrain);
  if (job.keys.width() == sizeof(uint64_t)) return findQuantiles<uint64_t>(team, workspace, job, layout);
  findQuantiles<uint32_t>(team, workspace, job, layout);
}

[[gnu::cold]] Thresholds quantileThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"quantiles.lanes", {kLaneTiers.begin(), kLaneTiers.end()}},
          {"quantiles.networks", {2 * kNetworks<uint64_t>.longest(), 2 * kNetworks<uint32_t>.longest()}},
          {"quantiles.slice", {kSlicePieces, kSliceKeys}},
          {"quantiles.long", {kWindowKeys}},
          {"quantiles.threads", {2 * kTeamGrain}}};
}

}  // namespace cakesort::cpu::CAKESORT_ISA
