#pragma once

#include "core/sparse/factor.h"
#include "core/sparse/rows.h"

namespace cakesort {

// For a CPU device.
Compressed sumByMerging(Device& device, const Compressed& a, const Compressed& b, Scaling scaling);

}  // namespace cakesort
