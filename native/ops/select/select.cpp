#include "core/select/select.h"
#include "core/select/fill.h"
#include "operands/select.h"
#include "ops/select/strays.h"
#include "ops/sort/sort.h"

namespace cakesort::ops {
namespace {

// Refuses the first index that is negative, or not less than the argument `limitName`.
void requireBelow(Call& call, const NamedArray& indices, size_t limit, std::string_view limitName) {
  refuseStray(call, indices, primitives::findStray(call.queue(), indices, limit), limit, limitName);
}

}  // namespace

void compact(Call& call, const operands::Compact& given) {
  const NamedArray flags = given.flags.value_or(given.input);
  requireSameLength(flags, given.input);
  primitives::compact(call.queue(), given.input, flags, given.out.later(given.input.type));
}

void gather(Call& call, const operands::Gather& given) {
  const Array output = given.out.exactly(given.input.type, given.indices.length);
  if (given.fill && Blanks::fitIn(given.indices.type)) {
    const size_t length = given.input.length;
    refuseStray(call, given.indices, primitives::findStrayAmongBlanks(call.queue(), given.indices, length), length,
                "input.length", " Only -1 and 2^32 - 1 give options.fill.");
    const uint64_t fill = uint64_t{given.fill->high} << 32 | given.fill->low;
    primitives::gatherOrFill(call.queue(), given.input, given.indices, fill, output);
    return;
  }
  requireBelow(call, given.indices, given.input.length, "input.length");
  primitives::gather(call.queue(), given.input, given.indices, output);
}

void multiSplit(Call& call, const operands::MultiSplit& given) {
  const NamedArray& keys = given.keys;
  requireType(keys, keys.name, Type::kU32);
  if (given.buckets) requireSameLength(*given.buckets, keys);
  const SplitJob job{.keys = keys,
                     .values = valuesBeside(keys, given.values),
                     .bucketCount = given.bucketCount,
                     .buckets = given.buckets,
                     .mapper = given.mapper ? Mapper::named(*given.mapper, keys.length, given.bucketCount) : Mapper{},
                     .offsets = given.out.exactly(Type::kU32, given.bucketCount + 1)};
  if (given.buckets.has_value() == given.mapper.has_value()) refuse("options.mapper must be a name or an array.");
  if (given.buckets) requireBelow(call, *given.buckets, given.bucketCount, "bucketCount");
  primitives::multiSplit(call.queue(), job);
}

}  // namespace cakesort::ops
