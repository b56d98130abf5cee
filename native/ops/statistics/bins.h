#pragma once

#include "core/statistics/histogram.h"
#include "operands/statistics.h"

namespace cakesort::ops {

// Checks the number of bins, and reads no edge.
size_t binCountOf(const operands::Histogram& given);

// Checks the edges, and finds the least key of each bin. The starts are taken from `hostMemory`.
Bins binsOf(Device& device, Workspace& hostMemory, const operands::Histogram& given);

}  // namespace cakesort::ops
