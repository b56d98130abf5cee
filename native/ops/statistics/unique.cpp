#include "core/statistics/unique.h"

#include "core/sort/top_k.h"
#include "operands/statistics.h"

namespace cakesort::ops {
namespace {

// Results follow the caller's order of segments, so ranges are first copied end to end in that order. That is how topK
// gathers its candidates when k is too great to leave any out.
void findUniqueInRanges(const Queue& queue, UniqueJob job, const Layout& layout) {
  const Selection all{.keys = job.keys,
                      .begins = queue.takeZeros(Type::kU32, layout.count),
                      .ends = queue.takeZeros(Type::kU32, layout.count),
                      .k = u32(kMaxLength),
                      .blockBits = kLeastBlockBits};
  const Array offsets = queue.take(Type::kU32, layout.count + 1);
  primitives::placeSegments(queue, layout, all.begins, all.ends);
  primitives::measureStage(queue, all, Stage::kCandidates, offsets);
  // A rehearsal downloads nothing, and keeps this upper bound.
  uint32_t total = u32(layout.covered.size());
  queue.device().download(offsets.slice({layout.count, offsets.length}), &total);

  job.keys = queue.take(job.keys.type, total);
  primitives::gatherCandidates(queue, all, {}, {offsets, job.keys, queue.take(Type::kU32, total)});
  primitives::findUnique(queue, job, {offsets, {}, {0, total}, layout.count, layout.longest});
}

}  // namespace

void unique(Call& call, const operands::Unique& given) {
  const Layout layout =
      given.segments ? given.segments->of(given.keys) : oneSegment(call.workspace(), given.keys.length);
  UniqueJob job{.keys = given.keys,
                .distinct = given.out.keys.later(given.keys.type),
                .counts = given.out.counts.later(Type::kU32),
                .offsets = given.out.offsets.later(Type::kU32)(layout.count + 1),
                .hasRoom = given.hasRoom};
  if (layout.covered.size() == 0 || layout.count == 0) {
    job.distinct(0);
    job.counts(0);
    given.total(size_t{0});
    return call.device().zero(job.offsets);
  }
  if (layout.slots.length != 0) {
    findUniqueInRanges(call.queue(), job, layout);
  } else {
    primitives::findUnique(call.queue(), job, layout);
  }
  if (!job.hasRoom) return;
  uint32_t total = 0;
  call.device().download(job.offsets.slice({layout.count, job.offsets.length}), &total);
  given.total(size_t{total});
}

}  // namespace cakesort::ops
