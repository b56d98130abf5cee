#pragma once

// Cancellation points for the loops that one thread runs alone, and that a team's tasks therefore do not cut up.

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <type_traits>

#include "core/array.h"
#include "core/cancellation.h"

namespace cakesort::cpu {

// The steps between two points. They take a few milliseconds if each misses the cache, and hide the point if none does.
constexpr size_t kStretch = size_t{1} << 14;
// The same for bytes that are copied, filled or searched, which the library does best in long pieces.
constexpr size_t kStretchBytes = size_t{1} << 20;

// The stretches of an interval, for a range-based loop. There is a point between each two, so a short one pays for
// none.
class Stretches {
 public:
  explicit Stretches(Interval whole, size_t length = kStretch) : rest_(whole), length_(length) {}

  Stretches begin() const { return *this; }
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

// Calls body(stretch) on them, and once on an empty interval.
template <class Body>
[[gnu::always_inline]] inline void inStretches(Interval whole, size_t length, const Body& body) {
  Stretches stretches(whole, length);
  do {
    body(*stretches);
    ++stretches;
  } while (stretches != Stretches::end());
}

// Returns the first step at which `holds` is true, or else the end.
template <class Predicate>
size_t findFirst(Interval steps, const Predicate& holds) {
  for (const Interval stretch : Stretches(steps)) {
    for (size_t step = stretch.begin; step < stretch.end; ++step) {
      if (holds(step)) return step;
    }
  }
  return steps.end;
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

// For a loop of any shape whose `step` goes up or down by one, or by a smaller power of two than `stretch`.
[[gnu::always_inline]] inline void cancellationPointAt(size_t step, size_t stretch = kStretch) {
  if (step % stretch == 0 && step != 0) rareCancellationPoint();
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
