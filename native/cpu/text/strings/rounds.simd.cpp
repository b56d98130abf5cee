// The steps of a round of the string sort: giving each tied row a key, and finding the rows that still tie once the
// keys are sorted.

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <utility>

#include "core/text/string_keys.h"
#include "core/text/strings.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/common.h"
#include "cpu/simd/marks.h"
#include "cpu/text/strings/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

size_t groupAt(const Ties& ties, size_t position) {
  const uint32_t* offsets = ties.offsets.data<uint32_t>();
  return std::upper_bound(offsets, offsets + ties.groups(), position) - offsets - 1;
}

// Calls visit(group, positions) for the share that each group has of `part`. Threads share out rows and not groups,
// which differ widely in size.
template <class Visit>
void forEachGroup(const Ties& ties, Interval part, const Visit& visit) {
  const uint32_t* offsets = ties.offsets.data<uint32_t>();
  for (size_t group = groupAt(ties, part.begin), begin = part.begin; begin < part.end; begin = offsets[++group]) {
    visit(group, Interval{begin, std::min<size_t>(offsets[group + 1], part.end)});
  }
}

static_assert(std::endian::native == std::endian::little);

// For each tag up to kGoesOn, the bits of a key's window that belong to the string.
constexpr auto kWindowMasks = [] {
  std::array<uint64_t, strings::kGoesOn + 1> masks{};
  for (uint32_t tag = 1; tag <= strings::kGoesOn; ++tag)
    masks[tag] = UINT64_MAX << (64 - 8 * std::min(tag, strings::kWindowBytes));
  return masks;
}();

// The part of a string from some depth on.
struct Rest {
  size_t begin;
  size_t length;
};

class StringReader {
 public:
  explicit StringReader(const Strings& strings)
      : bytes_(strings.bytes.data<uint8_t>()),
        size_(strings.bytes.length),
        begins_(strings.begins.data<uint32_t>()),
        ends_(strings.ends.data<uint32_t>()),
        terminatorBytes_(strings.terminatorBytes) {}

  Rest restOf(uint32_t row, size_t depth) const {
    const size_t begin = begins_[row] + depth;
    return {begin, ends_[row] - terminatorBytes_ - begin};
  }

  void prefetchBounds(uint32_t row) const { prefetch<Cache::kFirst>(begins_ + row, 0); }
  void prefetchBytes(uint32_t row, size_t depth) const {
    prefetch<Cache::kFirst>(bytes_, static_cast<ptrdiff_t>(begins_[row] + depth));
  }

  // Returns the key that the string has if its window differs from that of the pivot.
  uint64_t keyOf(Rest rest) const {
    const size_t tag = std::min<size_t>(rest.length, strings::kGoesOn);
    return (__builtin_bswap64(wordAt(rest.begin)) & kWindowMasks[tag]) | tag;
  }

  // Returns the tag of a string that goes on past the same window as the pivot.
  uint32_t tagAgainst(Rest rest, Rest pivot, size_t reach) const {
    const size_t own = rest.begin + strings::kWindowBytes;
    const size_t other = pivot.begin + strings::kWindowBytes;
    const size_t shared = std::min(rest.length, pivot.length) - strings::kWindowBytes;
    const auto match = static_cast<uint32_t>(matchAt(own, other, std::min(shared, reach)));
    if (match == reach) return strings::kOutranReach;
    if (match == shared && rest.length == pivot.length) return strings::kEqualsPivot;
    const bool isBelow = match == shared ? rest.length < pivot.length : bytes_[own + match] < bytes_[other + match];
    return isBelow ? strings::kGoesOn + strings::classOf(match) : strings::kLastTag - strings::classOf(match);
  }

 private:
  // Past the end of the text, it reads zeros.
  uint64_t wordAt(size_t position) const {
    uint64_t word = 0;
    if (position + sizeof word <= size_) [[likely]] {
      std::memcpy(&word, bytes_ + position, sizeof word);
      return word;
    }
    for (size_t i = size_; i > position; --i) word = word << 8 | bytes_[i - 1];
    return word;
  }

  size_t matchAt(size_t a, size_t b, size_t limit) const {
    if (a == b) return limit;
    size_t match = 0;
    // The library's comparison is vectorised, but does not say where the difference is.
    constexpr size_t kBlock = 2 * kFirstReach;
    while (limit - match >= kBlock && std::memcmp(bytes_ + a + match, bytes_ + b + match, kBlock) == 0) {
      cancellationPointAt(match / kBlock, kStretchBytes / kBlock);
      match += kBlock;
    }
    for (; match < limit; match += sizeof(uint64_t)) {
      const uint64_t difference = wordAt(a + match) ^ wordAt(b + match);
      if (difference != 0) return std::min<size_t>(match + std::countr_zero(difference) / 8, limit);
    }
    return limit;
  }

  const uint8_t* bytes_;
  size_t size_;
  const uint32_t* begins_;
  const uint32_t* ends_;
  uint32_t terminatorBytes_;
};

