#pragma once

#include <napi.h>

#include <memory>
#include <mutex>

#include "addon/values.h"
#include "ops/runtime/executor.h"
#include "ops/runtime/job.h"

namespace cakesort::addon {

// The job of a promise. It belongs to JavaScript's thread, except while the executor has it.
class PendingJob final : public executor::Task {
 public:
  enum class Stage : uint8_t { kLoading, kLoaded, kStarted, kRun, kStoring };

  explicit PendingJob(std::unique_ptr<Job> job);

  // These refuse a job that is not at the stage that they need.
  bool load(const Napi::Value& operands);
  bool runIfTiny(bool isRepeatable);
  // Calls `onRun` from the event loop, which stays alive until then.
  void start(size_t concurrency, std::vector<std::shared_ptr<const Task>> after, const Napi::Function& onRun);
  std::vector<Operand> takeResults();
  bool store(const Napi::Value& operands);
  // Frees its memory, unless it is running.
  void discard();

  // Whether the executor will finish it, or has.
  bool isStarted() const { return stage_ >= Stage::kStarted; }

 private:
  void run() noexcept override;
  void announce() noexcept override;
  void abandon();
  Job& jobAt(Stage stage);
  std::span<const Operand> read(const Napi::Value& operands);

  std::unique_ptr<Job> job_;
  Stage stage_ = Stage::kLoading;
  // For reading the operands again. A job may have changed device arrays by then, so that must not run out of memory.
  Operands current_;
  std::mutex mutex_;                           // For the next two.
  napi_threadsafe_function signal_ = nullptr;  // Until it has been called, or JavaScript has ended.
  bool isAbandoned_ = false;
};

}  // namespace cakesort::addon
