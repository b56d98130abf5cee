#pragma once

// The quantiles of the segments of a slice. Its keys are copied into the cache as words, and taken a tier at a time:
// the shortest segments are sorted in vector lanes, the next by the cake sort's networks, whole or in halves, and the
// rest are selected in.

#include <array>
#include <span>

#ifdef CAKESORT_X86
#include <emmintrin.h>
#endif

#include "cpu/sort/columns.h"
#include "cpu/sort/window_sorter.h"
#include "cpu/statistics/quickselect.h"

namespace cakesort::cpu::CAKESORT_ISA {

// The lengths up to which a segment is sorted in one lane.
constexpr std::array<int, 4> kLaneTiers{8, 16, 24, 32};

// The last steps of a bitonic merge.
template <int kRows, class V>
void cleanColumns(V* rows) {
  if constexpr (kRows % 2 == 1) {
    sortColumns<kRows>(rows);
  } else {
    unrolled<kRows / 2>([&](int i) { V::order(rows[i], rows[i + kRows / 2]); });
    cleanColumns<kRows / 2>(rows);
    cleanColumns<kRows / 2>(rows + kRows / 2);
  }
}

// A tall matrix is sorted a half at a time, so that each step fits the registers.
template <int kRows, class V>
void sortTallColumns(V* rows) {
  if constexpr (kRows <= 16) {
    sortColumns<kRows>(rows);
  } else {
    constexpr int kHalf = kRows / 2;
    sortColumns<kHalf>(rows);
    sortColumns<kHalf>(rows + kHalf);
    unrolled<kHalf>([&](int i) { V::order(rows[i], rows[kRows - 1 - i]); });
    cleanColumns<kHalf>(rows);
    cleanColumns<kHalf>(rows + kHalf);
  }
}

// Gives the pair at a rank of the merge of two sorted halves, without merging them. That spares a network its costliest
// steps.
template <class Word>
class MergedPairs {
 public:
  MergedPairs(const Word* words, size_t length) : words_(words), half_(length / 2), length_(length) {}

  WordPair<Word> operator()(size_t rank) const {
    // Of the words before the rank, the first half has those before `a`, and the second those before `sum - a`.
    const size_t sum = rank + half_;
    size_t a = std::max(sum, length_) - length_;
    size_t choices = std::min(rank, half_) - a + 1;
    // The number of steps does not depend on the rank, so that the processor predicts it.
    for (size_t steps = std::bit_width(half_); steps != 0; --steps, choices -= choices / 2) {
      const size_t more = a + choices / 2;
      a += choices / 2 & (0 - static_cast<size_t>(words_[std::max(more, size_t{1}) - 1] <= words_[sum - more]));
    }
    const auto before = [&](size_t end, size_t at) { return words_[at] | (Word{0} - static_cast<Word>(at >= end)); };
    const Word first = before(half_, a);
    const Word second = before(length_, sum - a);
    const Word following = std::min(before(half_, a + 1), before(length_, sum - a + 1));
    return {std::min(first, second), std::min(std::max(first, second), following)};
  }

 private:
  const Word* words_;
  size_t half_;
  size_t length_;
};

// Sorts one run in each lane, and leaves them as the columns of `sorted`. The cake sort's networks would turn them
// back and put each in its place, which takes as long again. Each run has at least kShortest words.
template <int kRows, int kShortest, class Word>
[[gnu::flatten, gnu::noinline]] void sortIntoColumns(const Word* window, const PackedRun* runs, Word* sorted) {
  using V = Vector<Word>;
  constexpr int kLanes = V::kLanes;
  constexpr int kPaddedRows = roundUp(kRows, kLanes);
  V rows[kPaddedRows];
  unrolled<kPaddedRows / kLanes>([&](auto block) {
    constexpr ptrdiff_t kAt = block * kLanes;
    unrolled<kLanes>([&](int lane) {
      const Word* words = window + beginOf(runs[lane]) + kAt;
      const ptrdiff_t left = static_cast<ptrdiff_t>(lengthOf(runs[lane])) - kAt;
      rows[kAt + lane] = kAt + kLanes <= kShortest ? V::load(words) : V::loadFirst(words, left, V::broadcast(~Word{0}));
    });
    transpose<kLanes, 0, true>(rows + kAt);
  });
  sortTallColumns<kRows>(rows);
  unrolled<kRows>([&](int row) { rows[row].store(sorted + row * kLanes); });
}

// Copies past the cache where the processor can, which spares it reading the target first. The thread must call
// finishStreaming() before another reads the target.
inline void streamDoubles(const double* source, size_t count, double* target) {
#ifdef CAKESORT_X86
  const auto streamOne = [=](size_t i) {
    _mm_stream_si64(reinterpret_cast<long long*>(target + i), std::bit_cast<long long>(source[i]));
  };
  size_t i = 0;
  if (reinterpret_cast<uintptr_t>(target) % sizeof(__m128d) != 0) streamOne(i++);
  for (; i + 2 <= count; i += 2) _mm_stream_pd(target + i, _mm_loadu_pd(source + i));
  if (i < count) streamOne(i);
#else
  std::copy_n(source, count, target);
#endif
}

inline void finishStreaming() {
#ifdef CAKESORT_X86
  _mm_sfence();
#endif
}

// One thread's scratch memory.
template <class Word>
struct QuantileScratch {
  // The excess is for the vectors that a Partitioner overwrites, and for the runs that fill a last batch.
  using Runs = std::array<PackedRun, kSlicePieces + 48>;

