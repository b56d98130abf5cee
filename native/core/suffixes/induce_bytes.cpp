// Bytes have few buckets, which are taken one by one. The bucket tells whether a suffix rises, so positions need no
// flag and keep all their 32 bits. And the rows of a bucket that are filled already can be shared out among threads.

#include <utility>

#include "core/suffixes/histogram.h"
#include "core/suffixes/induce.h"
#include "core/suffixes/tuning.h"

namespace cakesort::suffixes {
namespace {

static_assert(kInduceGrain >= 16 * kByteValues, "The spare words must hold a histogram for each thread.");

enum class Pass : uint8_t { kUp, kDown };

// Suffixes in their order, and the byte before each.
struct Rows {
  const uint32_t* positions;
  uint8_t* before;
  size_t count;

  // Counted in the direction of the pass.
  template <Pass kPass>
  Rows part(Interval steps) const {
    const size_t first = kPass == Pass::kUp ? steps.begin : count - steps.end;
    return {positions + first, before + first, steps.size()};
  }
};

void fetchBefore(const Bytes text, const Rows rows) {
  for (size_t row = 0; row < rows.count; ++row) {
    const size_t position = rows.positions[row];
    rows.before[row] = text[(position == 0 ? text.length : position) - 1];
  }
}

// Where each bucket takes its next suffix. A closed bucket points at a sink and stays there, which saves a branch.
template <Pass kPass>
class Cursors {
 public:
  Cursors() = default;
  Cursors(const Cursors&) = delete;
  Cursors& operator=(const Cursors&) = delete;

  uint32_t* at(size_t bucket) const { return next_[bucket]; }
  bool isOpen(size_t bucket) const { return steps_[bucket] != 0; }

  void open(size_t bucket, uint32_t* row) {
    next_[bucket] = row;
    steps_[bucket] = 1;
  }

  void close(size_t bucket) {
    next_[bucket] = &sink_;
    steps_[bucket] = 0;
  }

  uint32_t* after(size_t bucket, size_t count) const {
    return kPass == Pass::kUp ? next_[bucket] + count : next_[bucket] - count;
  }

  void put(uint8_t bucket, uint32_t position) {
    uint32_t* moved = after(bucket, steps_[bucket]);
    *(kPass == Pass::kUp ? next_[bucket] : moved) = position;
    next_[bucket] = moved;
  }

  void putSuffixesBefore(const Rows rows) {
    for (size_t step = 0; step < rows.count; ++step) {
      const size_t row = kPass == Pass::kUp ? step : rows.count - 1 - step;
      if (rows.positions[row] != 0) put(rows.before[row], rows.positions[row] - 1);
    }
  }

 private:
  std::array<uint32_t*, kByteValues> next_;
  std::array<uint8_t, kByteValues> steps_;
  uint32_t sink_ = 0;
};

class Inducer {
 public:
  Inducer(cpu::Team team, const Bytes& text, uint32_t* order, uint8_t* last, uint32_t* spare)
      : team_(team), text_(text), order_(order), last_(last), counts_(reinterpret_cast<Histogram*>(spare)) {
    const size_t parts = team.sizedFor(text.length, kInduceGrain).size();
    Histogram single;
    Histogram* counts = parts == 1 ? &single : counts_;
    team.forEach(parts, [&](size_t part, unsigned) {
      const Interval bytes = cpu::partOf({0, text.length}, parts, part);
      counts[part] = histogramOf({text.symbols + bytes.begin, bytes.size()});
    });
    starts_[0] = 0;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      starts_[bucket + 1] = starts_[bucket];
      for (size_t part = 0; part < parts; ++part) starts_[bucket + 1] += counts[part][bucket];
    }
  }

  void placeFalling(std::span<const uint32_t> valleys) {
    Cursors<Pass::kUp> heads;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) heads.open(bucket, order_ + starts_[bucket]);
    heads.put(text_[text_.length - 1], static_cast<uint32_t>(text_.length - 1));

    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      size_t row = starts_[bucket];
      for (size_t filled = 0; (filled = heads.at(bucket) - order_) != row; row = filled)
        visit(heads, rowsIn({row, filled}));
      heads.close(bucket);
      if (row == starts_[bucket + 1]) continue;

