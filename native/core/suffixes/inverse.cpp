// The walk from row to row is one chain of cache misses. So it is cut into legs at chosen rows. All legs are measured
// side by side, those on the way from `index` are given their places, and they are walked again to write the text.

#include "core/suffixes/inverse.h"

#include <utility>

#include "core/suffixes/histogram.h"
#include "core/suffixes/tuning.h"

namespace cakesort::suffixes {
namespace {

// No place in a text, whose last is at most 2^32 - 2.
constexpr uint32_t kOffTheWay = UINT32_MAX;

struct Leg {
  uint32_t next;
  uint32_t length;
  uint32_t place;
};

// The stable order of the bytes, which gives for each row the one whose rotation starts a byte later.
void linkRows(cpu::Team team, std::span<const uint8_t> last, std::span<Histogram> places, uint32_t* nextRows) {
  const auto partAt = [&](size_t part) { return cpu::partOf({0, last.size()}, places.size(), part); };
  team.forEach(places.size(), [&](size_t part, unsigned) {
    places[part] = histogramOf(last.subspan(partAt(part).begin, partAt(part).size()));
  });
  uint32_t sum = 0;
  for (size_t value = 0; value < kByteValues; ++value) {
    for (Histogram& counts : places) sum += std::exchange(counts[value], sum);
  }
  team.forEach(places.size(), [&](size_t part, unsigned) {
    Histogram own = places[part];
    const Interval rows = partAt(part);
    for (size_t row = rows.begin; row < rows.end; ++row) nextRows[own[last[row]]++] = static_cast<uint32_t>(row);
  });
}

struct Route {
  const uint32_t* nextRows;
  size_t length;
  size_t index;

  // Leg i starts among the ith kLegRows rows. Its start is scrambled, so that no regular walk steps over them all.
  size_t startOf(size_t leg) const {
    if (leg == index / kLegRows) return index;
    const uint32_t scrambled = static_cast<uint32_t>(leg) * 0x9E3779B1U;
    return std::min(leg * kLegRows + (scrambled * uint64_t{kLegRows} >> 32), length - 1);
  }

  // Walks those of the legs that are wanted. Calls step(leg, stepsBefore, row) on reaching a row, and then
  // arrive(leg, steps, row) if another leg starts there.
  template <class IsWanted, class Step, class Arrive>
  void walk(Interval legs, const IsWanted& isWanted, const Step& step, const Arrive& arrive) const {
    struct Walker {
      size_t leg;
      size_t row;
      uint32_t steps;
    };
    const Route route = *this;
    std::array<Walker, kLegsAtOnce> walkers;
    size_t active = 0;
    do {
      for (; active < walkers.size() && legs.size() > 0; ++legs.begin) {
        if (isWanted(legs.begin)) walkers[active++] = {legs.begin, route.startOf(legs.begin), 0};
      }
      for (size_t i = active; i-- > 0;) {
        Walker& walker = walkers[i];
        walker.row = route.nextRows[walker.row];
        __builtin_prefetch(route.nextRows + walker.row);
        step(walker.leg, walker.steps++, walker.row);
        if (walker.row != route.startOf(walker.row / kLegRows)) continue;
        arrive(walker.leg, walker.steps, walker.row);
        walker = walkers[--active];
      }
    } while (active > 0 || legs.size() > 0);
  }
};

// Returns the number of steps after which the walk is back at the start of the first leg.
size_t placeLegs(std::span<Leg> legs, size_t first) {
  uint32_t place = 0;
  for (size_t leg = first; legs[leg].place == kOffTheWay; leg = legs[leg].next) {
    legs[leg].place = place;
    place += legs[leg].length;
  }
  return place;
}

void repeat(std::span<uint8_t> text, size_t period) {
  for (size_t done = period; done < text.size(); done *= 2) {
    std::copy_n(text.data(), std::min(done, text.size() - done), &text[done]);
  }
}

}  // namespace

void invert(cpu::Team team, Workspace& workspace, const Array& last, size_t index, const Array& text) {
  const size_t length = last.length;
  if (length == 0) return;
  team = team.sizedFor(length, kInverseGrain);
  const std::span nextRows = workspace.take<uint32_t>(length);
  const std::span places = workspace.take<Histogram>(team.size());
  const std::span legs = workspace.take<Leg>(ceilDiv(length, kLegRows));
  if (workspace.isRehearsal()) return;

  const uint8_t* bytes = last.data<uint8_t>();
  auto* out = text.data<uint8_t>();
  linkRows(team, {bytes, length}, places, nextRows.data());
  const Route route{nextRows.data(), length, index};
  const auto ignore = [](size_t, uint32_t, size_t) {};
  team.forEachPart({0, legs.size()}, [&](Interval part, size_t) {
    const auto measure = [=](size_t leg, uint32_t steps, size_t row) {
      legs[leg] = {static_cast<uint32_t>(row / kLegRows), steps, kOffTheWay};
    };
    route.walk(
        part, [](size_t) { return true; }, ignore, measure);
  });
  const size_t period = placeLegs(legs, index / kLegRows);
  team.forEachPart({0, legs.size()}, [&](Interval part, size_t) {
    const auto isOnTheWay = [=](size_t leg) { return legs[leg].place != kOffTheWay; };
    const auto write = [=](size_t leg, uint32_t before, size_t row) { out[legs[leg].place + before] = bytes[row]; };
    route.walk(part, isOnTheWay, write, ignore);
  });
  repeat({out, length}, period);
}

}  // namespace cakesort::suffixes
