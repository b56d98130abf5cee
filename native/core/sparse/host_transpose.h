#pragma once

#include "core/sparse/rows.h"

namespace cakesort {

// For a CPU device.
Compressed transposeByCounting(Device& device, const Rows& rows, const Items& values);

}  // namespace cakesort
