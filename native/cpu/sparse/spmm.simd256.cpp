// A row of the result is a sum of rows of `b`. It is taken in panels whose sums stay in vector registers.

#include <cstring>

#include "core/sparse/sparse.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/common.h"
#include "cpu/simd/lanes.h"
#include "cpu/sparse/pack.h"
#include "cpu/sparse/path.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Value, bool kIsBlocked>
class DenseMultiplier {
 public:
  DenseMultiplier(const DenseProduct& product, size_t batch, const Value* b, size_t bStride)
      : offsets_(product.a.offsets.data<uint32_t>()),
        blockOffsets_(product.a.blocks.offsets.data<uint32_t>()),
        indices_(product.a.blocks.indices.data<uint32_t>()),
        lastBlock_(product.a.blocks.entries() - 1),
        block_(product.a.block),
        values_(product.values.data<Value>() + batch * product.valuesStride),
        signs_{product.conjugates ? Real{-1} : Real{1}, product.b.isConjugated ? Real{-1} : Real{1}},
        b_(b),
        bStride_(bStride),
        cols_(product.out.size.cols),
        out_(product.out.values.data<Value>() + batch * product.out.batchStride),
        rowStride_(product.out.rowStride),
        colStride_(product.out.colStride),
        blend_(product.scaling) {}

  void multiplyRows(Interval rows) const {
    const DenseMultiplier self = *this;  // A copy that no store to `out` can alias.
    for (size_t row = rows.begin; row < rows.end; ++row) {
      if ((self.offsets_[row + 1] - self.offsets_[row] + size_t{1}) * self.cols_ > kLongRowSteps) [[unlikely]] {
        multiplyLongRow(row);
      } else {
        self.template multiplyPanels<kPanelBytes / sizeof(Value), false>(row, 0);
      }
    }
  }

 private:
  using Real = RealOf<Value>;
  static constexpr size_t kParts = kIsComplex<Value> ? 2 : 1;
  // A row with more multiplications than this has cancellation points. They would slow the others down.
  static constexpr size_t kLongRowSteps = 64 * kStretch;

  struct Cursor {
    size_t entry;
    size_t block;
    size_t end;  // Where the row's entries end.
  };

  [[gnu::noinline]] void multiplyLongRow(size_t row) const {
    multiplyPanels<kPanelBytes / sizeof(Value), true>(row, 0);
  }

  template <size_t kWidth, bool kIsLong>
  [[gnu::always_inline]] void multiplyPanels(size_t row, size_t col) const {
    for (; cols_ - col >= kWidth; col += kWidth) {
      multiplyPanel<kWidth, kIsLong>(row, col);
      if constexpr (kIsLong) cancellationPoint();
    }
    if constexpr (kWidth > 1) {
      if (col != cols_) multiplyPanels<kWidth / 2, kIsLong>(row, col);
    }
  }

  // Each part of an entry scales the numbers of `b` as they lie, so complex values need no shuffle until the end.
  template <size_t kWidth, bool kIsLong>
  [[gnu::always_inline]] void multiplyPanel(size_t row, size_t col) const {
    constexpr size_t kNumbers = kWidth * kParts;
    constexpr size_t kLanes = std::min(kNumbers, kRegisterBytes / sizeof(Real));
    using Lanes [[gnu::vector_size(kLanes * sizeof(Real))]] = Real;
    Real totals[kParts][kNumbers] = {};
    Cursor cursor{offsets_[row], kIsBlocked ? blockOffsets_[row / block_.rows] : offsets_[row], offsets_[row + 1]};
    // A long row is summed in pieces, so that its sum does not grow until it swallows its terms.
    while (cursor.entry < cursor.end) {
      Lanes sums[kParts][kNumbers / kLanes] = {};
      forNextPiece(cursor, col, [&](const Real* value, const Value* line) {
#pragma GCC unroll 8
        for (size_t i = 0; i < kNumbers / kLanes; ++i) {
          Lanes numbers;
          std::memcpy(&numbers, reinterpret_cast<const Real*>(line) + i * kLanes, sizeof numbers);
          for (size_t part = 0; part < kParts; ++part) sums[part][i] += value[part] * numbers;
        }
      });
      for (size_t part = 0; part < kParts; ++part) {
#pragma GCC unroll 8
        for (size_t i = 0; i < kNumbers / kLanes; ++i) {
          Lanes total;
          std::memcpy(&total, totals[part] + i * kLanes, sizeof total);
          total += sums[part][i];
          std::memcpy(totals[part] + i * kLanes, &total, sizeof total);
        }
      }
      if constexpr (kIsLong) cancellationPoint();
    }
    Value* out = out_ + row * rowStride_ + col * colStride_;
    if (colStride_ == 1) {
      for (size_t i = 0; i < kWidth; ++i) out[i] = blend_(joined(totals, i), out[i]);
    } else {
      for (size_t i = 0; i < kWidth; ++i) out[i * colStride_] = blend_(joined(totals, i), out[i * colStride_]);
    }
  }

