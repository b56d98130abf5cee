// Shares the problems of a job among threads: in strips as far as they fill vectors, and the rest one by one.

#include "cpu/solve/banded/batch.h"

#include <atomic>
#include <cstring>

#include "core/error.h"
#include "cpu/runtime/stretches.h"
#include "cpu/solve/banded/elimination.h"
#include "cpu/solve/banded/tuning.h"

namespace cakesort::cpu::banded {
namespace {

// Solves one problem without vectors, or returns the row of its first zero pivot. `factors` has room for
// keptDiagonals() + 1 elements for each row. If it is null, only the pivots are checked.
using SingleSolver = std::optional<size_t> (*)(const BandedJob& job, size_t problem, std::byte* factors);

template <class Real, bool kIsComplex, int kBandwidth, bool kPivots>
struct Single {
  using Number = std::conditional_t<kIsComplex, Complex<Real>, Real>;
  using Method = Elimination<Number, kBandwidth, kPivots>;

  [[gnu::flatten]] static std::optional<size_t> solve(const BandedJob& job, size_t problem, std::byte* scratch) {
    const size_t size = job.size;
    const size_t rowStride = job.rowStride();
    const Number* diagonals[Method::kColumns];
    for (int j = 0; j < Method::kColumns; ++j)
      diagonals[j] = job.diagonals[j].data<Number>() + job.matrixStart(problem);
    const Number* rhs = job.rhs.data<Number>() + job.rhsStart(problem);
    auto* factors = reinterpret_cast<typename Method::Factor*>(scratch);

    auto window = Method::Window::start();
    for (size_t row = 0; row < size + kBandwidth;) {
      if (row != 0) cancellationPoint();
      for (const size_t end = std::min(row + kStretch, size + kBandwidth); row < end; ++row) {
        typename Method::Row next;
        for (int j = 0; j < Method::kColumns; ++j) {
          next.entries[j] = isInside(row, j, kBandwidth, size) ? diagonals[j][row * rowStride] : Number{};
        }
        next.rhs = row < size ? rhs[row * rowStride] : Number{};
        typename Method::Factor factor;
        if (window.step(next, factor) == 0) return row - kBandwidth;
        if (factors != nullptr && row >= kBandwidth) factors[row - kBandwidth] = factor;
      }
    }
    if (factors == nullptr) return std::nullopt;

    Number* out = job.out.data<Number>() + job.rhsStart(problem);
    typename Method::Solved solved{};
    forEachStep({0, size}, [&](size_t step) {
      const size_t row = size - 1 - step;
      out[row * rowStride] = solved.step(factors[row]);
    });
    return std::nullopt;
  }

  static constexpr SingleSolver kMade = solve;
};

// Problems that are solved side by side. Interleaved ones are of one set, and are read where they lie; strided ones
// pass through tiles.
class Strip {
 public:
  // The scratch memory that every strip needs besides its factors.
  static constexpr size_t kWindowBytes = kMaxBandwidth * (2 * kMaxBandwidth + 1) * kMostRowBytes;
  static constexpr size_t kTileBytes = kTileRows * kTileRowBytes;
  static constexpr size_t kFixedBytes = kMostRowBytes + kWindowBytes + (2 * kMaxBandwidth + 2) * kTileBytes;

  Strip(const BandedJob& job, const RowKernels& kernels, Interval problems, std::byte* scratch)
      : job_(job),
        kernels_(kernels),
        width_(problems.size()),
        vectors_(width_ / kernels.lanes),
        elementBytes_(job.rhs.width() * job.parts()),
        rowBytes_(width_ * elementBytes_),
        stepBytes_(job.rowStride() * elementBytes_),
        ahead_(job.isInterleaved ? static_cast<ptrdiff_t>(kRowsAhead * stepBytes_) : 0),
        zeros_(scratch),
        windows_(zeros_ + kMostRowBytes),
        tiles_(windows_ + kWindowBytes),
        factors_(scratch + kFixedBytes) {
    std::memset(zeros_, 0, rowBytes_);
    for (size_t i = 0; i < (job.isInterleaved ? 1 : width_); ++i) {
      matrixStarts_[i] = job.matrixStart(problems.begin + i);
      rhsStarts_[i] = job.rhsStart(problems.begin + i);
    }
  }

