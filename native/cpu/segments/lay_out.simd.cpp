// Checks a description of segments in host memory and makes its layout, or refuses it at its first bad entry.

#include <algorithm>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/segments.h"
#include "cpu/runtime/stretches.h"
#include "cpu/sort/cake_sort.h"
#include "cpu/sort/extremes.h"
#include "cpu/sort/quicksort.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Checking an entry takes a fraction of a cycle, so a thread needs this many to be worth waking.
constexpr size_t kEntryGrain = size_t{1} << 16;

Array arrayOf(std::span<uint32_t> words) { return {words.data(), 0, words.size(), Type::kU32}; }

// A negative entry becomes one that is far too large.
template <class Integer>
uint64_t widened(Integer entry) {
  return static_cast<uint64_t>(static_cast<int64_t>(entry));
}

[[noreturn]] void refuseFirstOutOfRange(const SegmentDescription& segments, const Array& entries,
                                        std::string_view name) {
  const auto entryAt = [&](size_t i) {
    return withType(entries.type, [&]<class Integer>(Integer) { return widened(entries.data<Integer>()[i]); });
  };
  const size_t bad = findFirst({0, entries.length - 1}, [&](size_t i) { return entryAt(i) > segments.length; });
  const uint64_t entry = entryAt(bad);
  refuse(name, "[", bad, "] is ",
         isSigned(entries.type) ? std::to_string(static_cast<int64_t>(entry)) : std::to_string(entry),
         ", but must be from 0 to ", segments.lengthName, " (", segments.length, ").");
}

// Copies integers of any type to `target`, and refuses the first that is not from 0 to the length of the data.
void readEntries(Team team, const SegmentDescription& segments, const Array& entries, std::string_view name,
                 uint32_t* target) {
  withType(entries.type, [&]<class Integer>(Integer) {
    if constexpr (std::is_integral_v<Integer>) {
      const auto copy = [source = entries.data<const Integer>(), target](size_t i) {
        const uint64_t entry = widened(source[i]);
        target[i] = static_cast<uint32_t>(entry);
        return entry;
      };
      const auto found = extremesOf(team.sizedFor(entries.length, kEntryGrain), {0, entries.length}, copy);
      if (found.greatest > segments.length) refuseFirstOutOfRange(segments, entries, name);
    }
  });
}

constexpr std::string_view kLengthsHint = " If these are segment lengths, pass { lengths }.";

// Finds the greatest difference between neighbours, or all ones if they descend anywhere.
uint32_t longestStep(Team team, std::span<const uint32_t> offsets) {
  const auto stepAt = [begins = offsets.data(), ends = opaque(offsets.data() + 1)](size_t i) {
    return (ends[i] - begins[i]) | (ends[i] < begins[i] ? UINT32_MAX : 0);
  };
  return extremesOf(team.sizedFor(offsets.size(), kEntryGrain), {0, offsets.size() - 1}, stepAt).greatest;
}

Layout layoutOf(std::span<uint32_t> offsets, size_t longest) {
  return {arrayOf(offsets), {}, {offsets.front(), offsets.back()}, offsets.size() - 1, longest};
}

// Returns the index of the first entry that is less than the one before it, or else their number.
size_t firstDescent(std::span<const uint32_t> entries) {
  return findFirst({1, entries.size()}, [entries](size_t i) { return entries[i] < entries[i - 1]; });
}

uint64_t sumOf(std::span<const uint32_t> entries) {
  uint64_t sum = 0;
  for (const Interval step : Stretches({0, entries.size()})) {
    sum = std::accumulate(entries.data() + step.begin, entries.data() + step.end, sum);
  }
  return sum;
}

