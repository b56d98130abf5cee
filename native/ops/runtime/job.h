#pragma once

#include <exception>
#include <memory>
#include <span>
#include <vector>

#include "ops/runtime/copies.h"
#include "ops/runtime/operations.h"

namespace cakesort {

// An operation with its operands, ready to run on any thread. Its steps are load, run, takeResults and store.
class Job {
 public:
  // `plan` may be null.
  Job(std::shared_ptr<Device> device, const Operation& operation, std::vector<Operand> operands,
      std::shared_ptr<Plan> plan);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  Device& device() const { return *device_; }
  std::span<const Operand> operands() const { return operands_; }

  // Makes the job work on a copy of a host array that may change or vanish while it runs.
  void isolate(size_t operand, Access access) { copies_.add(operand, access); }
  // For a job that runs beside JavaScript, which may transfer or shrink the isolated arrays.
  void expectLoss();
  // Makes the job bring a new array among its results to the host.
  void fetch(size_t result) { fetched_.push_back(result); }

  // As in Copies.
  bool load(std::span<const Operand> current, size_t budget = SIZE_MAX) { return copies_.load(current, budget); }

  // Returns false if it was cancelled.
  bool run(Cancellation& cancellation, CancellationScope::Limits limits = {}) noexcept;
  // Runs it if it is too small to be worth handing to another thread. Otherwise it changes nothing.
  bool runIfTiny(bool isRepeatable) noexcept;

  // Throws what run() met.
  std::vector<Operand> takeResults();
  // As in Copies, but it refuses a lost array once the others, those on the device too, are as they were.
  bool store(std::span<const Operand> current, size_t budget = SIZE_MAX);

 private:
  void attempt();
  void bringToHost(Operand& result);
  void restoreSaved();

  std::shared_ptr<Device> device_;
  const Operation& operation_;
  std::vector<Operand> operands_;
  std::shared_ptr<Plan> plan_;
  Copies copies_;
  std::vector<size_t> fetched_;
  std::vector<Operand> results_;
  std::exception_ptr failure_;
};

}  // namespace cakesort
