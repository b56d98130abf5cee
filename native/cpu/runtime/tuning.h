#pragma once

// What every family shares. Each has its own thresholds in the tuning.h of its folder.

#include <chrono>
#include <cstddef>

namespace cakesort::cpu {

// How far ahead of a stream to fetch. Processors do not prefetch across the end of a page by themselves.
constexpr ptrdiff_t kStreamAhead = 4096;

// Waking a sleeping thread takes about this long, and the phases of one call follow each other much faster.
constexpr std::chrono::microseconds kSpinTime{100};

// How long a thread may sleep in the middle of a call before it looks whether that has been cancelled.
constexpr std::chrono::milliseconds kPollTime{5};

}  // namespace cakesort::cpu
