#pragma once

#include "core/sparse/matrix.h"
#include "core/team.h"
#include "core/workspace.h"
#include "cpu/sparse/number.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Gives the batches of a dense matrix with each row in one piece, as vector loads want them.
template <class Value>
class PackedRows {
 public:
  PackedRows(Team team, Workspace& workspace, const Dense& dense)
      : team_(team.sizedFor(dense.size.area(), kSparseGrain)),
        dense_(dense),
        isPacked_(dense.colStride == 1 || dense.size.cols <= 1),
        copy_(workspace.take<Value>(isPacked_ ? 0 : dense.size.area()).data()) {}

  size_t rowStride() const { return isPacked_ ? dense_.rowStride : dense_.size.cols; }

  // The result is valid until the next call.
  const Value* batch(size_t index) const {
    const Value* source = dense_.values.template data<Value>() + index * dense_.batchStride;
    if (isPacked_) return source;
    const Size size = dense_.size;
    const size_t across = ceilDiv(size.cols, kColsAtOnce);
    team_.forEachPart({0, ceilDiv(size.rows, kRowsAtOnce) * across}, [&](Interval tiles, size_t) {
      for (size_t tile = tiles.begin; tile < tiles.end; ++tile) {
        const size_t row = tile / across * kRowsAtOnce;
        const size_t col = tile % across * kColsAtOnce;
        copyTile(source, {row, std::min(row + kRowsAtOnce, size.rows)}, {col, std::min(col + kColsAtOnce, size.cols)});
      }
    });
    return copy_;
  }

 private:
  // These rows use whole cache lines of a column, and are few enough that the lines being filled stay in the cache.
  static constexpr size_t kRowsAtOnce = 16;
  // Long rows are cut too, so that a few of them still make many parts.
  static constexpr size_t kColsAtOnce = kSparseGrain / kRowsAtOnce;

  void copyTile(const Value* source, Interval rows, Interval cols) const {
    const size_t stride = dense_.size.cols;
    for (size_t col = cols.begin; col < cols.end; ++col) {
      for (size_t row = rows.begin; row < rows.end; ++row) {
        copy_[row * stride + col] = source[row * dense_.rowStride + col * dense_.colStride];
      }
    }
  }

  Team team_;
  Dense dense_;
  bool isPacked_;
  Value* copy_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
