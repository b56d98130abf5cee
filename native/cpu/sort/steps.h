#pragma once

// What other families use of the cake sort on one thread.

#include "core/sort/sort.h"
#include "cpu/sort/window_sorter.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Whether each piece of the slice is sorted already.
bool isInOrder(const SortJob& job, const Slice& slice);

// As cakeSort(), for keys that are in the cache. Meanwhile it may fetch the `upcoming` arrays, of which there are at
// most Lookahead::kStreams.
void sortCached(Workspace& workspace, const SortJob& job, const Layout& layout, std::span<const Array> upcoming);

}  // namespace cakesort::cpu::CAKESORT_ISA
