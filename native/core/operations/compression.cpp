#include "core/compression.h"

#include "core/operations/operations.h"

namespace cakesort {

std::span<const Operation> compressionOperations() { return {}; }

}  // namespace cakesort
