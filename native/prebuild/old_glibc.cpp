// Lets a binary that is linked against a recent glibc load on 2.17. The addon and the static libstdc++ and libgcc ask
// for a few newer symbols; cmake/prebuild.cmake sends those here. `npm run prebuilds` names any that is missing.

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <ctime>

// glibc 2.34 moved these functions into libc under a new version, and kept the same code under the first one. A jump
// passes on any arguments, and leaves the return address by which dlopen knows its caller.
#if defined(__x86_64__)
#define JUMP_TO_FIRST(name) ".symver first_" name ", " name "@GLIBC_2.2.5\n jmp first_" name "@PLT\n"
#elif defined(__aarch64__)
#define JUMP_TO_FIRST(name) ".symver first_" name ", " name "@GLIBC_2.17\n b first_" name "\n"
#else
#error "Linux binaries are prebuilt for x64 and arm64 only."
#endif
#define FIRST_VERSION(name)                                                                                          \
  asm(".pushsection .text\n .balign 4\n .globl __wrap_" #name "\n .type __wrap_" #name ", %function\n __wrap_" #name \
      ":\n" JUMP_TO_FIRST(#name) ".popsection")

FIRST_VERSION(dladdr);
FIRST_VERSION(dlclose);
FIRST_VERSION(dlerror);
FIRST_VERSION(dlopen);
FIRST_VERSION(dlsym);
FIRST_VERSION(pthread_create);
FIRST_VERSION(pthread_detach);
FIRST_VERSION(pthread_getspecific);
FIRST_VERSION(pthread_join);
FIRST_VERSION(pthread_key_create);
FIRST_VERSION(__pthread_key_create);
FIRST_VERSION(pthread_key_delete);
FIRST_VERSION(pthread_mutex_trylock);
FIRST_VERSION(pthread_once);
FIRST_VERSION(pthread_setspecific);

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming): the linker's
// names
extern "C" {

// Only a hint that atomics may be skipped, and Node always has threads.
char __wrap___libc_single_threaded = 0;

// On x64 and arm64, glibc's struct stat is the kernel's.
int __wrap_stat(const char* path, struct stat* status) { return syscall(SYS_newfstatat, AT_FDCWD, path, status, 0); }

int __wrap_lstat(const char* path, struct stat* status) {
  return syscall(SYS_newfstatat, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

int __wrap_fstat64(int file, struct stat64* status) { return syscall(SYS_fstat, file, status); }

// The old wait knows only the wall clock. Ours are short and repeated, so a step of that clock does little harm.
int __wrap_pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                                  const timespec* deadline) {
  constexpr int64_t kSecond = 1'000'000'000;
  const auto now = [](clockid_t which) {
    timespec time{};
    clock_gettime(which, &time);
    return time.tv_sec * kSecond + time.tv_nsec;
  };
  const int64_t end = now(CLOCK_REALTIME) + (deadline->tv_sec * kSecond + deadline->tv_nsec - now(clock));
  const timespec onWallClock{end / kSecond, end % kSecond};
  return pthread_cond_timedwait(condition, mutex, &onWallClock);
}

// These two serve std::random_device.
int __wrap_getentropy(void* bytes, size_t count) {
  long filled = 0;
  do {
    filled = syscall(SYS_getrandom, bytes, count, 0);
  } while (filled < 0 && errno == EINTR);
  return filled == static_cast<long>(count) ? 0 : -1;
}

uint32_t __wrap_arc4random() {
  uint32_t bits = 0;
  // It has no way to fail. Every kernel that Node supports has getrandom.
  if (__wrap_getentropy(&bits, sizeof bits) != 0) std::abort();
  return bits;
}

#if __GLIBC_PREREQ(2, 35)
// libgcc's unwinder asks for the unwind tables of the code at an address, and reads no other field.
int __wrap__dl_find_object(void* address, dl_find_object* found) {
  struct Search {
    uintptr_t address;
    uintptr_t tables;
  } search{reinterpret_cast<uintptr_t>(address), 0};

  const auto holdsAddress = [](dl_phdr_info* object, size_t /*size*/, void* state) -> int {
    Search& search = *static_cast<Search*>(state);
    bool holds = false;
    search.tables = 0;
    for (int i = 0; i < object->dlpi_phnum; i++) {
      const auto& segment = object->dlpi_phdr[i];
      const uintptr_t start = object->dlpi_addr + segment.p_vaddr;
      if (segment.p_type == PT_LOAD && search.address - start < segment.p_memsz) holds = true;
      if (segment.p_type == PT_GNU_EH_FRAME) search.tables = start;
    }
    return holds;
  };
  if (dl_iterate_phdr(holdsAddress, &search) == 0) return -1;
  *found = {};
  found->dlfo_eh_frame = reinterpret_cast<void*>(search.tables);  // NOLINT(performance-no-int-to-ptr)
  return 0;
}
#endif
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
