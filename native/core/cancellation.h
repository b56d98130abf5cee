#pragma once

// A call is cancelled by an exception, which frees its memory as it unwinds. Teams, launches, copies and allocations
// all pass a cancellation point, so an operation needs its own only in a loop that is long and has none of those.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>

namespace cakesort {

// It is no Error, because no caller ever sees it.
struct Cancelled final : std::exception {
  const char* what() const noexcept override { return "the call was cancelled."; }
};

// What all the threads of one call share.
struct Cancellation {
  std::atomic<bool> isRequested = false;
  // Whether the caller has a signal. Only then is it worth giving up some speed in order to stop sooner.
  bool isExpected = false;
};

// While one exists, the cancellation points of this thread answer to `cancellation`, which may be null.
class CancellationScope {
 public:
  // These are further reasons to cancel, which only the thread that makes the call can find.
  struct Limits {
    // The bytes that the call may still allocate. A call takes its memory before it writes, so it can then be repeated.
    size_t allowance = SIZE_MAX;
    bool (*isAbandoned)(void* context) = nullptr;
    void* context = nullptr;
  };

  CancellationScope(Cancellation* cancellation, Limits limits);
  explicit CancellationScope(Cancellation* cancellation) : CancellationScope(cancellation, Limits()) {}
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

 private:
  friend Cancellation* currentCancellation();
  friend bool isCancelled();
  friend void spendAllowance(size_t bytes);

  Cancellation* cancellation_;
  Limits limits_;
  CancellationScope* outer_;
};

// That of this thread's call, or null.
Cancellation* currentCancellation();
bool isCancelled();

// Throws Cancelled if this thread's call is. It takes a few nanoseconds, and should come every millisecond or so.
void cancellationPoint();

// The cancellation point of an allocation.
void spendAllowance(size_t bytes);

}  // namespace cakesort
