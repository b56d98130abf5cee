#include "core/statistics/quantiles.h"

#include <algorithm>
#include <vector>

#include "operands/statistics.h"

namespace cakesort::ops {
namespace {

// The description has checked them, and names the bad one. They are checked again because ranks are made from them.
std::vector<double> checkedLevels(const NamedArray& given) {
  requireType(given, given.name, Type::kF64);
  if (given.length > kMostLevels) refuse("there are ", given.length, " levels, but the limit is ", kMostLevels, ".");
  std::vector<double> levels(given.data<double>(), given.data<double>() + given.length);
  const auto isLevel = [](double level) { return level >= 0 && level <= 1; };
  if (!std::ranges::all_of(levels, isLevel)) refuse("levels must be numbers from 0 to 1.");
  return levels;
}

}  // namespace

void quantiles(Call& call, const operands::Quantiles& given) {
  if (!given.levels && !call.workspace().isRehearsal()) refuse("levels is missing.");
  // A rehearsal has no levels. With one, it takes the memory for any number.
  const std::vector<double> levels = given.levels ? checkedLevels(*given.levels) : std::vector{0.5};
  const DeviceInfo& device = call.device().info();
  if (!device.supportsFloat64) {
    fail(Code::kUnsupported, device.name,
         " has no f64 arithmetic, in which quantiles are computed. Use another device.");
  }
  const Layout layout =
      given.segments ? given.segments->of(given.keys) : oneSegment(call.workspace(), given.keys.length);
  const Array output = given.out.later(Type::kF64)(layout.count * levels.size());
  if (output.length == 0) return;

  std::vector<double> sortedLevels = levels;
  std::ranges::sort(sortedLevels);
  primitives::quantiles(call.queue(), {given.keys, levels, sortedLevels, given.method, given.skipNaN, output}, layout);
}

}  // namespace cakesort::ops
