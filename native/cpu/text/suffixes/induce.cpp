// Induces the order of all suffixes from that of the LMS suffixes. A pass up the rows places each L-type suffix when it
// meets the next suffix of the text, and a pass down the rows then places each S-type suffix in the same way.

#include <array>
#include <utility>

#include "cpu/runtime/stretches.h"
#include "cpu/text/suffixes/histogram.h"
#include "cpu/text/suffixes/suffix_sort.h"
#include "cpu/text/suffixes/tuning.h"

namespace cakesort::cpu::suffixes {
namespace {

enum class Pass : uint8_t { kUp, kDown };

// Suffixes in their order, and the byte before each. Steps count the rows in the direction of the pass.
template <Pass kPass>
struct Rows {
  const uint32_t* positions;
  uint8_t* before;
  size_t count;

  size_t rowAt(size_t step) const { return kPass == Pass::kUp ? step : count - 1 - step; }

  Rows part(Interval steps) const {
    const size_t first = kPass == Pass::kUp ? steps.begin : count - steps.end;
    return {positions + first, before + first, steps.size()};
  }

  // Fills `before`, and calls visit(byte, position) with the suffix that is one byte longer than each row's.
  template <class Visit>
  void fetch(const Bytes text, const Visit& visit) const {
    const Rows rows = *this;
    for (size_t step = 0; step < rows.count; ++step) {
      cancellationPointAt(step);
      if (step + kRowsAhead < rows.count)
        __builtin_prefetch(text.symbols + rows.positions[rows.rowAt(step + kRowsAhead)]);
      const uint32_t position = rows.positions[rows.rowAt(step)];
      const uint8_t byte = text[(position == 0 ? text.length : position) - 1];
      rows.before[rows.rowAt(step)] = byte;
      if (position != 0) [[likely]]
        visit(byte, position - 1);
    }
  }

  // Makes the same calls for rows that have been fetched, without touching the text.
  template <class Visit>
  void revisit(const Visit& visit) const {
    const Rows rows = *this;
    for (size_t step = 0; step < rows.count; ++step) {
      cancellationPointAt(step);
      const uint32_t position = rows.positions[rows.rowAt(step)];
      if (position != 0) [[likely]]
        visit(rows.before[rows.rowAt(step)], position - 1);
    }
  }
};

// Where each bucket takes its next suffix. A closed bucket points at a sink and stays there, which saves a branch.
template <Pass kPass>
class Cursors {
 public:
  Cursors() = default;
  Cursors(const Cursors&) = delete;
  Cursors& operator=(const Cursors&) = delete;

  // Returns the end of the filled rows in the pass up, and their beginning in the pass down.
  uint32_t* edge(size_t bucket) const { return edges_[bucket]; }
  bool isOpen(size_t bucket) const { return steps_[bucket] != 0; }

  void open(size_t bucket, uint32_t* edge) {
    edges_[bucket] = edge;
    steps_[bucket] = 1;
  }

  void close(size_t bucket) {
    edges_[bucket] = &sink_;
    steps_[bucket] = 0;
  }

  uint32_t* edgeAfter(size_t bucket, size_t count) const {
    return kPass == Pass::kUp ? edges_[bucket] + count : edges_[bucket] - count;
  }

  void put(uint8_t bucket, uint32_t position) {
    uint32_t* moved = edgeAfter(bucket, steps_[bucket]);
    *(kPass == Pass::kUp ? edges_[bucket] : moved) = position;
    edges_[bucket] = moved;
  }

  auto putter() {
    return [this](uint8_t bucket, uint32_t position) { put(bucket, position); };
  }

 private:
  std::array<uint32_t*, kByteValues> edges_;
  std::array<uint8_t, kByteValues> steps_;
  uint32_t sink_ = 0;
};

static_assert(kInduceGrain >= 16 * kByteValues, "The spare words must hold a histogram for each thread.");

// How many bytes just before `position` are `byte`.
size_t runBefore(const Bytes& text, size_t position, uint8_t byte) {
  const uint64_t eight = byte * (UINT64_MAX / UINT8_MAX);
  size_t begin = position;
  while (begin >= Bytes::kWindow && text.window(begin - Bytes::kWindow) == eight) {
    begin -= Bytes::kWindow;
    cancellationPointAt(begin / Bytes::kWindow);
  }
  while (begin > 0 && text[begin - 1] == byte) --begin;
  return position - begin;
}

// Bytes have few buckets, which are taken one by one. A row's place in its bucket tells the type of its suffix, so
// positions need no flag and keep all their 32 bits. The rows of a bucket that are filled already can be shared out
// among threads.
class ByteInducer {
 public:
  ByteInducer(Team team, const Bytes& text, uint32_t* order, uint8_t* last, uint32_t* spare)
      : team_(team), text_(text), order_(order), last_(last), counts_(reinterpret_cast<Histogram*>(spare)) {
    const size_t parts = team.sizedFor(text.length, kInduceGrain).size();
    Histogram single;
    Histogram* counts = parts == 1 ? &single : counts_;
    team.forEach(parts, [&](size_t part, unsigned) {
      const Interval bytes = partOf({0, text.length}, parts, part);
      counts[part] = histogramOf({text.symbols + bytes.begin, bytes.size()});
    });
    starts_[0] = 0;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      starts_[bucket + 1] = starts_[bucket];
      for (size_t part = 0; part < parts; ++part) starts_[bucket + 1] += counts[part][bucket];
    }
  }

