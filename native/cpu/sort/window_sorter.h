#pragma once

#include <array>
#include <span>

#include "cpu/sort/lookahead.h"
#include "cpu/sort/networks.h"
#include "cpu/sort/slice.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Sorts runs of unsigned words that lie within kWindowKeys of each other. This is the cake: it stacks the runs by
// length, takes off one tier at a time, and sorts each tier in full batches with the network made for it.
// One thread's scratch memory; it needs no initialising but for its lookahead.
template <class Word>
class alignas(kCacheLineBytes) WindowSorter {
 public:
  // `window` is the slice's first word.
  void sort(Word* window, const Slice& slice);
  void sort(Word* window, std::span<const Entry> runs);
  void sort(Word* window, size_t length) { sort(window, std::array{makeEntry(0, length)}); }

  Lookahead& lookahead() { return lookahead_; }

 private:
  // Room for the vectors that a Splitter spoils, and for the entries that fill a last batch.
  using Entries = std::array<Entry, kSlicePieces + 48>;

  // Returns the runs that are too long for any network.
  std::span<const Entry> sortTiers(Word* window, std::span<const Entry> runs);
  void splitAndSort(Word* window, std::span<const Entry> runs);

  Lookahead lookahead_;
  Entries input_;
  std::array<Entries, 2> tiers_;
  std::array<Entry, 64> leaves_;
};

extern template class WindowSorter<uint32_t>;
extern template class WindowSorter<uint64_t>;

}  // namespace cakesort::cpu::CAKESORT_ISA
