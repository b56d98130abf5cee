#pragma once

// `rank` and `unique` both sort a copy of each segment, and then find its runs: the stretches of equal keys.
//
// The copy is canonical: -0 becomes 0, and every NaN becomes the same one. Keys are then equal just when their bits
// are.

#include "core/primitive.h"

namespace cakesort {

// The bits of a type's infinity, or zero for integers, which are canonical as they are.
constexpr uint64_t infinityBits(Type type) {
  if (!isFloat(type)) return 0;
  return type == Type::kF32 ? 0x7F800000 : 0x7FF0000000000000;
}

// The bits of the NaN that stands for all. It is quiet and positive, with no payload.
constexpr uint64_t canonicalNaNBits(Type type) { return infinityBits(type) | infinityBits(type) >> 1; }

CAKESORT_PRIMITIVE(SIMD, Thresholds, runThresholds);

}  // namespace cakesort
