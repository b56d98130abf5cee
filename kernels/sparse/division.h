// What solvers need beyond sums and products.
#pragma once

#include "sparse/value.h"
// It builds on the former.
#include "sparse/magnitudes.h"

FUNCTION Value difference(Value a, Value b) { return valueOf(a.re - b.re, a.im - b.im); }

// a - b * c
FUNCTION Value minusProduct(Value a, Value b, Value c, u32 isComplex) { return difference(a, times(b, c, isComplex)); }

FUNCTION Value quotient(Value dividend, Value divisor, u32 isComplex) {
  return isComplex ? complexQuotient(dividend, divisor) : valueOf(dividend.re / divisor.re, 0);
}
