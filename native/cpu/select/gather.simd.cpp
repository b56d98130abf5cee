#include <numeric>

#include "core/select/select.h"
#include "cpu/select/tuning.h"
#include "cpu/sort/extremes.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Bits, class Index>
void gatherPart(const Bits* input, const Index* indices, Bits* output, Interval part) {
  for (const Interval step : Stretches(part)) {
#pragma GCC unroll 4
    for (size_t i = step.begin; i < step.end; ++i) output[i] = input[indices[i]];
  }
}

}  // namespace

std::optional<size_t> findStray(Team team, Workspace& /*workspace*/, const Array& indices, size_t length) {
  const uint64_t limit = indexLimit(indices.type, length);
  return withBits(indices.width(), [&]<class Index>(Index) -> std::optional<size_t> {
    const Index* first = indices.data<Index>();
    const auto indexAt = [first](size_t i) { return first[i]; };
    const auto found = extremesOf(team.sizedFor(indices.length, kStreamGrain), {0, indices.length}, indexAt);
    if (found.isEmpty() || found.greatest < limit) return std::nullopt;
    return findFirst({0, indices.length}, [=](size_t i) { return first[i] >= limit; });
  });
}

void gather(Team team, Workspace& /*workspace*/, const Array& input, const Array& indices, const Array& output) {
  team.sizedFor(indices.length, kGatherGrain).forEachPart({0, indices.length}, [&](Interval part, size_t) {
    withBits(input.width(), [&]<class Bits>(Bits) {
      withBits(indices.width(), [&]<class Index>(Index) {
        gatherPart(input.data<const Bits>(), indices.data<const Index>(), output.data<Bits>(), part);
      });
    });
  });
}

void fillPositions(Team team, Workspace& /*workspace*/, const Array& positions) {
  auto* first = positions.data<uint32_t>();
  team.sizedFor(positions.length, kStreamGrain).forEachPart({0, positions.length}, [first](Interval part, size_t) {
    for (const Interval step : Stretches(part)) {
      std::iota(first + step.begin, first + step.end, static_cast<uint32_t>(step.begin));
    }
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
