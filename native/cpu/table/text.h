#pragma once

// The strings of a column, whichever way Arrow lays them out.

#include "cpu/table/column.h"

namespace cakesort::table {

// A view has the length, and then either the bytes, or four of them, a buffer and an offset.
constexpr size_t kViewBytes = 16;
constexpr size_t kMostInlineBytes = 12;
constexpr size_t kWordBytes = sizeof(uint64_t);

using Text = std::span<const uint8_t>;

// The string of a row that is not null. One that lies outside the chunk's buffers is noted, and counts as empty.
[[gnu::always_inline]] inline Text textAt(const Chunk& chunk, size_t row, Fault& fault) {
  Text buffer = chunk.values;
  size_t begin = 0;
  size_t length = 0;
  if (chunk.format == Format::kBytes) {
    begin = chunk.offsetAt(row) - chunk.start;
    length = chunk.offsetAt(row + 1) - chunk.offsetAt(row);
  } else if (chunk.format == Format::kViews) {
    const uint8_t* view = chunk.valueAt(row);
    length = loadAt<uint32_t>(view);
    if (length <= kMostInlineBytes) return {view + 4, length};
    const size_t index = loadAt<uint32_t>(view + 8);
    buffer = index < chunk.buffers.size() ? Text(chunk.buffers[index].data<uint8_t>(), chunk.buffers[index].bytes())
                                          : Text();
    begin = loadAt<uint32_t>(view + 12);
  } else {
    return {chunk.valueAt(row), chunk.width};
  }
  if (begin <= buffer.size() && length <= buffer.size() - begin) [[likely]]
    return buffer.subspan(begin, length);
  fault.note(chunk.first + row);
  return chunk.values.first(0);
}

// A string of at most kWordBytes, padded with zeros. It lies in the chunk's values, which mostly have a word to spare.
[[gnu::always_inline]] inline uint64_t wordOf(const Chunk& chunk, Text text) {
  if (text.empty()) return 0;
  if (static_cast<size_t>(chunk.values.data() + chunk.values.size() - text.data()) < kWordBytes) [[unlikely]] {
    uint64_t word = 0;
    std::memcpy(&word, text.data(), text.size());
    return word;
  }
  return loadAt<uint64_t>(text.data()) & UINT64_MAX >> 8 * (kWordBytes - text.size());
}

void requireSound(const Fault& fault);

}  // namespace cakesort::table
