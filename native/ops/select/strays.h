#pragma once

#include <optional>

#include "ops/runtime/call.h"

namespace cakesort::ops {

// Refuses the index at `stray`, if there is one, for being negative or not less than the argument `limitName`.
inline void refuseStray(Call& call, const NamedArray& indices, std::optional<size_t> stray, size_t limit,
                        std::string_view limitName, std::string_view remark = "") {
  if (!stray) return;
  withType(indices.type, [&, at = *stray](auto index) {
    call.device().download(indices.slice({at, at + 1}), &index);
    refuse(indices.name, "[", at, "] is ", std::to_string(index), ", but must be at least 0 and less than ", limitName,
           " (", limit, ").", remark);
  });
}

}  // namespace cakesort::ops
