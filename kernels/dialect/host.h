// The dialect as plain C++, for programs whose threads never meet. The build makes such a program's kernels the members
// of a Group, which is one thread with a long tile. docs/internals/kernels.md states what each word means.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/cancellation.h"
#include "core/kernel.h"

namespace {

using i32 = int32_t;
using u8 = uint8_t;
using u16 = uint16_t;
using u32 = uint32_t;
using u64 = uint64_t;
using f32 = float;
using f64 = double;
using std::max;
using std::min;

struct Group {
  u32 index;
  u32 items;
};

// Becomes whichever pointer the kernel takes.
struct Pointer {
  const cakesort::Argument& argument;

  template <class T>
  operator T*() const {
    return std::get<cakesort::Array>(argument).data<T>();
  }
};

inline void atomicAdd(u32* target, u32 value) { __atomic_fetch_add(target, value, __ATOMIC_RELAXED); }

inline void atomicMax(u32* target, u32 value) {
  u32 seen = __atomic_load_n(target, __ATOMIC_RELAXED);
  while (seen < value && !__atomic_compare_exchange_n(target, &seen, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
  }
}

[[gnu::cold, gnu::noinline]] inline void rareCancellationPoint() { cakesort::cancellationPoint(); }

}  // namespace

#define KERNEL __attribute__((always_inline))
#define FUNCTION __attribute__((always_inline))
#define GLOBAL
#define UNROLL
#define GROUP_SIZE 1u
#define ITEMS Group::items

#define PASS_STEP(step, stretch) (((step) + 1) % (stretch) == 0 ? rareCancellationPoint() : void())

#define threadId() 0u
#define groupId() Group::index

#define countOnes(word) ((u32)std::popcount((u32)(word)))
#define leadingZeros(word) ((u32)std::countl_zero((u32)(word)))