  WindowSorter<Word> sorter;
  // The word after the last is read, and given no weight.
  std::array<Word, kWindowKeys + kCacheLineBytes> window;
  std::array<Word, kWindowKeys / 4 + kCacheLineBytes> sorted;
  Runs runs;
  // These have the number of a piece in place of the start of its run.
  std::array<Runs, 2> pieces;

  Lookahead& lookahead() { return sorter.lookahead(); }
};

template <class Word, bool kIsFloat>
class ShortQuantiles {
 public:
  // `firstPiece` is the number of the slice's first piece in the layout.
  ShortQuantiles(const QuantileJob& job, const QuantileWriter<Word>& writer, QuantileScratch<Word>& scratch,
                 const Slice& slice, size_t firstPiece)
      : job_(job),
        writer_(writer),
        scratch_(scratch),
        slice_(slice),
        firstPiece_(firstPiece),
        firstNaN_(KeyOrder<Word>(job.keys.type, false).firstNaN) {}

  void run() {
    scratch_.lookahead().follow(0, job_.keys, slice_.span());
    encodeAsWords(job_.keys, slice_.span(), scratch_.window.data());
    listPieces();
    // Where most segments are tiny, all go through the first tier in their order, which is that of the results. Those
    // that are too long for it are written again later.
    constexpr int kTiny = kLaneTiers[0];
    const std::span<const PackedRun> tiny = takeUpTo(kTiny);
    const bool streams =
        tiny.size() == slice_.pieces && writer_.takesRows(kTiny) && job_.output.bytes() >= kStreamedBytes;
    if (slice_.slots == nullptr && !streams) followResults();
    if (slice_.slots == nullptr && 4 * tiny.size() >= 3 * slice_.pieces) {
      writeAllAsTiny(streams);
    } else {
      writeFromLanes<0>(tiny);
    }
    writeFromLanes<1>(takeUpTo(kLaneTiers[1]));
    if constexpr (kLanes > 1) {
      writeFromLanes<2>(takeUpTo(kLaneTiers[2]));
      writeFromLanes<3>(takeUpTo(kLaneTiers[3]));
    }
    if (!waiting_.empty()) writeFromWindow();
  }

 private:
  static constexpr size_t kLanes = Vector<Word>::kLanes;
  static constexpr size_t kBatch = kQuantileBatch;
  // Results of this size will have left the cache before anybody reads them.
  static constexpr size_t kStreamedBytes = size_t{8} << 20;
  // Only the largest networks, which spill most of their rows, cost more to finish than a search for each level does.
  static constexpr size_t kWholeKeys = kNetworks<Word>.longest() * 3 / 4;
  static constexpr size_t kWholeKeysPerLevel = 32;

  // Fetches about as many results as this slice has, for the next.
  void followResults() {
    const size_t count = slice_.pieces * writer_.levelCount();
    const size_t end = firstPiece_ * writer_.levelCount() + count;
    scratch_.lookahead().aim(1, job_.output, {end, std::min(end + count, job_.output.length)});
  }

  void listPieces() {
    PackedRun* pieces = scratch_.pieces[1].data();
    const uint32_t* offsets = slice_.offsets;
    const uint32_t* ends = opaque(offsets + 1);
    const auto all = static_cast<uint32_t>(slice_.pieces);
    for (uint32_t i = 0; i < all; ++i) pieces[i] = (ends[i] - offsets[i]) << 16 | i;
    const auto isGap = [&](PackedRun piece) { return slice_.isGap(beginOf(piece)); };
    waiting_ = {pieces, slice_.slots == nullptr ? pieces + all : std::remove_if(pieces, pieces + all, isGap)};
  }

