#include "core/search/search.h"
#include "core/sort/key_order.h"
#include "operands/search.h"

namespace cakesort::ops {

void merge(Call& call, const operands::Merge& given) {
  const Type type = given.a.type;
  const size_t length = given.a.length + given.b.length;
  requireType(given.b, given.b.name, type);
  primitives::merge(call.queue(), {.a = given.a,
                                   .b = given.b,
                                   .direction = directionOf(type, given.descending, given.nan == NanOrder::kLast),
                                   .keys = given.out.keys.exactly(type, length),
                                   .order = given.out.order.exactly(Type::kU32, length)});
}

}  // namespace cakesort::ops
