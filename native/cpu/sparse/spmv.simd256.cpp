// The merge path is cut into tiles of one size. A row that crosses a cut leaves a partial sum on each side, and those
// are added in order afterwards. So a huge row is shared among threads, and no result depends on their number.

#include "core/sparse/sparse.h"
#include "cpu/runtime/stretches.h"
#include "cpu/runtime/tuning.h"
#include "cpu/sparse/number.h"
#include "cpu/sparse/path.h"
#include "cpu/sparse/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

template <class Value>
struct TileEnds {
  Interval rows;  // The rows that end in the tile.
  Value head;     // The tile's share of the sum of the first of them.
  Value tail;     // Its share of the sum of the row that goes on past its end.
};

enum class Walk : uint8_t {
  kGeneral,
  kPlain,      // There are no blocks, and all rows are wanted.
  kScattered,  // As kPlain, but it fetches `x` ahead, and so reads kVectorAhead indices past its entries.
};

template <class Value, Walk kWalk>
class VectorMultiplier {
 public:
  VectorMultiplier(const VectorProduct& product, const Value* x)
      : starts_(product.starts.data<uint32_t>()),
        chosen_(product.chosen.data<uint32_t>()),
        offsets_(product.a.pattern.offsets.data<uint32_t>()),
        blockOffsets_(product.a.pattern.blocks.offsets.data<uint32_t>()),
        indices_(product.a.pattern.blocks.indices.data<uint32_t>()),
        blockRows_(u32(product.a.pattern.block.rows)),
        blockCols_(u32(product.a.pattern.block.cols)),
        values_(product.a.values.data<Value>()),
        conjugates_(product.conjugates),
        x_(x),
        out_(product.out.data<Value>()),
        blend_(product.scaling) {}

  // `entries` are numbered as in `starts`, which counts only the chosen rows.
  TileEnds<Value> multiplyTile(Interval rows, Interval entries) const {
    const VectorMultiplier self = *this;  // A copy that no store to `out` can alias.
    if (rows.size() == 0) return {rows, {}, self.sum(rows.end, entries)};
    const Value head = self.sum(rows.begin, {entries.begin, starts_[rows.begin + 1]});
    for (size_t row = rows.begin + 1; row < rows.end; ++row) {
      if constexpr (kIsPlain) {
        __builtin_prefetch(self.values_ + self.starts_[row] + kStreamAhead / sizeof(Value));
        __builtin_prefetch(indices_ + self.starts_[row] + kStreamAhead / sizeof(Value));
      }
      self.finish(row, self.sum(row, {self.starts_[row], self.starts_[row + 1]}));
    }
    return {rows, head, self.sum(rows.end, {starts_[rows.end], entries.end})};
  }

  void finish(size_t listed, Value sum) const {
    const uint32_t row = rowAt(listed);
    if (kIsPlain || row != UINT32_MAX) out_[row] = blend_(sum, out_[row]);
  }

 private:
  static constexpr bool kIsPlain = kWalk != Walk::kGeneral;

  uint32_t rowAt(size_t listed) const { return kIsPlain || chosen_ == nullptr ? u32(listed) : chosen_[listed]; }

  Value term(size_t entry, size_t column) const {
    return (kIsComplex<Value> && conjugates_ ? conjugated(values_[entry]) : values_[entry]) * x_[column];
  }

  [[gnu::always_inline]] Value sum(size_t listed, Interval entries) const {
    if constexpr (kIsPlain) {
      return sumPlain(entries);
    } else {
      return entries.size() == 0 ? Value{}
                                 : sumBlocks(rowAt(listed), u32(entries.begin - starts_[listed]), entries.size());
    }
  }

  [[gnu::always_inline]] Value sumPlain(Interval entries) const {
    Value even{};
    Value odd{};
    size_t entry = entries.begin;
    const auto fetchedTerm = [&](size_t at) {
      if constexpr (kWalk == Walk::kScattered) __builtin_prefetch(x_ + indices_[at + kVectorAhead]);
      return term(at, indices_[at]);
    };
    for (; entry + 1 < entries.end; entry += 2) {
      even += fetchedTerm(entry);
      odd += fetchedTerm(entry + 1);
    }
    if (entry < entries.end) even += fetchedTerm(entry);
    return even + odd;
  }