  // The result lasts until the next call but one.
  std::span<const PackedRun> takeUpTo(size_t length) {
    if (waiting_.empty()) return {};
    auto& target = scratch_.pieces[turn_++ % 2];
    PackedRun* end = target.data() + target.size();
    Partitioner<PackedRun> partitioner{Vector<PackedRun>::broadcast(packRun(0xFFFF, length)), target.data(), end};
    partitioner.put(waiting_.data(), waiting_.size());
    waiting_ = {partitioner.highEnd, end};
    return {target.data(), partitioner.low};
  }

  PackedRun runOf(PackedRun piece) const { return packRun(slice_.piece(beginOf(piece)).begin, lengthOf(piece)); }

  double* targetOf(size_t piece) const {
    const size_t segment = slice_.slots == nullptr ? firstPiece_ + piece : slice_.slots[piece];
    return job_.output.data<double>() + segment * writer_.levelCount();
  }

  // How many words of a sorted run count. NaNs sort last, and unless they are skipped, one makes the result NaN.
  template <size_t kStep>
  size_t numbersIn(SortedWords<Word, kStep> sorted, size_t length) const {
    if (!kIsFloat || length == 0 || sorted[length - 1] < firstNaN_) return length;
    if (!job_.skipNaN) return 0;
    while (length != 0 && sorted[length - 1] >= firstNaN_) --length;
    return length;
  }

  // Sorts up to kBatch runs, and writes their quantiles. With a few levels, it leaves them in `staged_` instead, and
  // returns true. A vector of runs must be readable past the last.
  template <int kRows, int kShortest>
  bool writeBatch(const PackedRun* runs, size_t count, FunctionRef<double*(size_t)> targetOf) {
    Word* sorted = scratch_.sorted.data();
    pacer_.pass(count * writer_.levelCount());
    for (size_t i = 0; i < count; i += kLanes) {
      scratch_.lookahead().advance(kLanes * kRows * 3 / 4);
      sortIntoColumns<kRows, kShortest>(scratch_.window.data(), runs + i, sorted + i * kRows);
    }
    return writeColumns(runs, count, kRows, targetOf);
  }

  [[gnu::noinline]] bool writeColumns(const PackedRun* runs, size_t count, size_t rows,
                                      FunctionRef<double*(size_t)> targetOf) {
    const Word* sorted = scratch_.sorted.data();
    const auto wordsOf = [=](size_t i) {
      return SortedWords<Word, kLanes>{sorted + (i - i % kLanes) * rows + i % kLanes};
    };
    const auto countOf = [=, this](size_t i) { return numbersIn(wordsOf(i), lengthOf(runs[i])); };
    if (writer_.takesRows(rows)) {
      writer_.template writeRows<kIsFloat>(staged_.data(), count, wordsOf, countOf);
      return true;
    }
    for (size_t i = 0; i < count; ++i) writer_.template write<kIsFloat>(targetOf(i), countOf(i), wordsOf(i));
    return false;
  }

  [[gnu::noinline]] void writeAllAsTiny(bool streams) {
    constexpr uint32_t kRows = kLaneTiers[0];
    PackedRun* runs = scratch_.runs.data();
    const uint32_t* offsets = slice_.offsets;
    const uint32_t* ends = opaque(offsets + 1);
    const uint32_t origin = offsets[0];
    const size_t pieces = slice_.pieces;
    for (size_t i = 0; i < pieces; ++i) runs[i] = std::min(ends[i] - offsets[i], kRows) << 16 | (offsets[i] - origin);
    std::fill_n(runs + pieces, kLanes, 0);

    const size_t levels = writer_.levelCount();
    for (size_t first = 0; first < pieces; first += kBatch) {
      const size_t count = std::min(kBatch, pieces - first);
      // The offsets of the same batch in the next slice.
      for (size_t at = 0; at < kBatch * sizeof *offsets; at += kCacheLineBytes) prefetch(offsets + first + pieces, at);
      if (!writeBatch<kRows, 0>(runs + first, count, [&](size_t i) { return targetOf(first + i); })) continue;
      if (streams) {
        streamDoubles(staged_.data(), count * levels, targetOf(first));
      } else {
        std::copy_n(staged_.data(), count * levels, targetOf(first));
      }
    }
    if (streams) finishStreaming();
  }

