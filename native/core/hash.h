#pragma once

#include "core/family.h"

namespace cakesort {

struct HashFamily {
  Thresholds (*thresholds)(Workspace& workspace);
};

}  // namespace cakesort
