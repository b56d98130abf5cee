#include "core/sparse/indices.h"

#include "core/error.h"
#include "core/sparse/rows.h"
#include "kernels/sparse/indices.h"

namespace cakesort {
namespace {

Array fromFirst(const GivenIndices& given) { return given.array.slice({given.first, given.array.length}); }

std::string shown(Device& device, const Array& array, size_t at) {
  return withType(array.type, [&](auto element) {
    device.download(array.slice({at, at + 1}), &element);
    return std::to_string(element);
  });
}

std::string stated(Device& device, const GivenIndices& given, size_t index) {
  const size_t at = index * given.step + given.first;
  return concat(given.name, "[", at, "] is ", shown(device, given.array, at));
}

}  // namespace

std::pair<GivenIndices, GivenIndices> interleaved(const GivenIndices& both) {
  if (both.array.length % 2 != 0) refuse(both.name, " has ", both.array.length, " elements, but must hold pairs.");
  return {{both.array, both.name, both.base, 0, 2}, {both.array, both.name, both.base, 1, 2}};
}

Held loadIndices(Device& device, const GivenIndices& given, const Range& range) {
  checkedSize(given.count(), "entries");
  Held loaded = hold(device, given.count());
  if (loaded.length == 0) return loaded;
  const Held fault = holdZeros(device, 1);
  forEach(device, loaded.length,
          steps::LoadIndices{.source = fromFirst(given),
                             .type = word(given.array.type),
                             .step = word(given.step),
                             .count = word(loaded.length),
                             .base = word(given.base),
                             .limit = word(range.count),
                             .mayBeUnused = range.mayBeUnused,
                             .target = loaded,
                             .fault = fault});
  if (const std::optional at = readFault(device, fault)) {
    refuse(stated(device, given, *at), ", but there are ", range.count, " ", range.things, ", numbered from ",
           given.base, ".");
  }
  return loaded;
}

Held loadOffsets(Device& device, const GivenIndices& given, size_t lines, size_t total, std::string_view totalName,
                 size_t unit) {
  if (given.array.length != lines + 1) {
    refuse(given.name, " has ", given.array.length, " elements, but must have ", lines + 1, ": a start for each of ",
           lines, ", and the end.");
  }
  checkedSize(total, "entries");
  Held loaded = hold(device, lines + 1);
  const Held fault = holdZeros(device, 1);
  forEach(device, loaded.length,
          steps::LoadOffsets{.source = given.array,
                             .type = word(given.array.type),
                             .count = word(loaded.length),
                             .base = word(given.base),
                             .total = word(total),
                             .unit = word(unit),
                             .target = loaded,
                             .fault = fault});
  if (const std::optional at = readFault(device, fault)) {
    refuse(stated(device, given, *at), *at == 0 ? "" : concat(" after ", shown(device, given.array, *at - 1)),
           ", but the offsets must ascend from ", given.base, " to ", total + given.base,
           unit == 1 ? "" : concat(" in multiples of ", unit), ", as the index base is ", given.base, " and ",
           totalName, " has ", total, " elements.");
  }
  return loaded;
}

void storeIndices(Device& device, const Array& source, const GivenIndices& target, size_t unit) {
  if (source.length == 0) return;
  forEach(device, source.length,
          steps::StoreIndices{.source = source,
                              .count = word(source.length),
                              .unit = word(unit),
                              .base = word(target.base),
                              .type = word(target.array.type),
                              .step = word(target.step),
                              .target = fromFirst(target)});
}

void requireDistinct(Device& device, const GivenIndices& given, const Array& loaded) {
  const Held offsets = oneRow(device, loaded.length);
  const Disorder disorder = findDisorder(device, offsets, loaded);
  if (!disorder.descent && !disorder.repeat) return;
  const Held sorted = holdCopy(device, loaded);
  const Held origins = holdPositions(device, loaded.length);
  sortKeys(device, sorted, origins);
  if (const std::optional at = findDisorder(device, offsets, sorted).repeat) {
    refuse(stated(device, given, readWord(device, origins, *at)), ", and so is ", given.name, "[",
           readWord(device, origins, *at - 1), "], but this call writes there, so they must be distinct.");
  }
}

}  // namespace cakesort
