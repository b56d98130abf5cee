#include "core/select/select.h"
#include "gpu/scan/prefix_sum.h"
#include "kernels/select/compact.h"
#include "kernels/select/gather.h"

namespace cakesort::gpu {
namespace {}  // namespace

Thresholds selectThresholds(const Queue& queue) {
  const Tuning tuning = queue.tuning();
  const size_t markTile = tuning.groupSize * kernels::kMarksPerThread;
  const size_t bins = size_t{1} << tuning.split.bits;
  Thresholds all;
  all["compact.marks"] = {kernels::kMarksPerThread};
  // Past the second, the counts and their total no longer fit one tile of the scan.
  all["compact.tile"] = {markTile, markTile * (tuning.tile() - 1)};
  all["gather.tile"] = {tuning.groupSize, tuning.tile()};
  all["scatter.tile"] = {tuning.groupSize, tuning.tile()};
  all["multiSplit.tile"] = {tuning.split.runLength, tuning.split.tile(), 2 * size_t{tuning.split.tile()}};
  all["multiSplitBuckets.passes"] = {bins, bins * bins};
  all["multiSplitBuckets.offsets"] = {tuning.groupSize};
  return all;
}

void compact(const Queue& queue, const Array& input, const Array& flags, const Output& output) {
  const size_t groupSize = queue.tuning().groupSize;
  const size_t tiles = ceilDiv(input.length, groupSize * kernels::kMarksPerThread);
  const Array marks = queue.take(Type::kU32, tiles * groupSize);
  const Array counts = queue.take(Type::kU32, tiles + 1);
  queue.launch(tiles, kernels::MarkKept{.flags = flags,
                                        .width = u32(flags.width()),
                                        .significant = significantBits(flags.type),
                                        .length = u32(flags.length),
                                        .marks = marks,
                                        .counts = counts});
  prefixSum(queue, counts);
  const Array kept = output(queue.read<1>(counts.slice({tiles, tiles + 1}))[0]);
  queue.launch(
      kept.length == 0 ? 0 : tiles,
      kernels::MoveKept{
          .input = input, .width = u32(input.width()), .marks = marks, .countsBefore = counts, .output = kept});
}

std::optional<size_t> findStray(const Queue& queue, const Array& indices, size_t length) {
  const Array found = queue.takeZeros(Type::kU32, 1);
  queue.launchOver(indices.length, kernels::FindStray{.indices = indices,
                                                      .width = u32(indices.width()),
                                                      .count = u32(indices.length),
                                                      .limit = u32(indexLimit(indices.type, length)),
                                                      .found = found});
  const uint32_t inverted = queue.read<1>(found)[0];
  if (inverted == 0) return std::nullopt;
  return ~inverted;
}

void gather(const Queue& queue, const Array& input, const Array& indices, const Array& output) {
  queue.launchOver(indices.length, kernels::GatherElements{.input = input,
                                                           .width = u32(input.width()),
                                                           .indices = indices,
                                                           .indexWidth = u32(indices.width()),
                                                           .count = u32(indices.length),
                                                           .output = output});
}

void fillPositions(const Queue& queue, const Array& positions) {
  queue.launchOver(positions.length, kernels::FillPositions{.positions = positions, .count = u32(positions.length)});
}

}  // namespace cakesort::gpu
