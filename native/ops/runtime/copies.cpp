#include "ops/runtime/copies.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/pages.h"

namespace cakesort {
namespace {

constexpr size_t kSlicePerThread = kHugePage;
// More threads than this add no bandwidth.
constexpr unsigned kMostSlicingThreads = 8;
// Going to another part takes about as long as moving this many bytes.
constexpr size_t kPartCost = 256;

void exchangeBytes(std::byte* one, std::byte* other, size_t bytes) {
  std::array<std::byte, 4096> held;
  for (size_t done = 0; done < bytes; done += held.size()) {
    const size_t size = std::min(held.size(), bytes - done);
    std::memcpy(held.data(), one + done, size);
    std::memcpy(one + done, other + done, size);
    std::memcpy(other + done, held.data(), size);
  }
}

}  // namespace

size_t sliceBytes(const Device& host) { return kSlicePerThread * std::min(host.team().size(), kMostSlicingThreads); }

void Copies::add(size_t operand, Access access) {
  auto* host = std::get_if<HostArray>(&operands_[operand]);
  // One that is too long will be refused unread.
  if (host == nullptr || host->array.length > kMaxLength) return;
  Array& array = host->array;
  const bool isScalar = array.length == 1 && !scalar_;
  array = isScalar ? Array{&scalar_.emplace(), 0, 1, array.type} : isolation_.memory.take(array.type, array.length);
  copies_.push_back({operand, access});
}

// The origin is where the caller has the array, whether or not `current` is isolated itself.
std::optional<Array> Copies::callersArray(const Copy& copy, std::span<const Operand> current) const {
  const Array& own = arrayOf(copy).array;
  const auto* callers = copy.operand < current.size() ? std::get_if<HostArray>(&current[copy.operand]) : nullptr;
  if (callers == nullptr || callers->array.bytes() < own.bytes()) return {};
  return Array{callers->origin, 0, own.length, own.type};
}

bool Copies::load(std::span<const Operand> current, size_t budget) {
  for (; loaded_.copy < copies_.size(); loaded_ = {.copy = loaded_.copy + 1}) {
    const Copy& copy = copies_[loaded_.copy];
    if (copy.access == Access::kOverwrite || copy.access == Access::kCreate) continue;
    HostArray& own = arrayOf(copy);
    const std::optional<Array> source = callersArray(copy, current);
    if (!source) {
      own.isLost = true;
      continue;
    }
    const Interval piece{loaded_.offset,
                         loaded_.offset + std::min(source->length - loaded_.offset, budget / source->width())};
    isolation_.memory.device().copy(source->slice(piece), own.array.slice(piece));
    budget -= piece.size() * source->width();
    loaded_.offset = piece.end;
    if (piece.end < source->length) return false;
  }
  return true;
}

// Another thread, or the caller meanwhile, may have written the elements that the call left alone.
size_t Copies::partCount(const Copy& copy) const {
  const HostArray& own = arrayOf(copy);
  if (own.writtenAs.empty()) return 0;
  return own.isWrittenInSegmentsOnly && isolation_.segmentParts ? isolation_.segmentParts->size() : 1;
}

Interval Copies::partToStore(const Copy& copy, size_t part) const {
  const HostArray& own = arrayOf(copy);
  return own.isWrittenInSegmentsOnly && isolation_.segmentParts ? (*isolation_.segmentParts)[part]
                                                                : Interval{0, own.writtenLength};
}

size_t Copies::costToStore() const {
  size_t cost = 0;
  for (const Copy& copy : copies_)
    cost += (partCount(copy) + 1) * kPartCost + arrayOf(copy).writtenLength * arrayOf(copy).array.width();
  return cost;
}

// Calls move(copy, piece) on the written elements from the cursor on, until it has passed `mostElements` or them all.
template <class Move>
bool Copies::walk(Cursor& cursor, size_t budget, size_t mostElements, const Move& move) {
  for (size_t spent = 0; cursor.copy < copies_.size() && cursor.elements < mostElements;) {
    const Copy& copy = copies_[cursor.copy];
    if (cursor.part == partCount(copy)) {
      cursor = {.copy = cursor.copy + 1, .elements = cursor.elements};
      continue;
    }
    if (spent >= budget) return false;
    const size_t width = arrayOf(copy).array.width();
    const Interval part = partToStore(copy, cursor.part);
    const size_t count =
        std::min({part.size() - cursor.offset, (budget - spent) / width + 1, mostElements - cursor.elements});
    move(copy, Interval{part.begin + cursor.offset, part.begin + cursor.offset + count});
    spent += count * width + kPartCost;
    cursor.elements += count;
    cursor.offset += count;
    if (cursor.offset == part.size()) cursor = {cursor.copy, cursor.part + 1, 0, cursor.elements};
  }
  return true;
}

void Copies::exchange(const Array& one, const Array& other) const {
  isolation_.memory.team()
      .sizedFor(one.bytes(), kSlicePerThread / 2)
      .forEachPart({0, one.bytes()}, [&](Interval part, size_t) {
        exchangeBytes(one.data() + part.begin, other.data() + part.begin, part.size());
      });
}

// If it takes several slices, the caller's arrays are exchanged with their copies, so that they can be put back.
bool Copies::store(std::span<const Operand> current, size_t budget) {
  for (const Copy& copy : copies_) {
    const HostArray& own = arrayOf(copy);
    if (lost_ == nullptr && !own.writtenAs.empty() && !callersArray(copy, current)) lost_ = &own;
  }
  const bool isSliced = costToStore() > budget;
  const auto move = [&](const Copy& copy, Interval piece) {
    const std::optional<Array> target = callersArray(copy, current);
    if (!target) return;
    const Array source = arrayOf(copy).array.slice(piece);
    if (isSliced && copy.access != Access::kCreate) return exchange(source, target->slice(piece));
    isolation_.memory.device().copy(source, target->slice(piece));
  };
  return lost_ == nullptr ? walk(stored_, budget, SIZE_MAX, move) : walk(undone_, budget, stored_.elements, move);
}

}  // namespace cakesort
