// Finds where terminated strings start and end.

#include <algorithm>
#include <cstring>

#include "core/text/strings.h"
#include "cpu/runtime/stretches.h"
#include "cpu/text/strings/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

uint32_t endFrom(const TerminatedText& text, size_t begin) {
  const uint8_t* bytes = text.bytes.data<uint8_t>();
  const void* nearby =
      std::memchr(bytes + begin, text.terminator, std::min(kNearTerminator, text.bytes.length - begin));
  if (nearby != nullptr) return static_cast<uint32_t>(static_cast<const uint8_t*>(nearby) - bytes);
  const uint32_t* offsets = text.offsets.data<uint32_t>();
  // The last offset may have wrapped around, so it is left out of the search.
  return *std::upper_bound(offsets, offsets + text.offsets.length - 1, begin) - 1;
}

}  // namespace

void markStarts(Team team, Workspace& /*workspace*/, const Array& bytes, uint8_t terminator, const Array& marks) {
  team.sizedFor(bytes.length, kTextGrain).forEachPart({0, bytes.length - 1}, [&](Interval part, size_t index) {
    if (index == 0) marks.data<uint8_t>()[0] = 0;
    std::transform(bytes.data<uint8_t>() + part.begin, bytes.data<uint8_t>() + part.end,
                   marks.data<uint8_t>() + part.begin + 1, [terminator](uint8_t byte) { return byte == terminator; });
  });
}

void findEnds(Team team, Workspace& /*workspace*/, const TerminatedText& text, const Array& addresses,
              const Strings& strings) {
  team.sizedFor(addresses.length, kRowGrain).forEachPart({0, addresses.length}, [&](Interval part, size_t) {
    auto* begins = strings.begins.data<uint32_t>();
    auto* ends = strings.ends.data<uint32_t>();
    withBits(addresses.width(), [&]<class Address>(Address) {
      std::copy_n(addresses.data<Address>() + part.begin, part.size(), begins + part.begin);
    });
    forEachStep(part, [&](size_t i) { ends[i] = endFrom(text, begins[i]); });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
