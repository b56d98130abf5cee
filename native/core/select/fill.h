#pragma once

// Gathering by indices of which some are blank: they name no element, and stand for a value that the caller gives.

#include <optional>

#include "core/select/select.h"

namespace cakesort {

// Blank indices are -1 and 2^32 - 1, and neither is a position in any array. These are their bits in an index type.
// Only `i64` tells the two apart.
struct Blanks {
  uint64_t first;
  uint64_t second;

  static constexpr bool fitIn(Type type) { return isSigned(type) || widthOf(type) >= 4; }

  constexpr explicit Blanks(Type type)
      : first(significantBits(type) & UINT32_MAX), second(isSigned(type) ? significantBits(type) : first) {}
};

// As findStray and gather, for a type of index that blanks fit in. `fill` has the bits of one element.
CAKESORT_PRIMITIVE(SIMD, std::optional<size_t>, findStrayAmongBlanks, const Array& indices, size_t length);
CAKESORT_PRIMITIVE(SIMD, void, gatherOrFill, const Array& input, const Array& indices, uint64_t fill,
                   const Array& output);

}  // namespace cakesort
