// The triangular solve, chunk by chunk.

#include <array>
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "core/solve/triangular.h"
#include "cpu/runtime/spin.h"
#include "cpu/runtime/stretches.h"
#include "cpu/solve/magnitudes.h"
#include "cpu/solve/tuning.h"

namespace cakesort::cpu {
namespace {

// Solves in place in `x`. If `kIsRowMajor`, its stride between columns is 1, and otherwise that between rows.
template <class Value, bool kIsRowMajor>
class ChunkSolver {
 public:
  explicit ChunkSolver(const Substitution& job)
      : job_(job),
        order_(job.system.analysis->order.rows.data<const uint32_t>()),
        offsets_(job.system.analysis->strict.rows.offsets.data<const uint32_t>()),
        indices_(job.system.analysis->strict.rows.indices.data<const uint32_t>()),
        values_(job.system.values.data<const Value>()),
        diagonal_(job.system.diagonal.data<const Value>()),
        x_(job.x.values.data<Value>()),
        stride_(kIsRowMajor ? job.x.rowStride : job.x.colStride) {}

  void solve(const RowChunk& chunk, Interval cols) const {
    // A panel of a row-major `x` touches each cache line briefly, so it gets few rows before the next panel does.
    const size_t height = kIsRowMajor ? kRowMajorRun : chunk.rows.size();
    const size_t end = chunk.position + chunk.rows.size();
    cancellationPoint();
    Pacer pacer;
    loadRightSides(chunk.rows, cols, pacer);
    for (size_t first = chunk.position; first < end; first += height) {
      const Interval positions{first, std::min(first + height, end)};
      size_t col = cols.begin;
      const size_t steps = positions.size() + offsets_[positions.end] - offsets_[positions.begin];
      for (; col + kSubstitutionPanel <= cols.end; col += kSubstitutionPanel) {
        sweep<kSubstitutionPanel>(positions, col);
        pacer.pass(steps);
      }
      for (; col < cols.end; ++col) {
        sweep<1>(positions, col);
        pacer.pass(steps);
      }
    }
  }

 private:
  size_t at(size_t row, size_t col) const { return kIsRowMajor ? row * stride_ + col : row + col * stride_; }

  // Copies alpha * b to `x` in the order of memory, which also fetches what the sweep then visits out of order.
  void loadRightSides(Interval rows, Interval cols, Pacer& pacer) const {
    const Scale<Value> alpha(job_.alpha);
    const Dense b = kIsRowMajor ? job_.b : job_.b.transposed();
    const Interval lines = kIsRowMajor ? rows : cols;
    const Interval within = kIsRowMajor ? cols : rows;
    for (size_t line = lines.begin; line < lines.end; ++line) {
      const Value* source = b.values.data<const Value>() + line * b.rowStride;
      Value* target = x_ + line * stride_;
      forEachStep(within, [&](size_t i) { target[i] = alpha * source[i * b.colStride]; });
      pacer.pass(within.size());
    }
  }

  template <size_t kWidth>
  void sweep(Interval positions, size_t col) const {
    Value* x = x_ + at(0, col);
    size_t entry = offsets_[positions.begin];
    size_t stretchEnd = entry + kStretch;
    for (size_t position = positions.begin; position < positions.end; ++position) {
      const size_t row = order_[position];
      std::array<Value, kWidth> rests;
      for (size_t k = 0; k < kWidth; ++k) rests[k] = x[at(row, k)];
      const auto subtractUpTo = [&](size_t end) __attribute__((always_inline)) {
        for (; entry < end; ++entry) {
          for (size_t k = 0; k < kWidth; ++k) rests[k] = rests[k] - values_[entry] * x[at(indices_[entry], k)];
        }
      };
      const size_t end = offsets_[position + 1];
      for (; end > stretchEnd; stretchEnd += kStretch) {
        subtractUpTo(stretchEnd);
        rareCancellationPoint();
      }
      subtractUpTo(end);
      if (diagonal_ != nullptr) {
        for (size_t k = 0; k < kWidth; ++k) rests[k] = rests[k] / diagonal_[position];
      }
      for (size_t k = 0; k < kWidth; ++k) x[at(row, k)] = rests[k];
    }
  }

