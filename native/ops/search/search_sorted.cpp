#include <string>

#include "core/search/search.h"
#include "core/sort/top_k.h"
#include "operands/search.h"

namespace cakesort::ops {
namespace {

// The checks of a layout know its argument only as `segments`, so their messages are given the right name here.
Layout layOutQueries(const Segments& segments, const NamedArray& queries) {
  try {
    return segments.of(queries);
  } catch (const Error& error) {
    if (error.code() != Code::kInvalidArgument) throw;
    constexpr std::string_view kName = "segments";
    std::string message = error.what();
    for (size_t at = message.find(kName); at != std::string::npos; at = message.find(kName, at + 1)) {
      if (at == 0 || message[at + kName.size()] == '.') message.replace(at, kName.size(), "querySegments");
    }
    refuse(message);
  }
}

std::string describeCount(const std::optional<Segments>& segments, std::string_view name, size_t count) {
  if (!segments) return concat(name, " is left out, which means 1 segment");
  return concat(name, " has ", count, count == 1 ? " segment" : " segments");
}

}  // namespace

void searchSorted(Call& call, const operands::SearchSorted& given) {
  const Queue queue = call.queue();
  requireType(given.queries, given.queries.name, given.sorted.type);
  const Layout keys =
      given.segments ? given.segments->of(given.sorted) : oneSegment(call.workspace(), given.sorted.length);
  const Layout queries = given.querySegments ? layOutQueries(*given.querySegments, given.queries)
                                             : oneSegment(call.workspace(), given.queries.length);
  if (keys.count != queries.count) {
    refuse(describeCount(given.segments, "segments", keys.count), ", but ",
           describeCount(given.querySegments, "querySegments", queries.count), ". They must have equally many.");
  }

  const bool areInOrder = keys.slots.length == 0 && keys.pieces() == keys.count;
  const auto boundsFrom = [&](size_t first) {
    if (!areInOrder || keys.count == 0) return queue.takeZeros(Type::kU32, keys.count);
    return keys.offsets.slice({first, first + keys.count});
  };
  const SearchJob job{.sorted = given.sorted,
                      .begins = boundsFrom(0),
                      .ends = boundsFrom(1),
                      .placesEmpties = areInOrder,
                      .queries = given.queries,
                      .isRight = given.side == SearchSide::kRight,
                      .positions = given.out.exactly(Type::kU32, given.queries.length)};
  if (keys.slots.length != 0) primitives::placeSegments(queue, keys, job.begins, job.ends);
  primitives::searchSorted(queue, job, queries);
}

}  // namespace cakesort::ops
