#pragma once

// For a long loop that one thread has to run, where a team's loop and its cancellation points do not fit.

#include <algorithm>
#include <cstddef>
#include <iterator>

#include "core/array.h"
#include "core/cancellation.h"

namespace cakesort::cpu {

// This many elements take a few milliseconds even if each misses the cache.
constexpr size_t kStepLength = size_t{1} << 16;

// The consecutive steps of an interval, for a range-based loop. There is a cancellation point between each two, so a
// short interval pays for none.
class Steps {
 public:
  explicit Steps(Interval whole, size_t length = kStepLength) : rest_(whole), length_(length) {}

  Steps begin() const { return *this; }
  static std::default_sentinel_t end() { return {}; }

  bool operator==(std::default_sentinel_t /*end*/) const { return rest_.begin >= rest_.end; }
  Interval operator*() const { return {rest_.begin, std::min(rest_.begin + length_, rest_.end)}; }

  void operator++() {
    rest_.begin += length_;
    if (rest_.begin < rest_.end) cancellationPoint();
  }

 private:
  Interval rest_;
  size_t length_;
};

// For a loop that has no interval to cut, and counts its turns.
inline void cancellationPointAt(size_t turn, size_t period = kStepLength) {
  if (turn % period == 0) [[unlikely]]
    cancellationPoint();
}

// Returns the first index at which `holds` is true, or else the end.
template <class Predicate>
size_t findFirst(Interval within, const Predicate& holds) {
  for (const Interval step : Steps(within)) {
    for (size_t i = step.begin; i < step.end; ++i) {
      if (holds(i)) return i;
    }
  }
  return within.end;
}

}  // namespace cakesort::cpu
