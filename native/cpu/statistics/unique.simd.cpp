// The length of the results is known only when every block has been sorted and marked, so the sorted keys wait in a
// copy. But if the results have room for any length, each block is written while it is still in the cache.

#include "core/statistics/unique.h"

#include <algorithm>

#include "cpu/statistics/runs.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Fetches the place for a later word's results.
template <class Element>
void fetchAhead(const Element* next) {
  for (size_t at = 0; at < kMarks * sizeof(Element); at += kCacheLineBytes) prefetch(next, kStreamAhead + at);
}

// Writes the first key of each run, and nothing past the last.
template <class Bits>
void writeDistinct(const RunBlock& block, const Bits* sorted, Bits* next) {
  const Bits* end = next + block.runs;
  size_t word = 0;
  // While a whole word's worth is still to come, this word is whole, and what it spills will be overwritten.
  for (; static_cast<size_t>(end - next) >= kMarks; ++word) {
    const Marks starts = block.marks[word];
    if (starts == 0) continue;
    fetchAhead(next);
    copyMarked(sorted + word * kMarks, starts, next);
    next += std::popcount(starts);
  }
  for (; next != end; ++word) {
    for (Marks left = block.marks[word]; left != 0; left &= left - 1) {
      *next++ = sorted[word * kMarks + std::countr_zero(left)];
    }
  }
}

// Writes the length of each run that starts in the block.
void writeRunLengths(const RunBlock& block, uint32_t* counts) {
  static constexpr auto kPlaces = [] {
    std::array<uint32_t, kMarks> places{};
    for (uint32_t i = 0; i < kMarks; ++i) places[i] = i;
    return places;
  }();
  if (block.runs == 0) return;
  // Each start gives the length of the run before it, so the first gives none.
  uint32_t previous = 0;
  bool isFirst = true;
  for (size_t word = 0; word < block.words(); ++word) {
    const Marks marks = block.marks[word];
    if (marks == 0) continue;
    fetchAhead(counts);
    const uint32_t origin = u32(word * kMarks);
    if (!std::exchange(isFirst, false)) *counts++ = origin + std::countr_zero(marks) - previous;
    previous = origin + u32(std::bit_width(marks)) - 1;
    if (~marks == 0) {
      counts = std::fill_n(counts, kMarks - 1, 1);
      continue;
    }
    std::array<uint32_t, kMarks> starts;
    copyMarked(kPlaces.data(), marks, starts.data());
    const uint32_t* following = opaque(starts.data() + 1);
    const int inner = std::popcount(marks) - 1;
    for (int i = 0; i < inner; ++i) counts[i] = following[i] - starts[i];
    counts += inner;
  }
  *counts = u32(block.reach.end - block.positions.begin) - previous;
}

// A segment's results begin after as many runs as start before it.
void writeRunOffsets(const RunBlock& block, const uint32_t* offsets, uint32_t* result) {
  const size_t origin = block.positions.begin;
  if (origin != offsets[block.pieces.begin]) return;
  const size_t runsBefore = block.runsBefore;
  const Interval pieces = block.pieces;
  // Where no keys tie, and so in a block of empty segments, the offsets only shift. So does that of a single piece.
  if (block.runs == block.positions.size() || pieces.size() == 1) {
    std::transform(offsets + pieces.begin, offsets + pieces.end, result + pieces.begin,
                   [shift = u32(origin - runsBefore)](uint32_t offset) { return offset - shift; });
    return;
  }
  const Marks* marks = block.marks;
  std::array<uint32_t, kRunBlockKeys / kMarks + 1> beforeWord;
  for (size_t word = 0, runs = runsBefore; word < block.words(); runs += std::popcount(marks[word++])) {
    beforeWord[word] = u32(runs);
  }
  for (size_t piece = pieces.begin; piece < pieces.end; ++piece) {
    const size_t at = offsets[piece] - origin;
    result[piece] = beforeWord[at / kMarks] + std::popcount(marks[at / kMarks] & ((Marks{1} << at % kMarks) - 1));
  }
}

struct Counted {
  Array distinct;
  Array counts;
};

// Guesses from a member's last block where the results of its next will go, so that they are fetched during the sort.
struct alignas(kCacheLineBytes) Forecast {
  size_t position;
  size_t runsBefore;
  double runsPerKey;

