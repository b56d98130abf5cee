#pragma once

#include "cpu/table/keys.h"

namespace cakesort::table {

// Finds the distinct strings of a column. Each row gets the number of one row that stands for all with its string, or
// kNoRow if it is null. Returns those representatives, in any order.
Array findRepresentatives(Workspace& workspace, const Column& column, uint32_t seed, const Array& representativeOf);

// Gives each row the code of its representative's place in `representatives`.
void encodeByPlace(Workspace& workspace, const Array& representativeOf, const Array& representatives,
                   const Coder& coder, const Array& codes);

}  // namespace cakesort::table