// Arrow pads its buffers with zeros, and its offsets then seem to fall back to 0.
void requireUnpadded(std::string_view name, std::span<const uint32_t> offsets, size_t length) {
  const size_t count = firstDescent(offsets);
  const auto isNonZero = [offsets](size_t i) { return offsets[i] != 0; };
  if (count == offsets.size() || findFirst({count, offsets.size()}, isNonZero) != offsets.size()) return;
  const bool mayBeLengths = sumOf(offsets.first(count)) == length;
  refuse(name, "[", count, "] is 0, less than the offset before it (", offsets[count - 1],
         "). Offsets must ascend. To sort an Arrow column, use sortLists or orderRows of cakesort/table. "
         "Otherwise, if the zeros from there on are padding, cut them off: pass { offsets: valueOffsets.subarray(0, ",
         count, ") }, one more than there are rows.", mayBeLengths ? kLengthsHint : "");
}

void requireWhole(const SegmentDescription& segments, std::span<const uint32_t> offsets) {
  if (offsets.front() == 0 && offsets.back() == segments.length) return;
  const bool addsUp = sumOf(offsets) == segments.length;
  refuse("segments must start at 0 and end at ", segments.lengthName, " (", segments.length, "), but run from ",
         offsets.front(), " to ", offsets.back(), ".",
         addsUp || firstDescent(offsets) != offsets.size() ? "" : " To cover only a part, pass { offsets }.",
         kLengthsHint);
}

Layout fromOffsets(Team team, Workspace& memory, const SegmentDescription& segments) {
  const Array& entries = segments.entries;
  const bool isWhole = segments.form == SegmentForm::kWholeOffsets;
  if (entries.length == 0) {
    if (!isWhole || segments.length == 0) return {};
    refuse("segments is empty, but must start at 0 and end at ", segments.lengthName, " (", segments.length, ").");
  }

  // The usual case needs no copy. If the offsets ascend and the last is in range, then so are all.
  if (segments.mayBorrow && entries.width() == sizeof(uint32_t)) {
    const std::span offsets(entries.data<uint32_t>(), entries.length);
    const size_t limit = isSigned(entries.type) ? std::min<size_t>(segments.length, INT32_MAX) : segments.length;
    const uint32_t longest = longestStep(team, offsets);
    if (longest != UINT32_MAX && offsets.back() <= limit) {
      if (isWhole) requireWhole(segments, offsets);
      return layoutOf(offsets, longest);
    }
  }

  const std::string_view name = entriesName(segments.form);
  const std::span offsets = memory.take<uint32_t>(entries.length);
  readEntries(team, segments, entries, name, offsets.data());
  const uint32_t longest = longestStep(team, offsets);
  if (longest == UINT32_MAX) requireUnpadded(name, offsets, segments.length);
  if (isWhole) requireWhole(segments, offsets);
  const size_t descent = longest == UINT32_MAX ? firstDescent(offsets) : offsets.size();
  if (descent != offsets.size()) {
    refuse(name, "[", descent, "] is ", offsets[descent], ", less than the offset before it (", offsets[descent - 1],
           "). Offsets must ascend.", kLengthsHint);
  }
  return layoutOf(offsets, longest);
}

// Sums measure(part) over the parts before each of the team's parts of `whole`, and last over all of them.
std::vector<uint64_t> totalsBefore(Team team, Interval whole, FunctionRef<uint64_t(Interval)> measure) {
  std::vector<uint64_t> totals(team.parts() + 1);
  team.forEachPart(whole, [&](Interval part, size_t index) { totals[index + 1] = measure(part); });
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  return totals;
}

Layout fromLengths(Team team, Workspace& memory, const SegmentDescription& segments) {
  const size_t count = segments.entries.length;
  const std::span offsets = memory.take<uint32_t>(count + 1);
  uint32_t* lengths = offsets.data() + 1;
  readEntries(team, segments, segments.entries, "segments.lengths", lengths);
  team = team.sizedFor(count, kEntryGrain);
  const std::vector before = totalsBefore(team, {0, count}, [&](Interval part) {
    return sumOf({lengths + part.begin, part.size()});
  });
  if (before.back() != segments.length) {
    refuse("segments.lengths add up to ", before.back(), ", but must add up to ", segments.lengthName, " (",
           segments.length, ").");
  }
  offsets[0] = 0;
  team.forEachPart({0, count}, [&](Interval part, size_t index) {
    std::inclusive_scan(lengths + part.begin, lengths + part.end, lengths + part.begin, std::plus{},
                        static_cast<uint32_t>(before[index]));
  });
  return layoutOf(offsets, longestStep(team, offsets));
}

