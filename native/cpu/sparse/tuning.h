#pragma once

// Those that no instruction set changes are in core/sparse/tuning.h.

#include <cstddef>

namespace cakesort::cpu::CAKESORT_ISA {

// The part of a dense row whose sums stay in registers: two cache lines, and twice that for complex values, fit AVX2's.
constexpr size_t kPanelBytes = 128;

// Scattered reads of a longer vector miss the second cache.
constexpr size_t kCachedVectorBytes = size_t{256} << 10;

// How many entries ahead to fetch them. That covers the stall at the end of a row, which is rarely foreseen.
constexpr size_t kVectorAhead = 64;

// They also miss the table of pages, unless the vector is in huge pages, as the caller's rarely is and ours are. A copy
// pays once each element is read this often.
constexpr size_t kReadsWorthCopying = 4;

// The sums that a dot product keeps apart, to hide the latency of additions. It fixes their order.
constexpr size_t kChains = 8;

}  // namespace cakesort::cpu::CAKESORT_ISA
