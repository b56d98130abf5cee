// Short segments are widened to words for the networks. Long ones are counted, and written again from the counts.

#include <algorithm>

#include "cpu/sort/cake_sort.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Key>
class NarrowKeys final : public SortMethod {
 public:
  explicit NarrowKeys(const SortTask& task)
      : team_(task.team),
        keys_(task.job.keys),
        order_(keys_.type, task.job.direction()),
        members_(takeSorters<Member>(task)),
        counts_(task.workspace.take<Counts>(task.layout.longest >= kCountFrom ? team_.size() : 0)) {}

  void sortSlice(const Slice& slice, unsigned member) override {
    const Interval span = slice.span();
    if (slice.pieces == 1 && span.size() >= kCountFrom) return countAndFill(Team(1), member, span);
    auto& [sorter, words] = members_[member];
    sorter.lookahead().follow(0, keys_, span);
    const std::span keys(keys_.data<Key>() + span.begin, span.size());
    std::ranges::transform(keys, words.begin(), [order = order_](Key key) { return order.encode(key); });
    sorter.sort(words.data(), slice);
    std::ranges::transform(std::span(words).first(keys.size()), keys.begin(),
                           [order = order_](uint32_t word) { return order.decode(static_cast<Key>(word)); });
  }

  void sortLong(std::span<const Interval> segments, size_t total) override {
    shareSegments(
        team_, segments.size(), longestAlone(team_, total), [&](size_t index) { return segments[index]; },
        [&](Team team, unsigned member, Interval segment, size_t) { countAndFill(team, member, segment); });
  }

 private:
  static constexpr size_t kValues = size_t{1} << (8 * sizeof(Key));
  // Counting costs a few cycles per possible value, whatever the length.
  static constexpr size_t kCountFrom = sizeof(Key) == 1 ? 4 * kValues : kWindowKeys + 1;
  // Neighbours count in different tables where those fit the cache, so that equal keys do not wait for each other.
  static constexpr size_t kTables = sizeof(Key) == 1 ? 4 : 1;

  struct Member {
    WindowSorter<uint32_t> sorter;
    std::array<uint32_t, kWindowKeys> words;

    Lookahead& lookahead() { return sorter.lookahead(); }
  };
  using Counts = std::array<uint32_t, kTables * kValues>;

  // A team of several uses the counts of all its members, and `member` is then zero.
  [[gnu::noinline]] void countAndFill(Team team, unsigned member, Interval segment) {
    Key* keys = keys_.data<Key>();
    const KeyOrder<Key> order = order_;
    const std::span<Counts> counts = counts_.subspan(member, team.size());
    runTasks(team, counts.size(), [&, keys](size_t index, unsigned) {
      Counts& table = counts[index];
      table.fill(0);
      for (const Interval step : Stretches(partOf(segment, counts.size(), index))) {
        size_t i = step.begin;
        for (; i + 4 <= step.end; i += 4) unrolled<4>([&](auto k) { ++table[k % kTables * kValues + keys[i + k]]; });
        for (; i < step.end; ++i) ++table[keys[i]];
      }
    });

    uint32_t* totals = counts[0].data();
    for (size_t table = 1; table < counts.size() * kTables; ++table) {
      const uint32_t* other = counts[table / kTables].data() + table % kTables * kValues;
      for (size_t key = 0; key < kValues; ++key) totals[key] += other[key];
    }

    runTasks(team, team.size(), [&, keys, order, totals](size_t index, unsigned) {
      size_t at = segment.begin;
      size_t code = 0;
      for (const Interval step : Stretches(partOf(segment, team.size(), index))) {
        for (;; ++code) {
          const Key key = order.decode(static_cast<Key>(code));
          const size_t end = at + totals[key];
          if (end > step.begin) fillRun(keys, {std::max(at, step.begin), std::min(end, step.end)}, step.end, key);
          if (end >= step.end) break;
          at = end;
        }
      }
    });
  }

  // Writes whole blocks where they fit below `limit`, as most runs are short. The next run overwrites the excess.
  static void fillRun(Key* keys, Interval run, size_t limit, Key key) {
    constexpr size_t kBlock = 32 / sizeof(Key);
    if (run.size() <= kBlock && run.begin + kBlock <= limit) {
      std::fill_n(keys + run.begin, kBlock, key);
    } else {
      std::fill_n(keys + run.begin, run.size(), key);
    }
  }

  Team team_;
  Array keys_;
  KeyOrder<Key> order_;
  std::span<Member> members_;
  std::span<Counts> counts_;
};

}  // namespace

void sortNarrowKeys(const SortTask& task) {
  if (task.job.keys.width() == sizeof(uint8_t)) {
    sortSegments(task, NarrowKeys<uint8_t>(task));
  } else {
    sortSegments(task, NarrowKeys<uint16_t>(task));
  }
}

}  // namespace cakesort::cpu::CAKESORT_ISA