  // Sums `count` entries of a row, from number `first` on. Blocks are summed apart, so that their additions overlap.
  Value sumBlocks(uint32_t row, uint32_t first, size_t count) const {
    const uint32_t* block = indices_ + blockOffsets_[row / blockRows_] + first / blockCols_;
    size_t entry = offsets_[row] + first;
    const size_t end = entry + count;
    Value total{};
    for (size_t skipped = first % blockCols_; entry < end; skipped = 0) {
      const size_t column = size_t{*block++} * blockCols_ + skipped;
      const size_t width = std::min(blockCols_ - skipped, end - entry);
      Value part{};
      for (size_t i = 0; i < width; ++i) part += term(entry + i, column + i);
      total += part;
      entry += width;
    }
    return total;
  }

  const uint32_t* starts_;
  const uint32_t* chosen_;
  const uint32_t* offsets_;
  const uint32_t* blockOffsets_;
  const uint32_t* indices_;
  uint32_t blockRows_;
  uint32_t blockCols_;
  const Value* values_;
  bool conjugates_;
  const Value* x_;
  Value* out_;
  Blend<Value> blend_;
};

template <class Value>
void multiplyTiles(Team team, Workspace& workspace, const VectorProduct& product) {
  const Pattern& pattern = product.a.pattern;
  const bool isPlain = !pattern.isBlocked() && product.chosen.memory == nullptr;
  const bool fetchesAhead = isPlain && product.x.bytes() > kCachedVectorBytes && isScattered(pattern.blocks);
  Array x = product.x;
  if (fetchesAhead && pattern.entries >= kReadsWorthCopying * pattern.size.cols) {
    x = workspace.take(x.type, x.length);
    workspace.device().copy(product.x, x);
  }
  const VectorMultiplier<Value, Walk::kGeneral> general(product, x.data<Value>());
  const VectorMultiplier<Value, Walk::kPlain> plain(product, x.data<Value>());
  const VectorMultiplier<Value, Walk::kScattered> scattered(product, x.data<Value>());
  const auto multiplyTile = [&](Interval rows, Interval entries) {
    if (fetchesAhead && entries.end + kVectorAhead <= pattern.entries) return scattered.multiplyTile(rows, entries);
    return isPlain ? plain.multiplyTile(rows, entries) : general.multiplyTile(rows, entries);
  };

  const MergePath path(product.starts);
  const std::span ends = workspace.take<TileEnds<Value>>(ceilDiv(path.length(), kPathTile));
  team.sizedFor(path.length(), kSparseGrain).forEachPart({0, ends.size()}, [&](Interval tiles, size_t) {
    size_t row = path.rowsEnded(tiles.begin * kPathTile);
    for (size_t tile = tiles.begin; tile < tiles.end; ++tile) {
      const Interval steps{tile * kPathTile, std::min((tile + 1) * kPathTile, path.length())};
      const Interval rows{row, path.rowsEnded(steps.end, {row, row + kPathTile})};
      ends[tile] = multiplyTile(rows, {steps.begin - rows.begin, steps.end - rows.end});
      row = rows.end;
    }
  });
  Value carry{};
  forEachStep({0, ends.size()}, [&](size_t tile) {
    const auto& [rows, head, tail] = ends[tile];
    if (rows.size() != 0) general.finish(rows.begin, carry + head);
    carry = rows.size() != 0 ? tail : carry + tail;
  });
}

}  // namespace

Thresholds sparseThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"sparse.tile", {kSparseGrain, 2 * kSparseGrain}},
          {"spmv.tile", {kPathTile, 2 * kPathTile}},
          {"spmv.columns", {kCachedVectorBytes / sizeof(double), kCachedVectorBytes / sizeof(float)}},
          {"spmv.threads", {2 * kSparseGrain}},
          {"spmm.panel", {kPanelBytes / sizeof(double), kPanelBytes / sizeof(float)}},
          {"spgemm.columns", {kCachedColumns}},
          {"spgemm.batch", {kLeastExpansion}}};
}

void multiplyVector(Team team, Workspace& workspace, const VectorProduct& product) {
  withValueType(product.x.type, product.a.isComplex,
                [&]<class Value>(Value) { multiplyTiles<Value>(team, workspace, product); });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
