#pragma once

// Cancellation points for the loops that one thread runs alone, and that a team's tasks therefore do not cut up.

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "core/array.h"
#include "core/cancellation.h"

namespace cakesort::cpu {

// The steps between two points. They take a few milliseconds if each misses the cache, and hide the point if none does.
constexpr size_t kStretch = size_t{1} << 14;
// The same for bytes that are copied, filled or searched, which the library does best in long pieces.
constexpr size_t kStretchBytes = size_t{1} << 20;

// Calls body(stretch) for the stretches of `whole` in order, at least once, with a point between each two.
template <class Body>
[[gnu::always_inline]] inline void inStretches(Interval whole, size_t length, const Body& body) {
  for (;;) {
    const size_t end = std::min(whole.begin + length, whole.end);
    body(Interval{whole.begin, end});
    if (end == whole.end) [[likely]] {
      return;
    }
    whole.begin = end;
    cancellationPoint();
  }
}

// Calls body(step) for each of `steps` in order.
template <class Body>
[[gnu::always_inline]] inline void forEachStep(Interval steps, const Body& body) {
  inStretches(steps, kStretch, [&](Interval stretch) {
    for (size_t step = stretch.begin; step < stretch.end; ++step) body(step);
  });
}

// The target may overlap the source if it starts earlier.
template <class T>
void copyInStretches(const T* source, size_t count, T* target) {
  inStretches({0, count}, kStretchBytes / sizeof(T),
              [&](Interval part) { std::copy(source + part.begin, source + part.end, target + part.begin); });
}

template <class T>
[[gnu::always_inline]] inline void fillInStretches(T* target, size_t count, std::type_identity_t<T> value) {
  inStretches({0, count}, kStretchBytes / sizeof(T),
              [&](Interval part) { std::fill(target + part.begin, target + part.end, value); });
}

// The compiler keeps this call, and the registers that it would have to save, out of the loop around it.
[[gnu::cold, gnu::noinline]] inline void rareCancellationPoint() { cancellationPoint(); }

// For a loop of any shape whose `step` goes up or down by one.
[[gnu::always_inline]] inline void passStep(size_t step, size_t stretch = kStretch) {
  if ((step + 1) % stretch == 0) rareCancellationPoint();
}

// For work that comes in uneven pieces, none of which is long by itself.
class Pacer {
 public:
  [[gnu::always_inline]] void pass(size_t steps) {
    left_ -= static_cast<ptrdiff_t>(steps);
    if (left_ > 0) return;
    left_ = kStretch;
    rareCancellationPoint();
  }

 private:
  ptrdiff_t left_ = kStretch;
};

}  // namespace cakesort::cpu
