#pragma once

#include <array>
#include <span>
#include <utility>

#include "core/segments.h"
#include "cpu/sort/lookahead.h"
#include "cpu/sort/networks.h"
#include "cpu/sort/quicksort.h"

namespace cakesort::cpu::CAKESORT_ISA {

// A slice is neighbouring pieces of a layout that one thread sorts in its cache. It has at most kWindowKeys keys.
struct Slice {
  const uint32_t* offsets;
  const uint32_t* slots;  // Null when there are no gaps.
  size_t pieces;

  Interval span() const { return {offsets[0], offsets[pieces]}; }
  bool isGap(size_t piece) const { return slots != nullptr && slots[piece] == kGap; }
  // The positions count from the start of the slice.
  Interval piece(size_t index) const { return {offsets[index] - offsets[0], offsets[index + 1] - offsets[0]}; }
};

using VisitSlice = FunctionRef<void(const Slice& slice, unsigned member)>;

// Shares out the slices of a layout. A piece that is too long for one comes alone.
void forEachSlice(Team team, const Layout& layout, VisitSlice visit);

// Sorts runs of unsigned words that lie within kWindowKeys of each other. This is the cake: it stacks the runs by
// length, takes off one tier at a time, and sorts each tier in full batches with the network made for it.
// It is one thread's scratch memory, and only its lookahead needs initialising.
template <class Word>
class alignas(kCacheLineBytes) WindowSorter {
 public:
  // `window` is the slice's first word.
  void sort(Word* window, const Slice& slice);
  void sort(Word* window, std::span<const PackedRun> runs);
  void sort(Word* window, size_t length) { sort(window, std::array{packRun(0, length)}); }

  Lookahead& lookahead() { return lookahead_; }

 private:
  // The excess is for the vectors that a Partitioner overwrites, and for the runs that fill a last batch.
  using Runs = std::array<PackedRun, kSlicePieces + 48>;

  // Returns the runs that are too long for any network.
  std::span<const PackedRun> sortTiers(Word* window, std::span<const PackedRun> runs);
  void splitAndSort(Word* window, std::span<const PackedRun> runs);

  Lookahead lookahead_;
  Runs input_;
  std::array<Runs, 2> tiers_;
  std::array<PackedRun, 64> leaves_;
};

template <class Word>
[[gnu::noinline]] void WindowSorter<Word>::sort(Word* window, const Slice& slice) {
  const uint32_t* offsets = slice.offsets;
  const uint32_t origin = offsets[0];
  const size_t pieces = slice.pieces;
  for (size_t i = 0; i < pieces; ++i) input_[i] = (offsets[i + 1] - offsets[i]) << 16 | (offsets[i] - origin);
  if (slice.slots != nullptr) {
    for (size_t i = 0; i < pieces; ++i) input_[i] = slice.slots[i] == kGap ? 0 : input_[i];
  }
  sort(window, std::span(input_).first(pieces));
}

template <class Word>
[[gnu::noinline]] void WindowSorter<Word>::sort(Word* window, std::span<const PackedRun> runs) {
  for (size_t first = 0; first < runs.size(); first += kSlicePieces) {
    const auto tooLong = sortTiers(window, runs.subspan(first, std::min(kSlicePieces, runs.size() - first)));
    // They move out of the way, because sorting their parts needs the tiers again.
    if (tooLong.data() != input_.data()) std::ranges::copy(tooLong, input_.begin());
    splitAndSort(window, std::span(input_).first(tooLong.size()));
  }
}

template <class Word>
std::span<const PackedRun> WindowSorter<Word>::sortTiers(Word* window, std::span<const PackedRun> runs) {
  size_t turn = 0;
  const auto takeUpTo = [&](size_t length) {
    Runs& target = tiers_[turn++ % 2];
    PackedRun* end = target.data() + target.size();
    Partitioner<PackedRun> partitioner{Vector<PackedRun>::broadcast(packRun(0xFFFF, length)), target.data(), end};
    partitioner.put(runs.data(), runs.size());
    runs = {partitioner.highEnd, end};
    return std::span(target.data(), partitioner.low);
  };

  const size_t shortest = lengthOf(extremesOf({0, runs.size()}, [runs](size_t i) { return runs[i]; }).least);
  if (shortest < 2) takeUpTo(1);
  for (int network = 0; network < kNetworks<Word>.count && !runs.empty(); ++network) {
    const size_t capacity = kNetworks<Word>.shapes[network].capacity();
    if (shortest > capacity) continue;
    const std::span<PackedRun> tier = takeUpTo(capacity);
    if (!tier.empty()) sortTier(network, window, tier, lookahead_);
  }
  return runs;
}

template <class Word>
void WindowSorter<Word>::splitAndSort(Word* window, std::span<const PackedRun> runs) {
  size_t waiting = 0;
  const auto sortLeaves = [&] {
    if (waiting != 0) sortTiers(window, std::span(leaves_).first(std::exchange(waiting, 0)));
  };
  for (const PackedRun run : runs) {
    const Range<Word> range{{beginOf(run), beginOf(run) + lengthOf(run)}};
    quicksort(Team(1), window, range, kNetworks<Word>.longest(), [&](const Range<Word>& leaf) {
      if (leaf.isSorted) return;
      leaves_[waiting++] = packRun(leaf.begin, leaf.size());
      if (waiting == leaves_.size()) sortLeaves();
    });
  }
  sortLeaves();
}

}  // namespace cakesort::cpu::CAKESORT_ISA
