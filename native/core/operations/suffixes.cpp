#include "core/suffixes.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> suffixOperations() { return {}; }

}  // namespace cakesort
