#pragma once

// The suffix sort of the CPU is induced sorting (Nong, Zhang and Chan). A suffix is S-type if it is less than the next
// one, and L-type otherwise; the last one is L-type. An LMS suffix is an S-type suffix that follows an L-type one. No
// two LMS suffixes are neighbours, and their order settles that of all suffixes.
//
// Nothing here allocates, or throws anything but Cancelled.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "core/team.h"
#include "cpu/runtime/stretches.h"

namespace cakesort::cpu::suffixes {

static_assert(std::endian::native == std::endian::little);

// The caller's bytes, or at a deeper level of the sort, names of 32 bits.
template <class Symbol>
struct Text {
  static constexpr size_t kSymbolBits = 8 * sizeof(Symbol);
  static constexpr size_t kWindow = sizeof(uint64_t) / sizeof(Symbol);

  const Symbol* symbols;
  size_t length;
  size_t alphabet;  // Every symbol is less than this.

  Symbol operator[](size_t position) const { return symbols[position]; }

  // The kWindow symbols from `position` on, as a number that compares as they do. Zeros follow the end of the text.
  uint64_t window(size_t position) const {
    uint64_t word = 0;
    if (position + kWindow <= length) [[likely]] {
      std::memcpy(&word, symbols + position, sizeof(word));
      return sizeof(Symbol) == 1 ? __builtin_bswap64(word) : std::rotl(word, 32);
    }
    for (size_t at = position; at < length; ++at)
      word |= uint64_t{symbols[at]} << (64 - (at - position + 1) * kSymbolBits);
    return word;
  }
};

using Bytes = Text<uint8_t>;
using Names = Text<uint32_t>;

// A set of positions, in memory that it does not own.
struct Bitmap {
  static constexpr size_t kWordBits = 64;
  static constexpr size_t wordsFor(size_t positions) { return ceilDiv(positions, kWordBits); }

  uint64_t* words;
  size_t wordCount;

  static Bitmap emptyAt(uint64_t* memory, size_t positions) {
    fillInStretches(memory, wordsFor(positions), 0);
    return {memory, wordsFor(positions)};
  }

  uint64_t* end() const { return words + wordCount; }
  bool has(size_t position) const { return (words[position / kWordBits] >> position % kWordBits & 1) != 0; }
  void add(size_t position) const { words[position / kWordBits] |= uint64_t{1} << position % kWordBits; }

  // Positions are visited in ascending order.
  template <class Visit>
  void forEachIn(Interval wordRange, const Visit& visit) const {
    for (size_t word = wordRange.begin; word < wordRange.end; ++word) {
      cancellationPointAt(word, kStretch / kWordBits);
      for (uint64_t rest = words[word]; rest != 0; rest &= rest - 1) {
        visit(static_cast<uint32_t>(word * kWordBits + std::countr_zero(rest)));
      }
    }
  }

  template <class Visit>
  void forEach(const Visit& visit) const {
    forEachIn({0, wordCount}, visit);
  }
};

struct Entry {
  uint32_t position;
  // While sorting, some symbols of the suffix. Afterwards, 1 if it is tied with the entry before, and otherwise 0.
  uint32_t key;
};

// Orders the LMS suffixes by as long a prefix as is cheap to compare. Those that stay tied agree up to and including
// the start of their next LMS suffixes, which therefore decide between them. `entries` needs room for each LMS suffix,
// and `spare` a word for each symbol.
template <class Symbol>
std::span<Entry> sortByPrefixes(Team team, const Text<Symbol>& text, const Bitmap& lms, Entry* entries,
                                uint32_t* spare);

// Induces the order of all suffixes from the sorted LMS suffixes. It also writes the byte before each row's suffix to
// `last`. `spare` has a word for every 16 bytes of the text.
void induce(Team team, const Bytes& text, std::span<const uint32_t> lms, uint32_t* order, uint8_t* last,
            uint32_t* spare);

// Here `spare` has two words for each symbol of the alphabet, and may overlap `lms`.
void induce(const Names& text, std::span<const uint32_t> lms, uint32_t* order, uint32_t* spare);

size_t sortScratchBytes(size_t length);

// The whole sort. `scratch` is aligned to eight bytes. Returns the byte before each row's suffix, in a view of
// `scratch`. The last byte of the text counts as before the first.
std::span<const uint8_t> sortSuffixes(Team team, std::span<const uint8_t> text, uint32_t* order, std::byte* scratch);

}  // namespace cakesort::cpu::suffixes