// Writes each of `count` positions from `first` on if a segment starts there, and else all ones.
using FindStarts = FunctionRef<void(size_t first, uint32_t count, uint32_t* candidates)>;

// The first segment starts at 0, whatever the two functions would say.
Layout fromStarts(Team team, Workspace& memory, size_t length, FunctionRef<uint64_t(Interval)> countStarts,
                  FindStarts findStarts) {
  if (length == 0) return {};
  team = team.sizedFor(length, kEntryGrain);
  const std::vector before = totalsBefore(team, {1, length}, countStarts);
  const std::span offsets = memory.take<uint32_t>(before.back() + 2);
  offsets.front() = 0;
  offsets.back() = static_cast<uint32_t>(length);
  runParts(team, {1, length}, [&](Interval part, size_t index) {
    constexpr size_t kBlock = 256;
    std::array<uint32_t, kBlock> candidates;
    std::array<uint32_t, kBlock + 48> starts;
    uint32_t* next = &offsets[before[index] + 1];
    for (size_t first = part.begin; first < part.end; first += kBlock) {
      const size_t count = std::min(kBlock, part.end - first);
      findStarts(first, u32(count), candidates.data());
      Partitioner<uint32_t> partitioner{Vector<uint32_t>::broadcast(UINT32_MAX - 1), starts.data(), &starts.back()};
      partitioner.put(candidates.data(), count);
      next = std::copy(starts.data(), partitioner.low, next);
    }
  });
  return layoutOf(offsets, longestStep(team, offsets));
}

template <class StartsAt>
Layout fromStarts(Team team, Workspace& memory, size_t length, StartsAt startsAt) {
  const auto countStarts = [startsAt](Interval part) {
    uint32_t count = 0;
    for (size_t i = part.begin; i < part.end; ++i) count += startsAt(i) ? 1 : 0;
    return count;
  };
  const auto findStarts = [startsAt](size_t first, uint32_t count, uint32_t* __restrict candidates) {
    for (uint32_t i = 0; i < count; ++i) candidates[i] = startsAt(first + i) ? u32(first) + i : UINT32_MAX;
  };
  return fromStarts(team, memory, length, countStarts, findStarts);
}

Layout fromMarks(Team team, Workspace& memory, const SegmentDescription& segments) {
  return withBits(segments.entries.width(), [&]<class Bits>(Bits) {
    const Bits* marks = segments.entries.data<Bits>();
    if (segments.form == SegmentForm::kFlags) {
      return fromStarts(team, memory, segments.length, [marks](size_t i) { return marks[i] != 0; });
    }
    const KeyOrder<Bits> order(segments.entries.type, false);
    return fromStarts(team, memory, segments.length, [marks, same = opaque(marks), order](size_t i) {
      return order.rank(marks[i]) != order.rank(same[i - 1]);
    });
  });
}

Layout fromSize(Team team, Workspace& memory, const SegmentDescription& segments) {
  const size_t count = ceilDiv(segments.length, segments.size);
  const std::span offsets = memory.take<uint32_t>(count + 1);
  team.sizedFor(count, kEntryGrain).forEachPart({0, count}, [&](Interval part, size_t) {
    const auto size = static_cast<uint32_t>(segments.size);
    for (size_t i = part.begin; i < part.end; ++i) offsets[i] = static_cast<uint32_t>(i) * size;
  });
  offsets.back() = static_cast<uint32_t>(segments.length);
  return layoutOf(offsets, std::min(segments.size, segments.length));
}

