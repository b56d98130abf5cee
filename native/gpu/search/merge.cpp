#include "kernels/search/merge.h"

#include "core/search/search.h"

namespace cakesort::gpu {

void merge(const Queue& queue, const MergeJob& job) {
  const size_t width = keyWidth(job.keys.type);
  const Tuning tuning = queue.tuning(width);
  const size_t tiles = ceilDiv(job.keys.length, tuning.sortTile());
  if (tiles == 0) return;
  const Array cuts = queue.take(Type::kU32, tiles + 1);
  queue.launch(ceilDiv(cuts.length, tuning.groupSize),
               kernels::CutMergePath{.variant = {width},
                                     .a = job.a,
                                     .b = job.b,
                                     .middle = u32(job.a.length),
                                     .length = u32(job.keys.length),
                                     .type = u32(job.keys.type),
                                     .direction = static_cast<uint32_t>(job.direction),
                                     .cuts = cuts});
  queue.launch(tiles, kernels::MergeTiles{.variant = {width},
                                          .a = job.a,
                                          .b = job.b,
                                          .middle = u32(job.a.length),
                                          .length = u32(job.keys.length),
                                          .type = u32(job.keys.type),
                                          .direction = static_cast<uint32_t>(job.direction),
                                          .cuts = cuts,
                                          .keys = job.keys,
                                          .positions = job.order});
}

}  // namespace cakesort::gpu
