// Each pair of rows is merged twice: to count, and to write.

#include "cpu/runtime/stretches.h"
#include "cpu/sparse/algebra.h"
#include "cpu/sparse/number.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu {
namespace {

// Calls visit(column, entry of a, whether a has it, entry of b, whether b has it), with no branch on the columns.
template <class Visit>
[[gnu::always_inline]] inline void mergeRow(const Rows& a, const Rows& b, size_t row, Pacer& pacer,
                                            const Visit& visit) {
  const auto* left = a.indices.data<const uint32_t>();
  const auto* right = b.indices.data<const uint32_t>();
  size_t i = a.offsets.data<uint32_t>()[row];
  size_t j = b.offsets.data<uint32_t>()[row];
  const size_t leftEnd = a.offsets.data<uint32_t>()[row + 1];
  const size_t rightEnd = b.offsets.data<uint32_t>()[row + 1];
  const auto merge = [&](const auto& pass) __attribute__((always_inline)) {
    while (i < leftEnd && j < rightEnd) {
      pass();
      const bool inLeft = left[i] <= right[j];
      const bool inRight = right[j] <= left[i];
      visit(std::min(left[i], right[j]), i, inLeft, j, inRight);
      i += inLeft ? 1 : 0;
      j += inRight ? 1 : 0;
    }
    for (; i < leftEnd; ++i, pass()) visit(left[i], i, true, SIZE_MAX, false);
    for (; j < rightEnd; ++j, pass()) visit(right[j], SIZE_MAX, false, j, true);
  };
  const size_t steps = leftEnd - i + rightEnd - j;
  if (steps > kStretch) [[unlikely]] {
    return merge([&] { pacer.pass(1); });
  }
  merge([] {});
  pacer.pass(1 + steps);
}

template <class Value>
void writeRange(const Compressed& a, const Compressed& b, Scaling scaling, const Compressed& sum, Interval range) {
  const Scale<Value> alpha(scaling.alpha);
  const Scale<Value> beta(scaling.beta);
  const Value zero{};
  // A choice of address is a conditional move, where a choice of value would be a branch.
  const auto term = [&zero](const Scale<Value>& scale, const Value* values, size_t entry, bool isThere) {
    const Value* choices[] = {&zero, values + (isThere ? entry : 0)};
    const Scale<Value> scales[] = {Scale<Value>({}), scale};
    const size_t choice = isThere && !scale.isZero() ? 1 : 0;
    return scales[choice] * *choices[choice];
  };
  const auto* left = a.values.data<const Value>();
  const auto* right = b.values.data<const Value>();
  auto* columns = sum.rows.indices.data<uint32_t>();
  auto* values = sum.values.data<Value>();
  size_t place = sum.rows.offsets.data<uint32_t>()[range.begin];
  Pacer pacer;
  for (size_t row = range.begin; row < range.end; ++row) {
    mergeRow(a.rows, b.rows, row, pacer, [&](uint32_t column, size_t i, bool inLeft, size_t j, bool inRight) {
      columns[place] = column;
      values[place++] = term(alpha, left, i, inLeft) + term(beta, right, j, inRight);
    });
  }
}

// Shares the rows among threads by the work on the operand that has more entries.
template <class Body>
void shareRows(Team all, const Rows& a, const Rows& b, const Body& body) {
  const Team team = all.sizedFor(a.count() + a.entries() + b.entries(), kSparseGrain);
  const MergePath path((a.entries() > b.entries() ? a : b).offsets);
  team.forEach(team.parts(), [&](size_t part, unsigned) { body(path.rowsOfPart(team.parts(), part)); });
}

}  // namespace

void measureSum(Team team, const Rows& a, const Rows& b, const Array& lengths) {
  shareRows(team, a, b, [&](Interval range) {
    Pacer pacer;
    for (size_t row = range.begin; row < range.end; ++row) {
      uint32_t length = 0;
      mergeRow(a, b, row, pacer, [&](auto...) { ++length; });
      lengths.data<uint32_t>()[row] = length;
    }
  });
}

void writeSum(Team team, const Compressed& a, const Compressed& b, Scaling scaling, const Compressed& sum) {
  withValueType(a.values.type, a.parts == 2, [&]<class Value>(Value) {
    shareRows(team, a.rows, b.rows, [&](Interval range) { writeRange<Value>(a, b, scaling, sum, range); });
  });
}

}  // namespace cakesort::cpu
