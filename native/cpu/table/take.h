#pragma once

// Each of these fills one buffer of an Arrow array, or two, from chosen rows of a column.

#include "cpu/table/column.h"

namespace cakesort::table {

// Values of `width` bytes. Every byte of one that is missing is `filler`.
void takeValues(Team team, const Column& column, Rows rows, size_t width, uint8_t filler, uint8_t* target);

// A bit for each row, in whole words: that it is not null, and if its chunk has bits, that its own is set. Returns how
// many are set.
size_t takeBits(Team team, const Column& column, Rows rows, uint8_t* target);

// `index` gets views if it holds bytes, and else offsets. These two return false, and ask for no output, if the total
// is more than `most`.
bool takeStrings(Workspace& workspace, const Column& column, Rows rows, size_t most, const Array& index,
                 const Output& bytes);

// The offsets of lists, if `offsets` is not empty, and the rows of their items in the child column. A missing row has
// `missingItems` missing items. For a member of a union, only the rows that hold it get an offset.
bool takeLists(Workspace& workspace, const Column& column, Rows rows, size_t most, size_t missingItems,
               const Array& offsets, const Output& items);

}  // namespace cakesort::table
