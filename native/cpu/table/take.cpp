#include "cpu/table/take.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/error.h"
#include "cpu/runtime/stretches.h"
#include "cpu/table/text.h"

namespace cakesort::table {
namespace {

// Rows are fetched a block at a time before they are read, so that their cache misses overlap.
constexpr size_t kFetchedRows = 64;
constexpr size_t kCachedBytes = size_t{1} << 19;

// A row within its chunk, or no chunk if it is missing.
struct Place {
  const Chunk* chunk;
  size_t row;
};

Place placeOf(const Column& column, size_t row) {
  if (row >= column.length()) [[unlikely]]
    return {};
  const Chunk& chunk = column.chunkOf(row);
  return {&chunk, row - chunk.first};
}

// Where the values of a block of rows begin, if they lie side by side, as they do when few rows are left out. Else
// null.
const uint8_t* findAdjacent(const Column& column, Rows rows, Interval block) {
  const size_t first = rows[block.begin];
  if (rows[block.end - 1] - first != block.size() - 1) return nullptr;
  const auto [chunk, row] = placeOf(column, first);
  if (chunk == nullptr || chunk->stride != chunk->width || row + block.size() > chunk->length) return nullptr;
  size_t others = 0;
  for (size_t i = block.begin; i < block.end; ++i) others |= rows[i] - first - (i - block.begin);
  return others == 0 ? chunk->valueAt(row) : nullptr;
}

// The column is even. A width of 0 is one that only the caller knows.
template <size_t kWidth>
void copyValues(const Column& column, Rows rows, Interval part, size_t anyWidth, uint8_t filler,
                uint8_t* __restrict target) {
  const size_t width = kWidth != 0 ? kWidth : anyWidth;
  const Column::Locator locate(column);
  // A column that fits the cache is not worth fetching.
  const bool isLarge = column.length() * width > kCachedBytes;
  std::array<const uint8_t*, kFetchedRows> sources;
  for (const Interval block : cpu::Stretches(part, kFetchedRows)) {
    uint8_t* values = target + block.begin * width;
    if (const uint8_t* first = findAdjacent(column, rows, block)) {
      std::memcpy(values, first, block.size() * width);
      continue;
    }
    for (size_t i = 0; i < block.size(); ++i) {
      sources[i] = locate(rows[block.begin + i]);
      if (isLarge) __builtin_prefetch(sources[i]);
    }
    for (size_t i = 0; i < block.size(); ++i) {
      if (sources[i] != nullptr) [[likely]] {
        std::memcpy(values + i * width, sources[i], width);
      } else {
        std::memset(values + i * width, filler, width);
      }
    }
  }
}

// Whether every row is there, and has a string of one length.
bool haveOneLength(const Column& column, Rows rows) {
  if (!column.isEven() || column.hasNulls() || column.length() == 0) return false;
  if (rows.chosen == nullptr) return true;
  uint32_t greatest = 0;
  cpu::forEachStep({0, rows.count}, [&](size_t i) { greatest = std::max(greatest, rows.chosen[i]); });
  return greatest < column.length();
}

// Offsets of 32 or 64 bits.
class Offsets {
 public:
  explicit Offsets(const Array& array) : data_(array.data()), isWide_(array.width() == 8) {}

  uint64_t at(size_t index) const {
    return isWide_ ? static_cast<uint64_t*>(data_)[index] : static_cast<uint32_t*>(data_)[index];
  }

  void set(size_t index, uint64_t offset) const {
    if (isWide_) {
      static_cast<uint64_t*>(data_)[index] = offset;
    } else {
      static_cast<uint32_t*>(data_)[index] = u32(offset);
    }
  }

