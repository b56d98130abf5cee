#include "core/list.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> listOperations() { return {}; }

}  // namespace cakesort