  const Substitution& job_;
  const uint32_t* order_;
  const uint32_t* offsets_;
  const uint32_t* indices_;
  const Value* values_;
  const Value* diagonal_;
  Value* x_;
  size_t stride_;
};

// Calls `solve` for each chunk once those that it needs are done. They are taken in order, so a thread only ever waits
// for one that another is working on. `work` is that of all chunks.
template <class Solve>
void shareChunks(Team team, const std::vector<RowChunk>& chunks, size_t work, const Solve& solve) {
  using Clock = std::chrono::steady_clock;
  const auto patience = kChunkPatience + kPatiencePerStep * static_cast<int64_t>(work / chunks.size());
  std::vector<std::atomic<bool>> isDone(chunks.size());
  std::atomic<size_t> nextTurn = 0;
  // A thread that loses its core holds up all the others. After one such wait, the first worker goes on alone.
  std::atomic<bool> isCrowded = false;
  team.forEach(team.size(), [&](size_t worker, unsigned) {
    size_t seenDone = 0;
    while (worker == 0 || !isCrowded) {
      const size_t turn = nextTurn++;
      if (turn >= chunks.size()) return;
      const auto isReady = [&] {
        while (seenDone < chunks[turn].needed && isDone[seenDone].load(std::memory_order_acquire)) ++seenDone;
        return seenDone >= chunks[turn].needed;
      };
      if (!isReady()) {
        const Clock::time_point start = Clock::now();
        while (!spinUntil(isReady)) {
          cancellationPoint();
          std::this_thread::sleep_for(kSpinTime);
        }
        if (Clock::now() - start > patience) isCrowded = true;
      }
      solve(chunks[turn]);
      isDone[turn].store(true, std::memory_order_release);
    }
  });
}

// Threads share the chunks or the columns, whichever keeps more of them busy.
template <class Solver>
void solveChunks(Team whole, const Substitution& job) {
  const Solver solver(job);
  const TriangularAnalysis& analysis = *job.system.analysis;
  const SolveOrder& order = analysis.order;
  const size_t cols = job.x.size.cols;
  const size_t work = cappedProduct(analysis.rows() + analysis.strict.rows.entries(), cols);
  const Team team = whole.sizedFor(work, kSubstitutionGrain);
  // Threads that write to the same cache lines would be slower than one.
  const size_t unit = job.x.rowStride == 1 ? 1 : kRowMajorShare;
  const Team byColumns = team.sizedFor(cols, unit);
  const Team byChunks = team.sizedFor(order.breadth, 1);
  if (byChunks.size() >= byColumns.size()) {
    return shareChunks(byChunks, order.chunks, work, [&](const RowChunk& chunk) { solver.solve(chunk, {0, cols}); });
  }
  byColumns.forEach(byColumns.size(), [&](size_t part, unsigned) {
    for (const RowChunk& chunk : order.chunks) solver.solve(chunk, partOf({0, cols}, byColumns.size(), part));
  });
}

}  // namespace

Thresholds triangularThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"triangularSolver.rows", {kLeastChunkRows, kMostChunkRows}},
          {"triangularSolver.columns", {kSubstitutionPanel, 2 * kRowMajorShare}}};
}

void substitute(Team team, Workspace& /*workspace*/, const Substitution& job) {
  withValueType(job.x.values.type, job.x.isComplex, [&]<class Value>(Value) {
    if (job.x.rowStride == 1) return solveChunks<ChunkSolver<Value, false>>(team, job);
    solveChunks<ChunkSolver<Value, true>>(team, job);
  });
}

}  // namespace cakesort::cpu
