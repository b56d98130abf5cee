#pragma once

#include <cstddef>

namespace cakesort {

// Uninitialised memory, aligned to a cache line. Large blocks come straight from the system and go straight back.
void* acquirePages(size_t bytes);
void releasePages(void* memory, size_t bytes) noexcept;

constexpr size_t kHugePage = size_t{2} << 20;

// For fresh memory that another allocator has given, and that is about to be filled.
void preferHugePages(void* memory, size_t bytes) noexcept;

}  // namespace cakesort
