// The CPU's steps of topK, which core/sort/top_k.h describes.

#include "core/sort/top_k.h"

#include <numeric>
#include <utility>

#include "core/sort/key_order.h"
#include "cpu/sort/extremes.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Shares out the entries evenly, and calls body(segment, part, skipped) for each part of a segment: `part` counts among
// all entries, and `skipped` entries of the segment come before it. An entry is worth `keysEach` keys of work.
template <class Body>
void forEachSegmentPart(Team team, const Entries& entries, size_t keysEach, const Body& body) {
  const size_t total = entries.positions.length;
  runParts(team.sizedFor(total * keysEach, 2 * kThreadGrain), {0, total}, [&, body](Interval share, size_t) {
    const std::span offsets(entries.offsets.data<const uint32_t>(), entries.offsets.length);
    for (const Interval step : Stretches(share)) {
      size_t segment = std::ranges::upper_bound(offsets, step.begin) - offsets.begin() - 1;
      for (size_t at = step.begin; at < step.end; ++segment) {
        cancellationPointAt(segment);
        const size_t end = std::min<size_t>(offsets[segment + 1], step.end);
        body(segment, Interval{at, end}, at - offsets[segment]);
        at = end;
      }
    }
  });
}

// It is a loop, because most stretches are too short to repay a call.
template <class Element>
void copyStretch(const Element* source, size_t count, Element* target) {
  for (size_t i = 0; i < count; ++i) target[i] = source[i];
}

}  // namespace

void placeSegments(Team team, Workspace& /*workspace*/, const Layout& layout, const Array& begins, const Array& ends) {
  const uint32_t* offsets = layout.offsets.data<uint32_t>();
  const uint32_t* slots = layout.slots.data<uint32_t>();
  team.sizedFor(layout.pieces(), kThreadGrain).forEachPart({0, layout.pieces()}, [&](Interval pieces, size_t) {
    for (size_t piece = pieces.begin; piece < pieces.end; ++piece) {
      cancellationPointAt(piece);
      if (slots[piece] == kGap) continue;
      begins.data<uint32_t>()[slots[piece]] = offsets[piece];
      ends.data<uint32_t>()[slots[piece]] = offsets[piece + 1];
    }
  });
}

void measureStage(Team all, Workspace& workspace, const Selection& selection, Stage stage, const Array& target) {
  const Interval segments{0, selection.begins.length};
  const Team team = all.sizedFor(segments.size(), kThreadGrain);
  const std::span totals = workspace.take<uint32_t>(team.parts());
  auto* offsets = target.data<uint32_t>();
  team.forEachPart(segments, [&, selection, stage](Interval part, size_t index) {
    const uint32_t* begins = selection.begins.data<uint32_t>();
    const uint32_t* ends = selection.ends.data<uint32_t>();
    if (index == 0) offsets[0] = 0;
    uint32_t total = 0;
    for (size_t i = part.begin; i < part.end; ++i)
      offsets[i + 1] = total += selection.sizeAt(stage, ends[i] - begins[i]);
    totals[index] = total;
  });
  std::exclusive_scan(totals.begin(), totals.end(), totals.begin(), uint32_t{0});
  team.forEachPart(segments, [&](Interval part, size_t index) {
    const uint32_t before = totals[index];
    for (size_t i = part.begin; i < part.end; ++i) offsets[i + 1] += before;
  });
}

void rateBlocks(Team team, Workspace& /*workspace*/, const Selection& selection, const Entries& blocks) {
  const size_t blockKeys = size_t{1} << selection.blockBits;
  withBits(selection.keys.width(), [&]<class Key>(Key) {
    const KeyOrder<Key> order(selection.keys.type, selection.direction);
    const auto codeAt = [keys = selection.keys.data<const Key>(), order](size_t i) { return order.encode(keys[i]); };
    forEachSegmentPart(team, blocks, blockKeys, [&, order, codeAt](size_t segment, Interval part, size_t skipped) {
      Key* best = blocks.keys.data<Key>();
      auto* positions = blocks.positions.data<uint32_t>();
      size_t begin = selection.begins.data<uint32_t>()[segment] + skipped * blockKeys;
      for (size_t block = part.begin; block < part.end; ++block, begin += blockKeys) {
        best[block] = order.decode(extremesOf({begin, begin + blockKeys}, codeAt).least);
        positions[block] = static_cast<uint32_t>(begin);
      }
    });
  });
}

void gatherCandidates(Team team, Workspace& /*workspace*/, const Selection& selection, const Entries& chosen,
                      const Entries& candidates) {
  const size_t blockKeys = size_t{1} << selection.blockBits;
  withBits(selection.keys.width(), [&]<class Key>(Key) {
    const auto copy = [&](size_t position, Interval entries) {
      copyStretch(selection.keys.data<Key>() + position, entries.size(), candidates.keys.data<Key>() + entries.begin);
      auto* positions = candidates.positions.data<uint32_t>();
      std::iota(positions + entries.begin, positions + entries.end, static_cast<uint32_t>(position));
    };
    forEachSegmentPart(team, candidates, 1, [&](size_t segment, Interval part, size_t skipped) {
      const uint32_t end = selection.ends.data<uint32_t>()[segment];
      if (selection.selects(end - selection.begins.data<uint32_t>()[segment])) {
        const uint32_t* blocks = chosen.positions.data<uint32_t>() + chosen.offsets.data<uint32_t>()[segment];
        size_t intoBlock = skipped % blockKeys;
        for (size_t block = skipped >> selection.blockBits; block < selection.k && part.size() != 0; ++block) {
          const size_t count = std::min(blockKeys - intoBlock, part.size());
          copy(blocks[block] + std::exchange(intoBlock, 0), {part.begin, part.begin + count});
          part.begin += count;
        }
      }
      if (part.size() != 0) copy(end - (candidates.offsets.data<uint32_t>()[segment + 1] - part.begin), part);
    });
  });
}

void takeFirst(Team team, Workspace& /*workspace*/, const Entries& source, const Entries& target) {
  withBits(source.keys.width(), [&]<class Key>(Key) {
    forEachSegmentPart(team, target, 1, [&](size_t segment, Interval part, size_t skipped) {
      const size_t first = source.offsets.data<uint32_t>()[segment] + skipped;
      copyStretch(source.positions.data<uint32_t>() + first, part.size(),
                  target.positions.data<uint32_t>() + part.begin);
      if (target.keys.length == 0) return;
      copyStretch(source.keys.data<Key>() + first, part.size(), target.keys.data<Key>() + part.begin);
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
