#pragma once

#include "core/segments.h"

namespace cakesort {

struct UniqueJob {
  Array keys;
  Output distinct;
  Output counts;
  Array offsets;  // One more than there are segments.
  // The outputs can hold every covered key, so the CPU may ask for that many. The last offset tells how many it wrote.
  bool hasRoom = false;
};

// The layout covers at least one key, and has no slots.
CAKESORT_PRIMITIVE(SIMD, void, findUnique, const UniqueJob& job, const Layout& layout);

}  // namespace cakesort