  // Returns false if it meets a zero pivot. Without `keepsFactors`, that is all it is good for.
  bool eliminate(bool keepsFactors) const {
    const size_t bandwidth = job_.bandwidth;
    const size_t size = job_.size;
    const size_t diagonals = 2 * bandwidth + 1;
    const RowKernels::Step step = keepsFactors ? kernels_.eliminate : kernels_.check;
    kernels_.start(vectors_, windows_);
    for (size_t row = 0; row < size + bandwidth; ++row) {
      cancellationPointAt(row, kStripRowsPerStretch);
      const std::byte* rows[2 * kMaxBandwidth + 2];
      for (size_t j = 0; j < diagonals; ++j) {
        const std::byte* stored = row < size ? readRow(j, row) : nullptr;
        rows[j] = isInside(row, j, bandwidth, size) ? stored : zeros_;
      }
      rows[diagonals] = keepsFactors && row < size ? readRow(diagonals, row) : zeros_;
      // The factors that nobody needs go where the first real ones will.
      std::byte* factors = factorsOf(row >= bandwidth ? row - bandwidth : 0);
      if (!step(vectors_, rows, ahead_, windows_, factors)) return false;
    }
    return true;
  }

  void substitute() const {
    std::memset(windows_, 0, job_.keptDiagonals() * rowBytes_);
    for (size_t row = job_.size; row-- > 0;) {
      cancellationPointAt(row, kStripRowsPerStretch);
      std::byte* out = job_.out.data() + row * stepBytes_;
      std::byte* target =
          job_.isInterleaved ? out + rhsStarts_[0] * elementBytes_ : tiles_ + row % kTileRows * rowBytes_;
      kernels_.substitute(vectors_, factorsOf(row), windows_, target, -ahead_);
      if (job_.isInterleaved || row % kTileRows != 0) continue;
      kernels_.scatter(out, {rhsStarts_, width_}, std::min(kTileRows, job_.size - row), tiles_);
    }
  }

 private:
  // The arrays are the diagonals and then `rhs`. The rows of each must be read in order.
  const std::byte* readRow(size_t array, size_t row) const {
    const bool isRhs = array > 2 * job_.bandwidth;
    const std::byte* source = (isRhs ? job_.rhs : job_.diagonals[array]).data() + row * stepBytes_;
    const size_t* starts = isRhs ? rhsStarts_ : matrixStarts_;
    if (job_.isInterleaved) return source + starts[0] * elementBytes_;
    std::byte* tile = tiles_ + array * kTileBytes;
    if (row % kTileRows == 0) kernels_.gather(source, {starts, width_}, std::min(kTileRows, job_.size - row), tile);
    return tile + row % kTileRows * rowBytes_;
  }

  std::byte* factorsOf(size_t row) const { return factors_ + row * rowBytes_ * (job_.keptDiagonals() + 1); }

  const BandedJob& job_;
  const RowKernels& kernels_;
  size_t width_;
  size_t vectors_;
  size_t elementBytes_;
  size_t rowBytes_;
  size_t stepBytes_;
  ptrdiff_t ahead_;
  std::byte* zeros_;
  std::byte* windows_;
  std::byte* tiles_;
  std::byte* factors_;
  // Where each problem begins in its arrays. Interleaved problems are neighbours, so only the first is noted.
  size_t matrixStarts_[kTileRowBytes / sizeof(float)] = {};
  size_t rhsStarts_[kTileRowBytes / sizeof(float)] = {};
};

constexpr size_t kNoSystem = SIZE_MAX;
// Each thread's scratch memory starts in a cache line of its own.
constexpr size_t kShareAlignment = 64;

void lowerTo(std::atomic<size_t>& least, size_t value) {
  size_t seen = least.load();
  while (value < seen && !least.compare_exchange_weak(seen, value)) {
  }
}

class Batch {
 public:
  Batch(Team team, const BandedJob& job, const RowKernels& kernels)
      : job_(job),
        kernels_(kernels),
        elementBytes_(job.rhs.width() * job.parts()),
        factorBytes_(job.size * (job.keptDiagonals() + 1) * elementBytes_),
        run_(job.isInterleaved ? job.systems : job.problems()),
        inStrips_(run_ - run_ % kernels.lanes),
        runs_(job.problems() / run_),
        stripTeam_(team.sizedFor(runs_ * inStrips_, kernels.lanes)),
        singleTeam_(team.sizedFor(runs_ * (run_ - inStrips_), 1)),
        width_(stripWidth()),
        stripShare_(inStrips_ == 0 ? 0 : roundUp(Strip::kFixedBytes + width_ * factorBytes_, kShareAlignment)),
        singleShare_(inStrips_ == run_ ? 0 : roundUp(factorBytes_, kShareAlignment)) {}

