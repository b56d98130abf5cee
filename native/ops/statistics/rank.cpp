#include "core/statistics/rank.h"

#include "operands/statistics.h"

namespace cakesort::ops {

void rank(Call& call, const operands::Rank& given) {
  const Layout layout =
      given.segments ? given.segments->of(given.keys) : oneSegment(call.workspace(), given.keys.length);
  const Array ranks = given.out.exactly(Type::kU32, given.keys.length);
  if (layout.covered.size() == 0) return call.device().zero(ranks);
  primitives::rankKeys(call.queue(), {given.keys, ranks, given.ties, given.descending, given.nan == NanOrder::kLast},
                       layout);
}

}  // namespace cakesort::ops
