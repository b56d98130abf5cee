#include "cpu/table/column.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace cakesort::table {
namespace {

// With so many runs for each chunk, a row is rarely in a later chunk than its run begins in.
constexpr size_t kRunsPerChunk = 64;

}  // namespace

Column::Column(std::vector<Chunk> chunks) : chunks_(std::move(chunks)) {
  for (Chunk& chunk : chunks_) chunk.first = std::exchange(length_, length_ + chunk.length);
  if (chunks_.empty()) return;
  shift_ = static_cast<unsigned>(std::bit_width(length_ / (kRunsPerChunk * chunks_.size())));
  for (uint32_t index = 0; index < chunks_.size(); ++index) {
    const Chunk& chunk = chunks_[index];
    directory_.resize(((chunk.first + chunk.length - 1) >> shift_) + 1, index);
  }
}

bool Column::hasNulls() const { return std::ranges::any_of(chunks_, &Chunk::hasNulls); }

void Column::forEachBlock(Interval rows, cpu::FunctionRef<void(const Chunk&, Interval)> body) const {
  for (size_t row = rows.begin; row < rows.end;) {
    const Chunk& chunk = chunkOf(row);
    const size_t end = std::min({row + kBlockRows, rows.end, chunk.first + chunk.length});
    body(chunk, {row - chunk.first, end - chunk.first});
    row = end;
    cancellationPoint();
  }
}

void Fault::note(size_t row) {
  for (size_t known = row_; row < known && !row_.compare_exchange_weak(known, row);) {
  }
}

std::vector<uint64_t> placeParts(Team team, size_t count, cpu::FunctionRef<uint64_t(Interval)> measure) {
  std::vector<uint64_t> places(team.parts() + 1);
  cpu::runParts(team, {0, count}, [&](Interval part, size_t index) { places[index + 1] = measure(part); });
  std::partial_sum(places.begin(), places.end(), places.begin());
  return places;
}

}  // namespace cakesort::table
