// Each entry is the dot product of a row of `a` and a column of `b`, which are first packed if they lie apart.

#include "core/sparse/sparse.h"
#include "cpu/runtime/stretches.h"
#include "cpu/sparse/pack.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Value>
Value dot(const Value* left, bool conjugatesLeft, const Value* right, size_t length) {
  // A long sum is taken in halves, so that it does not grow until it swallows its terms.
  if (length > kPathTile) {
    cancellationPoint();
    const size_t half = length / 2;
    return dot(left, conjugatesLeft, right, half) + dot(left + half, conjugatesLeft, right + half, length - half);
  }
  const auto term = [&](size_t i) { return (conjugatesLeft ? conjugated(left[i]) : left[i]) * right[i]; };
  Value chains[kChains] = {};
  size_t i = 0;
  for (; length - i >= kChains; i += kChains) {
    for (size_t chain = 0; chain < kChains; ++chain) chains[chain] += term(i + chain);
  }
  Value sum{};
  for (; i < length; ++i) sum += term(i);
  for (size_t half = kChains / 2; half > 0; half /= 2) {
    for (size_t chain = 0; chain < half; ++chain) chains[chain] += chains[chain + half];
  }
  return sum + chains[0];
}

template <class Value>
void sampleEntries(Team team, Workspace& workspace, const SampledProduct& product) {
  const PackedRows<Value> a(team, workspace, product.a);
  const PackedRows<Value> b(team, workspace, product.b.transposed());
  const Value* rows = a.batch(0);
  const Value* columns = b.batch(0);
  const size_t depth = product.a.size.cols;
  const size_t count = product.sample.entries();
  const std::span offsets(product.sample.offsets.data<const uint32_t>(), product.sample.offsets.length);
  const auto* indices = product.sample.indices.data<const uint32_t>();
  const Blend<Value> blend(product.scaling);
  // A conjugated `b` is the conjugate of the whole sum, with `a` conjugated once more.
  const bool conjugatesSum = product.b.isConjugated;
  const bool conjugatesLeft = product.a.isConjugated != conjugatesSum;

  team.sizedFor(count * (1 + depth / kChains), kSparseGrain).forEachPart({0, count}, [&](Interval entries, size_t) {
    size_t row = std::ranges::upper_bound(offsets, entries.begin) - offsets.begin() - 1;
    for (size_t entry = entries.begin; entry < entries.end; ++entry) {
      while (offsets[row + 1] <= entry) cancellationPointAt(++row);
      __builtin_prefetch(columns + indices[std::min(entry + kIndexAhead, count - 1)] * b.rowStride());
      const Value sum =
          dot(rows + row * a.rowStride(), conjugatesLeft, columns + indices[entry] * b.rowStride(), depth);
      product.out.data<Value>()[entry] =
          blend(conjugatesSum ? conjugated(sum) : sum, product.values.data<Value>()[entry]);
    }
  });
}

}  // namespace

void sampleProduct(Team team, Workspace& workspace, const SampledProduct& product) {
  withValueType(product.out.type, product.a.isComplex,
                [&]<class Value>(Value) { sampleEntries<Value>(team, workspace, product); });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
