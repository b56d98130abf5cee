#pragma once

#include <array>
#include <bit>
#include <memory>
#include <thread>

#include "core/team.h"
#include "core/workspace.h"
#include "cpu/scan/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Passes totals from block to block during a single pass over memory. A thread publishes its block's total before it
// asks for a carry, and blocks start in order, so it waits only for threads that are running and wait for nobody. Each
// thread then folds the totals for itself, in an order that depends on the segments alone.
template <class Word>
class Carries {
 public:
  using Combine = Word (*)(Word earlier, Word later);

  Carries(Workspace& workspace, Team team, size_t blocks, Combine combine)
      : totals_(workspace.take<Total>(blocks - 1)),
        trees_(workspace.take<Tree>(blocks > 1 ? team.size() : 0)),
        combine_(combine) {
    std::uninitialized_value_construct(totals_.begin(), totals_.end());
    std::uninitialized_value_construct(trees_.begin(), trees_.end());
  }

  // Every block but the last calls this, with the code of its elements from the last head on.
  void publish(size_t block, Word code, bool hasHead) {
    totals_[block].code = code;
    __atomic_store_n(&totals_[block].state, hasHead ? kHasHead : kHasNoHead, __ATOMIC_RELEASE);
  }

  // Returns the code of the elements before `block`, which is not the first, from the last head on.
  Word before(size_t block, unsigned member) {
    Tree& tree = trees_[member];
    size_t first = block;
    while (first > tree.nextBlock) {
      if (await(--first) != kHasHead) continue;
      tree.leaves = 0;
      break;
    }
    for (; first < block; ++first) add(tree, totals_[first].code);
    tree.nextBlock = block;
    return tree.prefixes[std::popcount(tree.leaves) - 1];
  }

 private:
  static constexpr uint32_t kPending = 0;
  static constexpr uint32_t kHasHead = 1;
  static constexpr uint32_t kHasNoHead = 2;
  static constexpr size_t kLevels = std::bit_width(kMaxLength / kBlockLength);

  struct Total {
    Word code;
    uint32_t state;
  };

  // Totals are folded pairwise, so that rounding errors grow with the logarithm of the length. There is a subtree for
  // each bit that is set in `leaves`, the largest first.
  struct alignas(kRowBytes) Tree {
    size_t nextBlock;
    size_t leaves;
    std::array<Word, kLevels> subtrees;
    std::array<Word, kLevels> prefixes;  // Each folds the subtrees up to and including its own.
  };

  uint32_t await(size_t block) const {
    for (size_t polls = 0;; ++polls) {
      const uint32_t state = __atomic_load_n(&totals_[block].state, __ATOMIC_ACQUIRE);
      if (state != kPending) return state;
      if (polls < kPollsBeforeYield) continue;
      cancellationPoint();
      std::this_thread::yield();
    }
  }

  void add(Tree& tree, Word code) const {
    int top = std::popcount(tree.leaves);
    for (int merges = std::countr_one(tree.leaves++); merges > 0; --merges) code = combine_(tree.subtrees[--top], code);
    tree.subtrees[top] = code;
    tree.prefixes[top] = top == 0 ? code : combine_(tree.prefixes[top - 1], code);
  }

  std::span<Total> totals_;
  std::span<Tree> trees_;
  Combine combine_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
