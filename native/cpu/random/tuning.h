#pragma once

#include <cstddef>

#include "cpu/simd/lanes.h"

namespace cakesort::cpu::CAKESORT_ISA {

// The vectors of blocks that are hashed side by side. Each step of MD5 waits for the one before, so a single vector
// leaves most of a core idle. Each takes four registers.
constexpr int kDigestChains = kRegisterBytes == 64 ? 6 : 4;

// The least words that repay waking another thread.
constexpr size_t kRandomGrain = size_t{1} << 16;

}  // namespace cakesort::cpu::CAKESORT_ISA
