#pragma once

#include "core/primitive.h"

namespace cakesort::cpu {

// Whether there are so many keys for each value of their type that counting them beats sorting them.
bool groupsByCounting(const Array& keys);

// Does all of groupBy. It takes less scratch memory than the keys have.
void countGroups(Team team, Workspace& workspace, const Array& keys, const Output& distinct, const Output& offsets,
                 const Array& order);

}  // namespace cakesort::cpu
