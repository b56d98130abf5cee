#include "cpu/table/column.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace cakesort::table {
namespace {

// With so many stretches for each chunk, a row is rarely in a later chunk than its stretch begins in.
constexpr size_t kStretchesPerChunk = 64;

Run runOf(const Chunk& chunk) {
  return {chunk.first + chunk.length,
          std::bit_cast<uintptr_t>(chunk.values.data()) + chunk.start - chunk.first * chunk.stride};
}

// Whether each of the strings is `width` bytes long.
template <class Offset>
bool haveWidth(const Offset* offsets, Interval rows, size_t width) {
  Offset others = 0;
  for (size_t row = rows.begin; row < rows.end; ++row)
    others |= (offsets[row + 1] - offsets[row]) ^ static_cast<Offset>(width);
  return others == 0;
}

size_t firstWidthOf(const Chunk& chunk) { return chunk.offsetAt(1) - chunk.offsetAt(0); }

}  // namespace

Column::Locator::Locator(const Column& column)
    : runs_(column.runs_.data()),
      directory_(column.directory_.data()),
      length_(column.length_),
      stride_(column.chunks_.empty() ? 0 : column.chunks_.front().stride),
      shift_(column.shift_) {}

Column::Column(std::vector<Chunk> chunks) : chunks_(std::move(chunks)) {
  for (Chunk& chunk : chunks_) chunk.first = std::exchange(length_, length_ + chunk.length);
  if (chunks_.empty()) return;
  shift_ = static_cast<unsigned>(std::bit_width(length_ / (kStretchesPerChunk * chunks_.size())));
  for (uint32_t index = 0; index < chunks_.size(); ++index) {
    const Chunk& chunk = chunks_[index];
    runs_.push_back(runOf(chunk));
    directory_.resize(((chunk.first + chunk.length - 1) >> shift_) + 1, index);
  }
}

bool Column::hasNulls() const { return std::ranges::any_of(chunks_, &Chunk::hasNulls); }

bool Column::isEven() const {
  return std::ranges::all_of(chunks_, [&](const Chunk& chunk) {
    return chunk.format == Format::kFixed && chunk.width == chunks_.front().width &&
           chunk.stride == chunks_.front().stride;
  });
}

void Column::dropEvenOffsets(Team team) {
  const auto mayBeEven = [](const Chunk& chunk) {
    return chunk.format == Format::kBytes && chunk.offsetAt(0) == chunk.start && firstWidthOf(chunk) <= INT32_MAX &&
           firstWidthOf(chunk) * chunk.length == chunk.values.size();
  };
  if (!std::ranges::all_of(chunks_, mayBeEven)) return;
  std::atomic<bool> areEven = true;
  cpu::runParts(team.sizedFor(length_, 4 * kRowGrain), {0, length_}, [&](Interval part, size_t) {
    forEachBlock(part, [&](const Chunk& chunk, Interval rows) {
      const size_t width = firstWidthOf(chunk);
      const bool isEven = chunk.offsetWidth == 4 ? haveWidth(chunk.offsets.data<uint32_t>(), rows, width)
                                                 : haveWidth(chunk.offsets.data<uint64_t>(), rows, width);
      if (!isEven) areEven = false;
    });
  });
  if (!areEven) return;
  for (size_t index = 0; index < chunks_.size(); ++index) {
    Chunk& chunk = chunks_[index];
    chunk.width = chunk.stride = firstWidthOf(chunk);
    chunk.format = Format::kFixed;
    chunk.start = 0;
    runs_[index] = runOf(chunk);
  }
}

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
