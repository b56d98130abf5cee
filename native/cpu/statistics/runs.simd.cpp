#include "cpu/statistics/runs.h"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <ranges>
#include <thread>

#include "core/statistics/runs.h"
#include "cpu/runtime/spin.h"
#include "cpu/sort/steps.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// The bits are signed, because every instruction set can compare those.
template <class Bits>
void copyCanonicalFloats(const Array& keys, const Array& copy) {
  const auto infinity = static_cast<Bits>(infinityBits(keys.type));
  const auto nan = static_cast<Bits>(canonicalNaNBits(keys.type));
  const Bits* source = keys.data<Bits>();
  Bits* target = copy.data<Bits>();
  for (size_t i = 0, count = keys.length; i < count; ++i) {
    const Bits magnitude = source[i] & std::numeric_limits<Bits>::max();
    const Bits number = magnitude == 0 ? 0 : source[i];
    target[i] = magnitude > infinity ? nan : number;
  }
}

// Marks the keys that differ from the one before. Unless they continue a segment, the first has none, and is marked.
template <class Bits>
void markChanges(const Bits* keys, size_t count, bool continues, Marks* marks) {
  constexpr Bits kAllBits = std::numeric_limits<Bits>::max();
  std::array<Bits, kMarks> changes;
  const auto compare = [&](size_t first, Interval within) {
    const Bits* previous = opaque(keys + first + within.begin - 1);
    const Bits* own = keys + first + within.begin;
    for (size_t i = 0; i < within.size(); ++i) changes[within.begin + i] = own[i] ^ previous[i];
  };
  for (size_t first = 0; first <= count; first += kMarks) {
    if (first != 0 && count - first >= kMarks) {
      compare(first, {0, kMarks});
    } else {
      const size_t end = std::min(count - first, kMarks);
      const size_t begin = std::min<size_t>(first == 0 && !continues ? 1 : 0, end);
      changes = {static_cast<Bits>(begin)};
      if (begin != end) compare(first, {begin, end});
    }
    marks[first / kMarks] = markNonZero(changes.data(), kAllBits);
  }
}

size_t countMarks(const RunBlock& block) {
  size_t count = 0;
  for (const Marks marks : std::span(block.marks, block.words())) count += std::popcount(marks);
  return count;
}

// These two take a block in which some run starts.
size_t firstRunStart(const RunBlock& block) {
  size_t word = 0;
  while (block.marks[word] == 0) ++word;
  return block.positions.begin + word * kMarks + std::countr_zero(block.marks[word]);
}

size_t lastRunStart(const RunBlock& block) {
  size_t word = block.words() - 1;
  while (block.marks[word] == 0) --word;
  return block.positions.begin + word * kMarks + std::bit_width(block.marks[word]) - 1;
}

size_t mostAloneOf(Team team, const Layout& layout) {
  const size_t share = layout.covered.size() / (kAloneBlocksPerMember * team.size());
  return std::min(layout.covered.size(), std::clamp(share, kRunBlockKeys, kMostAloneKeys));
}

}  // namespace

[[gnu::cold]] Thresholds runThresholds(Team /*team*/, Workspace& /*workspace*/) {
  Thresholds all;
  all["runs.marks"] = {kMarks};
  all["runs.block"] = {kRunBlockPieces, kRunBlockKeys, 2 * kRunBlockKeys};
  return all;
}

void copyCanonical(const Array& keys, const Array& copy) {
  if (keys.type == Type::kF32) return copyCanonicalFloats<int32_t>(keys, copy);
  if (keys.type == Type::kF64) return copyCanonicalFloats<int64_t>(keys, copy);
  std::memcpy(copy.data(), keys.data(), keys.bytes());
}

