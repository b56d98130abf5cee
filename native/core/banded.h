#pragma once

#include "core/family.h"

namespace cakesort {

struct BandedFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
