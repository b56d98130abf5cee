#include "core/statistics/histogram.h"

#include "operands/statistics.h"
#include "ops/statistics/bins.h"

namespace cakesort::ops {
namespace {

// A GiB of counts. More would mostly be zeros, and likelier a slip than meant.
constexpr size_t kMaxHistogramCounts = size_t{1} << 28;

}  // namespace

void histogram(Call& call, const operands::Histogram& given) {
  const Queue queue = call.queue();
  const size_t binCount = binCountOf(given);
  const Layout layout =
      given.segments ? given.segments->of(given.keys) : oneSegment(call.workspace(), given.keys.length);
  // A plan's bounds may multiply past the limit, though no run's segments and bins do.
  const size_t total = queue.isRehearsal() ? binCount : layout.count * binCount;
  if (total > kMaxHistogramCounts) {
    refuse(layout.count, " segments of ", binCount, " bins make ", total, " counts, but the limit is ",
           kMaxHistogramCounts, ".");
  }

  // A plan's memory is on its device, so another device's bins need some of the host's.
  Arena rehearsal{.bytes = {}, .isRehearsal = true};
  Workspace onHost(call.device().host(), queue.isRehearsal() ? &rehearsal : nullptr);
  const Bins bins = binsOf(call.device(), call.device().isHost() ? call.workspace() : onHost, given);
  primitives::histogram(queue, given.keys, layout, bins, given.out.exactly(Type::kU32, total));
}

}  // namespace cakesort::ops
