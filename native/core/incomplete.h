#pragma once

#include "core/family.h"

namespace cakesort {

struct IncompleteFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
