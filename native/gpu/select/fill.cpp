#include "core/select/fill.h"

#include "kernels/select/gather.h"

namespace cakesort::gpu {

std::optional<size_t> findStrayAmongBlanks(const Queue& queue, const Array& indices, size_t length) {
  const Array found = queue.takeZeros(Type::kU32, 1);
  const Blanks blanks(indices.type);
  queue.launchOver(indices.length, kernels::FindStrayAmongBlanks{.indices = indices,
                                                                 .width = u32(indices.width()),
                                                                 .count = u32(indices.length),
                                                                 .limit = u32(indexLimit(indices.type, length)),
                                                                 .blank = blanks.first,
                                                                 .otherBlank = blanks.second,
                                                                 .found = found});
  const uint32_t inverted = queue.read<1>(found)[0];
  if (inverted == 0) return std::nullopt;
  return ~inverted;
}

void gatherOrFill(const Queue& queue, const Array& input, const Array& indices, uint64_t fill, const Array& output) {
  queue.launchOver(indices.length, kernels::GatherOrFill{.input = input,
                                                         .width = u32(input.width()),
                                                         .limit = u32(indexLimit(indices.type, input.length)),
                                                         .indices = indices,
                                                         .indexWidth = u32(indices.width()),
                                                         .count = u32(indices.length),
                                                         .fill = fill,
                                                         .output = output});
}

}  // namespace cakesort::gpu