  // Returns the least bucket that has room left, and so has S-type suffixes.
  size_t induceLType(std::span<const uint32_t> lms) const {
    Cursors<Pass::kUp> heads;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) heads.open(bucket, order_ + starts_[bucket]);
    heads.put(text_[text_.length - 1], static_cast<uint32_t>(text_.length - 1));

    size_t leastWithSType = kByteValues;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      const size_t firstSType = drain(heads, bucket, starts_[bucket]);
      if (firstSType == starts_[bucket + 1]) continue;
      leastWithSType = std::min(leastWithSType, bucket);
      const auto isHere = [&](uint32_t position) { return text_[position] == bucket; };
      const size_t count = std::ranges::partition_point(lms, isHere) - lms.begin();
      visit(heads, {lms.data(), last_ + firstSType, count});
      lms = lms.subspan(count);
    }
    return leastWithSType;
  }

  void induceSType(size_t leastWithSType) const {
    Cursors<Pass::kDown> tails;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) tails.open(bucket, order_ + starts_[bucket + 1]);
    for (size_t bucket = kByteValues; bucket-- > leastWithSType;) {
      const size_t first = starts_[bucket];
      const size_t firstSType = drain(tails, bucket, starts_[bucket + 1]);
      if (bucket > leastWithSType) visit(tails, {order_ + first, last_ + first, firstSType - first}, kAlreadyFetched);
    }
  }

 private:
  static constexpr bool kAlreadyFetched = true;

  // Visits the filled rows from `edge` on, and those that they fill in turn. Closes the bucket and returns its last
  // edge.
  template <Pass kPass>
  size_t drain(Cursors<kPass>& cursors, size_t bucket, size_t edge) const {
    while (cursors.edge(bucket) != order_ + edge) {
      const size_t filled = cursors.edge(bucket) - order_;
      const size_t count = kPass == Pass::kUp ? filled - edge : edge - filled;
      const size_t first = count == 1 ? crossRun(cursors, bucket, std::min(edge, filled)) : std::min(edge, filled);
      edge = cursors.edge(bucket) - order_;
      visit(cursors, {order_ + first, last_ + first, count});
    }
    cursors.close(bucket);
    return edge;
  }

  // The suffixes within a run of one byte would be induced one from the other, each waiting for the last. This fills
  // all their rows from that of the shortest, which is the only one left to visit in its bucket, and returns the row of
  // the longest.
  template <Pass kPass>
  size_t crossRun(Cursors<kPass>& cursors, size_t bucket, size_t row) const {
    const uint32_t position = order_[row];
    const size_t run = runBefore(text_, position, static_cast<uint8_t>(bucket));
    uint32_t* shortest = order_ + row;
    forEachStep({1, run + 1},
                [=](size_t step) { *(kPass == Pass::kUp ? shortest + step : shortest - step) = position - step; });
    fillInStretches(last_ + (kPass == Pass::kUp ? row : row + 1 - run), run, bucket);
    cursors.open(bucket, cursors.edgeAfter(bucket, run));
    return kPass == Pass::kUp ? row + run : row - run;
  }

  // Places the suffix before each of the rows, if its bucket is open.
  template <Pass kPass>
  void visit(Cursors<kPass>& cursors, const Rows<kPass>& rows, bool isFetched = false) const {
    pacer_.pass(rows.count);
    if (team_.size() > 1 && rows.count >= 2 * kInduceGrain) return visitTogether(cursors, rows, isFetched);
    if (isFetched) return rows.revisit(cursors.putter());
    rows.fetch(text_, cursors.putter());
  }

  // A counting sort: each thread counts its part, and then fills rows of its own in each bucket.
  template <Pass kPass>
  [[gnu::noinline]] void visitTogether(Cursors<kPass>& cursors, const Rows<kPass>& rows, bool isFetched) const {
    const size_t parts = team_.sizedFor(rows.count, kInduceGrain).size();
    const auto partAt = [&](size_t part) { return rows.part(partOf({0, rows.count}, parts, part)); };
    team_.forEach(parts, [&](size_t part, unsigned) {
      Histogram counts{};
      const auto count = [&](uint8_t bucket, uint32_t) { ++counts[bucket]; };
      isFetched ? partAt(part).revisit(count) : partAt(part).fetch(text_, count);
      counts_[part] = counts;
    });

    Histogram totals{};
    for (Histogram& counts : std::span(counts_, parts)) {
      for (size_t bucket = 0; bucket < kByteValues; ++bucket)
        totals[bucket] += std::exchange(counts[bucket], totals[bucket]);
    }
    team_.forEach(parts, [&](size_t part, unsigned) {
      Cursors<kPass> own;
      for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
        own.close(bucket);
        if (cursors.isOpen(bucket)) own.open(bucket, cursors.edgeAfter(bucket, counts_[part][bucket]));
      }
      partAt(part).revisit(own.putter());
    });
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      if (cursors.isOpen(bucket)) cursors.open(bucket, cursors.edgeAfter(bucket, totals[bucket]));
    }
  }

  Team team_;
  Bytes text_;
  uint32_t* order_;
  uint8_t* last_;
  Histogram* counts_;
  std::array<size_t, kByteValues + 1> starts_;
  mutable Pacer pacer_;
};