RunFinder::RunFinder(Team team, Workspace& workspace, const Array& keys, const Layout& layout, bool sortsOrder)
    : team_(team.sizedFor(layout.covered.size() + layout.pieces(), kThreadGrain)),
      workspace_(workspace),
      keys_(keys),
      layout_(layout),
      offsets_(layout.offsets.data<uint32_t>()),
      mostAlone_(mostAloneOf(team, layout)),
      blockOffsets_(workspace.take<BlockOffsets>(team_.size())) {
  // A rehearsal of the fullest block tells how much memory the sort of any block takes.
  const size_t most = mostAlone_;
  const Array words{nullptr, 0, most, Type::kU32};
  SortJob fullest{{nullptr, 0, most, keys.type}, {}};
  if (sortsOrder) fullest.values = {words};
  Arena arena{.bytes = {}, .isRehearsal = true};
  Workspace rehearsal(workspace.device(), &arena);
  cakeSort(Team(1, true), rehearsal, fullest, {words, words, {0, most}, most, most});
  sortMemory_ = workspace.take(Type::kU8, arena.used * team_.size());

  // A block of whole pieces overflows with the next piece, so there are at most two for each block's worth of keys.
  // The same holds for parts.
  const size_t mostBlocks = 4 * ceilDiv(layout.covered.size(), kRunBlockKeys) + layout.pieces() / kRunBlockPieces + 1;
  const std::span room = workspace.take<RunBlock>(mostBlocks);
  const std::span marks = workspace.take<Marks>(layout.covered.size() / kMarks + mostBlocks);
  if (!workspace.isRehearsal()) {
    cutIntoBlocks(room, marks.data());
  } else if (layout.longest > kRunBlockKeys) {
    longKeys_ = layout.covered.size();
  }
}

void RunFinder::cutIntoBlocks(std::span<RunBlock> room, Marks* marks) {
  size_t count = 0;
  const auto add = [&](Interval positions, Interval pieces, bool isPart) {
    cancellationPoint();
    room[count] = {.positions = positions, .pieces = pieces, .isPart = isPart, .marks = marks};
    marks += room[count++].words();
  };
  for (size_t piece = 0; piece < layout_.pieces();) {
    const Interval whole{offsets_[piece], offsets_[piece + 1]};
    if (whole.size() > mostAlone_) {
      for (size_t begin = whole.begin; begin < whole.end; begin += kRunBlockKeys) {
        add({begin, std::min(begin + kRunBlockKeys, whole.end)}, {piece, piece + 1}, true);
      }
      ++piece;
      continue;
    }
    const uint32_t* limit = offsets_ + std::min(piece + kRunBlockPieces, layout_.pieces()) + 1;
    const size_t end = whole.size() > kRunBlockKeys
                           ? piece + 1
                           : std::upper_bound(offsets_ + piece, limit, whole.begin + kRunBlockKeys) - offsets_ - 1;
    add({whole.begin, offsets_[end]}, {piece, end}, false);
    piece = end;
  }
  blocks_ = room.first(count);

  size_t packed = 0;
  const auto pack = [&](RunBlock& block) {
    block.packed = {packed, packed + block.positions.size()};
    packed = block.packed.end;
  };
  for (RunBlock& block : blocks_) {
    if (block.isPart && !isGap(block.pieces.begin)) pack(block);
  }
  longKeys_ = packed;
  for (RunBlock& block : blocks_) {
    if (!block.isPart) pack(block);
  }
}

// A member takes neighbouring blocks, because two threads that met in a fresh huge page would both clear it.
void RunFinder::forEachBlock(Visit visit) const {
  const size_t tasks = std::min(team_.parts(), blocks_.size());
  team_.forEach(tasks, [&](size_t task, unsigned member) {
    const Interval share = partOf({0, blocks_.size()}, tasks, task);
    for (RunBlock& block : blocks_.subspan(share.begin, share.size())) {
      cancellationPoint();
      visit(block, member);
    }
  });
}

// Tasks start in order, so a block waits only for one that some member is working on.
size_t RunFinder::chainBlocks(Visit prepare, Visit finish) const {
  team_.forEach(blocks_.size(), [&](size_t index, unsigned member) {
    RunBlock& block = blocks_[index];
    prepare(block, member);
    if (index != 0) {
      const RunBlock& previous = blocks_[index - 1];
      const auto isReady = [&] { return __atomic_load_n(&previous.isChained, __ATOMIC_ACQUIRE); };
      for (spinUntil(isReady); !isReady(); std::this_thread::yield()) cancellationPoint();
      block.runsBefore = previous.runsBefore + previous.runs;
    }
    __atomic_store_n(&block.isChained, true, __ATOMIC_RELEASE);
    finish(block, member);
  });
  return blocks_.back().runsBefore + blocks_.back().runs;
}

