#include "cpu/table/take.h"

#include <algorithm>
#include <array>

#include "core/error.h"
#include "cpu/runtime/stretches.h"
#include "cpu/table/text.h"

namespace cakesort::table {
namespace {

// A string is fetched this many rows before it is copied.
constexpr size_t kCopyAhead = 16;

// Rows are fetched a block at a time before they are read, so that their cache misses overlap.
constexpr size_t kFetchedRows = 64;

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

// A width of 0 is one that only the caller knows.
template <size_t kWidth>
void copyValues(const Column& column, Rows rows, Interval part, size_t anyWidth, uint8_t filler,
                uint8_t* __restrict target) {
  const size_t width = kWidth != 0 ? kWidth : anyWidth;
  std::array<const uint8_t*, kFetchedRows> sources;
  for (size_t i = part.begin; i < part.end + kFetchedRows; ++i) {
    if constexpr (kWidth == 0) cpu::cancellationPointAt(i, kFetchedRows);
    const uint8_t*& source = sources[i % kFetchedRows];
    if (i >= part.begin + kFetchedRows) {
      uint8_t* value = target + (i - kFetchedRows) * width;
      if (source != nullptr) [[likely]] {
        std::memcpy(value, source, width);
      } else {
        std::memset(value, filler, width);
      }
    }
    if (i >= part.end) continue;
    const auto [chunk, row] = placeOf(column, rows[i]);
    source = chunk != nullptr ? chunk->valueAt(row) : nullptr;
    __builtin_prefetch(source);
  }
}

// Offsets of 32 or 64 bits, to be written.
class Offsets {
 public:
  explicit Offsets(const Array& array) : data_(array.data()), isWide_(array.width() == 8) {}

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

// What the first pass over strings leaves for the second. A short one has been read by then, and is its own source.
struct Sources {
  std::span<uint64_t> words;
  std::span<uint32_t> lengths;

  const uint8_t* bytesOf(size_t index) const {
    return lengths[index] <= kWordBytes ? reinterpret_cast<const uint8_t*>(&words[index])
                                        : std::bit_cast<const uint8_t*>(words[index]);
  }

  void fetchAhead(size_t index, size_t end) const {
    if (index + kCopyAhead < end) __builtin_prefetch(bytesOf(index + kCopyAhead));
  }
};

// Returns the bytes of the strings that are longer than `mostInline`.
uint64_t findStrings(const Column& column, Rows rows, Interval part, size_t mostInline, Sources sources, Fault& fault) {
  std::array<Place, kFetchedRows> places;
  std::array<Text, kFetchedRows> texts;
  uint64_t total = 0;
  for (size_t first = part.begin; first < part.end; first += kFetchedRows) {
    const size_t count = std::min(kFetchedRows, part.end - first);
    for (size_t i = 0; i < count; ++i) {
      const auto [chunk, row] = places[i] = placeOf(column, rows[first + i]);
      if (chunk == nullptr) continue;
      __builtin_prefetch(chunk->format == Format::kBytes ? chunk->offsets.data<uint8_t>() + row * chunk->offsetWidth
                                                         : chunk->valueAt(row));
    }
    for (size_t i = 0; i < count; ++i) {
      const auto [chunk, row] = places[i];
      texts[i] = chunk != nullptr && chunk->isValid(row) ? textAt(*chunk, row, fault) : Text();
      if (texts[i].size() <= kWordBytes) __builtin_prefetch(texts[i].data());
    }
    for (size_t i = 0; i < count; ++i) {
      const Text text = texts[i];
      auto word = std::bit_cast<uint64_t>(text.data());
      if (text.size() <= kWordBytes) word = text.empty() ? 0 : wordOf(*places[i].chunk, text);
      sources.words[first + i] = word;
      sources.lengths[first + i] = u32(text.size());
      total += text.size() > mostInline ? text.size() : 0;
    }
  }
  return total;
}

void writeWithOffsets(Sources sources, Interval part, Interval place, Offsets offsets, uint8_t* bytes) {
  for (size_t i = part.begin, at = place.begin; i < part.end; at += sources.lengths[i++]) {
    offsets.set(i, at);
    const size_t length = sources.lengths[i];
    if (length <= kWordBytes && at + kWordBytes <= place.end) {
      std::memcpy(bytes + at, &sources.words[i], kWordBytes);
    } else if (length != 0) {
      sources.fetchAhead(i, part.end);
      cpu::cancellationPointAt(i, 1024);
      std::memcpy(bytes + at, sources.bytesOf(i), length);
    }
  }
}

void writeWithViews(Sources sources, Interval part, size_t at, uint8_t* views, uint8_t* bytes) {
  for (size_t i = part.begin; i < part.end; ++i) {
    const uint32_t length = sources.lengths[i];
    std::array<uint32_t, 4> view{length};
    if (length <= kWordBytes) {
      std::memcpy(&view[1], &sources.words[i], kWordBytes);
    } else if (length <= kMostInlineBytes) {
      std::memcpy(&view[1], sources.bytesOf(i), length);
    } else {
      sources.fetchAhead(i, part.end);
      cpu::cancellationPointAt(i, 1024);
      view = {length, loadAt<uint32_t>(sources.bytesOf(i)), 0, u32(at)};
      std::memcpy(bytes + at, sources.bytesOf(i), length);
      at += length;
    }
    std::memcpy(views + i * kViewBytes, view.data(), kViewBytes);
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
  if (width == 4) copy = copyValues<4>;
  if (width == 8) copy = copyValues<8>;
  if (width == 16) copy = copyValues<16>;
  cpu::runParts(team.sizedFor(rows.count, kRowGrain), {0, rows.count},
                [&](Interval part, size_t) { copy(column, rows, part, width, filler, target); });
}

size_t takeBits(Team team, const Column& column, Rows rows, uint8_t* target) {
  const auto isSet = [&](size_t row) {
    if (row >= column.length()) return false;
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

bool takeStrings(Workspace& workspace, const Column& column, Rows rows, size_t most, const Array& index,
                 const Output& bytes) {
  const Team team = workspace.team().sizedFor(rows.count, kRowGrain / 2);
  const bool hasViews = index.type == Type::kU8;
  Workspace scratch = workspace.nested();
  const Sources sources{scratch.take<uint64_t>(rows.count), scratch.take<uint32_t>(rows.count)};
  Fault fault;
  const std::vector places = placeParts(team, rows.count, [&](Interval part) {
    return findStrings(column, rows, part, hasViews ? kMostInlineBytes : 0, sources, fault);
  });
  requireSound(fault);
  if (places.back() > most) return false;

  auto* target = bytes(places.back()).data<uint8_t>();
  cpu::runParts(team, {0, rows.count}, [&](Interval part, size_t number) {
    if (hasViews) return writeWithViews(sources, part, places[number], index.data<uint8_t>(), target);
    writeWithOffsets(sources, part, {places[number], places[number + 1]}, Offsets(index), target);
  });
  if (!hasViews) Offsets(index).set(rows.count, places.back());
  return true;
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
