#pragma once

#include <algorithm>
#include <limits>
#include <mutex>

#include "core/team.h"
#include "cpu/runtime/function_ref.h"
#include "cpu/runtime/stretches.h"

namespace cakesort::cpu::CAKESORT_ISA {

template <class Bits>
struct Extremes {
  Bits least = std::numeric_limits<Bits>::max();
  Bits greatest = 0;

  void add(Extremes other) {
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
  }

  bool isEmpty() const { return least > greatest; }
  Bits spread() const { return greatest - least; }
};

// Finds the least and greatest codeAt(i). Compilers vectorise the loop only with these plain locals.
template <class CodeAt>
auto extremesOf(Interval positions, CodeAt codeAt) {
  using Bits = decltype(codeAt(size_t{}));
  Bits least = std::numeric_limits<Bits>::max();
  Bits greatest = 0;
  for (size_t i = positions.begin; i < positions.end; ++i) {
    const Bits code = codeAt(i);
    least = code < least ? code : least;
    greatest = code > greatest ? code : greatest;
  }
  return Extremes<Bits>{least, greatest};
}

// Joins what measure(part) finds in each part. An idle team finds nothing.
template <class Found>
[[gnu::noinline]] Found joinExtremes(Team team, Interval positions, FunctionRef<Found(Interval)> measure) {
  Found whole;
  std::mutex mutex;
  team.forEachPart(positions, [&](Interval part, size_t) {
    Found found;
    for (const Interval step : Stretches(part)) found.add(measure(step));
    std::unique_lock lock(mutex, std::defer_lock);
    if (team.size() > 1) lock.lock();
    whole.add(found);
  });
  return whole;
}

template <class CodeAt>
auto extremesOf(Team team, Interval positions, CodeAt codeAt) {
  return joinExtremes<Extremes<decltype(codeAt(size_t{}))>>(
      team, positions, [codeAt](Interval part) { return extremesOf(part, codeAt); });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
