#pragma once

#include "core/family.h"

namespace cakesort {

struct CompressionFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
