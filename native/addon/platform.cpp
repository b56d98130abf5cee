#include "addon/platform.h"

#if defined(_WIN32)
#include <windows.h>
// After windows.h, which it needs.
#include <delayimp.h>

#include <string_view>
#elif defined(__APPLE__)
#include <dlfcn.h>
#endif

#ifdef _WIN32
namespace {

// N-API is imported from node.exe, but comes from the running program, whatever its name.
FARPROC WINAPI findHostProgram(unsigned event, DelayLoadInfo* import) {
  if (event != dliNotePreLoadLibrary || std::string_view(import->szDll) != "node.exe") return nullptr;
  return reinterpret_cast<FARPROC>(GetModuleHandleW(nullptr));
}

}  // namespace

PfnDliHook __pfnDliNotifyHook2 = findHostProgram;
#endif

namespace cakesort::addon {

// Elsewhere the linker's -z nodelete does this.
void stayLoaded() {
#if defined(_WIN32)
  HMODULE self = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&stayLoaded), &self);
#elif defined(__APPLE__)
  Dl_info self{};
  if (dladdr(reinterpret_cast<void*>(&stayLoaded), &self) != 0) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NODELETE);
#endif
}

}  // namespace cakesort::addon
