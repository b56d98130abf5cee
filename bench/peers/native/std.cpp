// The C++ standard library, called for each segment from balanced threads. One segment gets one thread.

#include <functional>

#include "support.h"

#ifdef _LIBCPP_VERSION
#define LIBRARY "libc++ " TEXT(_LIBCPP_VERSION)
#else
#define LIBRARY "libstdc++ " TEXT(_GLIBCXX_RELEASE)
#endif

namespace {

using namespace peers;

Records<Pair> pairs;

void reserve(Task& task) { pairs.reserve(task); }

template <bool kIsStable>
void sortSegments(Task& task) {
  forEachSegment(task, [&](size_t begin, size_t end, unsigned) {
    if (end - begin < 2 && task.segment_count > 1) return;
    sortSegment(task, pairs, begin, end, [](auto* first, auto* last) {
      if constexpr (kIsStable) return std::stable_sort(first, last);
      std::sort(first, last);
    });
  });
}

void selectGreatest(Task& task) {
  Key* out = static_cast<Key*>(task.out);
  std::partial_sort_copy(keysOf(task), keysOf(task) + task.length, out, out + task.out_length, std::greater());
}

void searchEach(Task& task) {
  const Key* keys = keysOf(task);
  const Key* queries = static_cast<const Key*>(task.queries);
  uint32_t* out = static_cast<uint32_t*>(task.out);
  const unsigned threads = threadsFor(task);
  const size_t parts = partsFor(threads);
  shareOut(parts, threads, [&](size_t part, unsigned) {
    for (size_t i = task.length * part / parts, end = task.length * (part + 1) / parts; i < end; ++i) {
      out[i] = static_cast<uint32_t>(std::lower_bound(keys, keys + task.length, queries[i]) - keys);
    }
  });
}

void mergeSegments(Task& task) {
  const Key* keys = keysOf(task);
  const Key* middle = keys + task.offsets[1];
  std::merge(keys, middle, middle, keys + task.length, static_cast<Key*>(task.out));
}

int searches(const Task* task) { return asksFor(task, "searchSorted"); }
int merges(const Task* task) { return asksFor(task, "merge"); }
int sorts(const Task* task) { return asksForOrder(task); }
int selects(const Task* task) { return asksFor(task, "topK"); }

const cakesort_box kBoxes[] = {
    {CAKESORT_BOX_VERSION, "std::sort", LIBRARY, "cpu", CAKESORT_BOX_THREADED, sorts, step<reserve>,
     step<sortSegments<false>>, nullptr},
    {CAKESORT_BOX_VERSION, "std::stable_sort", LIBRARY, "cpu", CAKESORT_BOX_THREADED | CAKESORT_BOX_STABLE, sorts,
     step<reserve>, step<sortSegments<true>>, nullptr},
    {CAKESORT_BOX_VERSION, "std::partial_sort_copy", LIBRARY, "cpu", 0, selects, nullptr, step<selectGreatest>,
     nullptr},
    {CAKESORT_BOX_VERSION, "std::lower_bound", LIBRARY, "cpu", CAKESORT_BOX_THREADED, searches, nullptr,
     step<searchEach>, nullptr},
    {CAKESORT_BOX_VERSION, "std::merge", LIBRARY, "cpu", 0, merges, nullptr, step<mergeSegments>, nullptr},
};

}  // namespace

const cakesort_box* cakesort_box_at(unsigned index) { return boxAt(kBoxes, index); }
