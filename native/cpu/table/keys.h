#pragma once

// A key is a column as unsigned codes of the same order, with its direction and its nulls folded in.

#include <bit>

#include "cpu/table/column.h"
#include "enums/domain.h"

namespace cakesort::table {

struct KeyOptions {
  bool descending;
  bool nullsFirst;
};

// Takes the places 0 to `last` of the values, and the nulls, to their codes.
class Coder {
 public:
  Coder(uint64_t last, bool hasNulls, KeyOptions options)
      : hasRoom_(!hasNulls || last != UINT64_MAX),
        greatest_(last + (hasNulls && hasRoom_ ? 1 : 0)),
        nullCode_(options.nullsFirst ? 0 : greatest_),
        flip_(options.descending ? UINT64_MAX : 0),
        addend_((options.descending ? last + 1 : 0) + (options.nullsFirst ? greatest_ - last : 0)) {}

  uint64_t codeOf(uint64_t place) const { return (place ^ flip_) + addend_; }
  uint64_t nullCode() const { return nullCode_; }
  // 65 if the values leave no code for a null, which then shares one.
  size_t bits() const { return hasRoom_ ? std::bit_width(greatest_) : 65; }

 private:
  bool hasRoom_;
  uint64_t greatest_;
  uint64_t nullCode_;
  uint64_t flip_;
  uint64_t addend_;
};

constexpr Type codeType(size_t bits) {
  if (bits <= 16) return bits <= 8 ? Type::kU8 : Type::kU16;
  return bits <= 32 ? Type::kU32 : Type::kU64;
}

// The values that are not null, as ordinals: unsigned numbers of the same order.
struct Range {
  uint64_t least = UINT64_MAX;
  uint64_t greatest = 0;
  // It divides all their differences, as a minute does those of many timestamps. Zero if there are none.
  uint64_t step = 0;

  bool isEmpty() const { return least > greatest; }
  uint64_t lastPlace() const { return step == 0 ? 0 : (greatest - least) / step; }
};

}  // namespace cakesort::table

namespace cakesort {

// These read a column of numbers in a domain. The first refuses a value that does not fit it, and the others rely on
// that.
CAKESORT_ON_CPU(SIMD256, table::Range, surveyColumn, Team team, const table::Column& column, Domain domain,
                bool findsStep);
CAKESORT_ON_CPU(SIMD256, void, encodeColumn, Team team, const table::Column& column, Domain domain,
                const table::Range& range, const table::Coder& coder, const Array& codes);
// A null becomes zero. The target has floats just if the domain does.
CAKESORT_ON_CPU(SIMD256, void, convertColumn, Team team, const table::Column& column, Domain domain,
                const Array& target);
// Each index plus its chunk's base, or `nullPosition`. It refuses an index from the chunk's limit on.
CAKESORT_ON_CPU(SIMD256, void, resolveIndices, Team team, const table::Column& column, uint32_t nullPosition,
                const Array& positions);
// Puts the codes of `high` above the `lowBits` bits of those of `low`.
CAKESORT_ON_CPU(SIMD256, void, packCodes, Team team, const Array& high, const Array& low, unsigned lowBits,
                const Array& codes);

}  // namespace cakesort
