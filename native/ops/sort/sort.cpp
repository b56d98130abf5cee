#include "ops/sort/sort.h"

#include "core/select/select.h"
#include "core/sort/sort.h"
#include "cpu/sort/count_groups.h"
#include "gpu/sort/baselines.h"
#include "operands/sort.h"

namespace cakesort::ops {
namespace {

template <class Operands>
SortJob sortJobOf(const Operands& given) {
  return {given.keys, valuesBeside(given.keys, given.values), given.descending, given.nan == NanOrder::kLast};
}

uint64_t codeOf(const operands::Bound& bound, Type type) {
  const uint64_t code = uint64_t{bound.high} << 32 | bound.low;
  if (code > maskOf(allBitsOf(type))) refuse("a bound lies outside the range of ", nameOf(type), ".");
  return code;
}

// Makes a job that sorts a copy of the keys, and leaves in `order` where each came from.
SortJob orderingJob(const Queue& queue, const Array& keys, const Array& order, bool descending = false,
                    bool nanLast = false) {
  const Array copy = queue.take(keys.type, keys.length);
  queue.device().copy(keys, copy);
  primitives::fillPositions(queue, order);
  return {copy, {order}, descending, nanLast};
}

}  // namespace

std::vector<Array> valuesBeside(const NamedArray& keys, const std::vector<NamedArray>& values) {
  for (const NamedArray& each : values) requireSameLength(each, keys);
  return {values.begin(), values.end()};
}

void cakeSort(Call& call, const operands::CakeSort& given) {
  const Layout layout = given.segments.of(given.keys);
  primitives::cakeSort(call.queue(), sortJobOf(given), layout);
}

void sort(Call& call, const operands::Sort& given) { primitives::sort(call.queue(), sortJobOf(given)); }

void mergeSort(Call& call, const operands::MergeSort& given) { primitives::mergeSort(call.queue(), sortJobOf(given)); }

void radixSort(Call& call, const operands::RadixSort& given) {
  const Type type = given.keys.type;
  const size_t width = allBitsOf(type).end;
  const Interval bits{given.beginBit, given.endBit};
  if (bits.end > width) refuse("options.endBit must be an integer from 0 to ", width, ".");
  if (bits.begin > bits.end) {
    refuse("options.beginBit (", bits.begin, ") is greater than options.endBit (", bits.end, ").");
  }
  if (bits.size() != width && isSigned(type)) {
    refuse("options.beginBit and options.endBit choose bits ", bits.begin, " to ", bits.end, " of ", nameOf(type),
           " keys, but a partial range needs unsigned keys.");
  }
  primitives::radixSort(call.queue(), sortJobOf(given), bits);
}

void countingSort(Call& call, const operands::CountingSort& given) {
  const Type type = given.keys.type;
  requireIntegers(given.keys, given.keys.name);
  const CountingOptions options{given.min ? codeOf(*given.min, type) : 0,
                                given.max ? codeOf(*given.max, type) : UINT64_MAX, given.groupSize.value_or(0)};
  if (given.min && given.max) checkGivenRange(type, options);
  primitives::countingSort(call.queue(), sortJobOf(given), options);
}

void argsort(Call& call, const operands::Argsort& given) {
  const std::optional layout = given.segments ? std::optional(given.segments->of(given.keys)) : std::nullopt;
  const bool nanLast = given.nan == NanOrder::kLast;
  const Array out = given.out.exactly(Type::kU32, given.keys.length);
  const Queue queue = call.queue();
  if (queue.device().isHost()) {
    const SortJob job{given.keys, {out}, given.descending, nanLast};
    return by_level::argsort[queue.device().simdLevel()](queue.team(), queue.scratch(), job,
                                                         layout ? &*layout : nullptr);
  }

  const Draft order(queue, out, given.out.origin());
  const SortJob job = orderingJob(queue, given.keys, order.array(), given.descending, nanLast);
  if (layout) {
    primitives::cakeSort(queue, job, *layout);
  } else {
    primitives::sort(queue, job);
  }
  order.publish();
}

void groupBy(Call& call, const operands::GroupBy& given) {
  const Queue queue = call.queue();
  const Array& keys = given.keys;
  const Output keysOutput = given.out.keys.later(keys.type);
  const Output offsetsOutput = given.out.offsets.later(Type::kU32);
  const Array out = given.out.order.later(Type::kU32)(keys.length);
  if (queue.device().isHost() && !queue.isRehearsal() && cpu::groupsByCounting(keys)) {
    return cpu::countGroups(queue.team(), queue.scratch(), keys, keysOutput, offsetsOutput, out);
  }
  const Draft order(queue, out, given.out.order.origin());

  const SortJob job = orderingJob(queue, keys, order.array());
  primitives::sort(queue, job);
  const Layout runs = primitives::layOut(queue, queue.scratch(),
                                         {.form = SegmentForm::kIds, .entries = job.keys, .length = keys.length});
  const Array distinct = keysOutput(runs.count);
  const Array offsets = offsetsOutput(runs.count + 1);

  order.publish();
  if (runs.count == 0) return queue.device().zero(offsets);
  queue.device().copy(runs.offsets, offsets);
  primitives::gather(queue, job.keys, runs.offsets.first(runs.count), distinct);
}

// The baselines are for the benchmark. They are not primitives, because the CPU has none.
void baselineSort(Call& call, const operands::BaselineSort& given) {
  if (call.device().isHost()) fail(Code::kUnsupported, "the baselines run on OpenCL and CUDA devices only.");
  if (given.keys.type != Type::kU32) refuse("keys must be of type u32.");
  const Layout layout = given.segments.of(given.keys);
  if (layout.longest <= 1) return;
  switch (given.baseline) {
    case Baseline::kClassic: return gpu::classicCakeSort(call.queue(), given.keys, layout);
    case Baseline::kIterated: return gpu::iteratedDispatch(call.queue(), given.keys, layout);
    case Baseline::kParallel: return gpu::parallelDispatch(call.queue(), given.keys, layout);
  }
}

}  // namespace cakesort::ops
