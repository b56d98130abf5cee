#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "core/primitive.h"
#include "cpu/runtime/stretches.h"
#include "formats/market/decimal.h"
#include "formats/market/format.h"

namespace cakesort::market {

// A matrix to be written: CSR in host memory, with ascending columns in each row.
struct Source {
  size_t rows = 0;
  size_t cols = 0;
  bool isComplex = false;
  std::span<const uint32_t> rowOffsets;
  std::span<const uint32_t> colIndices;
  Array values;

  // An f32 is written as the f64 that equals it, so that readers of either width get the very number.
  Value<double> valueAt(size_t entry) const {
    const auto part = [this](size_t at) {
      return values.type == Type::kF32 ? widened(values.data<float>()[at]) : values.data<double>()[at];
    };
    return isComplex ? Value<double>{part(2 * entry), part(2 * entry + 1)} : Value<double>{part(entry)};
  }

  // The value is zero where nothing is stored.
  Value<double> valueAt(Place place) const {
    const size_t begin = rowOffsets[place.row];
    const size_t length = rowOffsets[place.row + 1] - begin;
    // Columns are distinct, so the fuller the row, the fewer positions this one can have.
    const auto first = colIndices.begin() + begin + (place.col - std::min(place.col, cols - length));
    const auto last = colIndices.begin() + begin + std::min(length, place.col + 1);
    const auto found = std::lower_bound(first, last, place.col);
    return found != last && *found == place.col ? valueAt(found - colIndices.begin()) : Value<double>{};
  }

  // Calls visit(place, value) for each of `entries`.
  template <class Visit>
  void forEach(Interval entries, const Visit& visit) const {
    size_t row = std::upper_bound(rowOffsets.begin(), rowOffsets.end(), entries.begin) - rowOffsets.begin() - 1;
    for (size_t entry = entries.begin; entry < entries.end; ++entry) {
      while (rowOffsets[row + 1] <= entry) cpu::cancellationPointAt(++row);
      visit(Place{row, colIndices[entry]}, valueAt(entry));
    }
  }
};

// Returns the header of such a file for the matrix. If the file could not hold the matrix, it refuses and names the
// first entry at fault.
Header describe(Team team, const Source& matrix, Format format, Field field, Symmetry symmetry);

// The workspace and the output are in host memory. `header` is what describe() returned for this matrix.
void write(Workspace& workspace, const Source& matrix, const Header& header, std::string_view comment,
           const Output& output);

}  // namespace cakesort::market
