#pragma once

#include "core/family.h"

namespace cakesort {

struct SuffixFamily {
  Thresholds (*thresholds)(Workspace& workspace);
  void (*suffixArray)(Workspace& workspace, const Array& text, const Array& order);
  // Writes the last column of the sorted rotations, and returns the first row that holds the text.
  size_t (*bwt)(Workspace& workspace, const Array& text, const Array& last);
};

}  // namespace cakesort
