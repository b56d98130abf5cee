#include "core/strings.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> stringOperations() { return {}; }

}  // namespace cakesort