  void learn(const RunBlock& block) {
    position = block.positions.end;
    runsBefore = block.runsBefore + block.runs;
    if (block.runs != 0) runsPerKey = static_cast<double>(block.runs) / static_cast<double>(block.positions.size());
  }

  Interval runsOf(Interval positions) const {
    const auto runsUpTo = [&](size_t at) {
      return runsBefore + static_cast<size_t>(static_cast<double>(at - position) * runsPerKey);
    };
    return {runsUpTo(positions.begin), runsUpTo(positions.end)};
  }
};

class UniqueFinder {
 public:
  UniqueFinder(Team team, Workspace& workspace, const UniqueJob& job, const Layout& layout)
      : workspace_(workspace), job_(job), layout_(layout), finder_(team, workspace, job.keys, layout, false) {}

  void inTwoPasses() const {
    const Array copy = workspace_.take(job_.keys.type, layout_.covered.size());
    finder_.sortLongSegments({copy.first(finder_.longKeys()), {}});
    finder_.forEachBlock([&](RunBlock& block, unsigned member) {
      const size_t end = block.positions.end;
      const std::array next{job_.keys.slice({end, std::min(end + kRunBlockKeys, job_.keys.length)})};
      sortAndMark(block, copy.slice(block.packed), member, next);
    });

    const size_t total = finder_.link();
    const Counted results{job_.distinct(total), job_.counts(total)};
    if (workspace_.isRehearsal()) return;
    finder_.forEachBlock([&](const RunBlock& block, unsigned) { write(block, copy.slice(block.packed), results); });
    job_.offsets.data<uint32_t>()[layout_.count] = u32(total);
  }

  void inOnePass() const {
    const size_t most = finder_.mostAlone();
    const Array buffers = workspace_.take(job_.keys.type, most * finder_.team().size());
    const Array copy = workspace_.take(job_.keys.type, finder_.longKeys());
    const std::span forecasts = workspace_.take<Forecast>(finder_.team().size());
    finder_.findLongRuns({copy, {}});
    if (workspace_.isRehearsal()) return;

    const Counted results{job_.distinct(layout_.covered.size()), job_.counts(layout_.covered.size())};
    std::ranges::fill(forecasts, Forecast{layout_.covered.begin, 0, 1});
    const auto sortedOf = [&](const RunBlock& block, unsigned member) {
      if (block.isPart) return copy.slice(block.packed);
      return buffers.slice({member * most, member * most + block.positions.size()});
    };
    const size_t total = finder_.chainBlocks(
        [&](RunBlock& block, unsigned member) {
          if (block.isPart) return;
          const Interval likely = forecasts[member].runsOf(block.positions);
          sortAndMark(block, sortedOf(block, member), member,
                      std::array{results.distinct.slice(likely), results.counts.slice(likely)});
        },
        [&](const RunBlock& block, unsigned member) {
          write(block, sortedOf(block, member), results);
          forecasts[member].learn(block);
        });
    job_.offsets.data<uint32_t>()[layout_.count] = u32(total);
  }

 private:
  // A part is sorted already.
  void sortAndMark(RunBlock& block, const Array& sorted, unsigned member, std::span<const Array> upcoming) const {
    if (!block.isPart && sorted.length != 0) {
      copyCanonical(job_.keys.slice(block.positions), sorted);
      finder_.sortBlock(block, {sorted, {}}, member, upcoming);
    }
    finder_.mark(block, sorted);
  }

  void write(const RunBlock& block, const Array& sorted, const Counted& results) const {
    withBits(sorted.width(), [&]<class Bits>(Bits) {
      writeDistinct(block, sorted.data<Bits>(), results.distinct.data<Bits>() + block.runsBefore);
    });
    writeRunLengths(block, results.counts.data<uint32_t>() + block.runsBefore);
    writeRunOffsets(block, layout_.offsets.data<uint32_t>(), job_.offsets.data<uint32_t>());
  }

  Workspace& workspace_;
  const UniqueJob& job_;
  const Layout& layout_;
  RunFinder finder_;
};

}  // namespace

void findUnique(Team team, Workspace& workspace, const UniqueJob& job, const Layout& layout) {
  const UniqueFinder finder(team, workspace, job, layout);
  if (workspace.isRehearsal()) {
    return workspace.rehearseEach([&] { finder.inTwoPasses(); }, [&] { finder.inOnePass(); });
  }
  if (job.hasRoom) return finder.inOnePass();
  finder.inTwoPasses();
}

}  // namespace cakesort::cpu::CAKESORT_ISA
