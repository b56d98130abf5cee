#pragma once

#include "cpu/sort/slices.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Keys of 32 or 64 bits without values, in place.
void sortWideKeys(const SortTask& task);
// Keys of 8 or 16 bits without values.
void sortNarrowKeys(const SortTask& task);

enum class Wanted : uint8_t {
  kRows,
  kOrder,  // The keys stay as they are, and the one array of values receives their positions.
};

// Any keys, with values.
void sortStably(const SortTask& task, Wanted wanted);

}  // namespace cakesort::cpu::CAKESORT_ISA