  template <size_t kTier>
  [[gnu::noinline]] void writeFromLanes(std::span<const PackedRun> pieces) {
    constexpr int kShortest = kTier == 0 ? 0 : kLaneTiers[kTier - 1] + 1;
    const size_t levels = writer_.levelCount();
    PackedRun* runs = scratch_.runs.data();
    std::array<double*, kBatch> targets;
    for (size_t first = 0; first < pieces.size(); first += kBatch) {
      const std::span batch = pieces.subspan(first, std::min(kBatch, pieces.size() - first));
      for (size_t i = 0; i < batch.size(); ++i) {
        runs[i] = runOf(batch[i]);
        targets[i] = targetOf(beginOf(batch[i]));
        prefetch<Cache::kFirst>(targets[i], 0);
      }
      std::fill_n(runs + batch.size(), kLanes, runs[0]);
      if (!writeBatch<kLaneTiers[kTier], kShortest>(runs, batch.size(), [&](size_t i) { return targets[i]; })) continue;
      for (size_t i = 0; i < batch.size(); ++i) {
        unrolled<kLevelLanes>([&](size_t lane) {
          if (lane < levels) targets[i][lane] = staged_[i * levels + lane];
        });
      }
    }
  }

  [[gnu::noinline]] void writeFromWindow() {
    Word* window = scratch_.window.data();
    size_t leaves = 0;
    const auto sortLeaves = [&] {
      scratch_.sorter.sort(window, std::span(scratch_.runs).first(std::exchange(leaves, 0)));
    };
    const auto addLeaf = [&](Interval leaf) {
      if (leaves == kSlicePieces) sortLeaves();
      scratch_.runs[leaves++] = packRun(leaf.begin, leaf.size());
    };
    const size_t longestHalved = 2 * kNetworks<Word>.longest();
    const size_t longestWhole = std::clamp(kWholeKeysPerLevel * writer_.levelCount(), kWholeKeys, longestHalved);

    for (const PackedRun piece : waiting_) {
      const Interval run = slice_.piece(beginOf(piece));
      if (run.size() <= longestWhole) {
        addLeaf(run);
      } else if (run.size() <= longestHalved) {
        addLeaf({run.begin, run.begin + run.size() / 2});
        addLeaf({run.begin + run.size() / 2, run.end});
      } else if (const size_t count = countNumbers(run); count != 0) {
        scratch_.lookahead().advance(run.size());
        const auto placeOf = [&](double level) { return run.begin + quantilePosition(job_.method, level, count).rank; };
        quickselect<Word>(Team(1), window, {run}, job_.sortedLevels, placeOf, addLeaf);
      }
    }
    sortLeaves();
    for (const PackedRun piece : waiting_) {
      const Interval run = slice_.piece(beginOf(piece));
      const SortedWords<Word> words{window + run.begin};
      double* target = targetOf(beginOf(piece));
      pacer_.pass(writer_.levelCount());
      if (run.size() <= longestWhole) {
        writer_.template write<kIsFloat>(target, numbersIn(words, run.size()), words);
      } else if (run.size() <= longestHalved) {
        const size_t half = run.size() / 2;
        const size_t count =
            numbersIn(words, half) + numbersIn(SortedWords<Word>{words.first + half}, run.size() - half);
        writer_.template write<kIsFloat>(target, job_.skipNaN || count == run.size() ? count : 0,
                                         MergedPairs(words.first, run.size()));
      } else {
        writer_.template write<kIsFloat>(target, countNumbers(run), words);
      }
    }
  }

  // As numbersIn(), for a run in any order.
  size_t countNumbers(Interval run) const {
    if constexpr (!kIsFloat) return run.size();
    uint32_t nans = 0;
    for (size_t i = run.begin; i < run.end; ++i) nans += scratch_.window[i] >= firstNaN_ ? 1 : 0;
    return nans == 0 || job_.skipNaN ? run.size() - nans : 0;
  }

  const QuantileJob& job_;
  const QuantileWriter<Word>& writer_;
  QuantileScratch<Word>& scratch_;
  Slice slice_;
  size_t firstPiece_;
  Word firstNaN_;
  std::span<const PackedRun> waiting_;
  size_t turn_ = 0;
  Pacer pacer_;
  std::array<double, (kBatch + 1) * kLevelLanes> staged_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
