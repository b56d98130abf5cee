// Sums and products of sparse matrices. A result stays in blocks if its operands' blocks fit each other.

#include "cpu/sparse/algebra.h"

#include <algorithm>
#include <vector>

#include "cpu/runtime/stretches.h"
#include "kernels/sparse/expand.h"
#include "kernels/sparse/rows.h"
#include "ops/sparse/arguments.h"

namespace cakesort::ops {
namespace {

// Returns false, with nothing added, if `target` lacks one of the entries.
bool addInto(const Queue& queue, Factor factor, const Compressed& term, const Compressed& target) {
  const Places places = findPlaces(queue, term.rows, target.rows);
  if (places.firstMissing) return false;
  if (!factor.isZero()) addScaled(queue, factor, term.items(), places.positions, target.values);
  return true;
}

Compressed sumBySorting(const Queue& queue, const Compressed& a, const Compressed& b, Scaling scaling) {
  const Rows rows = unite(queue, a.rows, b.rows);
  Compressed sum{rows, allocateItems(queue, rows.entries(), a.items()), a.parts};
  queue.device().zero(sum.values);
  addInto(queue, scaling.alpha, a, sum);
  addInto(queue, scaling.beta, b, sum);
  return sum;
}

Compressed sumByMerging(const Queue& queue, const Compressed& a, const Compressed& b, Scaling scaling) {
  const SharedArray offsets = queue.allocate(Type::kU32, a.rows.count() + 1);
  cpu::measureSum(queue.team(), a.rows, b.rows, offsets);
  const SharedArray indices = allocateItems(queue, countsToOffsets(queue, offsets, "entries"), {offsets});
  Compressed sum{{offsets, indices, a.rows.cols}, allocateItems(queue, indices.length, a.items()), a.parts};
  cpu::writeSum(queue.team(), a, b, scaling, sum);
  return sum;
}

// A term whose factor is zero gives its pattern, and its values are not read.
Matrix sumOf(const Queue& queue, const Matrix& a, const Matrix& b, Scaling scaling) {
  const auto method = queue.device().isHost() ? sumByMerging : sumBySorting;
  Matrix sum = plainMatrix(method(queue, elementsOf(queue, a), elementsOf(queue, b), scaling));
  if (a.pattern.isBlocked() && a.pattern.block == b.pattern.block) {
    sum.pattern.block = a.pattern.block;
    sum.pattern.blocks = unite(queue, a.pattern.blocks, b.pattern.blocks);
  }
  return sum;
}

Pattern patternOfSum(const Queue& queue, const Pattern& a, const Pattern& b) {
  if (a.block == b.block) return patternOf(queue, a.size, a.block, unite(queue, a.blocks, b.blocks));
  return patternOf(queue, a.size, kUnblocked, unite(queue, elementsOf(queue, a), elementsOf(queue, b)));
}

// A result with up to this many entries for each of its operands' is worked out before it would pay to estimate it.
constexpr size_t kModestGrowth = 8;

// The bounds on the length of each row of a product.
struct RowBounds {
  SharedArray most;
  SharedArray least;
};

RowBounds boundRows(const Queue& queue, const Rows& a, const Rows& b) {
  RowBounds bounds{queue.allocateZeros(Type::kU32, a.count()), queue.allocateZeros(Type::kU32, a.count())};
  queue.launchOver(a.entries(), kernels::MeasureProducts{.offsets = a.offsets,
                                                         .rows = u32(a.count()),
                                                         .indices = a.indices,
                                                         .count = u32(a.entries()),
                                                         .bOffsets = b.offsets,
                                                         .sums = bounds.most,
                                                         .longest = bounds.least});
  return bounds;
}

void requireFewer(size_t least, bool isExact, std::string_view things = "entries") {
  if (least <= kMaxCount) return;
  refuse("the result has ", isExact ? "" : "at least ", least, " ", things, ", but the limit is ", kMaxCount, ".");
}

// Runs `action`. If memory runs out, the message says how large the result is known to be.
template <class Action>
auto withSizeOnFailure(size_t least, bool isExact, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    if (error.code() != Code::kInsufficientResources || least == 0) throw;
    fail(error.code(), "for ", isExact ? "" : "at least ", least, " entries it ", error.what());
  }
}

// Refuses a product that can be seen to pass a limit without working it out. `values` gives the type and the count of
// the numbers that each entry will need besides its index. That count is a lower bound, unless `areAllAlike`.
void refuseHugeProduct(const Queue& queue, const Rows& a, const Rows& b, const Items& values, bool areAllAlike) {
  const size_t modest = std::max(kModestGrowth * (a.entries() + b.entries()), kLeastExpansion);
  if (a.count() * b.cols <= modest || a.count() * longestRow(queue, b.offsets) <= modest) return;
  const RowBounds bounds = boundRows(queue, a, b);
  const size_t least = totalOf(queue, bounds.least);
  const bool isExact = least == totalOf(queue, bounds.most);
  requireFewer(least, isExact);
  requireFewer(cappedProduct(least, values.parts), isExact && areAllAlike, "numbers");
  // Memory that is never touched is quickly had and given back.
  withSizeOnFailure(least, isExact, [&] {
    const SharedArray indices = queue.allocate(Type::kU32, least);
    queue.allocate(values.numbers.type, least * values.parts);
  });
}

// Every row fits in a batch, because it has at most one multiplication for each entry of `b`.
std::vector<Interval> cutIntoBatches(const Queue& queue, const Rows& a, const Rows& b) {
  const size_t capacity = std::clamp(a.entries() + b.entries(), kLeastExpansion, kMaxCount);
  Workspace host(queue.device().host());
  const Array copy = host.take(Type::kU32, a.count());
  queue.device().download(boundRows(queue, a, b).most, copy.data());
  std::vector<Interval> batches{{}};
  size_t filled = 0;
  for (const uint32_t products : std::span(copy.data<uint32_t>(), copy.length)) {
    if (filled + products > capacity) {
      batches.push_back({batches.back().end, batches.back().end});
      filled = 0;
    }
    filled += products;
    cpu::cancellationPointAt(++batches.back().end);
  }
  return batches;
}

// Lists the column of each multiplication in a batch of rows.
Rows expandBatch(const Queue& queue, const Rows& a, const Rows& b, Interval batch) {
  const Array indices = a.indices.slice({readAt(queue, a.offsets, batch.begin), readAt(queue, a.offsets, batch.end)});
  const SharedArray starts = queue.allocate(Type::kU32, indices.length + 1);
  queue.launchOver(indices.length,
                   kernels::CountProducts{
                       .indices = indices, .count = u32(indices.length), .bOffsets = b.offsets, .lengths = starts});
  const size_t count = countsToOffsets(queue, starts, "multiplications");
  Rows expanded{queue.allocate(Type::kU32, batch.size() + 1), queue.allocate(Type::kU32, count), b.cols};
  queue.launchOver(batch.size() + 1, kernels::FindRowStarts{.offsets = a.offsets.slice({batch.begin, batch.end + 1}),
                                                            .count = u32(batch.size() + 1),
                                                            .starts = starts,
                                                            .rowStarts = expanded.offsets});
  queue.launchOver(count, kernels::ExpandProducts{.starts = starts,
                                                  .entries = u32(indices.length),
                                                  .count = u32(count),
                                                  .indices = indices,
                                                  .bOffsets = b.offsets,
                                                  .bIndices = b.indices,
                                                  .columns = expanded.indices});
  return expanded;
}

// Expand, sort, compress: list the column of each multiplication, cake sort the rows, and keep the distinct columns.
// That is done for a few rows at a time, so memory follows the operands and the result, not the work.
Rows productByExpansion(const Queue& queue, const Rows& a, const Rows& b) {
  const std::vector<Interval> batches = cutIntoBatches(queue, a, b);
  if (batches.size() == 1) return sortedAndDistinct(queue, expandBatch(queue, a, b, batches[0]));

  const SharedArray offsets = queue.allocate(Type::kU32, a.count() + 1);
  std::vector<SharedArray> parts;
  size_t entries = 0;
  for (const Interval batch : batches) {
    const Rows part =
        withSizeOnFailure(entries, false, [&] { return sortedAndDistinct(queue, expandBatch(queue, a, b, batch)); });
    entries += part.entries();
    requireFewer(entries, batch.end == a.count());
    queue.launchOver(
        batch.size(),
        kernels::MeasureRows{.offsets = part.offsets, .rows = u32(batch.size()), .lengths = offsets.slice(batch)});
    parts.push_back(part.indices);
  }
  const SharedArray indices = allocateItems(queue, countsToOffsets(queue, offsets, "entries"), {offsets});
  size_t begin = 0;
  for (const SharedArray& part : parts) {
    queue.device().copy(part, indices.slice({begin, begin + part.length}));
    begin += part.length;
  }
  return {offsets, indices, b.cols};
}

// A CPU uses Gustavson's method, unless the columns are too many for that.
Rows productRows(const Queue& queue, const Rows& a, const Rows& b) {
  if (!queue.device().isHost()) return productByExpansion(queue, a, b);
  Workspace scratch = queue.scratch().nested();
  const cpu::Accumulators accumulators(scratch, a, b);
  if (!accumulators.hasArrays()) return productByExpansion(queue, a, b);

  Rows c{queue.allocate(Type::kU32, a.count() + 1), {}, b.cols};
  cpu::measureProduct(accumulators, a, b, c.offsets);
  c.indices = allocateItems(queue, countsToOffsets(queue, c.offsets, "entries"), {c.offsets});
  cpu::listProduct(accumulators, a, b, c);
  sortSegments(queue, SegmentForm::kWholeOffsets, c.offsets, c.indices, {});
  return c;
}

Pattern patternOfProduct(const Queue& queue, const Pattern& a, const Pattern& b, const Items& kind) {
  const Size size{a.size.rows, b.size.cols};
  const auto multiply = [&](Size block, const Rows& left, const Rows& right) {
    // The block in the last corner is the smallest, since the edges of the matrix may cut it off.
    const Size corner{(size.rows - 1) % block.rows + 1, (size.cols - 1) % block.cols + 1};
    refuseHugeProduct(queue, left, right, {kind.numbers, cappedProduct(kind.parts, corner.area())}, corner == block);
    return patternOf(queue, size, block, productRows(queue, left, right));
  };
  if (a.block.cols == b.block.rows) return multiply({a.block.rows, b.block.cols}, a.blocks, b.blocks);
  return multiply(kUnblocked, elementsOf(queue, a), elementsOf(queue, b));
}

// alpha * a * b + beta * addend, on the `known` pattern if there is one. Both pointers may be null.
Matrix productOf(const Queue& queue, const Matrix& a, const Matrix& b, Scaling scaling, const Matrix* addend,
                 const Pattern* known) {
  Pattern pattern = known != nullptr ? *known : patternOfProduct(queue, a.pattern, b.pattern, a.items());
  if (known == nullptr && addend != nullptr) pattern = patternOfSum(queue, pattern, addend->pattern);

  const SharedArray values = allocateItems(queue, pattern.entries, a.items());
  const Compressed product{elementsOf(queue, pattern), values, a.parts()};
  const Compressed left = elementsOf(queue, a);
  const Compressed right = elementsOf(queue, b);
  {
    Workspace scratch = queue.scratch().nested();
    if (const std::optional row = primitives::productValues(scratch, left, right, scaling.alpha, product)) {
      refuse("options.out lacks an entry of the product in row ", *row, ". Leave it out if a pattern has changed.");
    }
  }
  if (addend != nullptr && !addInto(queue, scaling.beta, elementsOf(queue, *addend), product)) {
    refuse("options.out lacks an entry of options.addend. Leave it out if a pattern has changed.");
  }
  return {pattern, product.values, a.isComplex};
}

}  // namespace

