#pragma once

// A column as Arrow lays it out, in host memory. Its sizes have been checked, but not its offsets, views or indices.

#include <atomic>
#include <bit>
#include <cstring>
#include <span>
#include <vector>

#include "core/primitive.h"
#include "cpu/runtime/function_ref.h"
#include "enums/format.h"

namespace cakesort::table {

// As a row to take, this gives a null. So does any other row that the column does not have.
constexpr uint32_t kNoRow = UINT32_MAX;
constexpr size_t kMostRows = kMaxLength - 1;
// The rows that are converted at a time, on the stack.
constexpr size_t kBlockRows = 1024;
// A row takes a nanosecond or a few.
constexpr size_t kRowGrain = size_t{1} << 14;

template <class T>
T loadAt(const uint8_t* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof(value));
  return value;
}

inline bool bitAt(const uint8_t* bits, size_t position) { return (bits[position / 8] >> position % 8 & 1) != 0; }

// src/ops/table/chunks.ts says what the fields mean.
struct Chunk {
  size_t first;  // Its first row in the column.
  size_t length;
  Format format;
  size_t width;
  size_t stride;
  size_t start;
  size_t base;
  size_t limit;
  double scale;
  const uint8_t* validity;  // Null if no row is.
  size_t validityStart;
  std::span<const uint8_t> values;
  Array offsets;
  size_t offsetWidth = offsets.width();
  std::span<const Array> buffers;

  bool hasNulls() const { return validity != nullptr || format == Format::kNull; }
  bool isValid(size_t row) const {
    return validity != nullptr ? bitAt(validity, validityStart + row) : format != Format::kNull;
  }
  const uint8_t* valueAt(size_t row) const { return values.data() + start + row * stride; }
  // Fetches what says where a row's string is.
  void fetchEntry(size_t row) const {
    __builtin_prefetch(format == Format::kBytes ? offsets.data<uint8_t>() + row * offsetWidth : valueAt(row));
  }
  // A negative one comes out huge.
  size_t offsetAt(size_t row) const {
    return offsetWidth == 4 ? offsets.data<uint32_t>()[row] : offsets.data<uint64_t>()[row];
  }
};

// Where a chunk ends, and the address at which its values would begin if they reached back to the column's first row.
struct Run {
  size_t end;
  uintptr_t origin;
};

class Column {
 public:
  // Finds the values of a column that is even, with as few instructions as can be.
  class Locator {
   public:
    explicit Locator(const Column& column);

    // Null for a row that the column does not have.
    const uint8_t* operator()(size_t row) const {
      if (row >= length_) [[unlikely]]
        return nullptr;
      const Run* run = &runs_[directory_[row >> shift_]];
      while (row >= run->end) [[unlikely]]
        ++run;
      return std::bit_cast<const uint8_t*>(run->origin + row * stride_);
    }

   private:
    const Run* runs_;
    const uint32_t* directory_;
    size_t length_;
    size_t stride_;
    unsigned shift_;
  };

  // No chunk is empty.
  explicit Column(std::vector<Chunk> chunks);

  size_t length() const { return length_; }
  std::span<const Chunk> chunks() const { return chunks_; }
  bool hasNulls() const;

  const Chunk& chunkOf(size_t row) const {
    const Chunk* chunk = &chunks_[directory_[row >> shift_]];
    while (row >= chunk->first + chunk->length) ++chunk;
    return *chunk;
  }

  // Codes, dates and identifiers all have one length. Chunks of such strings are then read without their offsets.
  void dropEvenOffsets(Team team);
  // Whether the values of all chunks are of one fixed size and equally far apart.
  bool isEven() const;

  // Calls body(chunk, block) on blocks of at most kBlockRows that cover `rows`. A block counts from its chunk's start.
  void forEachBlock(Interval rows, cpu::FunctionRef<void(const Chunk&, Interval)> body) const;

 private:
  std::vector<Chunk> chunks_;
  std::vector<Run> runs_;  // One for each chunk.
  size_t length_ = 0;
  // The chunk in which each stretch of 2^shift_ rows begins.
  std::vector<uint32_t> directory_;
  unsigned shift_ = 0;
};

// The rows to take from a column, in the order of the result.
struct Rows {
  const uint32_t* chosen;  // Null stands for 0, 1, 2 and so on.
  size_t count;

  size_t operator[](size_t index) const { return chosen != nullptr ? chosen[index] : index; }
};

// The first row at fault, which any thread may report.
class Fault {
 public:
  void note(size_t row);
  explicit operator bool() const { return row_ != SIZE_MAX; }
  size_t row() const { return row_; }

 private:
  std::atomic<size_t> row_ = SIZE_MAX;
};

// For a result whose items come in uneven numbers. Calls measure(part) on each of the team's parts of `count` rows, and
// returns where the items of each part begin, and then their total.
std::vector<uint64_t> placeParts(Team team, size_t count, cpu::FunctionRef<uint64_t(Interval)> measure);

}  // namespace cakesort::table