  template <size_t kNumbers>
  Value joined(const Real (&totals)[kParts][kNumbers], size_t i) const {
    if constexpr (kIsComplex<Value>) {
      return {totals[0][2 * i] - signs_[0] * signs_[1] * totals[1][2 * i + 1],
              signs_[1] * totals[0][2 * i + 1] + signs_[0] * totals[1][2 * i]};
    } else {
      return totals[0][i];
    }
  }

  template <class Visit>
  [[gnu::always_inline]] void forNextPiece(Cursor& cursor, size_t col, const Visit& visit) const {
    const size_t width = kIsBlocked ? block_.cols : 1;
    size_t entry = cursor.entry;
    size_t block = cursor.block;
    const size_t end = cursor.end;
    for (const size_t pieceEnd = std::min(entry + kPathTile, end); entry < pieceEnd; ++block) {
      const Value* soon = b_ + indices_[std::min(block + kIndexAhead, lastBlock_)] * width * bStride_ + col;
      for (size_t byte = 0; byte <= kPanelBytes; byte += kCacheLineBytes) {
        __builtin_prefetch(reinterpret_cast<const char*>(soon) + byte);
      }
      const Value* line = b_ + indices_[block] * width * bStride_ + col;
      for (size_t i = 0; i < width && entry < end; ++i, ++entry, line += bStride_) {
        visit(reinterpret_cast<const Real*>(values_ + entry), line);
      }
    }
    cursor = {entry, block, end};
  }

  const uint32_t* offsets_;
  const uint32_t* blockOffsets_;
  const uint32_t* indices_;
  size_t lastBlock_;
  Size block_;
  const Value* values_;
  Real signs_[2];  // -1 conjugates. The first is for the sparse operand, and the second for the dense one.
  const Value* b_;
  size_t bStride_;
  size_t cols_;
  Value* out_;
  size_t rowStride_;
  size_t colStride_;
  Blend<Value> blend_;
};

template <class Value, bool kIsBlocked>
void multiplyBatches(Team all, Workspace& workspace, const DenseProduct& product) {
  const PackedRows<Value> b(all, workspace, product.b);
  const MergePath path(product.a.offsets);
  const Team team = all.sizedFor(path.length() * ceilDiv(product.out.size.cols, kChains), kSparseGrain);
  for (size_t batch = 0; batch < product.out.batches; ++batch) {
    const DenseMultiplier<Value, kIsBlocked> multiplier(product, batch, b.batch(batch), b.rowStride());
    team.forEach(team.parts(),
                 [&](size_t part, unsigned) { multiplier.multiplyRows(path.rowsOfPart(team.parts(), part)); });
  }
}

}  // namespace

void multiplyDense(Team team, Workspace& workspace, const DenseProduct& product) {
  withValueType(product.values.type, product.b.isComplex, [&]<class Value>(Value) {
    (product.a.isBlocked() ? multiplyBatches<Value, true> : multiplyBatches<Value, false>)(team, workspace, product);
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
