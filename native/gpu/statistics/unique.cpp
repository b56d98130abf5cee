#include "core/statistics/unique.h"

#include "gpu/statistics/runs.h"
#include "kernels/statistics/runs.h"

namespace cakesort::gpu {

void findUnique(const Queue& queue, const UniqueJob& job, const Layout& layout) {
  const Array sorted = queue.take(job.keys.type, job.keys.length);
  sortCanonical(queue, job.keys, {sorted, {}}, layout);
  const RunMarks runs = markRuns(queue, sorted, layout);
  // A rehearsal downloads nothing, and keeps this upper bound.
  uint32_t total = u32(layout.covered.size());
  queue.device().download(runs.counts.slice({runs.marks.length, runs.counts.length}), &total);

  const Array starts = listRuns(queue, runs, layout, total);
  const Array distinct = job.distinct(total);
  const Array counts = job.counts(total);
  queue.launchOver(total, kernels::WriteDistinct{.sorted = sorted,
                                                 .width = u32(sorted.width()),
                                                 .starts = starts,
                                                 .runs = total,
                                                 .distinct = distinct,
                                                 .lengths = counts});
  queue.launchOver(job.offsets.length, kernels::WriteRunOffsets{.marks = runs.marks,
                                                                .counts = runs.counts,
                                                                .offsets = layout.offsets,
                                                                .count = u32(job.offsets.length),
                                                                .runOffsets = job.offsets});
}

}  // namespace cakesort::gpu
