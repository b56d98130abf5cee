#pragma once

// Each of these fills one buffer of an Arrow array, or two, from chosen rows of a column.

#include "cpu/table/column.h"

namespace cakesort::table {

// Values of `width` bytes, from a column that is even. Every byte of one that is missing is `filler`.
void takeValues(Team team, const Column& column, Rows rows, size_t width, uint8_t filler, uint8_t* target);

// A bit for each row, in whole words: that it is not null, and if its chunk has bits, that its own is set. Returns how
// many are set.
size_t takeBits(Team team, const Column& column, Rows rows, uint8_t* target);

// Strings are taken in two passes, so that their bytes can go straight to an array of the right size. The first fills
// `index` with views if it holds bytes, and else with offsets. It returns that size, which the caller must check.
uint64_t indexStrings(Team whole, const Column& column, Rows rows, const Array& index);
void takeStrings(Team team, const Column& column, Rows rows, const Array& index, std::span<uint8_t> bytes);

// Returns false, and asks for no output, if there are more than `most` items. Otherwise it writes
// the offsets of lists, if `offsets` is not empty, and the rows of their items in the child column. A missing row has
// `missingItems` missing items. For a member of a union, only the rows that hold it get an offset.
bool takeLists(Workspace& workspace, const Column& column, Rows rows, size_t most, size_t missingItems,
               const Array& offsets, const Output& items);

}  // namespace cakesort::table
