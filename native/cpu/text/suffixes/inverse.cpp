// The inverse Burrows-Wheeler transform. Its walk from row to row is one chain of cache misses, so it is cut into
// sublists at chosen rows. All of those are walked side by side, each into a slot of its own, and those that the walk
// from `index` reaches are then copied to their places.

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

#include "core/text/suffixes.h"
#include "cpu/runtime/stretches.h"
#include "cpu/runtime/touch_pages.h"
#include "cpu/text/suffixes/histogram.h"
#include "cpu/text/suffixes/tuning.h"

namespace cakesort::cpu {
namespace suffixes {
namespace {

// This marks a sublist that the walk from `index` does not reach. No place in a text is above 2^32 - 2.
constexpr uint32_t kUnplaced = UINT32_MAX;

struct Sublist {
  uint32_t next;
  uint32_t length;
  uint32_t place = kUnplaced;
};

using Slot = std::array<uint8_t, kSublistRows>;

// The first column of the sorted rotations, in so little memory that reading a byte of it misses no cache.
class FirstColumn {
 public:
  explicit FirstColumn(const Histogram& ends) : ends_(ends), shift_(std::bit_width(ends.back() / kColumnSamples)) {
    uint8_t byte = 0;
    for (size_t sample = 0; sample << shift_ < ends.back(); ++sample)
      samples_[sample] = byte = seek(byte, sample << shift_);
  }

  uint8_t operator[](size_t row) const { return seek(samples_[row >> shift_], row); }

 private:
  uint8_t seek(uint8_t byte, size_t row) const {
    while (row >= ends_[byte]) ++byte;
    return byte;
  }

  Histogram ends_;
  size_t shift_;
  std::array<uint8_t, kColumnSamples> samples_{};
};

// Writes the stable order of the bytes, which gives for each row the one whose rotation starts a byte later.
FirstColumn linkRows(Team team, std::span<const uint8_t> last, std::span<Histogram> places, uint32_t* nextRows) {
  const auto partAt = [&](size_t part) { return partOf({0, last.size()}, places.size(), part); };
  team.forEach(places.size(), [&](size_t part, unsigned) {
    places[part] = histogramOf(last.subspan(partAt(part).begin, partAt(part).size()));
  });
  Histogram ends;
  uint32_t sum = 0;
  for (size_t value = 0; value < kByteValues; ++value) {
    for (Histogram& counts : places) sum += std::exchange(counts[value], sum);
    ends[value] = sum;
  }
  touchPages(team, nextRows, last.size() * sizeof(uint32_t));
  team.forEach(places.size(), [&](size_t part, unsigned) {
    Histogram own = places[part];
    const Interval rows = partAt(part);
    forEachStep(rows, [&](size_t row) { nextRows[own[last[row]]++] = static_cast<uint32_t>(row); });
  });
  return FirstColumn(ends);
}

struct LinkedRows {
  const uint32_t* nextRows;
  size_t length;
  size_t index;
  Sublist* sublists;
  Slot* slots;
  // A sublist that fills its slot goes on as a new one. Which number that gets makes no difference to the text.
  std::atomic<uint32_t>* sublistCount;

  // Sublist i starts among the ith kSublistRows rows. Its start is scrambled, so that no regular walk steps over all
  // starts.
  size_t startOf(size_t sublist) const {
    if (sublist == index / kSublistRows) return index;
    const uint32_t scrambled = static_cast<uint32_t>(sublist) * 0x9E3779B1U;
    return std::min<size_t>(sublist * kSublistRows + (scrambled * uint64_t{kSublistRows} >> 32), length - 1);
  }
};

void walk(const LinkedRows list, const FirstColumn& column, Interval sublists) {
  struct Walker {
    size_t sublist;
    size_t row;
    uint32_t steps;
  };
  std::array<Walker, kWalks> walkers;
  size_t active = 0;
  for (size_t round = 0; active > 0 || sublists.size() > 0; ++round) {
    cancellationPointAt(round, kStretch / kWalks);
    for (; active < walkers.size() && sublists.size() > 0; ++sublists.begin) {
      walkers[active++] = {sublists.begin, list.startOf(sublists.begin), 0};
    }
    for (size_t i = active; i-- > 0;) {
      const auto [sublist, from, step] = walkers[i];
      const uint32_t row = list.nextRows[from];
      __builtin_prefetch(list.nextRows + row);
      list.slots[sublist][step] = column[from];
      if (row == list.startOf(row / kSublistRows)) {
        list.sublists[sublist] = {static_cast<uint32_t>(row / kSublistRows), step + 1};
        walkers[i] = walkers[--active];
      } else if (step + 1 == kSublistRows) {
        list.sublists[sublist] = {list.sublistCount->fetch_add(1, std::memory_order_relaxed), kSublistRows};
        walkers[i] = {list.sublists[sublist].next, row, 0};
      } else {
        walkers[i] = {sublist, row, step + 1};
      }
    }
  }
}

// Returns the number of steps after which the walk is back at the start of the first sublist.
size_t placeSublists(std::span<Sublist> sublists, size_t first) {
  uint32_t place = 0;
  Pacer pacer;
  for (size_t sublist = first; sublists[sublist].place == kUnplaced; sublist = sublists[sublist].next) {
    pacer.pass(1);
    sublists[sublist].place = place;
    place += sublists[sublist].length;
  }
  return place;
}

void repeat(std::span<uint8_t> text, size_t period) {
  for (size_t done = period; done < text.size(); done *= 2) {
    copyInStretches(text.data(), std::min(done, text.size() - done), &text[done]);
  }
}

}  // namespace

}  // namespace suffixes

void inverseBwt(Team team, Workspace& workspace, const Array& last, size_t index, const Array& text) {
  using namespace suffixes;
  const size_t length = last.length;
  if (length == 0) return;
  team = team.sizedFor(length, kInverseGrain);
  const std::span nextRows = workspace.take<uint32_t>(length);
  const std::span places = workspace.take<Histogram>(team.size());
  const size_t starts = ceilDiv(length, kSublistRows);
  const size_t mostSublists = starts + length / kSublistRows;
  const std::span sublists = workspace.take<Sublist>(mostSublists);
  const std::span slots = workspace.take<Slot>(mostSublists);
  if (workspace.isRehearsal()) return;

  const FirstColumn column = linkRows(team, {last.data<uint8_t>(), length}, places, nextRows.data());
  std::atomic sublistCount = static_cast<uint32_t>(starts);
  const LinkedRows list{nextRows.data(), length, index, sublists.data(), slots.data(), &sublistCount};
  team.forEachPart({0, starts}, [&](Interval part, size_t) { walk(list, column, part); });

  const size_t period = placeSublists(sublists, index / kSublistRows);
  auto* out = text.data<uint8_t>();
  team.forEachPart({0, sublistCount}, [&](Interval part, size_t) {
    for (size_t sublist = part.begin; sublist < part.end; ++sublist) {
      cancellationPointAt(sublist, kStretch / kSublistRows);
      if (sublists[sublist].place != kUnplaced)
        std::copy_n(slots[sublist].data(), sublists[sublist].length, out + sublists[sublist].place);
    }
  });
  repeat({out, length}, period);
}

}  // namespace cakesort::cpu
