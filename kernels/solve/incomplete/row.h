// One row of ILU(0) or IC(0). One thread does it all, so every back end rounds alike.
#pragma once

#include "sparse/search.h"
#include "sparse/value.h"

// The dialect for the CPU has no library. A float's root is the same whether or not it is taken as a double's.
#if defined(__cplusplus) && !defined(__CUDACC__)
#define squareRoot(number) ((Real)__builtin_sqrt(number))
#else
#define squareRoot sqrt
#endif

// This tests the bits, since a compiler for shaders may assume that there is no NaN.
FUNCTION bool isFiniteReal(Real real) { return (toBits(real) & exponentBits(0)) != exponentBits(0); }
FUNCTION bool isFiniteValue(Value value) { return isFiniteReal(value.re) && isFiniteReal(value.im); }

// The parts are scaled first, since their squares may overflow or vanish.
FUNCTION Real modulus(Value value) {
  if (value.im == 0) return absolute(value.re);
  const Real unit = unitForParts(value);
  const Value parts = timesUnit(value, unit);
  return squareRoot(parts.re * parts.re + parts.im * parts.im) / unit;
}

// As Factoring in native/core/solve/incomplete.h.
typedef struct {
  GLOBAL const u32* offsets;
  GLOBAL const u32* indices;
  GLOBAL const u32* diagonals;
  u32 wholeRows;
  GLOBAL const u32* sourceOffsets;
  GLOBAL const Real* source;
  u32 isComplex;
  u32 isCholesky;
  Real tolerance;
  Value boost;
  GLOBAL Real* values;
  GLOBAL u32* faults;
} Factoring;

// Initialises a Factoring from the kernel's parameters of these names.
#define FACTORING                                                                         \
  {                                                                                       \
    offsets, indices, diagonals, wholeRows, sourceOffsets, source, isComplex, isCholesky, \
        fromBits((RealBits)tolerance), factorOf(boostRe, boostIm), values, faults         \
  }

// Each has a word in `faults`, for the first row that has it. The host has this as PivotFault.
enum { kBadPivot, kNotFinite };

// Up to here, stepping through a list is faster than searching it.
#define SHORT_LIST 16

// The steps between two cancellation points on a CPU: simple ones, and those that each walk two lists.
#define STRETCH 16384u
#define WALK_STRETCH 64u

// What is left of two ascending lists of indices.
typedef struct {
  u32 own;
  u32 ownEnd;
  u32 other;
  u32 otherEnd;
} Lists;

FUNCTION u32 skipTowards(GLOBAL const u32* indices, u32 at, u32 end, u32 index) {
  return end - at <= SHORT_LIST ? at + 1 : lowerBoundNear(indices, at + 1, end, index);
}

// Moves on to the next index that both have. Each leaps to the other's, so the work follows the shorter list.
FUNCTION bool nextCommon(GLOBAL const u32* indices, Lists* lists) {
  while (lists->own < lists->ownEnd && lists->other < lists->otherEnd) {
    const u32 own = indices[lists->own];
    const u32 other = indices[lists->other];
    if (own == other) return true;
    if (own < other) {
      lists->own = skipTowards(indices, lists->own, lists->ownEnd, other);
    } else {
      lists->other = skipTowards(indices, lists->other, lists->otherEnd, own);
    }
  }
  return false;
}

// Each entry left of the diagonal in turn becomes a multiplier, and takes that much of an earlier row from the rest.
FUNCTION void eliminateRow(const Factoring* f, u32 row, u32 isComplex) {
  const u32 begin = f->offsets[row];
  const u32 end = f->offsets[row + 1];
  const u32 diagonal = f->diagonals[row];
  for (u32 entry = begin; entry < end; ++entry) {
    PASS_STEP(entry, STRETCH);
    storeValue(f->values, entry, isComplex, loadValue(f->source, entry, isComplex));
  }
  for (u32 entry = begin; entry < diagonal; ++entry) {
    PASS_STEP(entry, WALK_STRETCH);
    const u32 earlier = f->indices[entry];
    const u32 pivot = f->diagonals[earlier];
    Lists lists = {entry + 1, end, pivot + 1, f->offsets[earlier + 1]};
    const Value multiplier =
        quotient(loadValue(f->values, entry, isComplex), loadValue(f->values, pivot, isComplex), isComplex);
    storeValue(f->values, entry, isComplex, multiplier);
    for (; nextCommon(f->indices, &lists); ++lists.own, ++lists.other) {
      const Value term = times(multiplier, loadValue(f->values, lists.other, isComplex), isComplex);
      storeValue(f->values, lists.own, isComplex, difference(loadValue(f->values, lists.own, isComplex), term));
    }
  }

  bool isFinite = true;
  for (u32 entry = begin; entry < end; ++entry) {
    PASS_STEP(entry, STRETCH);
    isFinite &= isFiniteValue(loadValue(f->values, entry, isComplex));
  }
  const Value pivot = loadValue(f->values, diagonal, isComplex);
  if (!isFinite) {
    report(f->faults + kNotFinite, row);
  } else if (modulus(pivot) <= f->tolerance) {
    storeValue(f->values, diagonal, isComplex, f->boost);
  } else if (pivot.re == 0 && pivot.im == 0) {
    report(f->faults + kBadPivot, row);
  }
}

// Each entry loses the product of this row so far with an earlier one. One that is not finite spoils the pivot too.
FUNCTION void choleskyRow(const Factoring* f, u32 row, u32 isComplex) {
  const u32 begin = f->offsets[row];
  const u32 diagonal = f->diagonals[row];
  const u32 from = f->sourceOffsets[row];
  Real pivot = loadValue(f->source, from + (diagonal - begin), isComplex).re;
  for (u32 entry = begin; entry < diagonal; ++entry) {
    PASS_STEP(entry, WALK_STRETCH);
    const u32 earlier = f->indices[entry];
    Lists lists = {begin, entry, f->offsets[earlier], f->diagonals[earlier]};
    Value rest = loadValue(f->source, from + (entry - begin), isComplex);
    for (; nextCommon(f->indices, &lists); ++lists.own, ++lists.other) {
      const Value other = conjugatedIf(isComplex, loadValue(f->values, lists.other, isComplex));
      rest = difference(rest, times(loadValue(f->values, lists.own, isComplex), other, isComplex));
    }
    const Real root = loadValue(f->values, lists.otherEnd, isComplex).re;
    const Value value = valueOf(rest.re / root, isComplex ? rest.im / root : 0);
    storeValue(f->values, entry, isComplex, value);
    pivot -= times(value, conjugatedIf(isComplex, value), isComplex).re;
  }

  if (!isFiniteReal(pivot)) {
    report(f->faults + kNotFinite, row);
  } else if (absolute(pivot) <= f->tolerance) {
    pivot = f->boost.re;
  } else if (pivot <= 0) {
    report(f->faults + kBadPivot, row);
  }
  storeValue(f->values, diagonal, isComplex, valueOf(squareRoot(pivot), 0));
}

// A row that fails spoils only later ones, so the least that is reported is the first in any order of work.
FUNCTION void factorRow(const Factoring* f, u32 row, u32 isComplex) {
  if (row >= f->wholeRows) return;
  PASS_STEP(row, WALK_STRETCH);
  if (f->isCholesky) {
    choleskyRow(f, row, isComplex);
  } else {
    eliminateRow(f, row, isComplex);
  }
}
