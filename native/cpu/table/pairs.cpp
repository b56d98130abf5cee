#include "cpu/table/pairs.h"

#include <algorithm>

#include "core/error.h"
#include "cpu/runtime/stretches.h"

namespace cakesort::table {
namespace {

uint32_t wordAt(Words words, size_t position) { return position < words.size() ? words[position] : kNoRow; }

uint32_t copiesOf(uint32_t matches, JoinKind kind) {
  if (kind == JoinKind::kInner) return matches;
  if (kind == JoinKind::kLeft) return std::max(matches, 1U);
  return (matches != 0) == (kind == JoinKind::kSemi) ? 1 : 0;
}

}  // namespace

bool pairRows(Team whole, const Matches& matches, JoinKind kind, const Output& left, const Output& right) {
  const size_t length = matches.counts.size();
  const Team team = whole.sizedFor(length, kRowGrain);
  std::atomic<bool> isOneToOne = true;
  const std::vector places = placeParts(team, length, [&](Interval part) {
    uint64_t total = 0;
    uint32_t others = 0;
    for (const uint32_t count : matches.counts.subspan(part.begin, part.size())) {
      total += copiesOf(count, kind);
      others |= copiesOf(count, kind) ^ 1;
    }
    if (others != 0) isOneToOne = false;
    return total;
  });
  const size_t total = places.back();
  if (total > kMostRows) refuse("the result would have ", total, " rows, but the limit is ", kMostRows, ".");

  const bool hasRight = kind == JoinKind::kInner || kind == JoinKind::kLeft;
  auto* leftRows = left(isOneToOne ? 0 : total).data<uint32_t>();
  auto* rightRows = right(hasRight ? total : 0).data<uint32_t>();
  if (isOneToOne) {
    cpu::runParts(team, {0, hasRight ? length : 0}, [matches, rightRows](Interval part, size_t) {
      for (size_t row = part.begin; row < part.end; ++row) {
        rightRows[row] = matches.counts[row] == 0 ? kNoRow : wordAt(matches.rows, matches.starts[row]);
      }
    });
    return true;
  }
  // Threads share out the result, since a few left rows may have most of it.
  cpu::runParts(whole.sizedFor(total, kRowGrain), {0, total}, [&](Interval part, size_t) {
    if (part.size() == 0) return;
    const size_t number = std::ranges::upper_bound(places, part.begin) - places.begin() - 1;
    size_t row = partOf({0, length}, team.parts(), number).begin;
    for (size_t first = places[number]; first < part.end; ++row) {
      const size_t count = matches.counts[row];
      const size_t end = first + copiesOf(u32(count), kind);
      for (size_t at = std::max(first, part.begin); at < std::min(end, part.end); ++at) {
        leftRows[at] = u32(row);
        if (hasRight) rightRows[at] = count == 0 ? kNoRow : wordAt(matches.rows, matches.starts[row] + at - first);
      }
      first = end;
      cpu::cancellationPointAt(row);
    }
  });
  return false;
}

void matchPrevious(Team team, Words places, Words rows, const Array& codes, uint32_t* starts, uint32_t* counts) {
  withBits(codes.width(), [&]<class Code>(Code) {
    const Code* codeOf = codes.data<const Code>();
    cpu::runParts(team.sizedFor(places.size(), kRowGrain), {0, places.size()}, [=](Interval part, size_t) {
      for (size_t row = part.begin; row < part.end; ++row) {
        starts[row] = places[row] - 1;
        const size_t other = places.size() + wordAt(rows, starts[row]);
        counts[row] = other < codes.length && codeOf[other] == codeOf[row] ? 1 : 0;
      }
    });
  });
}

void forEachPartOfGroup(Team team, Words offsets, size_t length, cpu::FunctionRef<void(size_t, Interval)> body) {
  const auto descends = [&](size_t group) { return offsets[group] > offsets[group + 1]; };
  if (offsets.empty() || offsets.front() != 0 || offsets.back() != length ||
      cpu::findFirst({0, offsets.size() - 1}, descends) != offsets.size() - 1) {
    refuse("the offsets must ascend from 0 to ", length, ".");
  }
  cpu::runParts(team.sizedFor(length, kRowGrain), {0, length}, [&](Interval part, size_t) {
    size_t group = std::ranges::upper_bound(offsets, part.begin) - offsets.begin() - 1;
    for (; part.begin < part.end; ++group) {
      const size_t end = std::min<size_t>(offsets[group + 1], part.end);
      body(group, {std::exchange(part.begin, end), end});
    }
  });
}

void findNeighbours(Team team, Words order, Words offsets, int64_t distance, uint32_t* neighbours) {
  forEachPartOfGroup(team, offsets, order.size(), [=](size_t group, Interval part) {
    for (size_t place = part.begin; place < part.end; ++place) {
      const size_t other = place + static_cast<size_t>(distance);
      neighbours[place] = other >= offsets[group] && other < offsets[group + 1] ? order[other] : kNoRow;
    }
  });
}

}  // namespace cakesort::table
