// The most significant digits cut the rows into buckets that fit the cache. Each bucket is then sorted there, by one
// thread, from its least significant digit up.

#include "cpu/sort/radix_sort.h"

#include <utility>

#include "cpu/sort/extremes.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Calls visit(codeAt), where codeAt(i) is the code of row `first + i`.
template <class Visit>
auto withCodes(Type type, SortDirection direction, uint64_t kept, const Table& table, size_t first,
               const Visit& visit) {
  const SortDirection ascent = direction == SortDirection::kNegated ? direction : SortDirection::kAscending;
  return withBits(widthOf(type), [&]<class Key>(Key) {
    return visit([keys = table.at<const Key>(0, first), order = KeyOrder<Key>(type, ascent),
                  kept = static_cast<Key>(kept)](size_t i) { return static_cast<Key>(order.rank(keys[i]) & kept); });
  });
}

// placeAt(i) is called once for each element, in order.
template <bool kIsCached, class PlaceAt>
void moveColumn(const Table& from, const Table& to, size_t column, size_t base, Interval rows, PlaceAt placeAt) {
  withBits(from.columns[column].width(), [&]<class Element>(Element) {
    const auto* source = from.at<const Element>(column, rows.begin);
    auto* target = to.at<Element>(column, base);
    const size_t count = rows.size();
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      Element* place = target + placeAt(i);
      if constexpr (!kIsCached) prefetch(place, kCacheLineBytes);  // As in storeScattered().
      *place = source[i];
    }
  });
}

// The keys claim their places as they move, and leave them in `block` for the values.
template <bool kIsCached>
void moveBlock(const Table& from, const Table& to, size_t base, size_t first, std::span<uint32_t> block,
               uint32_t* places) {
  const Interval rows{first, first + block.size()};
  if (from.columns.size() == 1) {
    return moveColumn<kIsCached>(from, to, 0, base, rows, [=](size_t i) { return places[block[i]]++; });
  }
  moveColumn<kIsCached>(from, to, 0, base, rows, [=](size_t i) { return block[i] = places[block[i]]++; });
  for (size_t column = 1; column < from.columns.size(); ++column) {
    moveColumn<kIsCached>(from, to, column, base, rows, [=](size_t i) { return block[i]; });
  }
}

constexpr size_t kMostBins = size_t{1} << kWidestDigit;
constexpr size_t kMostDigits = 64 / kNarrowestDigit;

unsigned digitWidthFor(size_t bins) {
  return std::clamp(static_cast<unsigned>(std::bit_width(bins - 1)), kNarrowestDigit, kWidestDigit);
}

class RadixSort {
 public:
  RadixSort(Team team, Workspace& workspace, const SortJob& job, Interval bits)
      : codes_(job, bits),
        columns_(columnsOf(job)),
        spare_(takeSpareColumns(workspace, columns_)),
        counts_(workspace.take<uint32_t>(tablesFor(team) * kMostBins)),
        ends_(workspace.take<Ends>(job.keys.length > kCachedRows ? team.size() * kMostDigits : 0)) {}

  void run(Team team) const { sortBucket(team, 0, {columns_}, {spare_}, {0, columns_[0].length}, 0); }

 private:
  using Ends = std::array<uint32_t, kMostBins>;

  // The rows go from `source` to the caller's arrays, which are `source` or `other`. A team of several has `member` 0.
  void sortBucket(Team team, unsigned member, Table source, Table other, Interval rows, size_t level) const {
    if (rows.size() == 0) return;
    uint32_t* counts = &counts_[member * kMostBins];
    const Survey survey = codes_.survey(team, source, rows);
    const Interval span = survey.span();

    if (rows.size() <= kCachedRows || span.size() <= kWidestDigit) {
      Digits(survey, digitWidthFor(ceilDiv(rows.size(), kRowsPerBin))).forEach([&](Digit digit) {
        codes_.distribute(team, source, other, rows, {digit}, tablesFor(team), counts);
        std::swap(source, other);
      });
      if (source.columns.data() != columns_.data()) copyRows(team, source, other, rows);
      return;
    }

    const unsigned width = digitWidthFor(ceilDiv(rows.size(), kBucketRows));
    const Digit top{survey.least, static_cast<unsigned>(span.end - width), width};
    Ends& ends = ends_[member * kMostDigits + level];
    codes_.distribute(team, source, other, rows, {top}, tablesFor(team), counts);
    std::copy_n(counts + (tablesFor(team) - 1) * tableLength(top.bins()), top.bins(), ends.begin());
    shareSegments(
        team, top.bins(), longestAlone(team, rows.size()),
        [&](size_t bin) {
          return Interval{rows.begin + (bin == 0 ? 0 : ends[bin - 1]), rows.begin + ends[bin]};
        },
        [&](Team subteam, unsigned helper, Interval bucket, size_t) {
          sortBucket(subteam, member + helper, other, source, bucket, level + 1);
        });
  }

