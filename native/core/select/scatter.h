#pragma once

#include <optional>

#include "core/primitive.h"

namespace cakesort {

// Writes input[i] to output[indices[i]]. Of equal indices the last wins, and the other elements of the output stay. If
// an index is no position in the output, it writes nothing and returns where the first such stray is.
CAKESORT_PRIMITIVE(SIMD, std::optional<size_t>, scatter, const Array& input, const Array& indices, const Array& output);

}  // namespace cakesort
