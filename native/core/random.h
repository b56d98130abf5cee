#pragma once

#include "core/family.h"

namespace cakesort {

struct RandomFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