  size_t scratchBytes() const { return std::max(stripTeam_.size() * stripShare_, singleTeam_.size() * singleShare_); }

  // No two threads hold the factors of the same problem, however a job of that length is divided.
  static size_t mostScratchBytes(Team team, const BandedJob& job) {
    return job.rhs.bytes() * (job.keptDiagonals() + 1) + team.size() * (Strip::kFixedBytes + kShareAlignment);
  }

  // Returns kNoSystem if no pivot is zero. Otherwise it returns the first system that has one, or one shortly before.
  size_t sweep(std::byte* scratch, bool solves) const {
    std::atomic<size_t> suspect = kNoSystem;
    // All sets have the same pivots.
    const size_t problems = solves ? job_.problems() : job_.systems;

    const size_t strips = ceilDiv(inStrips_, width_);
    stripTeam_.forEach(runs_ * strips, [&](size_t task, unsigned member) {
      const size_t offset = task % strips * width_;
      const size_t first = task / strips * run_ + offset;
      if (first >= std::min(problems, suspect.load())) return;
      const Strip strip(job_, kernels_, {first, first + std::min(width_, inStrips_ - offset)},
                        scratch + member * stripShare_);
      if (!strip.eliminate(solves)) return lowerTo(suspect, first);
      if (solves) strip.substitute();
    });

    const size_t singles = run_ - inStrips_;
    const SingleSolver solve = madeFor<Single>(job_);
    singleTeam_.forEach(runs_ * singles, [&](size_t task, unsigned member) {
      const size_t problem = task / singles * run_ + inStrips_ + task % singles;
      if (problem >= std::min(problems, suspect.load())) return;
      if (solve(job_, problem, solves ? scratch + member * singleShare_ : nullptr)) lowerTo(suspect, problem);
    });
    return suspect;
  }

 private:
  size_t stripWidth() const {
    const size_t cached = std::clamp(kFactorBytes / factorBytes_ * elementBytes_, kLeastRowBytes, kMostRowBytes);
    const size_t widest = (job_.isInterleaved ? cached : kTileRowBytes) / elementBytes_;
    const size_t width = std::min({widest, inStrips_, runs_ * inStrips_ / stripTeam_.size()});
    return std::max<size_t>(width / kernels_.lanes, 1) * kernels_.lanes;
  }

  const BandedJob& job_;
  const RowKernels& kernels_;
  size_t elementBytes_;
  size_t factorBytes_;  // The factors of one problem take this much.
  size_t run_;          // The problems that a strip may take from: those of one set if interleaved, and else all.
  size_t inStrips_;     // How many problems of each run go in strips.
  size_t runs_;
  Team stripTeam_;
  Team singleTeam_;
  size_t width_;
  size_t stripShare_;
  size_t singleShare_;
};

// Strips only tell that one of their lanes failed. Scalars compute the same pivots, and tell where.
SingularSystem locate(const BandedJob& job, size_t suspect) {
  const SingleSolver check = madeFor<Single>(job);
  for (size_t system = suspect; system < job.systems; ++system) {
    if (const std::optional row = check(job, system, nullptr)) return {system, *row};
  }
  fail(Code::kDeviceFailure, "a zero pivot was met, but not found again. The arrays changed during the call.");
}

}  // namespace

std::optional<SingularSystem> solveBatch(Workspace& workspace, const BandedJob& job, const RowKernels& kernels) {
  const Team team = workspace.team().sizedFor(job.rhs.length, kGrain);
  if (workspace.isRehearsal()) {
    workspace.take<std::byte>(Batch::mostScratchBytes(team, job));
    return std::nullopt;
  }
  const Batch batch(team, job, kernels);
  std::byte* scratch = workspace.take<std::byte>(batch.scratchBytes()).data();
  // Checking first reads the matrices twice. That is the price of a refusal that has changed nothing.
  size_t suspect = job.problems() > 1 ? batch.sweep(scratch, false) : kNoSystem;
  if (suspect == kNoSystem) suspect = batch.sweep(scratch, true);
  return suspect == kNoSystem ? std::nullopt : std::optional(locate(job, suspect));
}

}  // namespace cakesort::cpu::banded
