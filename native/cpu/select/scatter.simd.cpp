// Each thread owns a share of the output. It goes through the indices in order, and writes only those of its share. So
// the last of equal indices wins without any atomic operation, and threads do not contend for cache lines.

#include "core/select/scatter.h"

#include "core/select/select.h"
#include "cpu/select/tuning.h"
#include "cpu/simd/vector.h"
#include "cpu/sort/extremes.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Lists the indices of a block that lie in `share`, by their places in the block, and returns how many there are.
template <class Index>
[[gnu::noinline]] size_t listOwned(const Index* indices, size_t count, Interval share, uint32_t* owned) {
  using Words = Vector<uint32_t>;
  uint32_t places[kScatterBlock];
  const uint32_t begin = u32(share.begin);
  const uint32_t size = u32(share.size());
  for (uint32_t i = 0; i < count; ++i) places[i] = static_cast<uint32_t>(indices[i]) - begin < size ? i : UINT32_MAX;
  std::fill(places + count, places + roundUp(count, Words::kLanes), UINT32_MAX);

  const Words pivot = Words::broadcast(kScatterBlock);
  uint32_t others[Words::kLanes];
  size_t total = 0;
  for (size_t i = 0; i < count; i += Words::kLanes) {
    total += Words::kLanes - Words::load(places + i).split(pivot, owned + total, others + Words::kLanes);
  }
  return total;
}

// A store that misses the cache holds up those behind it, where prefetches overlap.
template <class Bits, class Index, class PlaceAt>
void writeInOrder(const Bits* input, const Index* indices, size_t count, PlaceAt placeAt, Bits* output) {
  const auto fetch = [=](size_t i) { __builtin_prefetch(output + indices[placeAt(i)], 1); };
  const auto write = [=](size_t i) { output[indices[placeAt(i)]] = input[placeAt(i)]; };
  const size_t ahead = std::min(count, kScatterAhead);
  for (size_t i = 0; i < ahead; ++i) fetch(i);
  for (size_t i = ahead; i < count; ++i) {
    fetch(i);
    write(i - ahead);
  }
  for (size_t i = count - ahead; i < count; ++i) write(i);
}

// `reach` has the least and the greatest of the block's indices.
template <class Bits, class Index>
void scatterBlock(const Bits* input, const Index* indices, size_t count, Extremes<uint64_t> reach, Interval share,
                  Bits* output) {
  if (reach.least < share.begin || reach.greatest >= share.end) {
    uint32_t owned[kScatterBlock];
    const auto placeAt = [&owned](size_t i) { return owned[i]; };
    writeInOrder(input, indices, listOwned(indices, count, share, owned), placeAt, output);
  } else if (reach.spread() * sizeof(Bits) >= kScatterNearBytes) {
    writeInOrder(input, indices, count, std::identity{}, output);
  } else {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) output[indices[i]] = input[i];
  }
}

}  // namespace

std::optional<size_t> scatter(Team team, Workspace& workspace, const Array& input, const Array& indices,
                              const Array& output) {
  const size_t length = indices.length;
  const size_t blocks = ceilDiv(length, kScatterBlock);
  const auto blockAt = [length](size_t block) {
    return Interval{block * kScatterBlock, std::min((block + 1) * kScatterBlock, length)};
  };

  // The check finds the reach of each block too, so that a thread can skip the blocks that miss its share.
  const std::span reaches = workspace.take<Extremes<uint64_t>>(blocks);
  const auto measure = [&](Interval some) {
    Extremes<uint64_t> joined;
    for (size_t block = some.begin; block < some.end; ++block) {
      cancellationPointAt(block, kScatterBlocksPerPoint);
      withBits(indices.width(), [&]<class Index>(Index) {
        const auto found = extremesOf(blockAt(block), [all = indices.data<const Index>()](size_t i) { return all[i]; });
        reaches[block] = {found.least, found.greatest};
      });
      joined.add(reaches[block]);
    }
    return joined;
  };
  const auto whole = joinExtremes<Extremes<uint64_t>>(team.sizedFor(length, kStreamGrain), {0, blocks}, measure);
  if (whole.isEmpty()) return std::nullopt;
  if (whole.greatest >= indexLimit(indices.type, output.length)) {
    return findStray(team, workspace, indices, output.length);
  }

  const size_t lines = whole.spread() * output.width() / kCacheLineBytes + 1;
  const Team writers = team.sizedFor(length, kGatherGrain);
  const size_t shares = std::min<size_t>(writers.size(), ceilDiv(lines, kLeastScatterLines));
  writers.forEach(shares, [&](size_t index, unsigned) {
    const Interval share = partOf({whole.least, whole.greatest + 1}, shares, index);
    for (size_t block = 0; block < blocks; ++block) {
      cancellationPointAt(block, kScatterBlocksPerPoint);
      const Extremes<uint64_t> reach = reaches[block];
      if (reach.greatest < share.begin || reach.least >= share.end) continue;
      const Interval part = blockAt(block);
      withBits(input.width(), [&]<class Bits>(Bits) {
        withBits(indices.width(), [&]<class Index>(Index) {
          scatterBlock(input.data<const Bits>() + part.begin, indices.data<const Index>() + part.begin, part.size(),
                       reach, share, output.data<Bits>());
        });
      });
    }
  });
  return std::nullopt;
}

}  // namespace cakesort::cpu::CAKESORT_ISA
