#pragma once

// How the faults of a file are described, and which of them is reported.

#include <atomic>
#include <exception>
#include <mutex>
#include <string>
#include <string_view>

#include "core/error.h"
#include "core/team.h"

namespace cakesort::market {

constexpr std::string_view kGeneralHint = " If the file lists every entry, its symmetry is general.";

// What is wrong at a place in the text. Lines are counted later, for the one fault that is reported.
class Fault : public Error {
 public:
  Fault(const char* at, const std::string& cause, Code code = Code::kCorruptData) : Error(code, cause), at_(at) {}
  const char* at() const { return at_; }

 private:
  const char* at_;
};

template <class... Parts>
[[noreturn]] void failAt(const char* at, const Parts&... parts) {
  throw Fault(at, concat(parts...));
}

// The start of `word` between quotes, in printable ASCII.
inline std::string inQuotes(std::string_view word) {
  constexpr size_t kLongestQuote = 48;
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string text = "'";
  for (const unsigned char byte : word.substr(0, kLongestQuote)) {
    if (byte >= ' ' && byte <= '~') {
      text += static_cast<char>(byte);
    } else {
      text += {'\\', 'x', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    }
  }
  return text + (word.size() > kLongestQuote ? "...'" : "'");
}

// Calls body(task) for the tasks below `tasks`, and returns the exception of the lowest one that failed, or null. All
// tasks before that one have run, so the threads have no effect on which fault is reported.
template <class Body>
std::exception_ptr firstFailure(Team team, size_t tasks, const Body& body) {
  std::mutex mutex;
  std::atomic<size_t> failed = tasks;
  std::exception_ptr failure;
  team.forEach(tasks, [&](size_t task, unsigned) {
    if (task > failed) return;
    try {
      body(task);
    } catch (const Cancelled&) {
      throw;
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (task > failed) return;
      failed = task;
      failure = std::current_exception();
    }
  });
  return failure;
}

}  // namespace cakesort::market
