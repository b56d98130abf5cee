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

// On the host, asking for an array of the caller's allocates nothing, and the last length asked for is the result's.
std::optional<Counted> roomFor(size_t length, const UniqueJob& job) {
  try {
    return Counted{job.distinct(length), job.counts(length)};
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

void unique(Call& call, const operands::Unique& given) {
  const Layout layout =
      given.segments ? given.segments->of(given.keys) : oneSegment(call.workspace(), given.keys.length);
  UniqueJob job{.keys = given.keys,
                .distinct = given.out.keys.later(given.keys.type),
                .counts = given.out.counts.later(Type::kU32),
                .offsets = given.out.offsets.later(Type::kU32)(layout.count + 1)};
  if (layout.covered.size() == 0 || layout.count == 0) {
    job.distinct(0);
    job.counts(0);
    return call.device().zero(job.offsets);
  }
  const bool areGiven =
      given.out.keys.origin() != ResultOrigin::kNew && given.out.counts.origin() != ResultOrigin::kNew;
  if (areGiven && call.device().isHost()) job.room = roomFor(layout.covered.size(), job);
  if (layout.slots.length != 0) return findUniqueInRanges(call.queue(), job, layout);
  primitives::findUnique(call.queue(), job, layout);
}

}  // namespace cakesort::ops
