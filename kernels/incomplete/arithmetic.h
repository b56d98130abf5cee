// What a factorisation needs beyond sums and products.
#pragma once

#include "sparse/value.h"

// The dialect for the CPU has no library. A float's root is the same whether or not it is taken as a double's.
#if defined(__cplusplus) && !defined(__CUDACC__)
#define squareRoot(number) ((Real)__builtin_sqrt(number))
#else
#define squareRoot sqrt
#endif

// By its bits, since a compiler for shaders may assume that there is no NaN.
FUNCTION bool isFiniteReal(Real real) {
  const RealBits exponent = (RealBits)(WIDTH == 8 ? (u64)0x7FF << 52 : (u64)0xFF << 23);
  union {
    RealBits bits;
    Real real;
  } both;
  both.real = real;
  return (both.bits & exponent) != exponent;
}

FUNCTION bool isFiniteValue(Value value) { return isFiniteReal(value.re) && isFiniteReal(value.im); }
FUNCTION Real withoutSign(Real real) { return real < 0 ? -real : real; }
FUNCTION Value difference(Value a, Value b) { return valueOf(a.re - b.re, a.im - b.im); }

// It squares no part, which could overflow or vanish.
FUNCTION Real modulus(Value value) {
  const Real re = withoutSign(value.re);
  const Real im = withoutSign(value.im);
  if (im == 0) return re;
  const Real larger = re < im ? im : re;
  const Real ratio = (re < im ? re : im) / larger;
  return larger * squareRoot(1 + ratio * ratio);
}

// Smith's method, for the same reason.
FUNCTION Value quotient(Value a, Value b, u32 isComplex) {
  if (!isComplex) return valueOf(a.re / b.re, 0);
  // Multiplying both by -i makes the real part of the divisor the larger.
  const bool isTurned = withoutSign(b.re) < withoutSign(b.im);
  const Value top = isTurned ? valueOf(a.im, -a.re) : a;
  const Value bottom = isTurned ? valueOf(b.im, -b.re) : b;
  const Real ratio = bottom.im / bottom.re;
  // Halving is exact, and keeps the sums of huge parts within range.
  const Real unit = withoutSign(bottom.re) > 1 && withoutSign(top.re) + withoutSign(top.im) > 1 ? (Real)1 / 2 : 1;
  const Real scale = bottom.re * unit + bottom.im * unit * ratio;
  return valueOf((top.re * unit + top.im * unit * ratio) / scale, (top.im * unit - top.re * unit * ratio) / scale);
}
