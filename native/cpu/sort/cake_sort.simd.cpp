#include "cpu/sort/cake_sort.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "cpu/sort/steps.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// Returns whether the keys descend only where a piece starts. Random keys fail within the first few.
template <class Key>
bool ascends(const Key* keys, KeyOrder<Key> order, const Slice& slice) {
  const Interval span = slice.span();
  const uint32_t* start = slice.offsets + 1;
  alignas(kCacheLineBytes) std::array<Key, kOrderBlock + 1> ranks;
  for (size_t first = span.begin, count = kOrderProbe; first + 1 < span.end; first += count, count = kOrderBlock) {
    count = std::min(count, span.end - 1 - first);
    for (size_t at = 0; at < count * sizeof(Key); at += kCacheLineBytes) prefetch(keys + first, at + kStreamAhead);
    for (size_t i = 0; i <= count; ++i) ranks[i] = order.rank(keys[first + i]);
    const Key* following = opaque(ranks.data() + 1);
    uint32_t descents = 0;
    for (size_t i = 0; i < count; ++i) descents += ranks[i] > following[i] ? 1 : 0;
    if (descents == 0) continue;

    while (*start <= first) ++start;
    for (; *start <= first + count; ++start) {
      const size_t at = *start - first;
      descents -= static_cast<uint32_t>(*start != start[-1]) & static_cast<uint32_t>(ranks[at - 1] > ranks[at]);
    }
    if (descents != 0) return false;
  }
  return true;
}

bool ascends(const SortJob& job, Interval positions) {
  const std::array offsets{static_cast<uint32_t>(positions.begin), static_cast<uint32_t>(positions.end)};
  return isInOrder(job, {offsets.data(), nullptr, 1});
}

bool ascends(Team team, const SortJob& job, Interval segment) {
  if (!ascends(job, {segment.begin, std::min(segment.begin + kOrderProbe, segment.end)})) return false;
  std::atomic<bool> holds = true;
  team.forEachPart({segment.begin, segment.end - 1}, [&](Interval part, size_t) {
    if (holds && !ascends(job, {part.begin, part.end + 1})) holds = false;
  });
  return holds;
}

// Finds the first index of `within` at which `holds` is false, given that it stays false from there on.
template <class Predicate>
size_t firstFailing(Interval within, const Predicate& holds) {
  size_t base = within.begin;
  size_t count = within.size();
  if (count == 0) return base;
  for (; count > 1; count -= count / 2) base += holds(base + count / 2 - 1) ? count / 2 : 0;
  return base + (holds(base) ? 1 : 0);
}

// Finds the end of the slice that starts at the first of `pieces`. It strides before it halves, because the offsets are
// not yet in the cache, and strides do not wait for each other.
size_t endOfSlice(const uint32_t* offsets, Interval pieces) {
  constexpr size_t kStride = kCacheLineBytes / sizeof(uint32_t);
  const auto fits = [=](size_t piece) { return offsets[piece + 1] - offsets[pieces.begin] <= kSliceKeys; };
  const size_t limit = std::min(pieces.begin + kSlicePieces, pieces.end);
  size_t end = pieces.begin + 1;
  for (; end + kStride <= limit && fits(end + kStride - 1); end += kStride) prefetch(offsets + end, kStreamAhead);
  return firstFailing({end, std::min(end + kStride, limit)}, fits);
}

struct LongPiece : Interval {
  bool isGap;
};

template <class Piece>
size_t totalLength(std::span<Piece> pieces) {
  size_t total = 0;
  for (const Piece& piece : pieces) total += piece.size();
  return total;
}

// Unlike oneSegment(), this takes no scratch memory, which would be a noticeable part of a short call.
class OneSegment {
 public:
  explicit OneSegment(size_t length) : offsets_{0, static_cast<uint32_t>(length)} {}

  Layout layout() { return {{offsets_.data(), 0, offsets_.size(), Type::kU32}, {}, {0, offsets_[1]}, 1, offsets_[1]}; }

 private:
  std::array<uint32_t, 2> offsets_;
};

void sortByKind(const SortTask& task) {
  if (task.layout.longest < 2) return;
  if (!task.job.values.empty()) return sortStably(task, Wanted::kRows);
  if (task.job.keys.width() < sizeof(uint32_t)) return sortNarrowKeys(task);
  sortWideKeys(task);
}

}  // namespace

[[gnu::noinline]] bool isInOrder(const SortJob& job, const Slice& slice) {
  return withBits(job.keys.width(), [&]<class Key>(Key) {
    return ascends(job.keys.data<Key>(), KeyOrder<Key>(job.keys.type, job.direction()), slice);
  });
}