void keyPart(const StringReader reader, const Ties& ties, Probe probe, Interval part, uint64_t* __restrict keys) {
  const uint32_t* rows = ties.rows.data<uint32_t>();
  const uint32_t* offsets = ties.offsets.data<uint32_t>();
  const size_t prefetchEnd = part.end - std::min(part.end, 2 * kRowsAhead);
  forEachGroup(ties, part, [&](size_t group, Interval positions) {
    const size_t depth = ties.depths.data<uint32_t>()[group];
    const Rest pivot = reader.restOf(rows[strings::pivotOf(probe.seed, offsets[group], offsets[group + 1])], depth);
    // A pivot that ends within its window is compared with nothing, so it gets a key that keyOf() never returns.
    const uint64_t pivotKey = pivot.length > strings::kWindowBytes ? reader.keyOf(pivot) : strings::kLastTag;
    for (size_t i = positions.begin; i < positions.end; ++i) {
      if (i < prefetchEnd) {
        reader.prefetchBounds(rows[i + 2 * kRowsAhead]);
        reader.prefetchBytes(rows[i + kRowsAhead], depth);
      }
      const Rest rest = reader.restOf(rows[i], depth);
      const uint64_t key = reader.keyOf(rest);
      keys[i] = key != pivotKey ? key : key - strings::kGoesOn + reader.tagAgainst(rest, pivot, probe.reach);
    }
  });
}

// A row is linked if it still ties with the one before it. Each word of marks stands for a block of kMarks rows.
class TieLinks {
 public:
  // `words` has a spare one at the end.
  TieLinks(const Ties& ties, const Array& keys, std::span<Marks> words)
      : ties_(ties), keys_(keys.data<uint64_t>()), words_(words) {
    words_.back() = 0;
  }

  void find(Interval blocks) const {
    const size_t count = ties_.rows.length;
    for (size_t block = blocks.begin; block < blocks.end; ++block) {
      const size_t first = block * kMarks;
      words_[block] = first != 0 && first + kMarks <= count ? linksOfWhole(first) : linksAtEdge(first, count);
    }
    const uint32_t* offsets = ties_.offsets.data<uint32_t>();
    const uint32_t* offsetsEnd = offsets + ties_.groups();
    for (const uint32_t* begin = std::lower_bound(offsets, offsetsEnd, blocks.begin * kMarks);
         begin != offsetsEnd && *begin < blocks.end * kMarks; ++begin) {
      words_[*begin / kMarks] &= ~(Marks{1} << *begin % kMarks);
    }
  }

  // Once find() has run on all blocks, these give the rows that stay tied, and the first row of each run of them.
  Marks tied(size_t block) const { return words_[block] | words_[block] >> 1 | words_[block + 1] << (kMarks - 1); }
  Marks heads(size_t block) const { return tied(block) & ~words_[block]; }

 private:
  Marks linksOfWhole(size_t first) const {
    const uint64_t* keys = keys_ + first;
    const uint64_t* before = opaque(keys - 1);
    std::array<uint64_t, kMarks> breaks;
    for (size_t i = 0; i < kMarks; ++i) breaks[i] = (keys[i] ^ before[i]) | (strings::isOpen(keys[i]) ? 0 : 1);
    return ~markNonZero(breaks.data(), UINT64_MAX);
  }

  Marks linksAtEdge(size_t first, size_t count) const {
    Marks links = 0;
    for (size_t i = std::max<size_t>(first, 1); i < std::min(first + kMarks, count); ++i) {
      links |= Marks{keys_[i] == keys_[i - 1] && strings::isOpen(keys_[i])} << (i - first);
    }
    return links;
  }

  const Ties& ties_;
  const uint64_t* keys_;
  std::span<Marks> words_;
};

TieCounts countTies(const TieLinks& links, Interval blocks) {
  TieCounts counts{};
  for (size_t block = blocks.begin; block < blocks.end; ++block) {
    counts.rows += std::popcount(links.tied(block));
    counts.groups += std::popcount(links.heads(block));
  }
  return counts;
}

// `counts` says how much the earlier blocks keep. Returns whether a group in these blocks outran the reach.
bool moveTies(const TieLinks& links, Interval blocks, const Ties& ties, const uint64_t* keys, uint32_t reach,
              TieCounts counts, const Ties& next) {
  const uint32_t* offsets = ties.offsets.data<uint32_t>();
  size_t group = groupAt(ties, blocks.begin * kMarks);
  for (size_t block = blocks.begin; block < blocks.end; ++block) {
    const size_t first = block * kMarks;
    const Marks tied = links.tied(block);
    for (Marks heads = links.heads(block); heads != 0; heads &= heads - 1, ++counts.groups) {
      const size_t head = first + std::countr_zero(heads);
      while (offsets[group + 1] <= head) ++group;
      next.offsets.data<uint32_t>()[counts.groups] = counts.rows + std::popcount(tied & ~heads & (heads - 1));
      next.places.data<uint32_t>()[counts.groups] = ties.places.data<uint32_t>()[group] + (head - offsets[group]);
      next.depths.data<uint32_t>()[counts.groups] =
          ties.depths.data<uint32_t>()[group] + strings::advanceOf(keys[head], reach);
      counts.outranReach |= strings::tagOf(keys[head]) == strings::kOutranReach;
    }
    const uint32_t* rows = ties.rows.data<uint32_t>() + first;
    uint32_t* kept = next.rows.data<uint32_t>() + counts.rows;
    counts.rows += std::popcount(tied);
    if (tied == ~Marks{0}) {
      std::copy_n(rows, kMarks, kept);
    } else {
      for (Marks left = tied; left != 0; left &= left - 1) *kept++ = rows[std::countr_zero(left)];
    }
  }
  return counts.outranReach;
}

}  // namespace

