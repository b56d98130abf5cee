#include "cpu/table/keys.h"

#include <algorithm>
#include <cmath>

#include "core/select/select.h"
#include "core/sort/sort.h"
#include "cpu/table/dictionary.h"
#include "cpu/table/take.h"
#include "ops/table/columns.h"
#include "ops/text/string_sort.h"

namespace cakesort::ops {
namespace {

constexpr uint64_t kOrdinalOfZero = uint64_t{1} << 63;

table::Column readNumberColumn(Call& call, const operands::Chunks& given, Domain domain) {
  return readColumn(call, given, domain == Domain::kFloat ? Reading::kNumbers : Reading::kIntegers);
}

Array takeCodes(const operands::NewKey& key, size_t bits, size_t length) {
  key.bits(bits);
  return key.codes.exactly(table::codeType(bits), length);
}

// The greatest magnitude, which is infinite if there is a NaN.
double magnitudeOf(const table::Range& range, Domain domain) {
  if (range.isEmpty()) return 0;
  if (domain != Domain::kFloat && domain != Domain::kSigned) return static_cast<double>(range.greatest);
  const auto distance = [](uint64_t ordinal) {
    return std::max(ordinal, kOrdinalOfZero) - std::min(ordinal, kOrdinalOfZero);
  };
  const uint64_t most = std::max(distance(range.least), distance(range.greatest));
  if (domain == Domain::kSigned) return static_cast<double>(most);
  return std::isnan(std::bit_cast<double>(most)) ? INFINITY : std::bit_cast<double>(most);
}

// Narrow values are quicker to gather and to select from.
Type narrowestFor(double magnitude, Domain domain) {
  if (domain == Domain::kFloat) return Type::kF64;
  if (magnitude <= INT32_MAX) return magnitude <= INT16_MAX ? Type::kI16 : Type::kI32;
  return domain == Domain::kSigned || magnitude < 0x1p63 ? Type::kI64 : Type::kU64;
}

void sortByString(Workspace& workspace, const table::Column& column, const Array& rows) {
  Workspace scratch = workspace.nested();
  const Array offsets = scratch.take(Type::kU32, rows.length + 1);
  const table::Rows chosen{rows.data<uint32_t>(), rows.length};
  const uint64_t size = table::indexStrings(scratch.team(), column, chosen, offsets);
  if (size > kMaxLength)
    refuse("has distinct strings of ", size, " bytes in all, but the limit for a key is ", kMaxLength, ".");
  const Array bytes = scratch.take(Type::kU8, size);
  table::takeStrings(scratch.team(), column, chosen, offsets, {bytes.data<uint8_t>(), bytes.length});
  const Array order = scratch.take(Type::kU32, rows.length);
  strings::sortDisjoint(scratch, {bytes, offsets.first(rows.length), offsets.slice({1, offsets.length})}, false, order);
  const Array sorted = offsets.first(rows.length);
  primitives::gather(scratch, rows, order, sorted);
  workspace.device().copy(sorted, rows);
}

}  // namespace

void encodeNumbers(Call& call, const operands::EncodeNumbers& given) {
  const table::Column column = readNumberColumn(call, given.column, given.domain);
  const size_t level = call.device().simdLevel();
  const table::Range range = by_level::surveyColumn[level](hostTeam(call), column, given.domain, true);
  const table::Coder coder(range.lastPlace(), column.hasNulls(), {given.descending, given.nullsFirst});
  const Array codes = takeCodes(given.key, coder.bits(), column.length());
  by_level::encodeColumn[level](hostTeam(call), column, given.domain, range, coder, codes);
}

void encodeStrings(Call& call, const operands::EncodeStrings& given) {
  table::Column column = readColumn(call, given.column, Reading::kStrings);
  column.dropEvenOffsets(hostTeam(call));
  Workspace& workspace = call.workspace();
  const Array representativeOf = workspace.take(Type::kU32, column.length());
  const Array representatives = table::findRepresentatives(workspace, column, u32(given.seed), representativeOf);
  if (given.isOrdered && representatives.length > 1) {
    // Their strings are then read in the order in which they lie.
    Workspace scratch = workspace.nested();
    primitives::sort(scratch, {representatives, {}});
    sortByString(workspace, column, representatives);
  }
  const size_t lastPlace = std::max<size_t>(representatives.length, 1) - 1;
  const table::Coder coder(lastPlace, column.hasNulls(), {given.descending, given.nullsFirst});
  table::encodeByPlace(workspace, representativeOf, representatives, coder,
                       takeCodes(given.key, coder.bits(), column.length()));
  call.device().copy(representatives, given.representatives.exactly(Type::kU32, representatives.length));
}

void packKeys(Call& call, const operands::PackKeys& given) {
  const Team team = hostTeam(call);
  requireSameLength(given.high, given.low);
  const Array codes = takeCodes(given.key, given.totalBits, given.low.length);
  by_level::packCodes[call.device().simdLevel()](team, given.high, given.low, u32(given.lowBits), codes);
}

void readNumbers(Call& call, const operands::ReadNumbers& given) {
  const table::Column column = readNumberColumn(call, given.column, given.domain);
  const size_t level = call.device().simdLevel();
  const double magnitude =
      magnitudeOf(by_level::surveyColumn[level](hostTeam(call), column, given.domain, false), given.domain);
  const Type type = given.wanted.value_or(narrowestFor(magnitude, given.domain));
  given.type(static_cast<size_t>(type));
  given.magnitude(magnitude);
  by_level::convertColumn[level](hostTeam(call), column, given.domain, given.values.exactly(type, column.length()));
}

void readPositions(Call& call, const operands::ReadPositions& given) {
  const table::Column column = readColumn(call, given.column, Reading::kIntegers);
  const Array positions = given.positions.exactly(Type::kU32, column.length());
  by_level::resolveIndices[call.device().simdLevel()](hostTeam(call), column, u32(given.nullPosition), positions);
}

}  // namespace cakesort::ops
