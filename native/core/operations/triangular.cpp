#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> triangularOperations() { return {}; }

}  // namespace cakesort
