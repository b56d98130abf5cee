// List ranking on the CPU, after Helman and JáJá: measure the sublists between splitters, line them up, and walk them
// again to copy their values. A walk is a chain of cache misses, so each thread takes turns among many.

#include <array>
#include <atomic>
#include <bit>
#include <optional>

#include "core/scan/scan.h"
#include "cpu/runtime/stretches.h"
#include "cpu/scan/tuning.h"

namespace cakesort::cpu {
namespace {

struct Sublist {
  uint32_t end = kNoNode;  // The link of its last node.
  uint32_t length = 0;
  uint32_t place = 0;  // Where its first node goes in the result.
};

struct Walk {
  uint32_t node;
  uint32_t place;
};

unsigned windowBitsFor(Team team, size_t nodes) {
  const auto bits = static_cast<unsigned>(std::bit_width(nodes / (team.size() * kSublistsPerThread)));
  return std::clamp(bits, kLeastWindowBits, kMostWindowBits);
}

// A sweep walks every sublist once. The threads that call run() share the work.
class Sweep {
 public:
  Sweep(const ListJob& job, Splitters splitters, std::span<Sublist> sublists)
      : job_(job), splitters_(splitters), sublists_(sublists) {}

  // The sublists of a list hold each node once. More steps than that mean that some have merged or run in a circle.
  bool hasGivenUp() const { return steps_.load(std::memory_order_relaxed) > job_.next.length; }

  // Calls approach(node) a turn before visit(node, place), and finish(sublist, walk) once a walk has left its sublist.
  template <class Approach, class Visit, class Finish>
  void run(Approach approach, Visit visit, Finish finish) {
    const auto* next = job_.next.data<const uint32_t>();
    const size_t nodes = job_.next.length;
    const Splitters splitters = splitters_;
    std::array<Walk, kWalks> walks;
    std::array<Sublist*, kWalks> walked;
    Interval claimed;
    const auto start = [&](size_t lane) {
      const std::optional window = claim(claimed);
      if (!window) return false;
      walked[lane] = &sublists_[*window];
      walks[lane] = {splitters.of(*window), walked[lane]->place};
      return true;
    };

    size_t active = 0;
    while (active < kWalks && start(active)) ++active;
    for (size_t turn = 1; active != 0; ++turn) {
      for (size_t lane = 0; lane < active; ++lane) {
        const auto [node, place] = walks[lane];
        visit(node, place);
        const uint32_t link = next[node];
        walks[lane] = {link, place + 1};
        if (link < nodes && !splitters.has(link)) [[likely]] {
          __builtin_prefetch(next + link);
          approach(link);
          continue;
        }
        finish(*walked[lane], walks[lane]);
        if (start(lane)) continue;
        --active;
        walks[lane] = walks[active];
        walked[lane--] = walked[active];  // The walk that has moved here is still owed its turn.
      }
      if (turn % kTurnsPerReport != 0) continue;
      cancellationPoint();
      // Lanes only ever fall idle, so this counts no step too many.
      steps_.fetch_add(kTurnsPerReport * active, std::memory_order_relaxed);
      if (hasGivenUp()) return;
    }
  }

 private:
  std::optional<uint32_t> claim(Interval& claimed) {
    if (claimed.size() == 0) {
      const size_t first =
          std::min(unclaimed_.fetch_add(kClaimedSublists, std::memory_order_relaxed), sublists_.size());
      claimed = {first, std::min(first + kClaimedSublists, sublists_.size())};
    }
    if (claimed.size() == 0) return std::nullopt;
    return static_cast<uint32_t>(claimed.begin++);
  }

  const ListJob& job_;
  Splitters splitters_;
  std::span<Sublist> sublists_;
  std::atomic<size_t> unclaimed_ = 0;
  std::atomic<size_t> steps_ = 0;
};

// Gives each sublist its place. A path that ends at a tail has met no node twice, so if it is long enough it has all.
bool lineUp(const ListJob& job, Splitters splitters, std::span<Sublist> sublists) {
  const size_t nodes = job.next.length;
  size_t place = 0;
  uint32_t node = job.head;
  for (size_t left = sublists.size(); left != 0 && node < nodes; --left) {
    cancellationPointAt(left);
    Sublist& sublist = sublists[splitters.windowOf(node)];
    sublist.place = static_cast<uint32_t>(place);
    place += sublist.length;
    node = sublist.end;
  }
  return node == kNoNode && place == nodes;
}

}  // namespace

bool listRank(Team team, Workspace& workspace, const ListJob& job) {
  const size_t nodes = job.next.length;
  team = team.sizedFor(nodes, kListGrain);
  const Splitters splitters(windowBitsFor(team, nodes), job.head);
  const size_t windows = splitters.countIn(nodes);
  // A shorter list may have shorter windows, and more of them.
  const size_t mostWindows =
      std::min(ceilDiv(nodes, size_t{1} << kLeastWindowBits), std::max(windows, team.size() * kSublistsPerThread));
  std::span sublists = workspace.take<Sublist>(mostWindows);
  if (workspace.isRehearsal()) return true;
  sublists = sublists.first(splitters.of(windows - 1) < nodes ? windows : windows - 1);
  std::ranges::fill(sublists, Sublist{});

  Sweep measuring(job, splitters, sublists);
  team.forEach(team.size(), [&](size_t, unsigned) {
    measuring.run([](uint32_t) {}, [](uint32_t, uint32_t) {},
                  [](Sublist& sublist, Walk walk) { sublist = {.end = walk.node, .length = walk.place}; });
  });
  if (measuring.hasGivenUp() || !lineUp(job, splitters, sublists)) return false;

  Sweep copying(job, splitters, sublists);
  withBits(job.values.width(), [&]<class Bits>(Bits) {
    const auto* values = job.values.data<const Bits>();
    auto* out = job.out.data<Bits>();
    team.forEach(team.size(), [&](size_t, unsigned) {
      copying.run([=](uint32_t node) { __builtin_prefetch(values + node); },
                  [=](uint32_t node, uint32_t place) { out[place] = values[node]; }, [](Sublist&, Walk) {});
    });
  });
  return true;
}

}  // namespace cakesort::cpu
