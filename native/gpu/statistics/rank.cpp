#include "core/statistics/rank.h"

#include "core/select/select.h"
#include "enums/kernel_ties.h"
#include "gpu/statistics/runs.h"
#include "kernels/statistics/runs.h"

namespace cakesort::gpu {
namespace {

constexpr KernelTies kernelTiesOf(RankTies ties) {
  switch (ties) {
    case RankTies::kMin: return KernelTies::kMin;
    case RankTies::kMax: return KernelTies::kMax;
    case RankTies::kDense: return KernelTies::kDense;
    default: return KernelTies::kOrdinal;
  }
}

}  // namespace

void rankKeys(const Queue& queue, const RankJob& job, const Layout& layout) {
  const Array sorted = queue.take(job.keys.type, job.keys.length);
  const Array order = queue.take(Type::kU32, job.keys.length);
  fillPositions(queue, order);
  sortCanonical(queue, job.keys, {sorted, {order}, job.descending, job.nanLast}, layout);

  const RunMarks runs = job.ties == RankTies::kOrdinal ? RunMarks{} : markRuns(queue, sorted, layout);
  const bool needsStarts = job.ties == RankTies::kMin || job.ties == RankTies::kMax;
  const Array starts = needsStarts ? listRuns(queue, runs, layout, layout.covered.size()) : Array{};
  queue.launchOver(order.length, kernels::WriteRanks{.order = order,
                                                     .length = u32(order.length),
                                                     .offsets = layout.offsets,
                                                     .slots = layout.slots,
                                                     .pieces = u32(layout.pieces()),
                                                     .ties = static_cast<uint32_t>(kernelTiesOf(job.ties)),
                                                     .marks = runs.marks,
                                                     .counts = runs.counts,
                                                     .starts = starts,
                                                     .ranks = job.ranks});
}

}  // namespace cakesort::gpu
