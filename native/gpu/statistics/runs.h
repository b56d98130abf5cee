#pragma once

#include "core/sort/sort.h"

namespace cakesort::gpu {

// Fills the job's keys with a canonical copy of `keys`, and sorts its segments.
void sortCanonical(const Queue& queue, const Array& keys, const SortJob& job, const Layout& layout);

// See kernels/statistics/runs.cl. The last of the counts is the number of runs.
struct RunMarks {
  Array marks;
  Array counts;
};

// No run reaches from one piece into another, or outside them all.
RunMarks markRuns(const Queue& queue, const Array& sorted, const Layout& layout);
// Returns where each run starts, and then where the last ends. There are at most `most` runs.
Array listRuns(const Queue& queue, const RunMarks& runs, const Layout& layout, size_t most);

}  // namespace cakesort::gpu