void keyByBytes(Team team, Workspace& /*workspace*/, const Strings& strings, const Ties& ties, Probe probe,
                const Array& keys) {
  const size_t cost = probe.reach / kFirstReach;
  team = team.sizedFor(keys.length * cost, kRowGrain);
  team.forEachPart({0, keys.length}, [&](Interval part, size_t) {
    inStretches(part, ceilDiv(kStretch, cost),
                [&](Interval rows) { keyPart(StringReader(strings), ties, probe, rows, keys.data<uint64_t>()); });
  });
}

void keyByRanks(Team team, Workspace& /*workspace*/, const Strings& suffixes, const Ties& ties, const Array& ranks,
                uint32_t depth, const Array& keys) {
  team.sizedFor(keys.length, kRowGrain).forEachPart({0, keys.length}, [&](Interval part, size_t) {
    const uint32_t* rows = ties.rows.data<uint32_t>();
    const uint32_t* ends = suffixes.ends.data<uint32_t>();
    for (size_t i = part.begin; i < part.end; ++i) {
      cancellationPointAt(i);
      const uint32_t later = rows[i] + depth;
      const uint32_t tag = ends[later] - later > depth ? strings::kGoesOn : 0;
      keys.data<uint64_t>()[i] = uint64_t{ranks.data<uint32_t>()[later]} << 8 | tag;
    }
  });
}

void placeRows(Team team, Workspace& /*workspace*/, const Ties& ties, const Array& order) {
  team.sizedFor(ties.rows.length, kRowGrain).forEachPart({0, ties.rows.length}, [&](Interval part, size_t) {
    forEachGroup(ties, part, [&](size_t group, Interval positions) {
      const size_t place = ties.places.data<uint32_t>()[group] + positions.begin - ties.offsets.data<uint32_t>()[group];
      std::copy_n(ties.rows.data<uint32_t>() + positions.begin, positions.size(), order.data<uint32_t>() + place);
    });
  });
}

void rankRows(Team team, Workspace& /*workspace*/, const Ties& ties, const Array& keys, const Array& ranks) {
  team.sizedFor(ties.rows.length, kRowGrain).forEachPart({0, ties.rows.length}, [&](Interval part, size_t) {
    const uint64_t* sorted = keys.data<uint64_t>();
    forEachGroup(ties, part, [&](size_t group, Interval positions) {
      const size_t begin = ties.offsets.data<uint32_t>()[group];
      const size_t shift = ties.places.data<uint32_t>()[group] - begin;
      size_t head = std::lower_bound(sorted + begin, sorted + positions.begin, sorted[positions.begin]) - sorted;
      for (size_t i = positions.begin; i < positions.end; ++i) {
        cancellationPointAt(i);
        head = sorted[i] == sorted[head] ? head : i;
        ranks.data<uint32_t>()[ties.rows.data<uint32_t>()[i]] = static_cast<uint32_t>(head + shift);
      }
    });
  });
}

TieCounts keepTies(Team team, Workspace& workspace, const Ties& ties, const Array& keys, uint32_t reach,
                   const Ties& next) {
  team = team.sizedFor(keys.length, kRowGrain);
  const Interval blocks{0, ceilDiv(keys.length, kMarks)};
  const std::span words = workspace.take<Marks>(blocks.size() + 1);
  const std::span parts = workspace.take<TieCounts>(team.parts());
  if (workspace.isRehearsal()) return {};

  const TieLinks links(ties, keys, words);
  team.forEachPart(blocks, [&](Interval part, size_t) { links.find(part); });
  team.forEachPart(blocks, [&](Interval part, size_t index) { parts[index] = countTies(links, part); });
  TieCounts total{};
  for (TieCounts& part : parts) {
    total.rows += std::exchange(part.rows, total.rows);
    total.groups += std::exchange(part.groups, total.groups);
  }
  if (total.rows == 0) return total;

  team.forEachPart(blocks, [&](Interval part, size_t index) {
    parts[index].outranReach = moveTies(links, part, ties, keys.data<uint64_t>(), reach, parts[index], next);
  });
  next.offsets.data<uint32_t>()[total.groups] = total.rows;
  total.outranReach = std::ranges::any_of(parts, &TieCounts::outranReach);
  return total;
}

Thresholds stringThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"stringSort.marks", {kMarks}}, {"stringSort.threads", {2 * kRowGrain}}};
}

}  // namespace cakesort::cpu::CAKESORT_ISA
