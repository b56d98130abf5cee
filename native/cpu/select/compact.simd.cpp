// The first pass reduces the flags to a bit each and counts them. The second moves the elements, and reads only
// those bits.

#include <numeric>
#include <vector>

#include "core/select/select.h"
#include "cpu/select/tuning.h"
#include "cpu/simd/marks.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Returns how many are marked. A block is the kMarks elements of one word of marks.
template <class Bits>
size_t markBlocks(const Array& flags, Interval blocks, Marks* marks) {
  const auto significant = static_cast<Bits>(significantBits(flags.type));
  const Bits* source = flags.data<Bits>();
  const size_t wholeEnd = std::min(blocks.end, flags.length / kMarks);
  size_t count = 0;
  size_t block = blocks.begin;
  for (; block < wholeEnd; ++block) {
    marks[block] = markNonZero(source + block * kMarks, significant);
    count += std::popcount(marks[block]);
  }
  if (block == blocks.end) return count;
  std::array<Bits, kMarks> padded{};
  std::copy(source + block * kMarks, source + flags.length, padded.begin());
  marks[block] = markNonZero(padded.data(), significant);
  return count + std::popcount(marks[block]);
}

// Fills `target` with the marked elements from `block` on.
template <class Bits>
void moveBlocks(const Bits* input, const Marks* marks, size_t block, std::span<Bits> target) {
  Bits* next = target.data();
  const Bits* end = next + target.size();
  // While a whole block's worth is still to come, this block is whole, and what it spills will be overwritten.
  for (; static_cast<size_t>(end - next) >= kMarks; ++block) {
    const Marks kept = marks[block];
    if (kept == 0) continue;
    copyMarked(input + block * kMarks, kept, next);
    next += std::popcount(kept);
  }
  for (; next != end; ++block) {
    for (Marks left = marks[block]; left != 0; left &= left - 1) {
      *next++ = input[block * kMarks + std::countr_zero(left)];
    }
  }
}

}  // namespace

void compact(Team team, Workspace& workspace, const Array& input, const Array& flags, const Output& output) {
  const Interval blocks{0, ceilDiv(input.length, kMarks)};
  Marks* marks = workspace.take<Marks>(blocks.size()).data();
  team = team.sizedFor(input.length, kStreamGrain);
  const size_t parts = std::max(team.parts(), ceilDiv(input.length, kMostPartLength));

  std::vector<size_t> keptBefore(parts + 1);
  team.forEach(parts, [&](size_t index, unsigned) {
    const Interval part = partOf(blocks, parts, index);
    withBits(flags.width(), [&]<class Bits>(Bits) { keptBefore[index + 1] = markBlocks<Bits>(flags, part, marks); });
  });
  std::partial_sum(keptBefore.begin(), keptBefore.end(), keptBefore.begin());

  const Array kept = output(keptBefore.back());
  team.forEach(parts, [&](size_t index, unsigned) {
    const Interval part = partOf(blocks, parts, index);
    const Array share = kept.slice({keptBefore[index], keptBefore[index + 1]});
    withBits(input.width(), [&]<class Bits>(Bits) {
      moveBlocks(input.data<const Bits>(), marks, part.begin, std::span(share.data<Bits>(), share.length));
    });
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