  Codes codes_;
  std::vector<Array> columns_;
  std::vector<Array> spare_;
  std::span<uint32_t> counts_;
  std::span<Ends> ends_;
};

}  // namespace

uint64_t Codes::at(const Table& table, size_t row) const {
  return withCodes(type_, direction_, kept_, table, row, [](auto codeAt) { return uint64_t{codeAt(0)}; });
}

Survey Codes::survey(Team team, const Table& table, Interval rows) const {
  const uint64_t firstCode = at(table, rows.begin);
  return joinExtremes<Survey>(team, rows, [&](Interval part) {
    return withCodes(type_, direction_, kept_, table, part.begin, [&](auto codeAt) {
      using Key = decltype(codeAt(0));
      const auto first = static_cast<Key>(firstCode);
      Key least = first;
      Key greatest = first;
      Key differing = 0;
      for (size_t i = 0; i < part.size(); ++i) {
        const Key code = codeAt(i);
        least = code < least ? code : least;
        greatest = code > greatest ? code : greatest;
        differing |= code ^ first;
      }
      return Survey{least, greatest, differing};
    });
  });
}

void Codes::findBins(const Table& table, size_t first, Binning binning, std::span<uint32_t> bins) const {
  withCodes(type_, direction_, kept_, table, first, [&](auto codeAt) {
    using Key = decltype(codeAt(0));
    const auto origin = static_cast<Key>(binning.digit.origin);
    const unsigned shift = binning.digit.shift;
    const auto mask = static_cast<uint32_t>(binning.digit.bins() - 1);
    // bins - 1 - digit is ~digit + bins.
    const bool reverses = direction_ == SortDirection::kDescending;
    const uint32_t flip = reverses ? UINT32_MAX : 0;
    const uint32_t lift = reverses ? static_cast<uint32_t>(binning.bins) : 0;
    for (size_t i = 0; i < bins.size(); ++i) {
      bins[i] = ((static_cast<uint32_t>(static_cast<Key>(codeAt(i) - origin) >> shift) & mask) ^ flip) + lift;
    }
  });
}

[[gnu::noinline]] void Codes::count(const Table& table, Interval rows, Binning binning, uint32_t* counts,
                                    size_t copies) const {
  forEachBlockOfBins(rows, finderOf(table, binning), [&](size_t, std::span<uint32_t> bins) {
    if (copies > 1) {
      const auto [last, step] =
          std::pair{static_cast<uint32_t>(copies - 1), static_cast<uint32_t>(tableLength(binning.bins))};
      for (uint32_t i = 0; i < static_cast<uint32_t>(bins.size()); ++i) bins[i] += (i & last) * step;
    }
#pragma GCC unroll 4
    for (const uint32_t bin : bins) ++counts[bin];
  });
}

[[gnu::noinline]] void Codes::scatter(const Table& from, const Table& to, size_t base, Interval rows, Binning binning,
                                      uint32_t* places, bool isCached) const {
  forEachBlockOfBins(rows, finderOf(from, binning), [&](size_t first, std::span<uint32_t> block) {
    (isCached ? moveBlock<true> : moveBlock<false>)(from, to, base, first, block, places);
  });
}

void Codes::distribute(Team team, const Table& from, const Table& to, Interval rows, Binning binning, size_t parts,
                       uint32_t* counts) const {
  const size_t length = tableLength(binning.bins);
  team.forEach(parts, [&](size_t part, unsigned) {
    for (const Interval step : Stretches({0, length})) std::fill_n(counts + part * length + step.begin, step.size(), 0);
    count(from, partOf(rows, parts, part), binning, counts + part * length);
  });
  countsToPlaces(team, counts, parts, length);
  if (rows.size() > kCachedRows) faultIn(team, to, rows);
  team.forEach(parts, [&](size_t part, unsigned) {
    scatter(from, to, rows.begin, partOf(rows, parts, part), binning, counts + part * length,
            rows.size() <= kCachedRows);
  });
}

void radixSort(Team team, Workspace& workspace, const SortJob& job, Interval bits) {
  if (job.keys.length < 2) return;
  team = team.sizedFor(job.keys.length, kTeamGrain);
  const RadixSort sort(team, workspace, job, bits);
  if (!workspace.isRehearsal()) sort.run(team);
}

}  // namespace cakesort::cpu::CAKESORT_ISA
