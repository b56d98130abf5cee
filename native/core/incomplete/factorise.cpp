#include "core/incomplete/factorise.h"

#include "core/error.h"
#include "core/with_scratch.h"

namespace cakesort {
namespace {

void requireSoundPivots(Device& device, const Factoring& factoring) {
  const size_t missing = factoring.analysis.wholeRows;
  const size_t bad = readFault(device, factoring.faults, Factoring::kBadPivot).value_or(missing);
  const size_t notFinite = readFault(device, factoring.faults, Factoring::kNotFinite).value_or(missing);
  const size_t row = std::min(bad, notFinite);
  if (row == factoring.analysis.elements.count()) return;

  const auto failure = [row](const auto&... parts) { return ZeroPivot(concat("row ", row, parts...), row); };
  if (row == missing) throw failure(" of a has no diagonal entry, so its pivot is missing. Reorder a, or store one.");
  if (row == notFinite) {
    throw failure(" of the factor is not finite: a holds NaN or an infinity there, or an earlier pivot is too small.");
  }
  if (factoring.isCholesky) {
    throw failure(" has a pivot that is not positive. If a is positive definite, enlarge its diagonal, or use ",
                  "options.boost.");
  }
  throw failure(" has a pivot of zero. Reorder a, or use options.boost.");
}

}  // namespace

Held factorise(Device& device, const Matrix& a, const FactorAnalysis& analysis, bool isCholesky, PivotBoost boost) {
  Held values = holdItems(device, analysis.elements.entries(), a.items());
  const Held faults = holdZeros(device, Factoring::kFaultCount);
  const Factoring factoring{analysis, a.pattern.offsets, a.values, a.isComplex, isCholesky, boost, values, faults};
  if (analysis.wholeRows != 0) {
    withScratch(device, [&](Workspace& scratch) { device.families().incomplete.factor(scratch, factoring); });
  }
  requireSoundPivots(device, factoring);
  return values;
}

}  // namespace cakesort
