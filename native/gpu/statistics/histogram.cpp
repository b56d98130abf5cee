#include "core/statistics/histogram.h"

#include "kernels/statistics/histogram.h"

namespace cakesort::gpu {

Thresholds histogramThresholds(const Queue& queue) {
  Thresholds all;
  all["histogram.tile"] = {queue.tuning().groupSize, queue.tuning(8).tile(), queue.tuning().tile()};
  all["histogramBins.counters"] = {queue.tuning(8).tile() / 2, queue.tuning().tile() / 2};
  return all;
}

void histogram(const Queue& queue, const Array& keys, const Layout& layout, const Bins& bins, const Array& counts) {
  const Array starts = queue.take(bins.starts.type, bins.starts.length);
  queue.device().upload(starts, bins.starts.data());
  queue.device().zero(counts);
  if (starts.length == 0) return;
  queue.launchOver(layout.covered.size(), kernels::CountBins{.variant = {starts.width()},
                                                             .keys = keys,
                                                             .type = u32(keys.type),
                                                             .begin = u32(layout.covered.begin),
                                                             .end = u32(layout.covered.end),
                                                             .offsets = layout.offsets,
                                                             .pieces = u32(layout.pieces()),
                                                             .slots = layout.slots,
                                                             .hasSlots = layout.slots.length != 0 ? 1U : 0U,
                                                             .first = bins.first,
                                                             .span = bins.span,
                                                             .starts = starts,
                                                             .lastBin = u32(starts.length - 1),
                                                             .binCount = u32(bins.count),
                                                             .counts = counts});
}

}  // namespace cakesort::gpu
