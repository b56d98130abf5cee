#include "gpu/statistics/runs.h"

#include "core/statistics/runs.h"
#include "gpu/scan/prefix_sum.h"
#include "kernels/scan/heads.h"
#include "kernels/statistics/runs.h"

namespace cakesort::gpu {

Thresholds runThresholds(const Queue& queue) {
  const Tuning tuning = queue.tuning();
  Thresholds all;
  all["runs.marks"] = {kernels::kRunMarksPerThread};
  all["runs.tile"] = {tuning.tile(), size_t{tuning.groupSize} * kernels::kRunMarksPerThread};
  return all;
}

void sortCanonical(const Queue& queue, const Array& keys, const SortJob& job, const Layout& layout) {
  queue.launchOver(keys.length, kernels::CopyCanonical{.keys = keys,
                                                       .width = u32(keys.width()),
                                                       .length = u32(keys.length),
                                                       .infinity = infinityBits(keys.type),
                                                       .canonicalNaN = canonicalNaNBits(keys.type),
                                                       .copy = job.keys});
  const auto whole = [&] { sort(queue, job); };
  const auto bySegment = [&] { cakeSort(queue, job, layout); };
  if (queue.isRehearsal()) return queue.scratch().rehearseEach(whole, bySegment);
  if (layout.longest == keys.length) return whole();
  bySegment();
}

RunMarks markRuns(const Queue& queue, const Array& sorted, const Layout& layout) {
  const size_t words = layout.covered.end / kernels::kRunMarksPerThread + 1;
  const RunMarks runs{queue.takeZeros(Type::kU32, words), queue.take(Type::kU32, words + 1)};
  // Without its slots, a gap has a head too, which ends the run before it.
  queue.launchOver(layout.pieces(), kernels::MarkHeads{.offsets = layout.offsets,
                                                       .slots = {},
                                                       .pieces = u32(layout.pieces()),
                                                       .rowLength = 0,
                                                       .rowPitch = 0,
                                                       .length = u32(layout.covered.end),
                                                       .reverse = false,
                                                       .heads = runs.marks,
                                                       .opens = {}});
  queue.launch(ceilDiv(words, queue.tuning().groupSize), kernels::MarkRuns{.sorted = sorted,
                                                                           .width = u32(sorted.width()),
                                                                           .begin = u32(layout.covered.begin),
                                                                           .end = u32(layout.covered.end),
                                                                           .marks = runs.marks,
                                                                           .counts = runs.counts});
  prefixSum(queue, runs.counts);
  return runs;
}

Array listRuns(const Queue& queue, const RunMarks& runs, const Layout& layout, size_t most) {
  const Array starts = queue.take(Type::kU32, most + 1);
  queue.launchOver(
      layout.covered.end,
      kernels::ListRuns{.marks = runs.marks, .counts = runs.counts, .end = u32(layout.covered.end), .starts = starts});
  return starts;
}

}  // namespace cakesort::gpu