void add(Call& call, const operands::Add& given) {
  const Matrix& a = matrixOf(given.a);
  const Matrix& b = matrixOf(given.b);
  const ValueKind kind(a, "a");
  kind.require({b, "b"});
  requireSize(b.pattern.size, "b", a.pattern.size, "a");
  replyWith(call, given.result, sumOf(call.queue(), a, b, scalingOf(given.scaling, kind)));
}

void spgemm(Call& call, const operands::Spgemm& given) {
  const Matrix& a = matrixOf(given.a);
  const Matrix& b = matrixOf(given.b);
  const ValueKind kind(a, "a");
  kind.require({b, "b"});
  const Size size = sizeOfProduct(a.pattern.size, b.pattern.size);
  const Scaling scaling{factorOf(given.alpha, kind), factorOf(given.beta, kind)};
  const auto likeProduct = [&](const std::optional<NamedStructure>& operand) -> const Matrix* {
    if (!operand) return nullptr;
    const Matrix& matrix = matrixOf(*operand);
    kind.require({matrix, operand->name});
    requireSize(matrix.pattern.size, operand->name, size, "the product");
    return &matrix;
  };
  const Matrix* addend = likeProduct(given.addend);
  const Matrix* out = likeProduct(given.out);
  replyWith(call, given.result,
            productOf(call.queue(), a, b, scaling, addend, out == nullptr ? nullptr : &out->pattern));
}

}  // namespace cakesort::ops
