#include "gpu/opencl/program.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/error.h"
#include "core/log.h"
#include "gpu/runtime/signals.h"
#include "gpu/runtime/waiting.h"

namespace cakesort::opencl {
namespace {

// The first errors are the ones that matter.
constexpr size_t kLogExcerpt = 2000;

Status build(const Recipe& recipe, Program program) {
  return api().buildProgram(program, 1, &recipe.hardware.id, recipe.options.c_str(), nullptr, nullptr);
}

std::string startOfLog(const Recipe& recipe, Program program) {
  try {
    return queryText(api().getProgramBuildInfo, program, recipe.hardware.id, kProgramBuildLog).substr(0, kLogExcerpt);
  } catch (const Error& error) {
    return error.what();
  }
}

// Some compilers check the limit on work-group memory themselves. These are the words of NVIDIA's, AMD's and Apple's.
bool blamesLocalMemory(std::string_view log) {
  constexpr std::array kWords{"too much shared data", "local memory", "hreadgroup memory"};
  return std::ranges::any_of(kWords, [&](const char* words) { return log.find(words) != std::string_view::npos; });
}

Owned<Program> fromSource(const Recipe& recipe) {
  log(LogLevel::kTrace, "build ", recipe.module.name, " with ", recipe.options);
  const std::string action = concat("build ", recipe.module.name);
  const char* text = recipe.module.openclSource.data();
  const size_t length = recipe.module.openclSource.size();
  Owned<Program> program(create(action, api().createProgramWithSource, recipe.context, 1, &text, &length));
  const Status status = build(recipe, program.get());
  // Apple reports a failed build as a device that is not available.
  if (status == kBuildProgramFailure || status == kDeviceNotAvailable) {
    const std::string said = startOfLog(recipe, program.get());
    const std::string message =
        concat(recipe.hardware.info.driver, " could not ", action, " for ", recipe.hardware.info.name,
               ". Update the driver; if that does not help, report this message. The compiler's log starts:\n", said);
    if (blamesLocalMemory(said)) throw Refusal(Error(Code::kUnsupported, message), SIZE_MAX);
    fail(Code::kDeviceFailure, message);
  }
  check(status, action);
  return program;
}

// Null if the driver refuses the binary, as it may after an update that kept its version.
Owned<Program> fromBinary(const Recipe& recipe, const std::string& binary) {
  const auto* bytes = reinterpret_cast<const unsigned char*>(binary.data());
  const size_t size = binary.size();
  Status status = kSuccess;
  Owned<Program> program(
      api().createProgramWithBinary(recipe.context, 1, &recipe.hardware.id, &size, &bytes, nullptr, &status));
  if (status != kSuccess || build(recipe, program.get()) != kSuccess) return nullptr;
  log(LogLevel::kTrace, "load ", recipe.module.name, " from the cache");
  return program;
}

// Empty if the driver gives none.
std::string binaryOf(Program program) {
  size_t size = 0;
  if (api().getProgramInfo(program, kProgramBinarySizes, sizeof(size), &size, nullptr) != kSuccess) return {};
  std::string binary(size, '\0');
  char* bytes = binary.data();
  if (api().getProgramInfo(program, kProgramBinaries, sizeof(bytes), &bytes, nullptr) != kSuccess) return {};
  return binary;
}

std::string buildOptions(const Hardware& hardware, const Module& module, gpu::DeviceTraits traits) {
  const Tuning tuning = gpu::tuningFor(traits, module.width);
  // No warnings: PoCL would count them on the user's stderr, for vectors that are wider than the processor's.
  return concat("-cl-std=CL1.2 -w", hardware.canRoundDivision ? " -cl-fp32-correctly-rounded-divide-sqrt" : "",
                module.options, " -DHAS_FLOAT64=", hardware.info.supportsFloat64 ? 1 : 0,
                " -DGROUP_SIZE=", tuning.groupSize, " -DITEMS=", tuning.items, " -DSORT_ITEMS=", tuning.sortItems,
                " -DLOCKSTEP=", tuning.lockstep ? 1 : 0, " -DSPLIT_BITS=", tuning.split.bits,
                " -DSPLIT_RUNS=", tuning.split.runs, " -DSPLIT_RUN_LENGTH=", tuning.split.runLength);
}

}  // namespace

Program SharedProgram::get(const std::string& cacheFolder) {
  const std::unique_lock lock = gpu::lockUnlessCancelled(mutex_);
  if (program_) return program_.get();
  cancellationPoint();
  const gpu::SignalKeeper signals;
  CacheEntry entry(cacheFolder, recipe_.module.name,
                   concat(recipe_.hardware.identity, "\n", recipe_.options, "\n", recipe_.module.openclSource));
  if (const std::optional<std::string> binary = entry.load()) program_ = fromBinary(recipe_, *binary);
  if (!program_) {
    program_ = fromSource(recipe_);
    entry_ = std::move(entry);
    isUnsaved_ = true;
  }
  return program_.get();
}

// It takes no lock, so that other calls can use the program meanwhile.
void SharedProgram::save() {
  if (!isUnsaved_.exchange(false)) return;
  const std::optional<CacheEntry> entry = std::exchange(entry_, {});
  if (!entry || !entry->isWritable()) return;
  const gpu::SignalKeeper signals;
  const std::string binary = binaryOf(program_.get());
  if (!binary.empty()) entry->store(binary);
}

SharedContext& SharedContext::of(const Hardware& hardware) {
  struct Registry {
    std::mutex mutex;
    std::map<DeviceId, SharedContext*> contexts;
  };
  // Never destroyed, because a job may still be running when the process exits.
  static Registry& registry = *new Registry;
  const std::lock_guard lock(registry.mutex);
  SharedContext*& shared = registry.contexts[hardware.id];
  if (shared == nullptr) shared = new SharedContext(hardware);
  return *shared;
}

SharedContext::SharedContext(const Hardware& hardware) : hardware_(hardware) {
  const std::array<intptr_t, 3> properties{kContextPlatform, reinterpret_cast<intptr_t>(hardware.platform), 0};
  context_ = create(concat("open ", hardware.info.name), api().createContext, properties.data(), 1, &hardware.id,
                    nullptr, nullptr);
}

SharedProgram& SharedContext::program(const Module& module, gpu::DeviceTraits traits) {
  const Recipe recipe{hardware_, context_, module, buildOptions(hardware_, module, traits)};
  const std::lock_guard lock(mutex_);
  return programs_.try_emplace(concat(module.name, " ", recipe.options), recipe).first->second;
}

}  // namespace cakesort::opencl
