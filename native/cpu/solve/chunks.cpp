// The order of the rows in a triangular solve.

#include <algorithm>
#include <numeric>
#include <span>

#include "cpu/runtime/stretches.h"
#include "cpu/solve/schedule.h"
#include "cpu/solve/tuning.h"

namespace cakesort::cpu {
namespace {

using Words = std::span<uint32_t>;

Words wordsOf(const Array& array) { return {array.data<uint32_t>(), array.length}; }

Words indicesOf(const Rows& strict, Interval rows) {
  const Words offsets = wordsOf(strict.offsets);
  return wordsOf(strict.indices).subspan(offsets[rows.begin], offsets[rows.end] - offsets[rows.begin]);
}

// The row that plain substitution reaches at that step.
size_t rowAt(size_t step, size_t rows, bool isUpper) { return isUpper ? rows - 1 - step : step; }

// Returns the chunks in the order of plain substitution. A chunk starts at the lowest level within reach, such as the
// first row of a mesh's plane, since that row is the least likely to need the chunk before.
std::vector<Interval> cutIntoChunks(Words levelOf, bool isUpper) {
  const size_t rows = levelOf.size();
  const auto levelAt = [&](size_t step) { return levelOf[rowAt(step, rows, isUpper)]; };
  std::vector<Interval> chunks;
  for (size_t begin = 0, end = 0; begin < rows; begin = end) {
    cancellationPoint();
    end = std::min(begin + kLeastChunkRows, rows);
    for (size_t step = end; step < std::min(begin + kMostChunkRows, rows); ++step) {
      if (levelAt(step) < levelAt(end)) end = step;
    }
    chunks.push_back(isUpper ? Interval{rows - end, rows - begin} : Interval{begin, end});
  }
  return chunks;
}

// One more than the greatest rank among the other chunks that a chunk needs, or 0.
size_t rankAfterNeeded(Words indices, Words chunkOf, size_t chunk, const std::vector<size_t>& ranks) {
  size_t rank = 0;
  cancellationPoint();
  forEachStep({0, indices.size()}, [&](size_t entry) {
    const uint32_t needed = chunkOf[indices[entry]];
    rank = std::max(rank, needed == chunk ? 0 : ranks[needed] + 1);
  });
  return rank;
}

// Chunks have levels as rows do, and start in that order. Returns the turn of each.
std::vector<size_t> turnsOf(const std::vector<size_t>& chunkLevels) {
  std::vector<size_t> starts(chunkLevels.size() + 1);
  for (const size_t level : chunkLevels) ++starts[level + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<size_t> turns;
  turns.reserve(chunkLevels.size());
  for (const size_t level : chunkLevels) turns.push_back(starts[level]++);
  return turns;
}

}  // namespace

size_t assignLevels(const Rows& strict, bool isUpper, const Array& levelOf) {
  const Words levels = wordsOf(levelOf);
  const Words offsets = wordsOf(strict.offsets);
  const Words indices = wordsOf(strict.indices);
  uint32_t highest = 0;
  for (size_t step = 0; step < levels.size(); ++step) {
    const size_t row = rowAt(step, levels.size(), isUpper);
    uint32_t level = 0;
    cancellationPointAt(step);
    for (size_t entry = offsets[row], end = offsets[row + 1]; entry < end; ++entry) {
      cancellationPointAt(entry);
      level = std::max(level, levels[indices[entry]] + 1);
    }
    levels[row] = level;
    highest = std::max(highest, level);
  }
  return size_t{highest} + 1;
}

void orderInChunks(const Rows& strict, bool isUpper, const Levels& levels, const Array& levelOf, SolveOrder& order) {
  const std::vector<Interval> cuts = cutIntoChunks(wordsOf(levelOf), isUpper);

  const Words chunkOf = wordsOf(levelOf);
  std::vector<size_t> chunkLevels(cuts.size());
  for (size_t chunk = 0; chunk < cuts.size(); ++chunk) {
    std::ranges::fill(chunkOf.subspan(cuts[chunk].begin, cuts[chunk].size()), u32(chunk));
    chunkLevels[chunk] = rankAfterNeeded(indicesOf(strict, cuts[chunk]), chunkOf, chunk, chunkLevels);
  }
  const size_t depth = std::ranges::max(chunkLevels) + 1;
  order.breadth = (cuts.size() + depth / 2) / depth;

  const std::vector<size_t> turns = turnsOf(chunkLevels);
  order.chunks.resize(cuts.size());
  for (size_t chunk = 0; chunk < cuts.size(); ++chunk) {
    const size_t needed = rankAfterNeeded(indicesOf(strict, cuts[chunk]), chunkOf, chunk, turns);
    order.chunks[turns[chunk]] = {cuts[chunk], 0, needed};
  }
  std::vector<size_t> cursors;
  cursors.reserve(cuts.size());
  for (size_t position = 0; RowChunk & chunk : order.chunks) {
    chunk.position = position;
    cursors.push_back(position);
    position += chunk.rows.size();
  }
  const Words ordered = wordsOf(order.rows);
  const Words byLevel = wordsOf(levels.rows);
  forEachStep({0, byLevel.size()}, [&](size_t at) { ordered[cursors[turns[chunkOf[byLevel[at]]]]++] = byLevel[at]; });
}

}  // namespace cakesort::cpu
