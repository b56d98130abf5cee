// The little arithmetic that lies between the sums or sorts of a device and the columns of a result.

#include <algorithm>
#include <cmath>

#include "ops/table/columns.h"

namespace cakesort::ops {
namespace {

template <class Body>
void forEachRow(Team team, size_t length, const Body& body) {
  cpu::runParts(team.sizedFor(length, table::kRowGrain), {0, length}, [&](Interval part, size_t) {
    for (size_t row = part.begin; row < part.end; ++row) body(row);
  });
}

const double* doublesOf(const NamedArray& array) {
  requireType(array, array.name, Type::kF64);
  return array.data<double>();
}

size_t groupCountOf(table::Words offsets) { return std::max<size_t>(offsets.size(), 1) - 1; }

}  // namespace

void groupLengths(Call& call, const operands::GroupLengths& given) {
  const Team team = hostTeam(call);
  const table::Words offsets = wordsOf(given.offsets);
  auto* lengths = given.lengths.exactly(Type::kU32, groupCountOf(offsets)).data<uint32_t>();
  forEachRow(team, groupCountOf(offsets), [=](size_t group) { lengths[group] = offsets[group + 1] - offsets[group]; });
}

void validityOfCounts(Call& call, const operands::ValidityOfCounts& given) {
  const Team team = hostTeam(call);
  const table::Words counts = wordsOf(given.counts);
  const Array bits = given.bits.exactly(Type::kU8, 8 * ceilDiv(counts.size(), 64));
  given.setCount(table::placeParts(team.sizedFor(counts.size(), table::kRowGrain), bits.length, [&](Interval part) {
                   uint64_t total = 0;
                   for (size_t index = part.begin; index < part.end; ++index) {
                     unsigned byte = 0;
                     for (size_t i = 8 * index; i < std::min(8 * index + 8, counts.size()); ++i) {
                       byte |= unsigned{counts[i] >= given.least} << i % 8;
                     }
                     bits.data<uint8_t>()[index] = static_cast<uint8_t>(byte);
                     total += std::popcount(byte);
                   }
                   return total;
                 }).back());
}

void divideByCounts(Call& call, const operands::DivideByCounts& given) {
  const Team team = hostTeam(call);
  requireSameLength(given.counts, given.sums);
  const double* sums = doublesOf(given.sums);
  const table::Words counts = wordsOf(given.counts);
  auto* quotients = given.quotients.exactly(Type::kF64, counts.size()).data<double>();
  forEachRow(team, counts.size(), [=, isStddev = given.isStddev](size_t group) {
    const double count = counts[group];
    quotients[group] = isStddev ? std::sqrt(sums[group] / (count - 1)) : sums[group] / count;
  });
}

void squareDeviations(Call& call, const operands::SquareDeviations& given) {
  const Team team = hostTeam(call);
  const table::Words offsets = wordsOf(given.offsets);
  const double* means = doublesOf(given.means);
  requireLength(given.means, given.means.name, groupCountOf(offsets), "one for each group");
  auto* squares = given.squares.exactly(Type::kF64, given.values.length).data<double>();
  withType(given.values.type, [&]<class Value>(Value) {
    table::forEachPartOfGroup(team, offsets, given.values.length, [&](size_t group, Interval part) {
      for (size_t i = part.begin; i < part.end; ++i) {
        const double deviation = static_cast<double>(given.values.data<Value>()[i]) - means[group];
        squares[i] = deviation * deviation;
      }
    });
  });
}

// Unlike NumPy's, SQL's quantile takes a NaN for the greatest number, which matters only where the level meets it.
void interpolateSorted(Call& call, const operands::InterpolateSorted& given) {
  const Team team = hostTeam(call);
  const double* sorted = doublesOf(given.sorted);
  const table::Words offsets = wordsOf(given.offsets);
  const bool isLevel = given.level >= 0 && given.level <= 1;
  if (!isLevel) refuse("the level must be from 0 to 1.");
  auto* quantiles = given.quantiles.exactly(Type::kF64, groupCountOf(offsets)).data<double>();
  forEachRow(team, groupCountOf(offsets), [&](size_t group) {
    const Interval within{offsets[group], offsets[group + 1]};
    quantiles[group] = NAN;
    if (within.begin >= within.end || within.end > given.sorted.length) return;
    const double place = given.level * static_cast<double>(within.size() - 1);
    const double weight = place - std::floor(place);
    const double* low = sorted + within.begin + static_cast<size_t>(place);
    quantiles[group] = weight == 0 || low[0] == low[1] ? low[0] : low[0] * (1 - weight) + low[1] * weight;
  });
}

// Each sum is that of one 32-bit limb of the values, the least first. Only the last limb has a sign.
void carryLimbs(Call& call, const operands::CarryLimbs& given) {
  const Team team = hostTeam(call);
  if (given.sums.empty() || given.limbs < given.sums.size()) refuse("there are no sums, or too many.");
  const size_t length = given.sums.front().length;
  for (const NamedArray& sums : given.sums) {
    requireSameLength(sums, given.sums.front());
    if (sums.width() != 8) refuse(sums.name, " must hold 64-bit integers.");
  }
  auto* words = given.words.exactly(Type::kU32, length * given.limbs).data<uint32_t>();
  table::Fault overflow;
  forEachRow(team, length, [&](size_t row) {
    __int128_t carry = 0;
    for (size_t limb = 0; limb < given.limbs; ++limb, carry >>= 32) {
      if (limb < given.sums.size()) {
        const NamedArray& sums = given.sums[limb];
        carry +=
            sums.type == Type::kI64 ? __int128_t{sums.data<int64_t>()[row]} : __int128_t{sums.data<uint64_t>()[row]};
      }
      words[row * given.limbs + limb] = static_cast<uint32_t>(carry);
    }
    if (carry != static_cast<int32_t>(words[(row + 1) * given.limbs - 1]) >> 31) overflow.note(row);
  });
  if (overflow) refuse("has a sum that overflows ", 32 * given.limbs, " bits.");
}

}  // namespace cakesort::ops
