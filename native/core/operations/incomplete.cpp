#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> incompleteOperations() { return {}; }

}  // namespace cakesort
