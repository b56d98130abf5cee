// Sorting networks on a matrix of registers. Each vector is a row, and each segment fills kWidth adjacent lanes,
// column by column. With a width of one, every lane sorts a segment of its own; with the full width, all lanes sort
// one.
//
// Every index is a constant once a network is flattened. Still, lambdas take an int where they can, because a generic
// one is compiled anew for each index.

#include "cpu/sort/networks.h"

#include <algorithm>

#include "cpu/sort/columns.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

constexpr int reverseBits(int value, int bits) {
  int reversed = 0;
  for (int bit = 0; bit < bits; ++bit) reversed |= (value >> bit & 1) << (bits - 1 - bit);
  return reversed;
}

// Halving works on any even number of rows, so heights need not be powers of two.
template <int kRows, class V>
void sortBitonicColumns(V* rows) {
  if constexpr (kRows % 2 == 1) {
    sortColumns<kRows>(rows);
  } else {
    unrolled<kRows / 2>([&](int i) { V::order(rows[i], rows[i + kRows / 2]); });
    sortBitonicColumns<kRows / 2>(rows);
    sortBitonicColumns<kRows / 2>(rows + kRows / 2);
  }
}

// Lane orders within groups of two runs of kRun lanes each.
template <int kRun>
struct Mirror {
  constexpr int operator()(int lane) const { return lane ^ (2 * kRun - 1); }
};
template <int kRun>
struct ReverseSecondRun {
  constexpr int operator()(int lane) const { return (lane & kRun) != 0 ? lane ^ (kRun - 1) : lane; }
};
template <int kRun>
struct MirrorSecondRun {
  constexpr int operator()(int lane) const { return (lane & kRun) != 0 ? lane ^ kRun : Mirror<kRun>{}(lane); }
};

// A bitonic merge of neighbouring runs of 2^kLevel columns. To compare across lanes it moves the lane bit in question
// between two rows, so that every lane of every min and max does useful work. The bits are never moved back: the
// columns of a run end up in bit-reversed order.
template <int kRows, int kLevel, class V>
void mergeRuns(V* rows) {
  constexpr int kRun = 1 << kLevel;
  unrolled<kRows / 2>([&](int row) {
    V& a = rows[row];
    V& b = rows[kRows - 1 - row];
    if constexpr (kRun > 1) a = a.template permuted<ReverseSecondRun<kRun>>();
    b = b.template permuted<MirrorSecondRun<kRun>>();
    V::order(a, b);
    unrolled<kLevel>([&](auto bit) {
      V::template exchange<bit>(a, b);
      V::order(a, b);
    });
    V::template exchange<kLevel>(a, b);
  });
  sortBitonicColumns<kRows>(rows);
}

// Sorts kLanes / kShape.width runs at once. A run may be repeated to fill the batch.
template <NetworkShape kShape, class Word>
void sortBatch(Word* window, const PackedRun* batch) {
  using V = Vector<Word>;
  constexpr int kLanes = V::kLanes;
  constexpr int kRuns = kLanes / kShape.width;
  constexpr int kVectorsPerRun = ceilDiv(kShape.capacity(), kLanes);
  constexpr int kPaddedRows = roundUp(kShape.rows, kLanes);
  static_assert(kShape.capacity() <= kMaxOvershoot);

  // Padding sorts last, where it is either not stored or equal to the key that it stands in for.
  const V padding = V::broadcast(~Word{0});
  V rows[kPaddedRows];
  unrolled<kPaddedRows>([&](int row) {
    const int vector = row / kRuns;
    const ptrdiff_t at = ptrdiff_t{vector} * kLanes;
    const PackedRun packed = batch[row % kRuns];
    if (vector >= kVectorsPerRun) {
      rows[row] = padding;
    } else if (at + kLanes <= kShape.shortest) {
      rows[row] = V::load(window + beginOf(packed) + at);
    } else {
      rows[row] = V::loadFirst(window + beginOf(packed) + at, static_cast<ptrdiff_t>(lengthOf(packed)) - at, padding);
    }
  });

  transpose<kPaddedRows, log2Of(kShape.width), true>(rows);
  sortColumns<kShape.rows>(rows);
  unrolled<log2Of(kShape.width)>([&](auto level) { mergeRuns<kShape.rows, level>(rows); });
  transpose<kPaddedRows, 0, false>(rows);

  // Front to back, because the last vector of a column may spill into the next column.
  unrolled<kRuns>([&](int run) {
    const PackedRun packed = batch[run];
    unrolled<kShape.width * kPaddedRows / kLanes>([&](int vector) {
      const int column = vector / (kPaddedRows / kLanes);
      const int firstRow = vector % (kPaddedRows / kLanes) * kLanes;
      const ptrdiff_t at = ptrdiff_t{column} * kShape.rows + firstRow;
      const V sorted = rows[firstRow + run * kShape.width + reverseBits(column, log2Of(kShape.width))];
      if (at + kLanes <= kShape.shortest) {
        sorted.store(window + beginOf(packed) + at);
      } else {
        sorted.storeFirst(window + beginOf(packed) + at, static_cast<ptrdiff_t>(lengthOf(packed)) - at);
      }
    });
  });
}

template <NetworkShape kShape, class Word>
[[gnu::flatten]] void sortBatches(Word* window, std::span<PackedRun> runs, Lookahead& lookahead) {
  constexpr size_t kBatch = Vector<Word>::kLanes / kShape.width;
  std::fill_n(runs.data() + runs.size(), kBatch - 1, PackedRun{runs.back()});
  for (size_t first = 0; first < runs.size(); first += kBatch) {
    lookahead.advance(kBatch * kShape.capacity());
    sortBatch<kShape>(window, &runs[first]);
  }
}

}  // namespace

template <class Word>
void sortTier(int network, Word* window, std::span<PackedRun> runs, Lookahead& lookahead) {
  static constexpr auto kSorts = []<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    return std::array{sortBatches<kNetworks<Word>.shapes[kIndex], Word>...};
  }(std::make_integer_sequence<int, kNetworks<Word>.count>{});
  kSorts[network](window, runs, lookahead);
}

template void sortTier(int, uint32_t*, std::span<PackedRun>, Lookahead&);
template void sortTier(int, uint64_t*, std::span<PackedRun>, Lookahead&);

}  // namespace cakesort::cpu::CAKESORT_ISA