      firstWithRising_ = std::min(firstWithRising_, bucket);
      const auto isHere = [&](uint32_t position) { return text_[position] == bucket; };
      const size_t count = std::ranges::partition_point(valleys, isHere) - valleys.begin();
      visit(heads, {valleys.data(), last_ + row, count});
      valleys = valleys.subspan(count);
    }
  }

  void placeRising() const {
    Cursors<Pass::kDown> tails;
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) tails.open(bucket, order_ + starts_[bucket + 1]);

    for (size_t bucket = kByteValues; bucket-- > 0;) {
      size_t row = starts_[bucket + 1];
      for (size_t filled = 0; (filled = tails.at(bucket) - order_) != row; row = filled)
        visit(tails, rowsIn({filled, row}));
      tails.close(bucket);
      if (bucket > firstWithRising_) visit(tails, rowsIn({starts_[bucket], row}), kAlreadyFetched);
    }
  }

 private:
  static constexpr bool kAlreadyFetched = true;

  Rows rowsIn(Interval rows) const { return {order_ + rows.begin, last_ + rows.begin, rows.size()}; }

  // Places the suffix before each of the rows, if its bucket is open.
  template <Pass kPass>
  void visit(Cursors<kPass>& cursors, const Rows& rows, bool isFetched = false) const {
    if (team_.size() > 1 && rows.count >= 2 * kInduceGrain) return visitTogether(cursors, rows, isFetched);
    for (size_t done = 0; done < rows.count; done += kInduceBlock) {
      const Rows block = rows.part<kPass>({done, std::min(done + kInduceBlock, rows.count)});
      if (!isFetched) fetchBefore(text_, block);
      cursors.putSuffixesBefore(block);
    }
  }

  // A counting sort: each thread counts its part, and then fills a stretch of its own in each bucket.
  template <Pass kPass>
  [[gnu::noinline]] void visitTogether(Cursors<kPass>& cursors, const Rows& rows, bool isFetched) const {
    const size_t parts = team_.sizedFor(rows.count, kInduceGrain).size();
    const auto partAt = [&](size_t index) { return rows.part<kPass>(cpu::partOf({0, rows.count}, parts, index)); };
    team_.forEach(parts, [&](size_t index, unsigned) {
      const Rows part = partAt(index);
      if (!isFetched) fetchBefore(text_, part);
      counts_[index] = histogramOf({part.before, part.count});
      uint32_t firstSuffixes = 0;
      for (const uint32_t position : std::span(part.positions, part.count)) firstSuffixes += position == 0;
      counts_[index][text_[text_.length - 1]] -= firstSuffixes;
    });

    Histogram totals{};
    for (Histogram& counts : std::span(counts_, parts)) {
      for (size_t bucket = 0; bucket < kByteValues; ++bucket)
        totals[bucket] += std::exchange(counts[bucket], totals[bucket]);
    }
    team_.forEach(parts, [&](size_t index, unsigned) {
      Cursors<kPass> own;
      for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
        own.close(bucket);
        if (cursors.isOpen(bucket)) own.open(bucket, cursors.after(bucket, counts_[index][bucket]));
      }
      own.putSuffixesBefore(partAt(index));
    });
    for (size_t bucket = 0; bucket < kByteValues; ++bucket) {
      if (cursors.isOpen(bucket)) cursors.open(bucket, cursors.after(bucket, totals[bucket]));
    }
  }

  cpu::Team team_;
  Bytes text_;
  uint32_t* order_;
  uint8_t* last_;
  Histogram* counts_;
  std::array<size_t, kByteValues + 1> starts_;
  size_t firstWithRising_ = kByteValues;  // The least bucket that holds a rising suffix.
};

}  // namespace

void induce(cpu::Team team, const Bytes& text, std::span<const uint32_t> valleys, uint32_t* order, uint8_t* last,
            uint32_t* spare) {
  Inducer inducer(team, text, order, last, spare);
  inducer.placeFalling(valleys);
  inducer.placeRising();
}

}  // namespace cakesort::suffixes
