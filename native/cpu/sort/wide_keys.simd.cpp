// Equal keys are the same bits, so without values an unstable sort of their codes is as good as a stable one. NaNs are
// the exception: they are all equal and must keep their order, so they are set aside first if their bits differ.

#include <algorithm>
#include <array>
#include <iterator>
#include <ranges>

#include "cpu/sort/cake_sort.h"
#include "cpu/sort/quicksort.h"
#include "cpu/sort/work_pool.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Swaps the first `count` words with the last, mirrored.
template <class Words>
void mirror(Team team, Words first, Words last, size_t count) {
  runParts(team, {0, count}, [=](Interval part, size_t) {
    for (const Interval step : Stretches(part)) {
      std::swap_ranges(first + step.begin, first + step.end, std::make_reverse_iterator(last) + step.begin);
    }
  });
}

// Moves the NaNs to the front in their order, and returns their number.
template <class Words, class IsNaN>
size_t gatherNaNs(Words words, size_t count, IsNaN isNaN) {
  size_t found = 0;
  for (const Interval step : Stretches({0, count})) {
    for (size_t i = step.begin; i < step.end; ++i) {
      if (isNaN(words[i])) std::swap(words[found++], words[i]);
    }
  }
  return found;
}

// On a team, each part gathers its own NaNs, and two mirrorings then carry them past the numbers before them.
template <class Words, class IsNaN>
size_t gatherNaNs(Team team, Words words, size_t count, IsNaN isNaN) {
  if (team.size() == 1) return gatherNaNs(words, count, isNaN);
  std::array<size_t, kMaxThreads> counts{};
  runTasks(team, team.size(), [&](size_t index, unsigned) {
    const Interval part = partOf({0, count}, team.size(), index);
    counts[index] = gatherNaNs(words + part.begin, part.size(), isNaN);
  });
  size_t found = counts[0];
  for (size_t index = 1; index < team.size(); found += counts[index++]) {
    const size_t begin = partOf({0, count}, team.size(), index).begin;
    const size_t end = begin + counts[index];
    mirror(team, words + begin, words + end, counts[index] / 2);
    mirror(team, words + found, words + end, std::min(counts[index], (end - found) / 2));
  }
  return found;
}

// Moves the codes of NaNs to their end of the segment, and returns where the numbers are.
template <class Word>
[[gnu::noinline]] Interval setNaNsAside(Team team, Word* codes, Interval segment, KeyOrder<Word> order) {
  const auto gatherFrom = [&](auto words) {
    return gatherNaNs(team, words, segment.size(),
                      [order](Word code) { return (code ^ order.direction) >= order.firstNaN; });
  };
  if (order.direction != 0) return {segment.begin + gatherFrom(codes + segment.begin), segment.end};
  return {segment.begin, segment.end - gatherFrom(std::reverse_iterator(codes + segment.end))};
}

// Cuts at the first border of a cache line, because a vector that lies across two costs twice as much.
template <class Word, class Body>
void forAlignedParts(const Word* words, Interval positions, const Body& body) {
  const size_t lead = (0 - reinterpret_cast<uintptr_t>(words + positions.begin)) % kCacheLineBytes / sizeof(Word);
  const size_t border = std::min(positions.begin + lead, positions.end);
  for (const Interval part : {Interval{positions.begin, border}, {border, positions.end}}) body(part);
}

template <class Word>
class WideKeys final : public SortMethod {
 public:
  explicit WideKeys(const SortTask& task)
      : team_(task.team),
        keys_(task.job.keys),
        words_(keys_.data<Word>()),
        order_(keys_.type, task.job.direction()),
        sorters_(takeSorters<WindowSorter<Word>>(task)),
        pool_(task.workspace.take<Item>(task.mostLong())),
        followsKeys_(task.upcoming.empty()) {
    for (size_t stream = 0; stream < task.upcoming.size(); ++stream) {
      sorters_[0].lookahead().aim(stream, task.upcoming[stream], {0, task.upcoming[stream].length});
    }
  }

  void sortSlice(const Slice& slice, unsigned member) override {
    WindowSorter<Word>& sorter = sorters_[member];
    const Interval span = slice.span();
    if (followsKeys_) sorter.lookahead().follow(0, keys_, span);
    if (!encode(Team(1), span)) {
      sorter.sort(words_ + span.begin, slice);
    } else {
      std::array<PackedRun, kSlicePieces> runs;
      for (size_t piece = 0; piece < slice.pieces; ++piece) {
        const Interval whole{slice.offsets[piece], slice.offsets[piece + 1]};
        const Interval numbers =
            slice.isGap(piece) ? Interval{span.begin, span.begin} : setNaNsAside(Team(1), words_, whole, order_);
        runs[piece] = packRun(numbers.begin - span.begin, numbers.size());
      }
      sorter.sort(words_ + span.begin, std::span(runs).first(slice.pieces));
    }
    decode(Team(1), span);
  }

