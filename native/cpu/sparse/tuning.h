#pragma once

// Those that no instruction set changes are in core/sparse/tuning.h.

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

#if defined(CAKESORT_ISA_AVX512)
constexpr size_t kRegisterBytes = 64;
#elif defined(CAKESORT_ISA_AVX2)
constexpr size_t kRegisterBytes = 32;
#else
constexpr size_t kRegisterBytes = 16;
#endif

constexpr size_t kLineBytes = 64;

// The part of a dense row whose sums stay in registers: two cache lines, and twice that for complex values, fit AVX2's.
constexpr size_t kPanelBytes = 128;

// The sums that a dot product keeps apart, to hide the latency of additions. It fixes their order.
constexpr size_t kChains = 8;

}  // namespace cakesort::cpu::CAKESORT_ISA