// The segments come in the order of their positions, with gaps between them.
Layout fromRanges(Team team, Workspace& workspace, Workspace& memory, const SegmentDescription& segments) {
  const size_t count = segments.entries.length;
  Workspace scratch = workspace.nested();
  const std::span begins = scratch.take<uint32_t>(count);
  const std::span ends = scratch.take<uint32_t>(count);
  const std::span numbers = scratch.take<uint32_t>(count);
  if (workspace.isRehearsal()) {
    const Array column{nullptr, 0, count, Type::kU32};
    sortWhole(team, scratch, {column, {column, column}});
    const size_t length = segments.length;
    return {memory.take(Type::kU32, 2 * count + 1), memory.take(Type::kU32, 2 * count), {0, length}, count, length};
  }
  readEntries(team, segments, segments.entries, "segments.begins", begins.data());
  readEntries(team, segments, segments.ends, "segments.ends", ends.data());

  // An empty segment may lie anywhere, even within another, so it gets no piece.
  size_t filled = 0;
  size_t longest = 0;
  for (const Interval step : Stretches({0, count})) {
    for (size_t i = step.begin; i < step.end; ++i) {
      const uint32_t begin = begins[i];
      const uint32_t end = ends[i];
      if (end < begin) refuse("segments.ends[", i, "] is ", end, ", less than segments.begins[", i, "] (", begin, ").");
      longest = std::max<size_t>(longest, end - begin);
      begins[filled] = begin;
      ends[filled] = end;
      numbers[filled] = static_cast<uint32_t>(i);
      filled += end != begin ? 1 : 0;
    }
  }
  if (filled == 0) return {.offsets = {}, .slots = {}, .covered = {}, .count = count};
  if (firstDescent(begins.first(filled)) != filled) {
    const auto column = [filled](std::span<uint32_t> words) { return arrayOf(words.first(filled)); };
    sortWhole(team, scratch, {column(begins), {column(ends), column(numbers)}});
  }

  size_t pieces = filled;
  for (const Interval step : Stretches({1, filled})) {
    for (size_t i = step.begin; i < step.end; ++i) {
      if (begins[i] < ends[i - 1]) {
        refuse("segments.begins[", numbers[i], "] is ", begins[i], ", which overlaps the segment from segments.begins[",
               numbers[i - 1], "] (", begins[i - 1], ") to segments.ends[", numbers[i - 1], "] (", ends[i - 1], ").");
      }
      pieces += begins[i] != ends[i - 1] ? 1 : 0;
    }
  }

  const std::span offsets = memory.take<uint32_t>(pieces + 1);
  const std::span slots = memory.take<uint32_t>(pieces);
  offsets[0] = begins[0];
  size_t piece = 0;
  for (const Interval step : Stretches({0, filled})) {
    for (size_t i = step.begin; i < step.end; ++i) {
      if (offsets[piece] != begins[i]) {
        slots[piece] = kGap;
        offsets[++piece] = begins[i];
      }
      slots[piece] = numbers[i];
      offsets[++piece] = ends[i];
    }
  }
  return {arrayOf(offsets), arrayOf(slots), {offsets.front(), offsets.back()}, count, longest};
}

}  // namespace

Layout layOut(Team team, Workspace& workspace, Workspace& memory, const SegmentDescription& segments) {
  if (segments.form == SegmentForm::kRanges) return fromRanges(team, workspace, memory, segments);
  if (workspace.isRehearsal()) {
    const size_t count = segments.mostSegments;
    return {memory.take(Type::kU32, count + 1), {}, {0, segments.length}, count, segments.length};
  }
  switch (segments.form) {
    case SegmentForm::kLengths: return fromLengths(team, memory, segments);
    case SegmentForm::kFlags:
    case SegmentForm::kIds: return fromMarks(team, memory, segments);
    case SegmentForm::kSize: return fromSize(team, memory, segments);
    default: return fromOffsets(team, memory, segments);
  }
}

}  // namespace cakesort::cpu::CAKESORT_ISA
