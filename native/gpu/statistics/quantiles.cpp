// kernels/statistics/quantiles.cl describes the method.

#include "core/statistics/quantiles.h"

#include <algorithm>

#include "core/sort/sort.h"
#include "core/sort/top_k.h"
#include "kernels/statistics/quantiles.h"

namespace cakesort::gpu {
namespace {

static_assert(static_cast<int>(QuantileMethod::kLinear) == 0 && static_cast<int>(QuantileMethod::kLower) == 1 &&
              static_cast<int>(QuantileMethod::kHigher) == 2 && static_cast<int>(QuantileMethod::kNearest) == 3);

// A group has its counts to clear and to hand in, which this many tiles of keys repay.
constexpr size_t kTilesPerQuantileChunk = 4;
// A segment is selected in if it has this many keys for each of its counts. Otherwise a sort is less work.
constexpr size_t kKeysPerQuantileCount = 4;

size_t quantileChunk(const Queue& queue) { return kTilesPerQuantileChunk * queue.tuning().tile(); }

// The length past which a segment is selected in. Very many levels are found faster by a sort, whatever the length.
size_t quantileSpacing(const Queue& queue, size_t targets) {
  if (targets > kernels::kMostQuantileTargets) return kMaxLength;
  return std::max(quantileChunk(queue), kKeysPerQuantileCount * kernels::kQuantileBins * targets);
}

class DeviceQuantiles {
 public:
  DeviceQuantiles(const Queue& queue, const QuantileJob& job, const Layout& layout)
      : queue_(queue),
        job_(job),
        layout_(layout),
        targets_(2 * job.levels.size()),
        spacing_(quantileSpacing(queue, targets_)),
        hasLong_(layout.longest > spacing_) {}

  void run() {
    const Array levels = upload(job_.levels, kMostLevels);
    const auto [begins, ends] = bounds();
    const Array sorted = sortShort();
    if (hasLong_) selectInLong();
    queue_.launchOver(job_.output.length, kernels::WriteQuantiles{.sorted = sorted,
                                                                  .type = u32(job_.keys.type),
                                                                  .begins = begins,
                                                                  .ends = ends,
                                                                  .spacing = u32(spacing_),
                                                                  .method = static_cast<uint32_t>(job_.method),
                                                                  .skipNaN = job_.skipNaN,
                                                                  .levels = levels,
                                                                  .levelCount = u32(job_.levels.size()),
                                                                  .sortedLevels = sortedLevels_,
                                                                  .codes = prefixes_,
                                                                  .numbers = numbers_,
                                                                  .length = u32(job_.output.length),
                                                                  .output = job_.output});
  }

 private:
  Array upload(std::span<const double> levels, size_t most) const {
    const Array array = queue_.take(Type::kF64, queue_.isRehearsal() ? most : levels.size());
    queue_.device().upload(array, levels.data());
    return array;
  }

  // Returns the begins and the ends of the segments. Among ranges, an empty segment has no piece.
  std::array<Array, 2> bounds() const {
    if (layout_.slots.length == 0 && layout_.pieces() == layout_.count) {
      return {layout_.offsets.first(layout_.count), layout_.offsets.slice({1, layout_.count + 1})};
    }
    const std::array both{queue_.takeZeros(Type::kU32, layout_.count), queue_.takeZeros(Type::kU32, layout_.count)};
    placeSegments(queue_, layout_, both[0], both[1]);
    return both;
  }

  Layout shortSegments() const {
    if (!hasLong_) return layout_;
    if (layout_.count == 1 && !queue_.isRehearsal()) return {};
    const Array slots = queue_.take(Type::kU32, layout_.pieces());
    const Array longest = queue_.takeZeros(Type::kU32, 1);
    queue_.launchOver(slots.length, kernels::HideLongSegments{.offsets = layout_.offsets,
                                                              .slots = layout_.slots,
                                                              .pieces = u32(slots.length),
                                                              .spacing = u32(spacing_),
                                                              .shortSlots = slots,
                                                              .longestShort = longest});
    return {layout_.offsets, slots, layout_.covered, layout_.count,
            queue_.isRehearsal() ? layout_.longest : queue_.read<1>(longest)[0]};
  }

  Array sortShort() const {
    const Layout layout = shortSegments();
    if (layout.longest < 2) return job_.keys;
    const Array copy = queue_.take(job_.keys.type, layout.covered.end);
    queue_.device().copy(job_.keys.slice(layout.covered), copy.slice(layout.covered));
    cakeSort(queue_, {copy, {}}, layout);
    return copy;
  }

  void selectInLong() {
    const size_t starts = layout_.covered.end / spacing_;
    // A rehearsal has one level, and so the most starts. No number of levels has more targets than this.
    const size_t allTargets = queue_.isRehearsal()
                                  ? layout_.covered.end / (kKeysPerQuantileCount * kernels::kQuantileBins)
                                  : starts * targets_;
    sortedLevels_ = upload(job_.sortedLevels, kernels::kMostQuantileTargets / 2);
    prefixes_ = queue_.takeZeros(Type::kU64, allTargets);
    numbers_ = queue_.take(Type::kU32, starts);
    const Array counts = queue_.takeZeros(Type::kU32, allTargets * kernels::kQuantileBins);
    const Array ranksLeft = queue_.take(Type::kU32, allTargets);
    const size_t chunk = quantileChunk(queue_);
    for (uint32_t pass = 0; pass < job_.keys.width(); ++pass) {
      queue_.launch(2 * ceilDiv(layout_.covered.size(), chunk),
                    kernels::CountTargetDigits{.keys = job_.keys,
                                               .type = u32(job_.keys.type),
                                               .offsets = layout_.offsets,
                                               .slots = layout_.slots,
                                               .pieces = u32(layout_.pieces()),
                                               .spacing = u32(spacing_),
                                               .chunk = u32(chunk),
                                               .targets = u32(targets_),
                                               .pass = pass,
                                               .allPrefixes = prefixes_,
                                               .allCounts = counts});
      queue_.launch(starts, kernels::PickTargetDigits{.offsets = layout_.offsets,
                                                      .slots = layout_.slots,
                                                      .pieces = u32(layout_.pieces()),
                                                      .spacing = u32(spacing_),
                                                      .method = static_cast<uint32_t>(job_.method),
                                                      .sortedLevels = sortedLevels_,
                                                      .targets = u32(targets_),
                                                      .pass = pass,
                                                      .allCounts = counts,
                                                      .allPrefixes = prefixes_,
                                                      .ranksLeft = ranksLeft,
                                                      .numbers = numbers_});
    }
  }

  const Queue& queue_;
  const QuantileJob& job_;
  const Layout& layout_;
  size_t targets_;
  size_t spacing_;
  bool hasLong_;
  Array sortedLevels_;
  Array prefixes_;  // After the last pass, they are whole codes.
  Array numbers_;
};

}  // namespace

void quantiles(const Queue& queue, const QuantileJob& job, const Layout& layout) {
  DeviceQuantiles(queue, job, layout).run();
}

// The length of a long segment is that for one level.
Thresholds quantileThresholds(const Queue& queue) {
  return {{"quantiles.tiles", {queue.tuning().sortTile(), quantileChunk(queue)}},
          {"quantiles.long", {quantileSpacing(queue, 2)}}};
}

}  // namespace cakesort::gpu