// Names have many buckets, so one thread passes over all the rows. The first suffix induces no other, so a row that
// holds it may as well be empty.
constexpr uint32_t kEmpty = 0;

// Moves the sorted LMS suffixes from the start of `order` to the ends of their buckets. None moves to an earlier row,
// so none is overwritten.
void spreadLms(const Names text, size_t count, uint32_t* order, uint32_t* tails) {
  fillInStretches(order + count, text.length - count, kEmpty);
  for (size_t row = count; row-- > 0;) {
    cancellationPointAt(row);
    const uint32_t position = std::exchange(order[row], kEmpty);
    order[--tails[text[position]]] = position;
  }
}

void induceLType(const Names text, uint32_t* order, uint32_t* heads) {
  order[heads[text[text.length - 1]]++] = static_cast<uint32_t>(text.length - 1);
  for (size_t row = 0; row < text.length; ++row) {
    cancellationPointAt(row);
    if (row + kRowsAhead < text.length) __builtin_prefetch(text.symbols + order[row + kRowsAhead]);
    const uint32_t position = order[row];
    if (position == kEmpty) continue;
    const uint32_t before = text[position - 1];
    if (before >= text[position]) order[heads[before]++] = position - 1;
  }
}

void induceSType(const Names text, uint32_t* order, uint32_t* tails) {
  for (size_t row = text.length; row-- > 0;) {
    cancellationPointAt(row);
    if (row >= kRowsAhead) __builtin_prefetch(text.symbols + order[row - kRowsAhead]);
    const uint32_t position = order[row];
    if (position == kEmpty) continue;
    // Only an S-type suffix has its place still ahead of this pass.
    const uint32_t before = text[position - 1];
    if (before <= text[position] && tails[before] <= row) order[--tails[before]] = position - 1;
  }
}

}  // namespace

void induce(Team team, const Bytes& text, std::span<const uint32_t> lms, uint32_t* order, uint8_t* last,
            uint32_t* spare) {
  const ByteInducer inducer(team, text, order, last, spare);
  inducer.induceSType(inducer.induceLType(lms));
}

void induce(const Names& text, std::span<const uint32_t> lms, uint32_t* order, uint32_t* spare) {
  copyInStretches(lms.data(), lms.size(), order);
  const std::span ends(spare, text.alphabet);
  uint32_t* cursors = spare + text.alphabet;
  fillInStretches(ends.data(), ends.size(), 0);
  forEachStep({0, text.length}, [&](size_t at) { ++ends[text[at]]; });
  uint32_t sum = 0;
  forEachStep({0, ends.size()}, [&](size_t name) { ends[name] = sum += ends[name]; });

  copyInStretches(ends.data(), ends.size(), cursors);
  spreadLms(text, lms.size(), order, cursors);
  cursors[0] = 0;
  copyInStretches(ends.data(), ends.size() - 1, cursors + 1);
  induceLType(text, order, cursors);
  induceSType(text, order, ends.data());
}

}  // namespace cakesort::cpu::suffixes
