#include "core/scan/scan.h"
#include "cpu/runtime/stretches.h"
#include "operands/scan.h"

namespace cakesort::ops {
namespace {

using Links = std::span<const uint32_t>;

class NodeSet {
 public:
  NodeSet(Workspace& workspace, size_t nodes) : words_(workspace.take<uint64_t>(ceilDiv(nodes, 64))) {
    for (const Interval step : cpu::Stretches({0, words_.size()})) std::fill_n(&words_[step.begin], step.size(), 0);
  }

  bool has(size_t node) const { return (words_[node / 64] >> node % 64 & 1) != 0; }
  void add(size_t node) const { words_[node / 64] |= uint64_t{1} << node % 64; }

 private:
  std::span<uint64_t> words_;
};

void requireInRange(Links next) {
  const auto isStray = [next](size_t node) { return next[node] >= next.size() && next[node] != kNoNode; };
  if (const size_t node = cpu::findFirst({0, next.size()}, isStray); node != next.size()) {
    refuse("next[", node, "] is ", static_cast<int32_t>(next[node]), ", but must be -1 or a node from 0 to ",
           next.size() - 1, ".");
  }
}

// Adds the nodes on the way from the head to `reached`, and returns the last.
uint32_t requireTail(Links next, uint32_t head, const NodeSet& reached) {
  // Each turn waits for a miss of the cache.
  constexpr size_t kTurnsPerPoint = 4096;
  for (uint32_t node = head, turn = 0;; node = next[node], ++turn) {
    cpu::cancellationPointAt(turn, kTurnsPerPoint);
    reached.add(node);
    if (next[node] == kNoNode) return node;
    if (!reached.has(next[node])) continue;
    refuse("the list has a cycle: next[", node, "] leads back to node ", next[node], ". The tail's entry must be -1.");
  }
}

void requireSinglePredecessors(Links next, const NodeSet& linked) {
  for (size_t node = 0; node < next.size(); ++node) {
    cpu::cancellationPointAt(node);
    const uint32_t link = next[node];
    if (link == kNoNode) continue;
    if (linked.has(link)) {
      const size_t first = cpu::findFirst({0, node}, [&](size_t other) { return next[other] == link; });
      refuse("node ", link, " has two predecessors: next[", first, "] and next[", node, "] both lead to it.");
    }
    linked.add(link);
  }
}

// A back end only finds that the links are no list. The host then finds why, so every back end names the same node.
[[noreturn]] void refuseLinks(Device& device, const ListJob& job) {
  Workspace workspace(device.host());
  const size_t nodes = job.next.length;
  const Array onHost = device.isHost() ? job.next : workspace.take(Type::kI32, nodes);
  if (!device.isHost()) device.download(job.next, onHost.data());
  const Links next(onHost.data<const uint32_t>(), nodes);

  requireInRange(next);
  const NodeSet reached(workspace, nodes);
  const uint32_t tail = requireTail(next, job.head, reached);
  requireSinglePredecessors(next, NodeSet(workspace, nodes));
  if (const size_t node = cpu::findFirst({0, nodes}, [&](size_t i) { return !reached.has(i); }); node != nodes) {
    refuse("node ", node, " is not reached: the list from head (", job.head, ") ends at node ", tail, " without it.");
  }
  fail(Code::kDeviceFailure, device.info().name,
       " rejected a valid list. Run `npx cakesort selftest` and report its output.");
}

}  // namespace

void listRank(Call& call, const operands::ListRank& given) {
  const size_t nodes = given.values.length;
  if (nodes > kMaxNodes) refuse("values has ", nodes, " elements, but the limit of a list is ", kMaxNodes, ".");
  requireType(given.next, given.next.name, Type::kI32);
  requireSameLength(given.next, given.values);
  if (given.head >= std::max<size_t>(nodes, 1)) refuse("head is ", given.head, ", but there are ", nodes, " nodes.");
  const ListJob job{given.values, given.next, u32(given.head), given.out.exactly(given.values.type, nodes)};
  if (nodes != 0 && !primitives::listRank(call.queue(), job)) refuseLinks(call.device(), job);
}

}  // namespace cakesort::ops
