#pragma once

// The work on compressed rows is a path, with a step for each entry and one for the end of each row. Even parts of it
// are even work, whether a row is huge or many are empty.

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/array.h"

namespace cakesort {

class Path {
 public:
  explicit Path(const Array& offsets) : offsets_(offsets.data<const uint32_t>()), rows_(offsets.length - 1) {}

  size_t length() const { return offsets_[rows_] + rows_; }

  // How many rows end within the first `steps`. The answer must lie in `among`.
  size_t rowsEnded(size_t steps, Interval among) const {
    for (among.end = std::min(among.end, rows_); among.begin < among.end;) {
      const size_t middle = among.end - among.size() / 2;
      among = offsets_[middle] + middle <= steps ? Interval{middle, among.end} : Interval{among.begin, middle - 1};
    }
    return among.begin;
  }
  size_t rowsEnded(size_t steps) const { return rowsEnded(steps, {0, rows_}); }

  // The whole rows that end in one of `parts` even parts.
  Interval rowsOfPart(size_t parts, size_t index) const {
    const size_t size = ceilDiv(length(), parts);
    return {rowsEnded(index * size), rowsEnded((index + 1) * size)};
  }

 private:
  const uint32_t* offsets_;
  size_t rows_;
};

}  // namespace cakesort
