#include "cpu/runtime/host_device.h"

#include <cstring>

#include "core/error.h"
#include "core/pages.h"
#include "core/releases.h"
#include "cpu/runtime/spare_blocks.h"

namespace cakesort::cpu {
namespace {

// Below this many bytes a thread is done before another has woken.
constexpr size_t kCopyGrain = size_t{1} << 20;
// The simple steps of a kernel that are worth a task of their own: some tens of microseconds.
constexpr uint32_t kHostTile = 1U << 14;
// The system unmaps less than this in under a millisecond, even in small pages.
constexpr size_t kLeastDeferred = size_t{8} << 20;

// A level is one build of the CPU's code, for one instruction set.
struct SimdLevel {
  std::string_view name;
  bool (*isPresent)();
};

#ifdef CAKESORT_X86
// These ask for just what CMakeLists.txt lets the compiler use. They also check that the system saves the registers.
bool hasAvx2() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
         __builtin_cpu_supports("popcnt");
}

[[maybe_unused]] bool hasAvx512() {
  return hasAvx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
}
#endif

// The narrowest comes first, as the primitives list their builds.
constexpr SimdLevel kSimdLevels[] = {
    {"portable", [] { return true; }},
#ifdef CAKESORT_ARM64
    {"neon", [] { return true; }},  // Every arm64 system that runs Node has it.
#endif
#ifdef CAKESORT_X86
    {"avx2", hasAvx2},
#endif
#ifdef CAKESORT_AVX512
    {"avx512", hasAvx512},
#endif
};

// The pieces of a long target are its huge pages. Two threads that met in a fresh one would both clear it.
template <class Body>
void forEachPiece(Team whole, const void* target, size_t bytes, const Body& body) {
  const Team team = whole.sizedFor(bytes, kCopyGrain);
  if (bytes < team.size() * kHugePage) return team.forEachPart({0, bytes}, [&](Interval part, size_t) { body(part); });
  const size_t skew = reinterpret_cast<size_t>(target) % kHugePage;
  team.forEach(ceilDiv(skew + bytes, kHugePage), [&](size_t page, unsigned) {
    body(Interval{std::max(page * kHugePage, skew) - skew, std::min((page + 1) * kHugePage - skew, bytes)});
  });
}

}  // namespace

std::vector<std::string> simdLevels() {
  std::vector<std::string> names;
  for (const SimdLevel& level : kSimdLevels) {
    if (level.isPresent()) names.emplace(names.begin(), level.name);
  }
  return names;
}

std::shared_ptr<Device> openDevice(std::string_view simdLevel, const Options& options) {
  for (const SimdLevel& level : kSimdLevels) {
    if (level.name == simdLevel && level.isPresent())
      return std::make_shared<HostDevice>(options, &level - kSimdLevels);
  }
  fail(Code::kDeviceUnavailable, "this processor has no ", simdLevel, " instructions.");
}

// A group is one thread with a long tile.
Tuning HostDevice::tuning(size_t /*width*/) const { return {.groupSize = 1, .items = kHostTile, .sortItems = 0}; }

void HostDevice::launch(const Launch& launch) {
  const HostKernel kernel = launch.module.onHost[launch.kernel.index];
  // The last group may be short, and is not worth a thread.
  team().sizedFor(launch.groups - 1, 1).forEach(launch.groups, [&](size_t group, unsigned) {
    kernel(launch.arguments.data(), static_cast<uint32_t>(group), launch.items);
  });
}

void* HostDevice::acquire(size_t bytes) { return acquireBlock(bytes); }

void HostDevice::release(void* memory, size_t bytes) noexcept {
  const auto giveBack = [memory, bytes] { releaseBlock(memory, bytes); };
  if (bytes < kLeastDeferred || !DeferReleases::isActive() || !releases_.tryPush(giveBack)) giveBack();
}

void HostDevice::copyBytes(void* target, const void* source, size_t bytes) const {
  forEachPiece(team(), target, bytes, [&](Interval piece) {
    std::memcpy(static_cast<std::byte*>(target) + piece.begin, static_cast<const std::byte*>(source) + piece.begin,
                piece.size());
  });
}

void HostDevice::write(const Array& target, const void* source) { copyBytes(target.data(), source, target.bytes()); }

void HostDevice::read(const Array& source, void* target) { copyBytes(target, source.data(), source.bytes()); }

void HostDevice::copyWithin(const Array& source, const Array& target) { read(source, target.data()); }

void HostDevice::clear(const Array& target) {
  forEachPiece(team(), target.data(), target.bytes(),
               [&](Interval piece) { std::memset(target.data() + piece.begin, 0, piece.size()); });
}

}  // namespace cakesort::cpu
