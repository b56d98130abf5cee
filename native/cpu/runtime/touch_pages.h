#pragma once

#include <cstddef>

#include "core/team.h"

namespace cakesort::cpu {

// The first steps of a scatter into new memory would fault in all its huge pages, with no cancellation point between
// them. This faults them in beforehand, a task at a time. It overwrites some of the bytes.
inline void touchPages(Team team, void* memory, size_t bytes) {
  constexpr size_t kHugePageBytes = size_t{2} << 20;
  // So few pages hold up no cancellation.
  constexpr size_t kFewPages = 4;
  if (bytes <= kFewPages * kHugePageBytes) return;
  team.forEach(ceilDiv(bytes, kHugePageBytes),
               [&](size_t page, unsigned) { static_cast<std::byte*>(memory)[page * kHugePageBytes] = {}; });
}

}  // namespace cakesort::cpu
