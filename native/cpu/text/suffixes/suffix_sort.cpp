// Unlike in plain induced sorting, the LMS suffixes are first sorted by their prefixes, which threads can share and
// which settles nearly all of them in real text. Only those that stay tied make up the text of the next level. That is
// at most half as long, so repetitive text costs at most twice the first level.

#include "cpu/text/suffixes/suffix_sort.h"

#include <array>
#include <functional>

#include "core/text/suffixes.h"
#include "cpu/runtime/stretches.h"
#include "cpu/runtime/touch_pages.h"
#include "cpu/text/suffixes/histogram.h"
#include "cpu/text/suffixes/tuning.h"

namespace cakesort::cpu {
namespace suffixes {
namespace {

// A bit for each of 64 symbols, which says whether the relation holds between it and the next.
template <class Symbol, class Relation>
uint64_t compareNeighbours(const Symbol* symbols, Relation holds) {
  std::array<uint8_t, Bitmap::kWordBits> truths;
  for (size_t i = 0; i < truths.size(); ++i) truths[i] = holds(symbols[i], symbols[i + 1]);
  // The product has the lowest bit of each byte in its highest byte.
  constexpr uint64_t kCollect = 0x0102040810204080;
  uint64_t bits = 0;
  for (size_t i = 0; i < truths.size(); i += 8) {
    uint64_t eight;
    std::memcpy(&eight, &truths[i], sizeof(eight));
    bits |= (eight * kCollect >> 56) << i;
  }
  return bits;
}

// Returns a bit for each of the 64 suffixes from `symbols` on that is S-type, given whether the one after them is. A
// suffix that starts with the same symbol as the next has the same type.
template <class Symbol>
uint64_t sTypeSuffixes(const Symbol* symbols, uint64_t isNextSType) {
  uint64_t equal = compareNeighbours(symbols, std::equal_to{});
  uint64_t sType = compareNeighbours(symbols, std::less{}) | (equal & isNextSType << 63);
  for (size_t reach = 1; reach < Bitmap::kWordBits; reach *= 2) {
    sType |= equal & sType >> reach;
    equal &= equal >> reach;
  }
  return sType;
}

// The text is not empty.
template <class Symbol>
Bitmap findLms(const Text<Symbol>& text, uint64_t* memory) {
  const Bitmap lms{memory, Bitmap::wordsFor(text.length)};
  std::array<Symbol, Bitmap::kWordBits + 1> tail{};
  std::copy(text.symbols + (lms.wordCount - 1) * Bitmap::kWordBits, text.symbols + text.length, tail.begin());

  uint64_t sType = sTypeSuffixes(tail.data(), 0);
  for (size_t word = lms.wordCount; word-- > 0;) {
    cancellationPointAt(word);
    // The first suffix follows none, and so is no LMS suffix.
    const uint64_t before =
        word == 0 ? UINT64_MAX : sTypeSuffixes(text.symbols + (word - 1) * Bitmap::kWordBits, sType & 1);
    lms.words[word] = sType & ~(sType << 1 | before >> 63);
    sType = before;
  }
  return lms;
}

// Keeps in `lms` only those that are tied, and the one after each of those.
void keepTiedAndNext(const Bitmap& lms, const Bitmap& tied) {
  uint64_t carry = 0;
  for (size_t word = 0; word < lms.wordCount; ++word) {
    cancellationPointAt(word);
    // A one that is added just after an LMS suffix is carried as far as the next.
    const uint64_t between = ~lms.words[word];
    const uint64_t sum = between + (tied.words[word] << 1 | carry);
    carry = uint64_t{sum < between} | tied.words[word] >> 63;
    lms.words[word] &= sum | tied.words[word];
  }
}

// The memory of one level of the recursion and those below it.
//
// A text of n bytes needs n words, for the entries of at most n / 2 LMS suffixes. A text of n names needs two cursors
// for each distinct name. That is at most 1.5 n words, since a quarter of its symbols or more repeat another, and it
// fits beside the LMS suffixes that are settled.
struct Scratch {
  uint32_t* words;
  uint64_t* bits;
};

// A level keeps a bit for each symbol and one for each LMS suffix, and each of at most 32 levels rounds both up.
constexpr size_t bitmapWords(size_t length) { return 3 * Bitmap::wordsFor(length) + 64; }

// Adds the positions of the tied entries to `tied`, and returns whether there are any.
bool markTied(std::span<const Entry> entries, const Bitmap& tied) {
  bool hasTies = false;
  for (size_t row = 1; row < entries.size(); ++row) {
    cancellationPointAt(row);
    if (entries[row].key == 0) continue;
    if (entries[row - 1].key == 0) tied.add(entries[row - 1].position);
    tied.add(entries[row].position);
    hasTies = true;
  }
  return hasTies;
}

// An LMS suffix is open if the next level must sort it. This writes a name for each open one to `names`, in the order
// of the text, and marks its row. The others are packed into `settled`, which may be the memory of the entries.
Names nameOpenLms(std::span<const Entry> entries, const Bitmap& open, const Bitmap& openRows, uint32_t* settled,
                  uint32_t* names) {
  uint32_t alphabet = 0;
  for (size_t row = 0; row < entries.size(); ++row) {
    cancellationPointAt(row);
    const auto [position, isTied] = entries[row];
    if (open.has(position)) {
      alphabet += 1 - isTied;
      names[position / 2] = alphabet - 1;
      openRows.add(row);
    } else {
      *settled++ = position;
    }
  }
  size_t length = 0;
  open.forEach([&](uint32_t position) { names[length++] = names[position / 2]; });
  return {names, length, alphabet};
}

void sortNames(Team team, std::span<uint32_t> names, size_t alphabet, uint32_t* order, Scratch scratch);

// Returns the LMS suffixes in order, at the start of the scratch words. It overwrites `spare`, which has a word for
// each symbol.
template <class Symbol>
std::span<const uint32_t> sortLms(Team team, const Text<Symbol>& text, uint32_t* spare, Scratch scratch) {
  const Bitmap lms = findLms(text, scratch.bits);
  const std::span<const Entry> entries =
      sortByPrefixes(team, text, lms, reinterpret_cast<Entry*>(scratch.words), spare);
  const std::span sorted(scratch.words, entries.size());
  const Bitmap tied = Bitmap::emptyAt(lms.end(), text.length);
  if (!markTied(entries, tied)) {
    forEachStep({0, sorted.size()}, [&](size_t row) { sorted[row] = entries[row].position; });
    return sorted;
  }

  // A comparison of tied LMS suffixes ends at the first one that is not tied, so the next level needs no others.
  keepTiedAndNext(lms, tied);
  const Bitmap& open = lms;
  const Bitmap openRows = Bitmap::emptyAt(open.end(), sorted.size());
  const Names names = nameOpenLms(entries, open, openRows, sorted.data(), spare);
  size_t settled = sorted.size() - names.length;
  uint32_t* order = spare + names.length;
  sortNames(team, {spare, names.length}, names.alphabet, order, {scratch.words + settled, openRows.end()});

  size_t unplaced = 0;
  open.forEach([&](uint32_t position) { spare[unplaced++] = position; });
  for (size_t row = sorted.size(); unplaced > 0;) {
    cancellationPointAt(--row);
    sorted[row] = openRows.has(row) ? spare[order[--unplaced]] : sorted[--settled];
  }
  return sorted;
}

std::span<const uint8_t> sortBytes(Team team, std::span<const uint8_t> bytes, uint32_t* order, Scratch scratch) {
  const Bytes text{bytes.data(), bytes.size(), kByteValues};
  const std::span<const uint32_t> lms = sortLms(team, text, order, scratch);
  uint32_t* rest = scratch.words + lms.size();
  auto* last = reinterpret_cast<uint8_t*>(rest);
  induce(team, text, lms, order, last, rest + ceilDiv(text.length, sizeof(uint32_t)));
  return {last, text.length};
}

// It overwrites the names. Very repetitive text has so few distinct ones that they fit bytes, which sort faster.
void sortNames(Team team, std::span<uint32_t> names, size_t alphabet, uint32_t* order, Scratch scratch) {
  if (alphabet <= kByteValues) {
    const std::span bytes(reinterpret_cast<uint8_t*>(names.data()), names.size());
    forEachStep({0, names.size()}, [=](size_t at) { bytes[at] = static_cast<uint8_t>(names[at]); });
    sortBytes(team, bytes, order, scratch);
  } else {
    const Names text{names.data(), names.size(), alphabet};
    induce(text, sortLms(team, text, order, scratch), order, scratch.words);
  }
}

}  // namespace

size_t sortScratchBytes(size_t length) { return bitmapWords(length) * sizeof(uint64_t) + length * sizeof(uint32_t); }

std::span<const uint8_t> sortSuffixes(Team team, std::span<const uint8_t> text, uint32_t* order, std::byte* scratch) {
  if (text.empty()) return {};
  auto* bits = reinterpret_cast<uint64_t*>(scratch);
  auto* words = reinterpret_cast<uint32_t*>(bits + bitmapWords(text.size()));
  touchPages(team, order, text.size() * sizeof(uint32_t));
  return sortBytes(team, text, order, {words, bits});
}

}  // namespace suffixes

void suffixArray(Team team, Workspace& workspace, const Array& text, const Array& order) {
  const std::span scratch = workspace.take<std::byte>(suffixes::sortScratchBytes(text.length));
  if (workspace.isRehearsal()) return;
  suffixes::sortSuffixes(team, {text.data<uint8_t>(), text.length}, order.data<uint32_t>(), scratch.data());
}

Thresholds suffixThresholds(Team /*team*/, Workspace& /*workspace*/) {
  using namespace suffixes;
  return {{"suffixArray.buckets", {kBucketByOneFrom, kBucketByTwoFrom}},
          {"suffixArray.group", {kSmallGroup, 2 * kSmallGroup}},
          {"suffixArray.induce", {kRowsAhead}},
          {"suffixArray.threads", {4 * kLmsGrain, 2 * kInduceGrain}},
          {"inverseBwt.sublists", {kSublistRows, kSublistRows * kWalks}},
          {"inverseBwt.threads", {2 * kInverseGrain}}};
}

}  // namespace cakesort::cpu
