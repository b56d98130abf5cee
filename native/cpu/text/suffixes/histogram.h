#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "cpu/runtime/stretches.h"

namespace cakesort::cpu::suffixes {

constexpr size_t kByteValues = 256;
using Histogram = std::array<uint32_t, kByteValues>;

inline Histogram histogramOf(std::span<const uint8_t> bytes) {
  // In a run, each increment of a single counter would wait for the one before.
  constexpr size_t kCopies = 4;
  std::array<Histogram, kCopies> counts{};
  forEachStep({0, bytes.size() / kCopies}, [&](size_t step) {
    for (size_t copy = 0; copy < kCopies; ++copy) ++counts[copy][bytes[step * kCopies + copy]];
  });
  for (size_t at = bytes.size() / kCopies * kCopies; at < bytes.size(); ++at) ++counts[0][bytes[at]];
  for (size_t copy = 1; copy < kCopies; ++copy) {
    for (size_t value = 0; value < kByteValues; ++value) counts[0][value] += counts[copy][value];
  }
  return counts[0];
}

}  // namespace cakesort::cpu::suffixes
