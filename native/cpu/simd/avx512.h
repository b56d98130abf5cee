#pragma once

// GCC 12 takes the deliberately undefined operands inside its own intrinsics for mistakes.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include <algorithm>
#include <bit>

#include "cpu/simd/common.h"

namespace cakesort::cpu::CAKESORT_ISA {

// One load from here replaces clamping a count, shifting it and moving it to a mask register.
inline constexpr auto kFirstLanes = [] {
  std::array<uint16_t, 2 * kMaxOvershoot + 17> masks{};
  for (ptrdiff_t i = 0; i < std::ssize(masks); ++i) {
    masks[i] = static_cast<uint16_t>((1U << std::clamp<ptrdiff_t>(i - kMaxOvershoot, 0, 16)) - 1);
  }
  return masks;
}();

inline constexpr auto kSplitOrders = makeSplitOrders<uint8_t, 8>();

template <class Word>
struct Vector {
  static constexpr int kParts = sizeof(Word) / 4;
  static constexpr int kLanes = 16 / kParts;
  static constexpr int kMaxRows = 32;

  __m512i raw;

  static Vector broadcast(Word word) {
    if constexpr (kParts == 1) return {_mm512_set1_epi32(static_cast<int32_t>(word))};
    return {_mm512_set1_epi64(static_cast<int64_t>(word))};
  }

  static Vector load(const Word* source) { return {_mm512_loadu_si512(source)}; }
  void store(Word* target) const { _mm512_storeu_si512(target, raw); }

  static Vector loadFirst(const Word* source, ptrdiff_t count, Vector fill) {
    if constexpr (kParts == 1) return {_mm512_mask_loadu_epi32(fill.raw, firstLanes(count), source)};
    return {_mm512_mask_loadu_epi64(fill.raw, static_cast<__mmask8>(firstLanes(count)), source)};
  }

  void storeFirst(Word* target, ptrdiff_t count) const {
    if constexpr (kParts == 1) {
      _mm512_mask_storeu_epi32(target, firstLanes(count), raw);
    } else {
      _mm512_mask_storeu_epi64(target, static_cast<__mmask8>(firstLanes(count)), raw);
    }
  }

  Vector operator^(Vector other) const { return {_mm512_xor_si512(raw, other.raw)}; }

  static void order(Vector& low, Vector& high) {
    const __m512i a = low.raw;
    if constexpr (kParts == 1) {
      low.raw = _mm512_min_epu32(a, high.raw);
      high.raw = _mm512_max_epu32(a, high.raw);
    } else {
      // Fewer ports compare 64-bit lanes than do logic, and the greater is the xor of the other three.
      low.raw = _mm512_min_epu64(a, high.raw);
      high.raw = _mm512_ternarylogic_epi64(high.raw, a, low.raw, 0x96);
    }
  }

  unsigned above(Vector other) const {
    if constexpr (kParts == 1) return _mm512_cmpgt_epu32_mask(raw, other.raw);
    return _mm512_cmpgt_epu64_mask(raw, other.raw);
  }

  size_t split(Vector pivot, Word* low, Word* highEnd) const {
    const unsigned high = above(pivot);
    Vector both;
    if constexpr (kParts == 1) {
      // Whole stores, because on Zen a masked or compressing one is several times slower if it misses the cache.
      const auto mask = static_cast<__mmask16>(high);
      const Vector highs = Vector{_mm512_mask_compress_epi32(raw, mask, raw)}.template permuted<Reversed>();
      both.raw = _mm512_mask_compress_epi32(highs.raw, _knot_mask16(mask), raw);
    } else {
      both.raw = _mm512_permutexvar_epi64(_mm512_cvtepu8_epi64(_mm_loadu_si64(kSplitOrders[high].data())), raw);
    }
    both.store(low);
    both.store(highEnd - kLanes);
    return std::popcount(high);
  }

  template <int kBit>
  static void exchange(Vector& a, Vector& b) {
    constexpr int kBytes = sizeof(Word) << kBit;
    const __m512i x = a.raw;
    const __m512i y = b.raw;
    if constexpr (kBytes == 4) {
      a.raw = _mm512_mask_shuffle_epi32(x, 0xAAAA, y, _MM_PERM_CDAB);
      b.raw = _mm512_mask_shuffle_epi32(y, 0x5555, x, _MM_PERM_CDAB);
    } else if constexpr (kBytes == 8) {
      a.raw = _mm512_unpacklo_epi64(x, y);
      b.raw = _mm512_unpackhi_epi64(x, y);
    } else if constexpr (kBytes == 16) {
      a.raw = _mm512_mask_permutex_epi64(x, 0xCC, y, 0x4E);
      b.raw = _mm512_mask_permutex_epi64(y, 0x33, x, 0x4E);
    } else {
      a.raw = _mm512_shuffle_i64x2(x, y, 0x44);
      b.raw = _mm512_shuffle_i64x2(x, y, 0xEE);
    }
  }

  template <class Source>
  Vector permuted() const {
    static constexpr auto kOrder = makePartOrder<kLanes, kParts>(Source{});
    if constexpr (staysInBlocks(kOrder)) {
      constexpr auto kControl = static_cast<_MM_PERM_ENUM>(blockControl(kOrder));
      return {_mm512_shuffle_epi32(raw, kControl)};
    } else {
      return {_mm512_permutexvar_epi32(_mm512_loadu_si512(kOrder.data()), raw)};
    }
  }

 private:
  struct Reversed {
    constexpr int operator()(int lane) const { return kLanes - 1 - lane; }
  };

  static __mmask16 firstLanes(ptrdiff_t count) { return kFirstLanes[count + kMaxOvershoot]; }
};

}  // namespace cakesort::cpu::CAKESORT_ISA
