// A sparse vector of `count` entries `x`, at `indices` of a dense vector `y`.
// Runs on the CPU too.
// Variants: WIDTH = 4, 8

#include "sparse/long_loops.h"

KERNEL void addScaled(GLOBAL const Real* x, GLOBAL const u32* indices, u32 count, u32 isComplex, u64 alphaRe,
                      u64 alphaIm, GLOBAL Real* y) {
  FOR_EACH_IN_TILE(i, count) {
    const Value term = scaled(factorOf(alphaRe, alphaIm), loadValue(x, i, isComplex));
    storeValue(y, indices[i], isComplex, plus(loadValue(y, indices[i], isComplex), term));
  }
}

// A sum for each run of entries: first all real parts, then all imaginary ones.
KERNEL void sumProducts(GLOBAL const Real* x, GLOBAL const u32* indices, u32 count, u32 isComplex, u32 conjugates,
                        GLOBAL const Real* y, u32 runLength, GLOBAL Real* sums) {
  const u32 runs = ceilDiv(count, runLength);
  FOR_EACH_IN_TILE(run, runs) {
    Value sum = valueOf(0, 0);
    for (u32 i = run * runLength; i < cappedSum(run * runLength, runLength, count); ++i) {
      const Value left = conjugatedIf(conjugates, loadValue(x, i, isComplex));
      sum = plus(sum, times(left, loadValue(y, indices[i], isComplex), isComplex));
    }
    sums[run] = sum.re;
    if (isComplex) sums[runs + run] = sum.im;
  }
}

KERNEL void rotatePairs(GLOBAL Real* x, GLOBAL const u32* indices, u32 count, u32 isComplex, u64 cosineBits, u64 sineRe,
                        u64 sineIm, GLOBAL Real* y) {
  const Value cosine = factorOf(cosineBits, 0);
  const Value sine = factorOf(sineRe, sineIm);
  FOR_EACH_IN_TILE(i, count) {
    const Value sparse = loadValue(x, i, isComplex);
    const Value dense = loadValue(y, indices[i], isComplex);
    storeValue(x, i, isComplex, plus(scaled(cosine, sparse), scaled(sine, dense)));
    storeValue(y, indices[i], isComplex, plus(scaled(cosine, dense), scaled(valueOf(-sine.re, sine.im), sparse)));
  }
}

// out = alpha * a * x + beta * out, for a dense `a`.
KERNEL void multiplyColumns(GLOBAL const Real* a, u32 rows, u32 rowStep, u32 colStep, u32 conjugates,
                            GLOBAL const Real* x, GLOBAL const u32* indices, u32 count, u32 isComplex, u64 alphaRe,
                            u64 alphaIm, u64 betaRe, u64 betaIm, GLOBAL Real* out, GLOBAL u32* cut) {
  FOR_EACH_IN_TILE(row, rows) {
    LongSum sum = emptySum();
    for (u32 i = 0; i < count; ++i) {
      const Value element = conjugatedIf(conjugates, loadValue(a, row * rowStep + indices[i] * colStep, isComplex));
      sum = withTerm(sum, i, times(element, loadValue(x, i, isComplex), isComplex));
    }
    storeScaled(out, out, row, isComplex, factorOf(alphaRe, alphaIm), totalOf(sum), factorOf(betaRe, betaIm));
  }
  reportCutLoops(cut, isComplex);
}
