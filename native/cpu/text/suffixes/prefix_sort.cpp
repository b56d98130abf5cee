// Puts the LMS suffixes in buckets by their first symbols, and sorts each group that shares a prefix by a few more
// symbols at a time.
//
// The end of the text needs no care. An LMS suffix holds a symbol above zero, so two of them differ even when zeros
// follow the text, and one that is a prefix of another is then still the lesser.

#include <array>
#include <utility>

#include "cpu/runtime/stretches.h"
#include "cpu/runtime/touch_pages.h"
#include "cpu/text/suffixes/histogram.h"
#include "cpu/text/suffixes/suffix_sort.h"
#include "cpu/text/suffixes/tuning.h"

namespace cakesort::cpu::suffixes {
namespace {

constexpr size_t kDigits = sizeof(uint32_t);

uint8_t digitOf(uint32_t key, size_t digit) { return static_cast<uint8_t>(key >> 8 * digit); }

void radixSort(std::span<Entry> entries, uint32_t differing, Entry* spare) {
  if (entries.size() < 2) return;
  // The digits lie side by side, so that one pass of vectors sums them all.
  std::array<std::array<uint32_t, kDigits>, kByteValues> places{};
  forEachStep({0, entries.size()}, [&](size_t at) {
    const uint32_t key = entries[at].key;
    for (size_t digit = 0; digit < kDigits; ++digit) ++places[digitOf(key, digit)][digit];
  });
  std::array<uint32_t, kDigits> sums{};
  for (auto& counts : places) {
    for (size_t digit = 0; digit < kDigits; ++digit) sums[digit] += std::exchange(counts[digit], sums[digit]);
  }

  Entry* from = entries.data();
  Entry* to = spare;
  for (size_t digit = 0; digit < kDigits; ++digit) {
    if (digitOf(differing, digit) == 0) continue;
    forEachStep({0, entries.size()}, [&](size_t at) { to[places[digitOf(from[at].key, digit)][digit]++] = from[at]; });
    std::swap(from, to);
  }
  if (from != entries.data()) copyInStretches(from, entries.size(), entries.data());
}

bool isDominant(std::span<const Entry> entries, uint32_t key) {
  for (size_t sample = 0; sample < kKeySamples; ++sample) {
    if (entries[entries.size() * sample / kKeySamples].key != key) return false;
  }
  return true;
}

// The keys agree outside the bits of `differing`. `spare` is as long as the entries, which are not empty.
void sortByKeys(std::span<Entry> entries, uint32_t differing, Entry* spare) {
  const uint32_t dominant = entries[0].key;
  if (!isDominant(entries, dominant)) return radixSort(entries, differing, spare);

  size_t less = 0;
  size_t end = entries.size();
  for (size_t i = 0; i < end;) {
    cancellationPointAt(end - i);
    if (entries[i].key == dominant) [[likely]] {
      ++i;
    } else if (entries[i].key < dominant) {
      std::swap(entries[i++], entries[less++]);
    } else {
      std::swap(entries[i], entries[--end]);
    }
  }
  radixSort(entries.first(less), differing, spare);
  radixSort(entries.subspan(end), differing, spare);
}

// What is known of the prefix that the members of a group share.
struct Prefix {
  size_t length = 0;
  int budget = kRoundBudget;
  // How far the prefix has been searched for the next LMS suffix, and whether a symbol so far is less than the one
  // before.
  size_t searched = 1;
  bool hasDescent = false;
};

template <class Symbol>
class GroupSorter {
 public:
  // A group uses the part of `spare` that lies as it does in `entries`, so threads can sort different groups at once.
  GroupSorter(const Text<Symbol>& text, Entry* entries, Entry* spare) : text_(text), entries_(entries), spare_(spare) {}

  // Each run of equal keys is a group.
  void sortRuns(std::span<Entry> runs, const Prefix& prefix) const { sort(sortAllButLongestRun(runs, prefix), prefix); }

 private:
  static constexpr size_t kWindow = Text<Symbol>::kWindow;

  void sort(std::span<Entry> group, Prefix prefix) const {
    while (group.size() > kSmallGroup) {
      if (givesUp(group, prefix)) return;
      const size_t before = group.size();
      const uint32_t differing = fetchKeys(group, prefix.length);
      prefix.length += kWindow / 2;
      if (differing != 0) {
        sortByKeys(group, differing, spare_ + (group.data() - entries_));
        group = sortAllButLongestRun(group, prefix);
      }
      if (2 * group.size() > before) prefix.budget -= kCostOfRadixRound;
      if (before - group.size() < before / kRepetitiveBelowOneIn) prefix.budget = 0;
    }
    if (group.size() == 1) group[0].key = 0;
    if (group.size() > 1) sortSmall(group, prefix);
  }

