#pragma once

// Turns what a device has found into the rows that the host then takes. Any numbers at all are safe here.

#include "cpu/table/column.h"
#include "enums/join_kind.h"

namespace cakesort::table {

using Words = std::span<const uint32_t>;

// Left row i matches the `counts[i]` right rows from `rows[starts[i]]` on.
struct Matches {
  Words starts;
  Words counts;
  Words rows;
};

// The left and the right row of each row of a join. A semi or anti join has no right rows. Returns whether the left
// rows are 0, 1, 2 and so on, all of them, and then leaves those out.
bool pairRows(Team whole, const Matches& matches, JoinKind kind, const Output& left, const Output& right);

// Each left row matches the right row before its place in `rows`, if the two have the same code. The codes of the left
// rows come first.
void matchPrevious(Team team, Words places, Words rows, const Array& codes, uint32_t* starts, uint32_t* counts);

// For each row, the one that is `distance` places on in its group, or kNoRow.
void findNeighbours(Team team, Words order, Words offsets, int64_t distance, uint32_t* neighbours);

// Calls body(group, part) on parts of the groups that together cover `length` places. The offsets must ascend from 0 to
// that.
void forEachPartOfGroup(Team team, Words offsets, size_t length, cpu::FunctionRef<void(size_t, Interval)> body);

}  // namespace cakesort::table
