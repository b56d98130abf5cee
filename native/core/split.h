#pragma once

#include "core/family.h"

namespace cakesort {

struct SplitFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
