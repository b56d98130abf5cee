#include "core/random.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> randomOperations() { return {}; }

}  // namespace cakesort
