#include "kernels/search/search_sorted.h"

#include "core/search/search.h"

namespace cakesort::gpu {

void searchSorted(const Queue& queue, const SearchJob& job, const Layout& layout) {
  const size_t width = keyWidth(job.sorted.type);
  const Tuning tuning = queue.tuning(width);
  const size_t tiles = ceilDiv(job.queries.length, tuning.tile());
  const Array borderPieces = queue.take(Type::kU32, tiles + 1);
  const Array borderPositions = queue.take(Type::kU32, tiles + 1);
  const Interval covered = layout.covered;
  queue.launch(covered.size() == 0 ? 0 : ceilDiv(tiles + 1, tuning.groupSize),
               kernels::SearchBorders{.variant = {width},
                                      .sorted = job.sorted,
                                      .begins = job.begins,
                                      .ends = job.ends,
                                      .placesEmpties = job.placesEmpties,
                                      .queries = job.queries,
                                      .offsets = layout.offsets,
                                      .slots = layout.slots,
                                      .pieces = u32(layout.pieces()),
                                      .first = u32(covered.begin),
                                      .end = u32(covered.end),
                                      .type = u32(job.sorted.type),
                                      .isRight = job.isRight,
                                      .count = u32(tiles + 1),
                                      .borderPieces = borderPieces,
                                      .borderPositions = borderPositions});
  queue.launch(tiles, kernels::SearchTiles{.variant = {width},
                                           .sorted = job.sorted,
                                           .begins = job.begins,
                                           .ends = job.ends,
                                           .placesEmpties = job.placesEmpties,
                                           .queries = job.queries,
                                           .offsets = layout.offsets,
                                           .slots = layout.slots,
                                           .first = u32(covered.begin),
                                           .end = u32(covered.end),
                                           .type = u32(job.sorted.type),
                                           .isRight = job.isRight,
                                           .borderPieces = borderPieces,
                                           .borderPositions = borderPositions,
                                           .length = u32(job.queries.length),
                                           .positions = job.positions});
}

}  // namespace cakesort::gpu