void RunFinder::sortLongSegments(const SortJob& job) const {
  if (longKeys_ == 0) return;
  const size_t most = longKeys_ / kRunBlockKeys;
  Layout layout{workspace_.take(Type::kU32, most + 1), {}, {0, longKeys_}, most, layout_.longest};
  const auto sortEach = [&] { cakeSort(team_, workspace_, job, layout); };
  // With one segment, `sort` can choose a method that suits the keys.
  const auto sortOnly = [&] { sort(team_, workspace_, job); };
  if (workspace_.isRehearsal()) return workspace_.rehearseEach(sortEach, sortOnly);

  forEachBlock([&](const RunBlock& block, unsigned) {
    if (!block.isPart || block.packed.size() == 0) return;
    copyCanonical(keys_.slice(block.positions), job.keys.slice(block.packed));
    for (const Array& order : job.values) {
      auto* origins = order.data<uint32_t>();
      std::iota(origins + block.packed.begin, origins + block.packed.end, u32(block.positions.begin));
    }
  });

  auto* offsets = layout.offsets.data<uint32_t>();
  offsets[0] = 0;
  layout.count = 0;
  for (const RunBlock& block : blocks_) {
    const bool endsSegment = block.packed.size() != 0 && block.positions.end == offsets_[block.pieces.end];
    if (block.isPart && endsSegment) offsets[++layout.count] = u32(block.packed.end);
  }
  layout.offsets.length = layout.count + 1;
  if (layout.count == 1) return sortOnly();
  sortEach();
}

void RunFinder::findLongRuns(const SortJob& job) const {
  if (longKeys_ == 0) return;
  sortLongSegments(job);
  forEachBlock([&](RunBlock& block, unsigned) {
    if (block.isPart && block.packed.size() != 0) mark(block, job.keys.slice(block.packed));
  });
  link();
}

void RunFinder::sortBlock(const RunBlock& block, const SortJob& job, unsigned member,
                          std::span<const Array> upcoming) const {
  const size_t pieces = block.pieces.size();
  const size_t length = block.positions.size();
  const uint32_t* absolute = offsets_ + block.pieces.begin;
  uint32_t* offsets = blockOffsets_[member].data();
  std::transform(absolute, absolute + pieces + 1, offsets, [origin = *absolute](uint32_t at) { return at - origin; });
  const Array slots = layout_.slots.length == 0 ? Array{} : layout_.slots.slice(block.pieces);

  // An arena's memory has no offset.
  const Array share = sortMemory_.slice(partOf({0, sortMemory_.length}, team_.size(), member));
  Arena arena{{share.data(), 0, share.length, share.type}};
  Workspace own(workspace_.device(), &arena);
  sortCached(own, job,
             {{offsets, 0, pieces + 1, Type::kU32}, slots, {0, length}, pieces, std::min(length, layout_.longest)},
             upcoming);
}

void RunFinder::mark(RunBlock& block, const Array& sorted) const {
  const size_t origin = block.positions.begin;
  const size_t count = sorted.length;
  Marks* marks = block.marks;
  withBits(sorted.width(), [&]<class Bits>(Bits) {
    markChanges(sorted.data<Bits>(), count, origin != offsets_[block.pieces.begin], marks);
  });
  block.runs = countMarks(block);
  if (block.isPart || block.runs == count) return;

  // A segment may begin with the key that ended the one before.
  for (const uint32_t offset : std::span(offsets_ + block.pieces.begin, block.pieces.size())) {
    marks[(offset - origin) / kMarks] |= Marks{1} << (offset - origin) % kMarks;
  }
  // Empty segments at the end have marked the position past the last key.
  marks[count / kMarks] &= ~(Marks{1} << count % kMarks);
  block.runs = countMarks(block);
}

size_t RunFinder::link() const {
  size_t runs = 0;
  size_t runsBeforePiece = 0;
  size_t start = 0;
  for (RunBlock& block : blocks_) {
    if (block.positions.begin == offsets_[block.pieces.begin]) {
      runsBeforePiece = runs;
      start = block.positions.begin;
    }
    block.runsBefore = runs;
    block.runsBeforePiece = runsBeforePiece;
    block.reach.begin = start;
    if (block.isPart && block.runs != 0) start = lastRunStart(block);
    runs += block.runs;
  }
  for (RunBlock& block : std::views::reverse(blocks_)) {
    if (block.positions.end == offsets_[block.pieces.end]) start = block.positions.end;
    block.reach.end = start;
    if (block.isPart && block.runs != 0) start = firstRunStart(block);
  }
  return runs;
}

}  // namespace cakesort::cpu::CAKESORT_ISA
