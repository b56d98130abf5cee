// Where the elements of a batch lie, as in BandedJob, and the arithmetic that elimination adds to that of products.
#pragma once

#include "sparse/value.h"

typedef struct {
  u32 size;
  u32 systems;
  u32 isInterleaved;
  u32 isComplex;
} Shape;

FUNCTION Shape shapeOf(u32 size, u32 systems, u32 isInterleaved, u32 isComplex) {
  const Shape shape = {size, systems, isInterleaved, isComplex};
  return shape;
}

FUNCTION u32 matrixIndex(Shape shape, u32 problem, u32 row) {
  const u32 system = problem % shape.systems;
  return shape.isInterleaved ? row * shape.systems + system : system * shape.size + row;
}

FUNCTION u32 rhsIndex(Shape shape, u32 problem, u32 row) {
  return (problem - problem % shape.systems) * shape.size + matrixIndex(shape, problem, row);
}

typedef struct {
  u32 problem;
  u32 row;
} Place;

// Neighbouring indices are neighbours in memory.
FUNCTION Place placeOf(u32 index, u32 size, u32 problems, u32 isInterleaved) {
  const Place place = {isInterleaved ? index % problems : index / size,
                       isInterleaved ? index / problems : index % size};
  return place;
}

FUNCTION Real absolute(Real number) { return number < 0 ? -number : number; }
FUNCTION Real magnitude(Value value) { return absolute(value.re) + absolute(value.im); }

// a - b * c
FUNCTION Value minusProduct(Value a, Value b, Value c, u32 isComplex) {
  const Value product = times(b, c, isComplex);
  return valueOf(a.re - product.re, a.im - product.im);
}

// A complex divisor is scaled first, since its square may overflow or vanish.
FUNCTION Value quotient(Value dividend, Value divisor, u32 isComplex) {
  if (!isComplex) return valueOf(dividend.re / divisor.re, 0);
  const Value conjugate = valueOf(divisor.re / magnitude(divisor), -divisor.im / magnitude(divisor));
  const Real norm = times(divisor, conjugate, 1).re;
  const Value product = times(dividend, conjugate, 1);
  return valueOf(product.re / norm, product.im / norm);
}
