#include "core/pages.h"

#include <cstdint>
#include <new>

#include "core/array.h"
#include "core/error.h"

#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#define CAKESORT_MAPS_PAGES
#include <sys/mman.h>
#endif

namespace cakesort {
namespace {

constexpr size_t kCacheLine = 64;

#ifdef __SANITIZE_ADDRESS__
// AddressSanitizer guards the ends of what operator new gives, so each block is one of exactly its own size.
void* allocateLines(size_t bytes) { return operator new(bytes, std::align_val_t{kCacheLine}, std::nothrow); }
void freeLines(void* memory) { operator delete(memory, std::align_val_t{kCacheLine}); }
#else
// The aligned operator new splits off and merges the ends of its block, which costs a tenth of a short call. So take
// one line more, and note in the byte before the aligned part how far back the block starts.
void* allocateLines(size_t bytes) {
  auto* block = static_cast<uint8_t*>(operator new(bytes + kCacheLine, std::nothrow));
  if (block == nullptr) return nullptr;
  const size_t lead = kCacheLine - reinterpret_cast<size_t>(block) % kCacheLine;
  block[lead - 1] = static_cast<uint8_t>(lead);
  return block + lead;
}

void freeLines(void* memory) {
  auto* lines = static_cast<uint8_t*>(memory);
  operator delete(lines - lines[-1]);
}
#endif

#ifdef CAKESORT_MAPS_PAGES
// Touching fresh memory in 4 KiB pages costs more than sorting it, so ask for huge ones, which must be aligned.
void* mapHugePages(size_t bytes) {
  const size_t size = roundUp(bytes, kHugePage);
  void* mapped = mmap(nullptr, size + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<size_t>(mapped);
  const size_t lead = roundUp(address, kHugePage) - address;
  std::byte* aligned = static_cast<std::byte*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(aligned + size, kHugePage - lead);
  madvise(aligned, bytes, MADV_HUGEPAGE);
  return aligned;
}
#endif

void* tryAcquire(size_t bytes) {
#ifdef CAKESORT_MAPS_PAGES
  if (bytes >= kHugePage) return mapHugePages(bytes);
#endif
  return allocateLines(bytes);
}

}  // namespace

void* acquirePages(size_t bytes) {
  void* memory = tryAcquire(bytes);
  if (memory == nullptr) {
    fail(Code::kInsufficientResources, "the system refused ", bytes,
         " bytes of memory. Free some, or work in smaller parts.");
  }
  return memory;
}

void preferHugePages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef CAKESORT_MAPS_PAGES
  const auto address = reinterpret_cast<size_t>(memory);
  const size_t lead = roundUp(address, kHugePage) - address;
  if (bytes < lead + kHugePage) return;
  madvise(static_cast<std::byte*>(memory) + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

void releasePages(void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef CAKESORT_MAPS_PAGES
  if (bytes >= kHugePage) {
    munmap(memory, roundUp(bytes, kHugePage));
    return;
  }
#endif
  freeLines(memory);
}

}  // namespace cakesort
