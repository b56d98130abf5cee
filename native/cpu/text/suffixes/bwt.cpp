// The least rotation of a text is some number of copies of a Lyndon word, whose rotations are in the order of its
// suffixes. So one suffix sort of that word gives the transform.

#include "cpu/text/suffixes/bwt.h"

#include <algorithm>
#include <cstring>

#include "core/text/suffixes.h"
#include "cpu/runtime/stretches.h"
#include "cpu/text/suffixes/suffix_sort.h"

namespace cakesort::cpu {
namespace suffixes {
namespace {

struct LeastRotation {
  size_t start;   // The first start that gives it, which is less than the period.
  size_t period;  // It divides the length.
};

// The first position from `from` on that holds the byte, or else one past the text.
size_t findFrom(std::span<const uint8_t> text, size_t from, uint8_t byte) {
  if (from >= text.size() || text[from] == byte) return from;
  while (from < text.size()) {
    const size_t end = std::min(roundUp(from + 1, kStretchBytes), text.size());
    const void* found = std::memchr(&text[from], byte, end - from);
    if (found != nullptr) return static_cast<const uint8_t*>(found) - text.data();
    cancellationPoint();
    from = end;
  }
  return from;
}

// Two candidate starts are compared. If they agree on k bytes, the greater one rules out the k starts after it too, so
// the time is linear.
LeastRotation leastRotationOf(std::span<const uint8_t> text) {
  const size_t length = text.size();
  const auto wrapped = [&](size_t position) { return text[position < length ? position : position - length]; };
  uint8_t least = UINT8_MAX;
  inStretches({0, length}, kStretchBytes, [&](Interval part) {
    uint8_t own = least;
    for (const uint8_t byte : text.subspan(part.begin, part.size())) own = std::min(own, byte);
    least = own;
  });

  size_t first = findFrom(text, 0, least);
  size_t second = findFrom(text, first + 1, least);
  Pacer pacer;
  while (second < length) {
    size_t agreed = 1;
    while (agreed < length && wrapped(first + agreed) == wrapped(second + agreed)) cancellationPointAt(++agreed);
    pacer.pass(agreed);
    if (agreed == length) return {first, second - first};
    if (wrapped(first + agreed) < wrapped(second + agreed)) {
      second = findFrom(text, second + agreed + 1, least);
    } else {
      first = findFrom(text, std::max(second, first + agreed + 1), least);
      second = findFrom(text, first + 1, least);
    }
  }
  return {first, length};
}

size_t rowOf(std::span<const uint32_t> order, size_t position) {
  for (size_t first = 0;; first += kStretch) {
    const std::span rows = order.subspan(first, std::min(kStretch, order.size() - first));
    const auto found = std::ranges::find(rows, position);
    if (found != rows.end()) return first + (found - rows.begin());
    cancellationPoint();
  }
}

size_t orderBytes(size_t length) { return roundUp(length * sizeof(uint32_t), sizeof(uint64_t)); }

}  // namespace

size_t sortRotations(Team team, std::span<const uint8_t> text, std::span<uint8_t> last, std::byte* scratch) {
  if (text.empty()) return 0;
  const auto [start, period] = leastRotationOf(text);
  const std::span word = last.first(period);
  copyInStretches(text.data() + start, period - start, word.data());
  copyInStretches(text.data(), start, word.data() + period - start);

  const std::span order(reinterpret_cast<uint32_t*>(scratch), period);
  const std::span<const uint8_t> column = sortSuffixes(team, word, order.data(), scratch + orderBytes(period));
  const size_t copies = text.size() / period;
  if (copies == 1) {
    copyInStretches(column.data(), period, last.data());
  } else {
    Pacer pacer;
    for (size_t row = 0; row < period; ++row) {
      fillInStretches(&last[row * copies], copies, column[row]);
      pacer.pass(copies);
    }
  }
  return copies * rowOf(order, (period - start) % period);
}

size_t rotationScratchBytes(size_t length) { return orderBytes(length) + sortScratchBytes(length); }

}  // namespace suffixes

size_t bwt(Team team, Workspace& workspace, const Array& text, const Array& last) {
  const std::span scratch = workspace.take<std::byte>(suffixes::rotationScratchBytes(text.length));
  if (workspace.isRehearsal()) return 0;
  return suffixes::sortRotations(team, {text.data<uint8_t>(), text.length}, {last.data<uint8_t>(), last.length},
                                 scratch.data());
}

}  // namespace cakesort::cpu