void forEachSlice(Team team, const Layout& layout, VisitSlice visit) {
  if (layout.pieces() == 0) return;
  const uint32_t* offsets = layout.offsets.data<uint32_t>();
  const uint32_t* slots = layout.slots.length == 0 ? nullptr : layout.slots.data<uint32_t>();
  // A piece costs about as much as a key, even when it is empty.
  const auto workBefore = [&](size_t piece) { return offsets[piece] - offsets[0] + piece; };
  const auto pieceAt = [&](size_t work) {
    return firstFailing({0, layout.pieces()}, [&](size_t piece) { return workBefore(piece) < work; });
  };
  const size_t work = workBefore(layout.pieces());
  // Each task starts with a cold cache, so there are few. They shrink, so that the members still end together. With two
  // for each member, none is more than a member's share.
  const size_t tasks = std::min(std::max(work / kThreadGrain, size_t{2} * team.size()), team.parts());
  const auto workFrom = [&](size_t task) { return work * (tasks - task) / tasks * (tasks - task) / tasks; };
  runTasks(team, tasks, [&](size_t index, unsigned member) {
    const Interval share{work - workFrom(index), work - workFrom(index + 1)};
    for (Interval pieces{pieceAt(share.begin), pieceAt(share.end)}; pieces.size() != 0;) {
      cancellationPoint();
      const size_t first = std::exchange(pieces.begin, endOfSlice(offsets, pieces));
      visit(Slice{offsets + first, slots == nullptr ? nullptr : slots + first, pieces.begin - first}, member);
    }
  });
}

void sortSegments(const SortTask& task, SortMethod&& method) {
  const Layout& layout = task.layout;
  const std::span<LongPiece> room = task.workspace.take<LongPiece>(task.mostLong());
  const std::span<Interval> unsorted = task.workspace.take<Interval>(task.mostLong());
  if (task.workspace.isRehearsal()) return;

  for (const Interval outside : {Interval{0, layout.covered.begin}, {layout.covered.end, task.job.keys.length}}) {
    method.keepOrder(task.team.sizedFor(outside.size(), kTeamGrain), outside);
  }
  std::atomic<size_t> longCount = 0;
  forEachSlice(task.team, layout, [&](const Slice& slice, unsigned member) {
    const bool isGap = slice.pieces == 1 && slice.isGap(0);
    if (slice.span().size() > kWindowKeys) {
      room[longCount++] = {slice.span(), isGap};
    } else if (isGap || isInOrder(task.job, slice)) {
      method.keepOrder(Team(1), slice.span());
    } else {
      method.sortSlice(slice, member);
    }
  });

  const std::span<LongPiece> pieces = room.first(longCount);
  std::atomic<size_t> unsortedCount = 0;
  shareSegments(
      task.team, pieces.size(), longestAlone(task.team, totalLength(pieces)),
      [&](size_t i) -> Interval { return pieces[i]; },
      [&](Team team, unsigned, Interval piece, size_t index) {
        if (pieces[index].isGap || ascends(team, task.job, piece)) return method.keepOrder(team, piece);
        unsorted[unsortedCount++] = piece;
      });

  const std::span<Interval> segments = unsorted.first(unsortedCount);
  if (segments.empty()) return;
  std::ranges::sort(segments, std::greater{}, &Interval::size);
  method.sortLong(segments, totalLength(segments));
}

void cakeSort(Team team, Workspace& workspace, const SortJob& job, const Layout& layout) {
  sortByKind({team.sizedFor(layout.covered.size(), kThreadGrain), workspace, job, layout});
}

void sortCached(Workspace& workspace, const SortJob& job, const Layout& layout, std::span<const Array> upcoming) {
  sortByKind({Team(1), workspace, job, layout, upcoming});
}

void sortWhole(Team team, Workspace& workspace, const SortJob& job) {
  cakeSort(team, workspace, job, OneSegment(job.keys.length).layout());
}

void argsort(Team team, Workspace& workspace, const SortJob& job, const Layout* layout) {
  OneSegment whole(job.keys.length);
  team = team.sizedFor(job.keys.length, kThreadGrain);
  sortStably({team, workspace, job, layout != nullptr ? *layout : whole.layout()}, Wanted::kOrder);
}

// The CPU sorts segments as they come, so it has nothing to prepare.
Layers stackLayers(Team /*team*/, Workspace& /*workspace*/, Workspace& /*memory*/, const Layout& /*layout*/) {
  return {};
}

}  // namespace cakesort::cpu::CAKESORT_ISA
