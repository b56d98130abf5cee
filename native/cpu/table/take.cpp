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

// A width of 0 is one that only the caller knows.
template <size_t kWidth>
void copyValues(const Column& column, Rows rows, Interval part, size_t anyWidth, uint8_t filler,
                uint8_t* __restrict target) {
  const size_t width = kWidth != 0 ? kWidth : anyWidth;
  const size_t length = column.length();
  for (size_t i = part.begin; i < part.end; ++i) {
    if constexpr (kWidth == 0) cpu::cancellationPointAt(i, 64);
    const size_t row = rows[i];
    if (row < length) [[likely]] {
      const Chunk& chunk = column.chunkOf(row);
      std::memcpy(target + i * width, chunk.valueAt(row - chunk.first), width);
    } else {
      std::memset(target + i * width, filler, width);
    }
  }
}

void setOffset(const Array& offsets, size_t index, uint64_t offset) {
  if (offsets.width() == 4) {
    offsets.data<uint32_t>()[index] = u32(offset);
  } else {
    offsets.data<uint64_t>()[index] = offset;
  }
}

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

// Returns the bytes of the strings that are longer than `mostInline`. Offsets are read a block ahead of the strings, so
// that the cache misses of each kind overlap.
uint64_t findStrings(const Column& column, Rows rows, Interval part, size_t mostInline, Sources sources, Fault& fault) {
  struct Found {
    const Chunk* chunk;
    Text text;
  };
  std::array<Found, 256> found;
  uint64_t total = 0;
  for (const Interval block : cpu::Stretches(part, found.size())) {
    for (size_t i = block.begin; i < block.end; ++i) {
      const size_t row = rows[i];
      const Chunk* chunk = row < column.length() ? &column.chunkOf(row) : nullptr;
      const bool isThere = chunk != nullptr && chunk->isValid(row - chunk->first);
      found[i - block.begin] = {chunk, isThere ? textAt(*chunk, row - chunk->first, fault) : Text()};
    }
    for (size_t i = block.begin; i < block.end; ++i) {
      const auto [chunk, text] = found[i - block.begin];
      sources.lengths[i] = u32(text.size());
      sources.words[i] = text.size() > kWordBytes ? std::bit_cast<uint64_t>(text.data())
                         : text.empty()           ? 0
                                                  : wordOf(*chunk, text);
      total += text.size() > mostInline ? text.size() : 0;
    }
  }
  return total;
}

void writeWithOffsets(Sources sources, Interval part, Interval place, const Array& offsets, uint8_t* bytes) {
  for (size_t i = part.begin, at = place.begin; i < part.end; at += sources.lengths[i++]) {
    setOffset(offsets, i, at);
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
    writeWithOffsets(sources, part, {places[number], places[number + 1]}, index, target);
  });
  if (!hasViews) setOffset(index, rows.count, places.back());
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
      if (hasEveryOffset || (i < offsets.length && taken.size() != 0)) setOffset(offsets, i, at);
      for (size_t item = taken.begin; item < taken.end; ++item) {
        cpu::cancellationPointAt(at);
        target[at++] = u32(std::min<size_t>(item, kNoRow));
      }
    }
  });
  if (hasEveryOffset) setOffset(offsets, rows.count, places.back());
  return true;
}

}  // namespace cakesort::table
