#pragma once

#include <optional>

#include "core/segments.h"

namespace cakesort {

struct Counted {
  Array distinct;
  Array counts;
};

struct UniqueJob {
  Array keys;
  Output distinct;
  Output counts;
  Array offsets;  // One more than there are segments.
  // On the CPU, the arrays that the outputs will give, if they are there already and can hold every covered key.
  std::optional<Counted> room = {};
};

// The layout covers at least one key, and has no slots.
CAKESORT_PRIMITIVE(SIMD, void, findUnique, const UniqueJob& job, const Layout& layout);

}  // namespace cakesort
