#pragma once

#include "core/family.h"

namespace cakesort {

struct VectorsFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
