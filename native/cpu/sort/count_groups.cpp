// Each thread counts the keys of one stripe, and then deals out its positions. The keys themselves never move.

#include "cpu/sort/count_groups.h"

#include <algorithm>
#include <utility>

#include "core/sort/key_order.h"
#include "cpu/runtime/function_ref.h"
#include "cpu/runtime/stretches.h"

namespace cakesort::cpu {
namespace {

// A stripe has at least this many keys for each count that it must clear and add up.
constexpr size_t kKeysPerCount = 4;
constexpr size_t kLeastStripe = size_t{1} << 15;

size_t stripeLength(const Array& keys) { return std::max(kKeysPerCount << 8 * keys.width(), kLeastStripe); }

template <class Key>
void countGroupsOf(Team team, Workspace& workspace, const Array& array, const Output& distinctOutput,
                   const Output& offsetsOutput, uint32_t* order) {
  constexpr size_t kValues = size_t{1} << 8 * sizeof(Key);
  const Key* keys = array.data<const Key>();
  const size_t stripes = team.size();
  uint32_t* const counts = workspace.take<uint32_t>(stripes * kValues).data();
  const auto forEachKey = [&](auto visit) {
    runTasks(team, stripes, [=](size_t stripe, unsigned) {
      forEachStep(partOf({0, array.length}, stripes, stripe),
                  [=](size_t i) { visit(counts[stripe * kValues + keys[i]], i); });
    });
  };
  std::fill_n(counts, stripes * kValues, 0);
  forEachKey([](uint32_t& count, size_t) { ++count; });

  // The counts become the places of each stripe's first key of each value.
  const KeyOrder<Key> keyOrder(array.type, false);
  const auto keyAt = [&](size_t code) { return keyOrder.decode(static_cast<Key>(code)); };
  size_t groups = 0;
  uint32_t place = 0;
  for (size_t code = 0; code < kValues; ++code) {
    for (size_t stripe = 0; stripe < stripes; ++stripe)
      place += std::exchange(counts[stripe * kValues + keyAt(code)], place);
    groups += place != counts[keyAt(code)] ? 1 : 0;
  }
  Key* distinct = distinctOutput(groups).data<Key>();
  auto* offsets = offsetsOutput(groups + 1).data<uint32_t>();
  for (size_t code = 0; code < kValues; ++code) {
    if ((code + 1 < kValues ? counts[keyAt(code + 1)] : place) == counts[keyAt(code)]) continue;
    *distinct++ = keyAt(code);
    *offsets++ = counts[keyAt(code)];
  }
  *offsets = place;
  forEachKey([order](uint32_t& next, size_t i) { order[next++] = u32(i); });
}

}  // namespace

bool groupsByCounting(const Array& keys) { return keys.width() <= 2 && keys.length >= stripeLength(keys); }

void countGroups(Team team, Workspace& workspace, const Array& keys, const Output& distinct, const Output& offsets,
                 const Array& order) {
  const auto count = keys.width() == 1 ? countGroupsOf<uint8_t> : countGroupsOf<uint16_t>;
  count(team.sizedFor(keys.length, stripeLength(keys)), workspace, keys, distinct, offsets, order.data<uint32_t>());
}

}  // namespace cakesort::cpu
