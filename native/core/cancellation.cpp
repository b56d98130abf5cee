#include "core/cancellation.h"

#include <utility>

namespace cakesort {
namespace {

thread_local CancellationScope* innermostScope = nullptr;

}  // namespace

CancellationScope::CancellationScope(Cancellation* cancellation, Limits limits)
    : cancellation_(cancellation), limits_(limits), outer_(std::exchange(innermostScope, this)) {}

CancellationScope::~CancellationScope() { innermostScope = outer_; }

Cancellation* currentCancellation() { return innermostScope != nullptr ? innermostScope->cancellation_ : nullptr; }

bool isCancelled() {
  const CancellationScope* scope = innermostScope;
  if (scope == nullptr || scope->cancellation_ == nullptr) return false;
  const CancellationScope::Limits& limits = scope->limits_;
  if (limits.isAbandoned != nullptr && limits.isAbandoned(limits.context)) scope->cancellation_->isRequested = true;
  return scope->cancellation_->isRequested.load(std::memory_order_relaxed);
}

void cancellationPoint() {
  if (isCancelled()) throw Cancelled();
}

void spendAllowance(size_t bytes) {
  Cancellation* cancellation = currentCancellation();
  if (cancellation == nullptr) return;
  size_t& allowance = innermostScope->limits_.allowance;
  if (bytes > allowance) cancellation->isRequested = true;
  cancellationPoint();
  allowance -= bytes;
}

}  // namespace cakesort