  // Returns the longest run, for the caller to loop on. Each of the others is at most half of the whole, which bounds
  // the depth of the recursion.
  std::span<Entry> sortAllButLongestRun(std::span<Entry> runs, const Prefix& prefix) const {
    std::span<Entry> longest;
    for (size_t begin = 0, end = 0; begin < runs.size(); begin = end) {
      while (++end < runs.size() && runs[end].key == runs[begin].key) cancellationPointAt(end);
      cancellationPointAt(end);
      std::span<Entry> run = runs.subspan(begin, end - begin);
      run[0].key = 0;
      if (run.size() == 1) continue;
      if (run.size() > longest.size()) std::swap(run, longest);
      sort(run, prefix);
    }
    return longest;
  }

  // Marks the group as tied if its budget is spent, and its prefix is long enough to show where the next LMS suffix
  // starts.
  bool givesUp(std::span<Entry> group, Prefix& prefix) const {
    if (prefix.budget > 0) return false;
    // From here on, only the length of the text bounds the rounds.
    pacer_.pass(group.size());
    const Symbol* symbols = text_.symbols + group[0].position;
    for (const size_t end = std::min(prefix.length, text_.length - group[0].position); prefix.searched < end;
         ++prefix.searched) {
      const Symbol before = symbols[prefix.searched - 1];
      if (prefix.hasDescent && symbols[prefix.searched] > before) {
        forEachStep({0, group.size()}, [&](size_t at) { group[at].key = 1; });
        group[0].key = 0;
        return true;
      }
      prefix.hasDescent |= symbols[prefix.searched] < before;
    }
    return false;
  }

  // Returns the bits in which the keys differ.
  uint32_t fetchKeys(std::span<Entry> group, size_t depth) const {
    const Text<Symbol> text = text_;
    uint32_t any = 0;
    uint32_t all = UINT32_MAX;
    forEachStep({0, group.size()}, [&](size_t at) {
      Entry& entry = group[at];
      entry.key = static_cast<uint32_t>(text.window(entry.position + depth) >> 32);
      any |= entry.key;
      all &= entry.key;
    });
    return any ^ all;
  }

  void sortSmall(std::span<Entry> group, Prefix prefix) const {
    std::array<uint8_t, kSmallGroup> sizes;
    uint64_t ties = 0;
    do {
      if (givesUp(group, prefix)) return;
      ties = group.size() == 2 ? orderPair(group, prefix.length, sizes) : rank(group, prefix.length, sizes);
      prefix.length += kWindow;
      --prefix.budget;
    } while (ties == 1 && sizes[0] == group.size());

    for (; ties != 0; ties &= ties - 1) {
      const size_t first = std::countr_zero(ties);
      sortSmall(group.subspan(first, sizes[first]), prefix);
    }
  }

  // These two order a group by one window. They return a bit for each place where a tie begins, and give its size.

  uint64_t orderPair(std::span<Entry> pair, size_t depth, std::array<uint8_t, kSmallGroup>& sizes) const {
    const std::array positions{pair[0].position, pair[1].position};
    const uint64_t first = text_.window(positions[0] + depth);
    const uint64_t second = text_.window(positions[1] + depth);
    pair[first > second] = {positions[0], 0};
    pair[first <= second] = {positions[1], 0};
    sizes[0] = 2;
    return first == second;
  }

  [[gnu::noinline]] uint64_t rank(std::span<Entry> group, size_t depth, std::array<uint8_t, kSmallGroup>& sizes) const {
    constexpr size_t kAtOnce = 4;
    const Text<Symbol> text = text_;
    const size_t size = group.size();
    std::array<uint64_t, kSmallGroup + kAtOnce> windows;
    std::array<uint32_t, kSmallGroup> positions;
    uint64_t differing = 0;
    for (size_t i = 0; i < size; ++i) {
      positions[i] = group[i].position;
      windows[i] = text.window(positions[i] + depth);
      differing |= windows[i] ^ windows[0];
    }
    if (differing == 0) {
      sizes[0] = static_cast<uint8_t>(size);
      return 1;
    }
    std::fill_n(&windows[size], kAtOnce, 0);

    std::array<size_t, kSmallGroup> ranks;
    for (size_t i = 0; i < size; i += kAtOnce) {
      std::array<size_t, kAtOnce> less{};
      for (size_t other = 0; other < size; ++other) {
        for (size_t lane = 0; lane < kAtOnce; ++lane) less[lane] += windows[other] < windows[i + lane];
      }
      for (size_t lane = 0; lane < kAtOnce; ++lane) ranks[i + lane] = less[lane];
    }

    sizes.fill(0);
    uint64_t ties = 0;
    for (size_t i = 0; i < size; ++i) {
      const size_t equalBefore = sizes[ranks[i]]++;
      group[ranks[i] + equalBefore] = {positions[i], 0};
      ties |= uint64_t{equalBefore != 0} << ranks[i];
    }
    return ties;
  }

