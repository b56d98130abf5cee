#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> vectorsOperations() { return {}; }

}  // namespace cakesort
