#include "core/select/scatter.h"

#include <bit>

#include "cpu/runtime/stretches.h"
#include "operands/select.h"
#include "ops/select/strays.h"

namespace cakesort::ops {
namespace {

// The runs of positions that the indices name, among `length`. Strays are left for the scatter to refuse.
std::vector<Interval> runsNamedBy(Device& device, const Array& indices, size_t length) {
  Workspace memory(device.host());
  const Array onHost = device.isHost() ? indices : memory.take(indices.type, indices.length);
  if (!device.isHost()) device.download(indices, onHost.data());

  // The bit past the end stays clear, and so ends the last run.
  const std::span marks = memory.take<uint64_t>(length / 64 + 1);
  cpu::fillInStretches(marks.data(), marks.size(), 0);
  withBits(indices.width(), [&]<class Index>(Index) {
    cpu::forEachStep({0, indices.length}, [length, marks, all = onHost.data<const Index>()](size_t i) {
      if (all[i] < length) marks[all[i] / 64] |= uint64_t{1} << (all[i] % 64);
    });
  });

  const auto changesIn = [marks](size_t word) {
    return marks[word] ^ (marks[word] << 1 | (word == 0 ? 0 : marks[word - 1] >> 63));
  };
  size_t changeCount = 0;
  cpu::forEachStep({0, marks.size()}, [&](size_t word) { changeCount += std::popcount(changesIn(word)); });
  std::vector<Interval> runs;
  runs.reserve(changeCount / 2);
  cpu::forEachStep({0, marks.size()}, [&](size_t word) {
    for (uint64_t changes = changesIn(word); changes != 0; changes &= changes - 1) {
      const int bit = std::countr_zero(changes);
      if ((marks[word] >> bit & 1) != 0) runs.push_back({64 * word + bit, 0});
      runs.back().end = 64 * word + bit;
    }
  });
  return runs;
}

Array scatterTarget(Call& call, const operands::Scatter& given) {
  if (given.out.origin() != ResultOrigin::kUpdated) {
    const Array output = given.out.exactly(given.input.type, given.input.length);
    call.device().zero(output);
    return output;
  }
  const NamedArray output = given.out.updated();
  requireType(output, output.name, given.input.type);
  if (output.isOnHost) call.changesOnly([&] { return runsNamedBy(call.device(), given.indices, output.length); });
  return output;
}

}  // namespace

void scatter(Call& call, const operands::Scatter& given) {
  requireSameLength(given.indices, given.input);
  const Array output = scatterTarget(call, given);
  const bool hasOut = given.out.origin() == ResultOrigin::kUpdated;
  refuseStray(call, given.indices, primitives::scatter(call.queue(), given.input, given.indices, output), output.length,
              hasOut ? "options.out.length" : "input.length", hasOut ? "" : " For a longer result, give options.out.");
}

}  // namespace cakesort::ops
