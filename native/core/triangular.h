#pragma once

#include "core/family.h"

namespace cakesort {

struct TriangularFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
