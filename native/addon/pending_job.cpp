#include "addon/pending_job.h"

#include <utility>

#include "core/error.h"
#include "core/releases.h"

namespace cakesort::addon {

PendingJob::PendingJob(std::unique_ptr<Job> job) : job_(std::move(job)) { current_.reserve(job_->operands().size()); }

Job& PendingJob::jobAt(Stage stage) {
  if (stage_ == Stage::kStarted && isDone) stage_ = Stage::kRun;
  if (stage_ != stage || !job_) fail(Code::kInvalidHandle, "the job is at another stage.");
  return *job_;
}

std::span<const Operand> PendingJob::read(const Napi::Value& operands) {
  current_.clear();
  current_ = readOperands(operands, std::move(current_));
  return current_.values;
}

// The operands are read first, because that can run a getter, which can do anything to this job.
bool PendingJob::load(const Napi::Value& operands) {
  const std::span current = read(operands);
  Job& job = jobAt(Stage::kLoading);
  if (job.load(current, sliceBytes(job.device().host()))) stage_ = Stage::kLoaded;
  return stage_ == Stage::kLoaded;
}

bool PendingJob::runIfTiny(bool isRepeatable) {
  if (!jobAt(Stage::kLoaded).runIfTiny(isRepeatable)) return false;
  stage_ = Stage::kRun;
  isDone = true;
  return true;
}

void PendingJob::start(size_t concurrency, std::vector<std::shared_ptr<const Task>> after,
                       const Napi::Function& onRun) {
  Device& device = jobAt(Stage::kLoaded).device();
  // Node frees the signal right after this finalizer: once it has been called, or else as a worker is terminated.
  const auto finalize = [pending = std::static_pointer_cast<PendingJob>(shared_from_this())](
                            Napi::Env, void*, std::nullptr_t*) { pending->abandon(); };
  signal_ = Napi::TypedThreadSafeFunction<>::New(onRun.Env(), onRun, "cakesort", 0, 1, nullptr, finalize,
                                                 static_cast<void*>(nullptr));
  try {
    executor::submit(shared_from_this(), {&device, concurrency, std::move(after)});
  } catch (...) {
    napi_release_threadsafe_function(std::exchange(signal_, nullptr), napi_tsfn_release);
    job_.reset();
    throw;
  }
  stage_ = Stage::kStarted;
}

void PendingJob::run() noexcept {
  job_->run(cancellation);
  std::unique_lock lock(mutex_);
  if (!isAbandoned_) return;
  lock.unlock();
  job_.reset();  // While an exit still knows that a driver is in use.
}

void PendingJob::announce() noexcept {
  const std::lock_guard lock(mutex_);
  napi_threadsafe_function signal = std::exchange(signal_, nullptr);
  if (signal == nullptr || napi_call_threadsafe_function(signal, nullptr, napi_tsfn_nonblocking) == napi_closing)
    return;
  napi_release_threadsafe_function(signal, napi_tsfn_release);
}

void PendingJob::abandon() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(signal_, nullptr) == nullptr) return;
  isAbandoned_ = true;
  cancellation.isRequested = true;
}

std::vector<Operand> PendingJob::takeResults() {
  if (cancellation.isRequested) fail(Code::kInvalidHandle, "the job has been cancelled.");
  std::vector<Operand> results = jobAt(Stage::kRun).takeResults();
  stage_ = Stage::kStoring;
  return results;
}

bool PendingJob::store(const Napi::Value& operands) {
  const std::span current = read(operands);
  Job& job = jobAt(Stage::kStoring);
  return job.store(current, sliceBytes(job.device().host()));
}

void PendingJob::discard() {
  if (stage_ == Stage::kStarted && !isDone) return;
  const DeferReleases deferral;
  job_.reset();
  current_.clear();
}

}  // namespace cakesort::addon
