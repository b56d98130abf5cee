#include "core/select/scatter.h"

#include "core/select/select.h"
#include "kernels/select/scatter.h"

namespace cakesort::gpu {

std::optional<size_t> scatter(const Queue& queue, const Array& input, const Array& indices, const Array& output) {
  if (indices.length == 0) return std::nullopt;
  const uint32_t count = u32(indices.length);
  const uint32_t indexWidth = u32(indices.width());
  const size_t words = std::bit_ceil(ceilDiv(output.length, 32));
  const Array zeros = queue.takeZeros(Type::kU32, words + 2);
  const Array found = zeros.slice({words, words + 2});
  queue.launchOver(count, kernels::MarkTargets{.indices = indices,
                                               .width = indexWidth,
                                               .count = count,
                                               .limit = u32(indexLimit(indices.type, output.length)),
                                               .wordBits = bitsToCount(words),
                                               .marks = zeros.first(words),
                                               .found = found});
  const auto [invertedStray, repeats] = queue.read<2>(found);
  if (invertedStray != 0) return ~invertedStray;

  const bool hasWinners = repeats != 0 || queue.isRehearsal();
  const Array winners = queue.takeZeros(Type::kU32, hasWinners ? output.length : 0);
  if (hasWinners) {
    queue.launchOver(count,
                     kernels::FindWinners{.indices = indices, .width = indexWidth, .count = count, .winners = winners});
  }
  queue.launchOver(count, kernels::ScatterElements{.input = input,
                                                   .width = u32(input.width()),
                                                   .indices = indices,
                                                   .indexWidth = indexWidth,
                                                   .count = count,
                                                   .hasWinners = hasWinners ? 1U : 0U,
                                                   .winners = winners,
                                                   .output = output});
  return std::nullopt;
}

}  // namespace cakesort::gpu
