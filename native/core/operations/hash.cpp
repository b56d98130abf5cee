#include "core/hash.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> hashOperations() { return {}; }

}  // namespace cakesort
