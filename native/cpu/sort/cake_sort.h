#pragma once

// The cake sort cuts a layout into slices and long segments, and hands those to the method for its kind of keys.

#include <span>

#include "core/sort/sort.h"
#include "cpu/sort/distribute.h"
#include "cpu/sort/window_sorter.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Sorts one kind of key. It has all its memory once it is constructed.
class SortMethod {
 public:
  virtual ~SortMethod() = default;

  // Gets the rows that are in order already, or outside every segment.
  virtual void keepOrder(Team /*team*/, Interval /*positions*/) {}
  virtual void sortSlice(const Slice& slice, unsigned member) = 0;
  // Gets the segments that are longer than kWindowKeys, longest first. `total` is the sum of their lengths.
  virtual void sortLong(std::span<const Interval> segments, size_t total) = 0;
};

struct SortTask {
  Team team;
  Workspace& workspace;
  const SortJob& job;
  const Layout& layout;
  // What to fetch in place of the keys that follow a slice.
  std::span<const Array> upcoming = {};

  // The most pieces, or parts of them, that can be longer than kWindowKeys.
  size_t mostLong() const {
    return layout.longest > kWindowKeys || layout.slots.length != 0 ? layout.covered.size() / kWindowKeys : 0;
  }
};

// Takes one for each member of the team.
template <class Sorter>
std::span<Sorter> takeSorters(const SortTask& task) {
  const std::span sorters = task.workspace.take<Sorter>(task.team.size());
  for (Sorter& sorter : sorters) sorter.lookahead().clear();
  return sorters;
}

// Cuts the layout into slices, shares them out by their number of keys, and then hands over the long segments.
void sortSegments(const SortTask& task, SortMethod&& method);

// Sorts keys of 32 or 64 bits without values, in place.
void sortWideKeys(const SortTask& task);
// Sorts keys of 8 or 16 bits without values.
void sortNarrowKeys(const SortTask& task);

enum class Wanted : uint8_t {
  kRows,
  kOrder,  // The keys stay as they are, and the one array of values receives their positions.
};

// Sorts keys of any width with their values.
void sortStably(const SortTask& task, Wanted wanted);

// Sorts all the keys as one segment.
void sortWhole(Team team, Workspace& workspace, const SortJob& job);

}  // namespace cakesort::cpu::CAKESORT_ISA