  Text<Symbol> text_;
  Entry* entries_;
  Entry* spare_;
  mutable Pacer pacer_;
};

// How many leading symbols of a suffix choose its bucket.
struct Bucketing {
  size_t symbols;
  size_t buckets;
};

Bucketing bucketingOf(const Names& text) { return {1, text.alphabet}; }

Bucketing bucketingOf(const Bytes& text) {
  const size_t symbols = text.length >= kBucketByTwoFrom ? 2 : text.length >= kBucketByOneFrom ? 1 : 0;
  return {symbols, size_t{1} << 8 * symbols};
}

// A counting sort into buckets, which leaves the bucket in each key. Returns where each bucket ends, in a view of
// `counters`.
template <class Symbol>
std::span<const uint32_t> distribute(Team team, const Text<Symbol> text, const Bitmap& lms, Bucketing bucketing,
                                     Entry* entries, uint32_t* counters) {
  const size_t parts = team.sizedFor(text.length, 4 * bucketing.buckets).size();
  const size_t shift = 32 - bucketing.symbols * Text<Symbol>::kSymbolBits;
  const auto forEachLms = [&](const auto& visit) {
    team.forEach(parts, [&](size_t part, unsigned) {
      uint32_t* own = counters + part * bucketing.buckets;
      lms.forEachIn(partOf({0, lms.wordCount}, parts, part), [=](uint32_t position) {
        const auto bucket = static_cast<uint32_t>(text.window(position) >> 32 >> shift);
        visit(own[bucket], Entry{position, bucket});
      });
    });
  };

  fillInStretches(counters, parts * bucketing.buckets, 0);
  forEachLms([](uint32_t& count, Entry) { ++count; });
  uint32_t sum = 0;
  for (size_t bucket = 0; bucket < bucketing.buckets; ++bucket) {
    cancellationPointAt(bucket);
    for (size_t part = 0; part < parts; ++part) sum += std::exchange(counters[part * bucketing.buckets + bucket], sum);
  }
  touchPages(team, entries, sum * sizeof(Entry));
  forEachLms([entries](uint32_t& place, Entry entry) { entries[place++] = entry; });
  return {counters + (parts - 1) * bucketing.buckets, bucketing.buckets};
}

}  // namespace

template <class Symbol>
std::span<Entry> sortByPrefixes(Team team, const Text<Symbol>& text, const Bitmap& lms, Entry* entries,
                                uint32_t* spare) {
  const Bucketing bucketing = bucketingOf(text);
  team = team.sizedFor(text.length / 2, kLmsGrain);
  const std::span<const uint32_t> ends = distribute(team, text, lms, bucketing, entries, spare);
  const size_t count = ends.back();

  const size_t tasks = team.size() == 1 ? 1 : std::min(team.size() * kTasksPerThread, kMostTasks);
  std::array<uint32_t, kMostTasks + 1> cuts;
  cuts[0] = 0;
  for (size_t cut = 1; cut <= tasks; ++cut) cuts[cut] = *std::ranges::lower_bound(ends, count * cut / tasks);

  team.forEach(tasks, [&](size_t task, unsigned) {
    const GroupSorter sorter(text, entries, reinterpret_cast<Entry*>(spare));
    sorter.sortRuns({entries + cuts[task], entries + cuts[task + 1]}, {.length = bucketing.symbols});
  });
  return {entries, count};
}

template std::span<Entry> sortByPrefixes(Team, const Bytes&, const Bitmap&, Entry*, uint32_t*);
template std::span<Entry> sortByPrefixes(Team, const Names&, const Bitmap&, Entry*, uint32_t*);

}  // namespace cakesort::cpu::suffixes
