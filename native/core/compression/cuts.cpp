#include "core/compression/cuts.h"

#include <numeric>

#include "core/compression/runs.h"
#include "core/compression/tuning.h"
#include "cpu/team.h"

namespace cakesort::bzip2 {
namespace {

// Strips are measured apart. Where two meet, their ends may make up a run that needs a count.
constexpr size_t kSeam = 1;
constexpr size_t kHeaviestStrip = longestTextOf(kStripLength) + kSeam;

// A block that aims at this weight still fits if its last strip overshoots.
constexpr size_t fullWeight(size_t level) { return capacityOf(level) - kHeaviestStrip; }

std::span<uint16_t> takeWeights(Workspace& host, size_t inputLength) {
  return host.take<uint16_t>(ceilDiv(inputLength, kStripLength));
}

Interval stripOf(Bytes input, size_t strip) {
  return {strip * kStripLength, std::min((strip + 1) * kStripLength, input.size())};
}

}  // namespace

std::vector<Cut> cutIntoBlocks(Workspace& host, Bytes input, size_t level) {
  if (input.empty()) return {};
  const std::span weights = takeWeights(host, input.size());
  cpu::teamOf(host).sizedFor(input.size(), kMeasureGrain).forEachPart({0, weights.size()}, [&](Interval part, size_t) {
    for (size_t strip = part.begin; strip < part.end; ++strip) {
      const Interval bytes = stripOf(input, strip);
      weights[strip] = shortenedLength(input.subspan(bytes.begin, bytes.size())) + kSeam;
    }
  });

  // Even blocks keep the threads busy, and full ones compress best. So the last block grows towards an even share, but
  // to no more than twice what full blocks would leave it. On text, that costs less than a hundredth in size.
  const size_t total = std::accumulate(weights.begin(), weights.end(), size_t{0});
  const size_t others = (total - 1) / fullWeight(level);
  const size_t beforeLast = total - std::min(total / (others + 1), 2 * (total - others * fullWeight(level)));

  std::vector<Cut> cuts;
  for (size_t strip = 0, done = 0; strip < weights.size();) {
    const size_t goal = cuts.size() < others ? beforeLast * (cuts.size() + 1) / others : total;
    Cut& cut = cuts.emplace_back(Cut{stripOf(input, strip)});
    for (; done < goal; done += weights[strip++]) {
      cut.input.end = stripOf(input, strip).end;
      cut.weight += weights[strip];
    }
  }
  return cuts;
}

void rehearseCuts(Workspace& host, size_t inputLength) { takeWeights(host, inputLength); }

Demand demandOf(std::span<const Cut> cuts) {
  Demand demand{.blocks = cuts.size()};
  for (const Cut& cut : cuts) {
    demand.heaviest = std::max(demand.heaviest, cut.weight);
    demand.totalWeight += cut.weight;
  }
  return demand;
}

Demand greatestDemand(size_t inputLength, size_t level) {
  const size_t total = longestTextOf(inputLength) + ceilDiv(inputLength, kStripLength) * kSeam;
  return {ceilDiv(total, fullWeight(level)), std::min(total, capacityOf(level)), total};
}

}  // namespace cakesort::bzip2
