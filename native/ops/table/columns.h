#pragma once

#include "cpu/table/column.h"
#include "cpu/table/pairs.h"
#include "operands/table.h"

namespace cakesort::ops {

// What an operation reads a column as, which decides the formats that it takes.
enum class Reading : uint8_t { kIntegers, kNumbers, kStrings, kValues, kBits, kLists };

// Checks that every chunk has the buffers for its rows. The column points into the call's workspace and operands.
table::Column readColumn(Call& call, const operands::Chunks& given, Reading reading);

// Tables live on the host, so the operations on their columns run there alone.
Team hostTeam(Call& call);

table::Words wordsOf(const NamedArray& array);

}  // namespace cakesort::ops
