#pragma once

#include "core/family.h"

namespace cakesort {

struct ListFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
