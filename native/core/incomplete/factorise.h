#pragma once

#include "core/incomplete.h"
#include "core/sparse/matrix.h"

namespace cakesort {

// The values of the factor of `a`, in new memory. Throws ZeroPivot for the first row that fails.
Held factorise(Device& device, const Matrix& a, const FactorAnalysis& analysis, bool isCholesky, PivotBoost boost);

}  // namespace cakesort
