#include "core/split.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> splitOperations() { return {}; }

}  // namespace cakesort
