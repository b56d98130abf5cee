#pragma once

#include <algorithm>
#include <cstddef>

#include "core/array.h"
#include "core/cancellation.h"

namespace cakesort {

constexpr unsigned kMaxThreads = 1024;

// Part `index` of `whole` cut into `parts` even ones.
constexpr Interval partOf(Interval whole, size_t parts, size_t index) {
  return {whole.begin + whole.size() * index / parts, whole.begin + whole.size() * (index + 1) / parts};
}

// The calling thread and up to size() - 1 threads of the process-wide pool. Any number of teams may work at once. The
// caller always takes part, so a busy pool costs speed and never progress. native/cpu/runtime has the pool.
class Team {
 public:
  // An idle team does none of the work that it is given, as a rehearsal wants.
  explicit Team(unsigned size, bool isIdle = false) : size_(size), parts_(size == 1 ? 1 : 8 * size), isIdle_(isIdle) {}

  unsigned size() const { return size_; }

  // The team that is worth waking for `work`, if each member should get at least `grain` of it.
  Team sizedFor(size_t work, size_t grain) const {
    const size_t grains = work / grain;
    Team team(static_cast<unsigned>(std::clamp<size_t>(grains, 1, size_)), isIdle_);
    team.parts_ = static_cast<unsigned>(std::clamp<size_t>(grains / kGrainsPerPart, team.parts_, kMaxParts));
    return team;
  }

  // How many parts to cut even work into: enough that a member who comes late or is slow holds nobody up, and that
  // a cancelled call soon stops.
  size_t parts() const { return parts_; }

  // Calls body(task, member) for every task below `tasks`, starting them in order. Calls that run at the same time
  // have different members, all below size(). There is a cancellation point before each task. `body` may have
  // more, and throws nothing else. If it waits for another task, it must have one there, since that task may never end.
  template <class Body>
  void forEach(size_t tasks, const Body& body) const {
    if (isIdle_) return;
    if (size_ == 1 || tasks <= 1) {
      for (size_t task = 0; task < tasks; ++task) {
        cancellationPoint();
        body(task, 0U);
      }
      return;
    }
    share(tasks, &body,
          [](const void* erased, size_t task, unsigned member) { (*static_cast<const Body*>(erased))(task, member); });
  }

  // Calls body(part, index) for each of parts() even parts of `whole`.
  template <class Body>
  void forEachPart(Interval whole, const Body& body) const {
    forEach(parts(), [&](size_t index, unsigned) { body(partOf(whole, parts(), index), index); });
  }

  using Trampoline = void (*)(const void* body, size_t task, unsigned member);

 private:
  // A grain takes some tens of microseconds, so a part takes a few milliseconds at most.
  static constexpr size_t kGrainsPerPart = 32;
  static constexpr size_t kMaxParts = size_t{1} << 16;

  void share(size_t tasks, const void* body, Trampoline run) const;

  unsigned size_;
  unsigned parts_;
  bool isIdle_;
};

}  // namespace cakesort