  void sortLong(std::span<const Interval> segments, size_t total) override {
    // Splitting together costs an extra pass, so it goes on only until every member can have a part.
    const size_t alone = std::max(total / team_.size() * 3 / 2, 2 * kTeamGrain);
    for (const Interval& segment : std::views::reverse(segments)) {
      if (segment.size() <= alone) {
        pool_.give({{segment}, false});
        continue;
      }
      const Team team = team_.sizedFor(alone, kTeamGrain / 2);
      quicksort(team, words_, prepare(team, segment), alone, [&](const Range<Word>& part) {
        if (part.isSorted) {
          decode(team, part);
        } else if (part.size() > kWindowKeys) {
          pool_.give({part, true});
        } else {
          finish(part, 0);
        }
      });
    }
    runTasks(team_, team_.size(), [&](size_t, unsigned member) {
      pool_.drain(
          [&](const Item& item) { sortAlone(item.isEncoded ? item.range : prepare(Team(1), item.range), member); });
    });
  }

 private:
  struct Item {
    Range<Word> range;
    bool isEncoded;
  };

  void sortAlone(const Range<Word>& range, unsigned member) {
    const auto giveAway = [&](const Range<Word>& part) {
      const bool gives = pool_.isHungry() && part.size() > kWindowKeys;
      if (gives) pool_.give({part, true});
      return gives;
    };
    quicksort(
        Team(1), words_, range, kWindowKeys, [&](const Range<Word>& part) { finish(part, member); }, giveAway);
  }

  // Encodes a long segment, and returns the part of it that has to be sorted.
  Range<Word> prepare(Team team, Interval segment) {
    if (!encode(team, segment)) return {segment};
    const Interval numbers = setNaNsAside(team, words_, segment, order_);
    decode(team, {segment.begin, numbers.begin});
    decode(team, {numbers.end, segment.end});
    return {numbers};
  }

  void finish(const Range<Word>& part, unsigned member) {
    cancellationPoint();
    if (!part.isSorted) sorters_[member].sort(words_ + part.begin, part.size());
    decode(Team(1), part);
  }

  // Returns whether there are NaNs with different bits.
  bool encode(Team team, Interval positions) {
    if (order_.isIdentity()) return false;
    // NaNs have the greatest ascending codes. They are rare, so only a second look tells them apart.
    const auto nans = joinExtremes<Extremes<Word>>(team, positions, [words = words_, order = order_](Interval part) {
      Word greatest = 0;
      forAlignedParts(words, part, [&](Interval aligned) {
        for (size_t i = aligned.begin; i < aligned.end; ++i) {
          const Word ascending = order.encode(words[i]) ^ order.direction;
          words[i] = ascending ^ order.direction;
          greatest = ascending > greatest ? ascending : greatest;
        }
      });
      if (greatest < order.firstNaN) return Extremes<Word>{};
      // Numbers wrap round to far above the NaNs.
      const auto pastNumbers = [=](size_t i) -> Word { return (words[i] ^ order.direction) - order.firstNaN; };
      return Extremes<Word>{extremesOf(part, pastNumbers).least, greatest - order.firstNaN};
    });
    return nans.least < nans.greatest;
  }

  void decode(Team team, Interval positions) {
    if (order_.isIdentity()) return;
    runParts(team, positions, [words = words_, order = order_](Interval part, size_t) {
      for (const Interval step : Stretches(part)) {
        forAlignedParts(words, step, [=](Interval aligned) {
          for (size_t i = aligned.begin; i < aligned.end; ++i) words[i] = order.decode(words[i]);
        });
      }
    });
  }

  Team team_;
  Array keys_;
  Word* words_;
  KeyOrder<Word> order_;
  std::span<WindowSorter<Word>> sorters_;
  WorkPool<Item> pool_;
  bool followsKeys_;
};

}  // namespace

void sortWideKeys(const SortTask& task) {
  if (task.job.keys.width() == sizeof(uint32_t)) {
    sortSegments(task, WideKeys<uint32_t>(task));
  } else {
    sortSegments(task, WideKeys<uint64_t>(task));
  }
}

}  // namespace cakesort::cpu::CAKESORT_ISA
