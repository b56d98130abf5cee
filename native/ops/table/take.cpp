#include "cpu/table/take.h"

#include "cpu/table/text.h"
#include "ops/table/columns.h"

namespace cakesort::ops {
namespace {

// This many offsets are read in order in the time that one out of order takes.
constexpr size_t kRowsPerMiss = 32;

// An empty array has no address, but then no row is asked for either.
table::Rows rowsOf(const std::optional<NamedArray>& rows, const table::Column& column) {
  return rows ? table::Rows{wordsOf(*rows).data(), rows->length} : table::Rows{nullptr, column.length()};
}

// Arrow's offsets are signed.
size_t mostFor(Type offsets) { return widthOf(offsets) == 8 ? table::kMostRows : INT32_MAX; }

size_t indexLength(Type type, table::Rows rows) {
  if (type == Type::kU8) return rows.count * table::kViewBytes;
  if (widthOf(type) < 4) refuse("offsets have 32 or 64 bits.");
  return rows.count + 1;
}

}  // namespace

void takeValues(Call& call, const operands::TakeValues& given) {
  const table::Column column = readColumn(call, given.column, Reading::kValues);
  const table::Rows rows = rowsOf(given.rows, column);
  const size_t width = given.elements * widthOf(given.type);
  if (!column.isEven() || (column.length() != 0 && column.chunks().front().width != width)) {
    refuse("has values of another width than ", width, " bytes.");
  }
  const Array values = given.values.exactly(given.type, rows.count * given.elements);
  if (values.length == 0) return;
  table::takeValues(hostTeam(call), column, rows, width, static_cast<uint8_t>(given.filler), values.data<uint8_t>());
}

void takeBits(Call& call, const operands::TakeBits& given) {
  const table::Column column = readColumn(call, given.column, Reading::kBits);
  const table::Rows rows = rowsOf(given.rows, column);
  const Array bits = given.bits.exactly(Type::kU8, 8 * ceilDiv(rows.count, 64));
  given.setCount(table::takeBits(hostTeam(call), column, rows, bits.data<uint8_t>()));
}

void indexStrings(Call& call, const operands::IndexStrings& given) {
  table::Column column = readColumn(call, given.column, Reading::kStrings);
  const table::Rows rows = rowsOf(given.rows, column);
  if (rows.count >= column.length() / kRowsPerMiss) column.dropEvenOffsets(hostTeam(call));
  const Array index = given.index.exactly(given.type, indexLength(given.type, rows));
  // Views are written as words.
  if (reinterpret_cast<size_t>(index.data()) % sizeof(uint32_t) != 0) refuse("the views are not aligned.");
  const uint64_t size = table::indexStrings(hostTeam(call), column, rows, index);
  given.size(size_t{size});
  given.fits(size_t{size <= mostFor(given.type)});
}

void takeStrings(Call& call, const operands::TakeStrings& given) {
  table::Column column = readColumn(call, given.column, Reading::kStrings);
  const table::Rows rows = rowsOf(given.rows, column);
  if (rows.count >= column.length() / kRowsPerMiss) column.dropEvenOffsets(hostTeam(call));
  requireLength(given.index, given.index.name, indexLength(given.index.type, rows), "what the rows need");
  const Array bytes = given.bytes.exactly(Type::kU8, given.size);
  table::takeStrings(hostTeam(call), column, rows, given.index, {bytes.data<uint8_t>(), bytes.length});
}

void takeLists(Call& call, const operands::TakeLists& given) {
  const table::Column column = readColumn(call, given.column, Reading::kLists);
  const table::Rows rows = rowsOf(given.rows, column);
  const Array& offsets = given.offsets;
  if (offsets.width() < 4) refuse("offsets have 32 or 64 bits.");
  const Output items = given.items.later(Type::kU32);
  const bool fits =
      table::takeLists(call.workspace(), column, rows, mostFor(offsets.type), given.missingItems, offsets, items);
  if (!fits) items(0);
  given.fits(size_t{fits});
}

void pairRows(Call& call, const operands::PairRows& given) {
  const Team team = hostTeam(call);
  requireSameLength(given.starts, given.counts);
  const table::Matches matches{wordsOf(given.starts), wordsOf(given.counts), wordsOf(given.rows)};
  const bool isOneToOne =
      table::pairRows(team, matches, given.how, given.left.later(Type::kU32), given.right.later(Type::kU32));
  given.isOneToOne(size_t{isOneToOne});
}

void matchPrevious(Call& call, const operands::MatchPrevious& given) {
  const Team team = hostTeam(call);
  const table::Words places = wordsOf(given.places);
  if (given.codes.length < places.size()) refuse("there are fewer codes than places.");
  const Array starts = given.starts.exactly(Type::kU32, places.size());
  const Array counts = given.counts.exactly(Type::kU32, places.size());
  table::matchPrevious(team, places, wordsOf(given.rows), given.codes, starts.data<uint32_t>(),
                       counts.data<uint32_t>());
}

void findNeighbours(Call& call, const operands::FindNeighbours& given) {
  const Team team = hostTeam(call);
  const auto distance = static_cast<int64_t>(given.distance);
  const Array neighbours = given.neighbours.exactly(Type::kU32, given.order.length);
  table::findNeighbours(team, wordsOf(given.order), wordsOf(given.offsets), given.isBefore ? -distance : distance,
                        neighbours.data<uint32_t>());
}

}  // namespace cakesort::ops
