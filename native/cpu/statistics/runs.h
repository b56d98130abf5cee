#pragma once

// Finds the runs of a layout a block at a time. Short segments are sorted and read while their block is in
// the cache. Long ones are sorted beforehand by the whole team, and then cut into blocks.

#include <span>

#include "core/sort/sort.h"
#include "cpu/runtime/function_ref.h"
#include "cpu/simd/marks.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// This is the longest segment that one thread sorts with no spare copy. A block's arrays then fit the L2 cache.
constexpr size_t kRunBlockKeys = kWindowKeys;
// A block of empty segments takes about as long as a block of keys.
constexpr size_t kRunBlockPieces = 8192;

// A longer segment is a block by itself up to this length, if there are enough keys to keep the other threads busy.
// That saves a copy in fresh memory.
constexpr size_t kMostAloneKeys = size_t{1} << 18;
constexpr size_t kAloneBlocksPerMember = 8;

// A block is either some whole pieces of the layout, or a part of one long piece.
struct RunBlock {
  Interval positions;
  Interval pieces;
  bool isPart = false;
  // Its place in a copy of the keys in which the long segments come first. A long gap has none.
  Interval packed = {};
  // A bit for each key, set where a run starts. There is also a clear one for the position past the last key.
  Marks* marks = nullptr;
  size_t runs = 0;  // Those that start here.

  // RunFinder::link() finds the rest.
  size_t runsBefore = 0;
  size_t runsBeforePiece = 0;
  // From the start of the last run that began before the block, to the end of the last that begins in or before it.
  Interval reach = positions;
  bool isChained = false;

  size_t words() const { return positions.size() / kMarks + 1; }
};

// Makes a canonical copy, on the calling thread.
void copyCanonical(const Array& keys, const Array& copy);

class RunFinder {
 public:
  // `sortsOrder` says whether the keys will be sorted with a u32 for each.
  RunFinder(Team team, Workspace& workspace, const Array& keys, const Layout& layout, bool sortsOrder);

  Team team() const { return team_; }
  // The most keys in a block of whole pieces.
  size_t mostAlone() const { return mostAlone_; }
  // How many keys lie in long segments.
  size_t longKeys() const { return longKeys_; }
  bool isGap(size_t piece) const { return layout_.slots.length != 0 && layout_.slots.data<uint32_t>()[piece] == kGap; }

  // Sorts a canonical copy of each long segment in the job's keys, where it is packed. If the job has an array of
  // values, that gets where each key came from. The arrays have longKeys() elements.
  void sortLongSegments(const SortJob& job) const;
  // Sorts a block of whole pieces. The job's arrays begin at the block's first key. `upcoming` is as in sortCached().
  void sortBlock(const RunBlock& block, const SortJob& job, unsigned member,
                 std::span<const Array> upcoming = {}) const;
  // `sorted` begins at the block's first key. With a part, the rest of the segment lies around it.
  void mark(RunBlock& block, const Array& sorted) const;
  // Tells each block what it must know of the marked ones around it, and returns the number of runs in those.
  size_t link() const;

  // Sorts the long segments as sortLongSegments() does, and marks and links their parts.
  void findLongRuns(const SortJob& job) const;

  using Visit = FunctionRef<void(RunBlock& block, unsigned member)>;
  void forEachBlock(Visit visit) const;
  // For a single pass: `prepare` leaves a block marked, and `finish` follows as soon as its `runsBefore` is known.
  // Returns the number of runs.
  size_t chainBlocks(Visit prepare, Visit finish) const;

 private:
  using BlockOffsets = std::array<uint32_t, kRunBlockPieces + 1>;

  void cutIntoBlocks(std::span<RunBlock> room, Marks* marks);

  Team team_;
  Workspace& workspace_;
  Array keys_;
  const Layout& layout_;
  const uint32_t* offsets_;
  size_t mostAlone_;
  size_t longKeys_ = 0;
  std::span<RunBlock> blocks_;
  std::span<BlockOffsets> blockOffsets_;  // One for each member.
  // Each member has an equal share, from which the sorts of its blocks take their memory.
  Array sortMemory_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
