#include "state.h"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <utility>

namespace stand_in {
namespace {

std::mutex mutex;
bool isConfigured = false;
uint64_t matchingCalls = 0;

struct ThreadState {
  std::vector<CUcontext> contextStack;
  Failure lastFailure{CUDA_SUCCESS, {}};
};

// Never destroyed, because a caller's own destructors may run later at the thread's end.
ThreadState& threadState() {
  thread_local auto& instance = *new ThreadState;
  return instance;
}

bool isSticky(CUresult status) {
  return status == CUDA_ERROR_ILLEGAL_ADDRESS || status == CUDA_ERROR_LAUNCH_TIMEOUT ||
         (status >= CUDA_ERROR_HARDWARE_STACK_ERROR && status <= CUDA_ERROR_LAUNCH_FAILED);
}

void applySettings(const char* words) {
  state().settings = parseSettings(words != nullptr ? words : "");
  state().counts.calls = state().counts.injected = matchingCalls = 0;
  isConfigured = true;
}

// A name in the settings has no version.
std::string_view nameOf(std::string_view function) { return function.substr(0, function.find('_')); }

void grabSignals() {
  for (const int number : {SIGUSR1, SIGUSR2, SIGINT, SIGTERM}) std::signal(number, [](int) {});
}

bool isRelease(std::string_view function) {
  const auto has = [&](const char* word) { return function.find(word) != std::string_view::npos; };
  return has("Free") || has("Destroy") || has("Unload") || has("Release");
}

// It blocks as a real call waits for the device, and lets other threads call meanwhile. After a minute it gives up, so
// that a test fails and does not hang.
void waitAtGate(std::string_view function) {
  const auto [gate, hold] = [] {
    const std::lock_guard lock(mutex);
    return std::pair(state().settings.gate, state().settings.hold);
  }();
  if (gate.empty() || !(hold.empty() ? isRelease(function) : hold == nameOf(function))) return;
  if (!hold.empty()) std::ofstream(gate + ".reached").close();
  for (int waited = 0; access(gate.c_str(), F_OK) != 0; ++waited) {
    if (waited == 60'000) std::abort();
    usleep(1000);
  }
}

bool isDueToFail(std::string_view function) {
  const Settings& settings = state().settings;
  const bool matches = settings.fail == "any" || settings.fail == nameOf(function);
  return matches && ++matchingCalls == settings.nth;
}

CUresult record(const char* function, const Failure& failure) {
  threadState().lastFailure = failure;
  CUctx_st* context = contextStack().empty() ? nullptr : contextStack().back();
  if (context != nullptr && context->loss.status == failure.status) return failure.status;
  if (context != nullptr && isSticky(failure.status)) context->loss = failure;
  if (!failure.detail.empty()) {
    ++state().counts.misuses;
    std::fprintf(stderr, "CUDA stand-in: %s: %s\n", function, failure.detail.c_str());
  }
  return failure.status;
}

}  // namespace

// Never destroyed, because threads may still call while the process exits.
State& state() {
  static State& instance = *new State;
  return instance;
}

std::vector<CUcontext>& contextStack() { return threadState().contextStack; }

CUctx_st& currentContext() {
  if (contextStack().empty()) fail(CUDA_ERROR_INVALID_CONTEXT, "no context is current on this thread");
  if (contextStack().back()->retains == 0) fail(CUDA_ERROR_CONTEXT_IS_DESTROYED, "the current context was released");
  return *contextStack().back();
}

CUctx_st& workingContext() {
  CUctx_st& context = currentContext();
  if (context.loss.status != CUDA_SUCCESS) throw context.loss;
  return context;
}

CUresult call(const char* function, Strike strike, const std::function<void()>& body) {
  waitAtGate(function);
  const std::lock_guard lock(mutex);
  try {
    if (!isConfigured) applySettings(std::getenv("CUDA_STAND_IN"));
    ++state().counts.calls;
    if (state().settings.grab == nameOf(function)) grabSignals();
    const bool fails = isDueToFail(function);
    state().counts.injected += fails ? 1 : 0;
    if (!fails || strike == Strike::kAfter) body();
    if (fails) fail(static_cast<CUresult>(state().settings.status));
    return CUDA_SUCCESS;
  } catch (const Failure& failure) {
    return record(function, failure);
  }
}

const Failure& lastFailure() { return threadState().lastFailure; }

bool configure(const char* words) {
  const std::lock_guard lock(mutex);
  try {
    applySettings(words);
    return true;
  } catch (const Failure& failure) {
    record("configure", failure);
    return false;
  }
}

Counts counts() {
  const std::lock_guard lock(mutex);
  Counts all = state().counts;
  for (const CUctx_st& context : state().contexts) {
    all.allocations += context.memory.count();
    all.modules += context.modules.size();
    all.streams += context.streams.size();
    all.retains += context.retains;
  }
  return all;
}

}  // namespace stand_in