 private:
  void* data_;
  bool isWide_;
};

// Calls body(index, chunk, text) on the strings of a part of the rows. The chunk is null if the row is missing.
template <bool kReadsBytes, class Body>
void forEachText(const Column& column, Rows rows, Interval part, Fault& fault, const Body& body) {
  std::array<Place, kFetchedRows> places;
  std::array<Text, kFetchedRows> texts;
  for (const Interval block : cpu::Stretches(part, kFetchedRows)) {
    for (size_t i = 0; i < block.size(); ++i) {
      const auto [chunk, row] = places[i] = placeOf(column, rows[block.begin + i]);
      if (chunk != nullptr) chunk->fetchEntry(row);
    }
    for (size_t i = 0; i < block.size(); ++i) {
      const auto [chunk, row] = places[i];
      texts[i] = chunk != nullptr && chunk->isValid(row) ? textAt(*chunk, row, fault) : Text();
      if constexpr (kReadsBytes) __builtin_prefetch(texts[i].data());
    }
    for (size_t i = 0; i < block.size(); ++i) body(block.begin + i, places[i].chunk, texts[i]);
  }
}

using View = std::array<uint32_t, kViewBytes / sizeof(uint32_t)>;

View viewOf(const Chunk* chunk, Text text, size_t offset) {
  View view{u32(text.size())};
  if (text.size() > kMostInlineBytes) return {view[0], loadAt<uint32_t>(text.data()), 0, u32(offset)};
  if (text.size() > kWordBytes) {
    std::memcpy(&view[1], text.data(), text.size());
  } else if (!text.empty()) {
    const uint64_t word = wordOf(*chunk, text);
    std::memcpy(&view[1], &word, sizeof(word));
  }
  return view;
}

// Both count from the start of the part, and return where it ends.
uint64_t writeViews(const Column& column, Rows rows, Interval part, View* views, Fault& fault) {
  uint64_t at = 0;
  forEachText<true>(column, rows, part, fault, [&](size_t i, const Chunk* chunk, Text text) {
    views[i] = viewOf(chunk, text, at);
    at += text.size() > kMostInlineBytes ? text.size() : 0;
  });
  return at;
}

uint64_t writeOffsets(const Column& column, Rows rows, Interval part, Offsets offsets, Fault& fault) {
  uint64_t at = 0;
  forEachText<false>(column, rows, part, fault,
                     [&](size_t i, const Chunk*, Text text) { offsets.set(i, std::exchange(at, at + text.size())); });
  return at;
}

// Most strings are short, and a copy of fixed size is quicker than one of just their length. The next one mends the
// excess.
[[gnu::always_inline]] inline void copyText(const Chunk& chunk, Text text, uint8_t* target, size_t room) {
  constexpr size_t kShort = 32;
  const bool isInValues = chunk.format != Format::kViews || text.size() <= kMostInlineBytes;
  if (text.size() <= kShort && room >= kShort && isInValues &&
      chunk.values.data() + chunk.values.size() - text.data() >= ptrdiff_t{kShort}) {
    std::memcpy(target, text.data(), kShort);
  } else {
    std::memcpy(target, text.data(), text.size());
  }
}

// The items of a row, in the child column. Those of a null list are left out, unless it has a fixed size.
Interval itemsOf(const Chunk& chunk, size_t row, Fault& fault) {
  Interval items{row * chunk.width, (row + 1) * chunk.width};
  if (chunk.format == Format::kList) {
    if (!chunk.isValid(row)) return {};
    items = {chunk.offsetAt(row), chunk.offsetAt(row + 1)};
  } else if (chunk.format == Format::kMember) {
    if (chunk.values[row] != chunk.width) return {};
    items = {chunk.offsetAt(row), chunk.offsetAt(row) + 1};
  }
  if (items.begin <= items.end && items.end <= chunk.limit) return {chunk.base + items.begin, chunk.base + items.end};
  fault.note(chunk.first + row);
  return {};
}

}  // namespace

void requireSound(const Fault& fault) {
  if (fault) fail(Code::kCorruptData, "points outside its buffers in row ", fault.row(), ".");
}

void takeValues(Team team, const Column& column, Rows rows, size_t width, uint8_t filler, uint8_t* target) {
  auto copy = copyValues<0>;
  if (width == 1) copy = copyValues<1>;
  if (width == 2) copy = copyValues<2>;
  if (width == 3) copy = copyValues<3>;
  if (width == 4) copy = copyValues<4>;
  if (width == 8) copy = copyValues<8>;
  if (width == 16) copy = copyValues<16>;
  cpu::runParts(team.sizedFor(rows.count, kRowGrain), {0, rows.count},
                [&](Interval part, size_t) { copy(column, rows, part, width, filler, target); });
}

size_t takeBits(Team team, const Column& column, Rows rows, uint8_t* target) {
  const bool hasBits = column.hasNulls() || std::ranges::count(column.chunks(), Format::kBit, &Chunk::format) != 0;
  const auto isSet = [&column, hasBits, length = column.length()](size_t row) {
    if (row >= length || !hasBits) return row < length;
    const Chunk& chunk = column.chunkOf(row);
    row -= chunk.first;
    return chunk.isValid(row) && (chunk.format != Format::kBit || bitAt(chunk.values.data(), chunk.start + row));
  };
  return placeParts(team.sizedFor(rows.count, kRowGrain), ceilDiv(rows.count, 64),
                    [&](Interval part) {
                      uint64_t count = 0;
                      for (size_t index = part.begin; index < part.end; ++index) {
                        uint64_t word = 0;
                        for (size_t i = 64 * index; i < std::min(64 * index + 64, rows.count); ++i)
                          word |= uint64_t{isSet(rows[i])} << i % 64;
                        std::memcpy(target + index * sizeof(word), &word, sizeof(word));
                        count += std::popcount(word);
                      }
                      return count;
                    })
      .back();
}

uint64_t indexStrings(Team whole, const Column& column, Rows rows, const Array& index) {
  const Team team = whole.sizedFor(rows.count, kRowGrain / 2);
  const bool hasViews = index.type == Type::kU8;
  const Offsets offsets(index);
  if (!hasViews && haveOneLength(column, rows)) {
    const size_t width = column.chunks().front().width;
    cpu::runParts(team, {0, rows.count + 1}, [=](Interval part, size_t) {
      for (size_t i = part.begin; i < part.end; ++i) offsets.set(i, i * width);
    });
    return rows.count * width;
  }
  auto* views = index.data<View>();
  Fault fault;
  const std::vector places = placeParts(team, rows.count, [&](Interval part) {
    return hasViews ? writeViews(column, rows, part, views, fault) : writeOffsets(column, rows, part, offsets, fault);
  });
  requireSound(fault);
  cpu::runParts(team, {0, rows.count}, [&](Interval part, size_t number) {
    const uint64_t start = places[number];
    if (start == 0) return;
    for (size_t i = part.begin; i < part.end; ++i) {
      if (!hasViews) offsets.set(i, offsets.at(i) + start);
      if (hasViews && views[i][0] > kMostInlineBytes) views[i][3] += u32(start);
    }
  });
  if (!hasViews) offsets.set(rows.count, places.back());
  return places.back();
}

void takeStrings(Team team, const Column& column, Rows rows, const Array& index, std::span<uint8_t> bytes) {
  const bool hasViews = index.type == Type::kU8;
  if (!hasViews && !bytes.empty() && haveOneLength(column, rows) &&
      bytes.size() == rows.count * column.chunks().front().width) {
    return takeValues(team, column, rows, column.chunks().front().width, 0, bytes.data());
  }
  const Offsets offsets(index);
  Fault fault;
  cpu::runParts(team.sizedFor(rows.count, kRowGrain / 2), {0, rows.count}, [&](Interval part, size_t) {
    const size_t end = hasViews ? bytes.size() : std::min<size_t>(offsets.at(part.end), bytes.size());
    forEachText<true>(column, rows, part, fault, [&, offsets, end](size_t i, const Chunk* chunk, Text text) {
      if (text.size() <= (hasViews ? kMostInlineBytes : 0)) return;
      const size_t at = hasViews ? loadAt<uint32_t>(index.data<uint8_t>() + (i + 1) * kViewBytes - 4) : offsets.at(i);
      // Between the two passes of a promise, the caller may have changed the column.
      if (at > end || text.size() > end - at) return fault.note(rows[i]);
      copyText(*chunk, text, bytes.data() + at, hasViews ? 0 : end - at);
    });
  });
  requireSound(fault);
}

bool takeLists(Workspace& workspace, const Column& column, Rows rows, size_t most, size_t missingItems,
               const Array& offsets, const Output& items) {
  const Team team = workspace.team().sizedFor(rows.count, kRowGrain / 2);
  Fault fault;
  // Items that begin at kNoRow are missing.
  const auto itemsAt = [&](size_t index) -> Interval {
    const size_t row = rows[index];
    if (row >= column.length()) return {kNoRow, kNoRow + missingItems};
    const Chunk& chunk = column.chunkOf(row);
    return itemsOf(chunk, row - chunk.first, fault);
  };
  const std::vector places = placeParts(team, rows.count, [&](Interval part) {
    uint64_t total = 0;
    for (size_t i = part.begin; i < part.end; ++i) total += itemsAt(i).size();
    return total;
  });
  requireSound(fault);
  if (places.back() > most) return false;

  auto* target = items(places.back()).data<uint32_t>();
  const bool hasEveryOffset = offsets.length > rows.count;
  cpu::runParts(team, {0, rows.count}, [&](Interval part, size_t number) {
    for (size_t i = part.begin, at = places[number]; i < part.end; ++i) {
      const Interval taken = itemsAt(i);
      if (hasEveryOffset || (i < offsets.length && taken.size() != 0)) Offsets(offsets).set(i, at);
      for (size_t item = taken.begin; item < taken.end; ++item) {
        cpu::cancellationPointAt(at);
        target[at++] = u32(std::min<size_t>(item, kNoRow));
      }
    }
  });
  if (hasEveryOffset) Offsets(offsets).set(rows.count, places.back());
  return true;
}

}  // namespace cakesort::table
