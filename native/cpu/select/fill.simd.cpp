#include "core/select/fill.h"

#include "cpu/select/tuning.h"
#include "cpu/simd/common.h"
#include "cpu/sort/extremes.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Blanks come at random, so it chooses an address and takes no branch.
template <class Bits, class Index>
void gatherOrFillPart(const Bits* input, uint64_t limit, const Index* indices, Bits fill, Bits* output, Interval part) {
  const auto first = reinterpret_cast<uintptr_t>(input);
  const auto spare = reinterpret_cast<uintptr_t>(&fill);
  for (const Interval step : Stretches(part)) {
#pragma GCC unroll 4
    for (size_t i = step.begin; i < step.end; ++i) {
      const uintptr_t element = opaque(first + indices[i] * sizeof(Bits));
      // NOLINTNEXTLINE(performance-no-int-to-ptr)
      output[i] = *reinterpret_cast<const Bits*>(opaque(indices[i] < limit ? element : spare));
    }
  }
}

}  // namespace

std::optional<size_t> findStrayAmongBlanks(Team team, Workspace& /*workspace*/, const Array& indices, size_t length) {
  return withBits(indices.width(), [&]<class Index>(Index) -> std::optional<size_t> {
    const Blanks blanks(indices.type);
    const auto isStray =
        [all = indices.data<const Index>(), limit = static_cast<Index>(indexLimit(indices.type, length)),
         first = static_cast<Index>(blanks.first), second = static_cast<Index>(blanks.second)](size_t i) {
          return static_cast<Index>((all[i] >= limit) & (all[i] != first) & (all[i] != second));
        };
    const Interval whole{0, indices.length};
    if (extremesOf(team.sizedFor(indices.length, kStreamGrain), whole, isStray).greatest == 0) return std::nullopt;
    return findFirst(whole, isStray);
  });
}

void gatherOrFill(Team team, Workspace& /*workspace*/, const Array& input, const Array& indices, uint64_t fill,
                  const Array& output) {
  const uint64_t limit = indexLimit(indices.type, input.length);
  team.sizedFor(indices.length, kGatherGrain).forEachPart({0, indices.length}, [&](Interval part, size_t) {
    withBits(input.width(), [&]<class Bits>(Bits) {
      withBits(indices.width(), [&]<class Index>(Index) {
        gatherOrFillPart(input.data<const Bits>(), limit, indices.data<const Index>(), static_cast<Bits>(fill),
                         output.data<Bits>(), part);
      });
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
