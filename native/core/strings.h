#pragma once

#include "core/family.h"

namespace cakesort {

struct StringFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
