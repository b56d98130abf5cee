#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> colorsOperations() { return {}; }

}  // namespace cakesort
