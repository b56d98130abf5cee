#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> bandedOperations() { return {}; }

}  // namespace cakesort
