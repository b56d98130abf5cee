// What a part of the input does to the list can be told without knowing the list. So threads find the effect of each
// part, and a scan over those effects gives each part the list that it starts from.

#include <algorithm>
#include <bit>

#include "core/text/move_to_front.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/lanes.h"
#include "cpu/text/words.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// The least bytes that repay waking another thread, and the pass that finds the list from which each part starts.
constexpr size_t kMoveToFrontGrain = size_t{1} << 15;

// A run of this many bytes that leaves the list alone is passed in one step. A branch on shorter runs would be
// mispredicted.
constexpr size_t kSkippedRun = 32;

// The list of move-to-front. Each step waits for the one before, and most touch only the first entries. So sixteen stay
// in two integer registers, whose operations have the shortest latency, and the rest move as vectors.
class MoveToFrontList {
 public:
  // The tail is an object of its own, so that taking its address does not force the head into memory.
  struct alignas(kRegisterBytes) Tail : ByteList {};

  MoveToFrontList(const ByteList& list, Tail& tail) : low_(loadWord(&list[0])), high_(loadWord(&list[8])), tail_(tail) {
    std::copy(list.begin() + kHead, list.end(), tail.begin());
  }

  ByteList entries() const {
    ByteList list;
    storeWord(&list[0], low_);
    storeWord(&list[8], high_);
    std::copy_n(tail_.begin(), list.size() - kHead, list.begin() + kHead);
    return list;
  }

  uint8_t front() const { return static_cast<uint8_t>(low_); }

  // Moves the byte to the front, and returns where it was.
  uint8_t promoteByte(uint8_t byte) {
    const uint64_t inLow = markFirstZero(low_ ^ inEveryByte(byte));
    const uint64_t inHigh = markFirstZero(high_ ^ inEveryByte(byte));
    if ((inLow | inHigh) == 0) [[unlikely]] {
      const size_t place = findInTail(byte);
      promoteFromTail(place, byte);
      return static_cast<uint8_t>(kHead + place);
    }
    const uint64_t ifHigh = 0 - static_cast<uint64_t>(inLow == 0);
    shiftHead(byte, inLow ^ (inLow - 1), (inHigh ^ (inHigh - 1)) & ifHigh);
    return static_cast<uint8_t>(std::countr_zero(inLow | (inHigh & ifHigh)) / 8 + (8 & ifHigh));
  }

  // Moves the entry of that rank to the front, and returns it.
  uint8_t promoteRank(uint8_t rank) {
    if (rank >= kHead) [[unlikely]] {
      promoteFromTail(rank - kHead, tail_[rank - kHead]);
    } else {
      const uint8_t* moving = &kOnesThenZeros[kHead - 1 - rank];
      const uint64_t word = rank < 8 ? low_ : high_;
      shiftHead(static_cast<uint8_t>(word >> rank % 8 * 8), loadWord(moving), loadWord(moving + 8));
    }
    return front();
  }

 private:
  static constexpr size_t kHead = 16;
  static constexpr auto kOnesThenZeros = [] {
    std::array<uint8_t, 2 * kHead> masks{};
    std::fill_n(masks.begin(), kHead, 0xFF);
    return masks;
  }();

  // The tail is padded to whole vectors, and a match in the padding must count for nothing.
  static constexpr ByteList kTailPlaces = [] {
    ByteList places = kAscendingBytes;
    std::fill(places.end() - kHead, places.end(), 0);
    return places;
  }();

  // The masks cover the places that take the entry before them.
  void shiftHead(uint8_t byte, uint64_t lowMask, uint64_t highMask) {
    high_ = (high_ & ~highMask) | ((high_ << 8 | low_ >> 56) & highMask);
    low_ = (low_ & ~lowMask) | (low_ << 8 & lowMask) | byte;
  }

  // Only one lane matches, and it alone keeps its place, so the sum of all lanes is that place.
  size_t findInTail(uint8_t byte) const {
    Lanes<uint8_t> places{};
    for (size_t at = 0; at < tail_.size(); at += kRegisterBytes) {
      places |= loadLanes(&tail_[at]) == byte ? loadLanes(&kTailPlaces[at]) : Lanes<uint8_t>{};
    }
    uint64_t word = 0;
    for (int lane = 0; lane < kLanesOf<uint64_t>; ++lane) word |= reinterpret_cast<Lanes<uint64_t>>(places)[lane];
    return word * inEveryByte(1) >> 56;
  }

  void promoteFromTail(size_t place, uint8_t byte) {
    // With AVX-512 the whole tail is four vectors, which cost less than a mispredicted end of the loop.
    const size_t end = kRegisterBytes == 64 ? tail_.size() : place + 1;
    Lanes<uint64_t> previous = everyLane(high_);
    for (size_t at = 0; at < end; at += kRegisterBytes) {
      const Lanes<uint8_t> entries = loadLanes(&tail_[at]);
      const auto words = reinterpret_cast<Lanes<uint64_t>>(entries);
      const auto before = shuffled<uint64_t, [](int lane) { return kLanesOf<uint64_t> - 1 + lane; }>(previous, words);
      const auto shifted = reinterpret_cast<Lanes<uint8_t>>(words << 8 | before >> 56);
      storeLanes(&tail_[at], loadLanes(&kAscendingBytes[at]) <= static_cast<uint8_t>(place) ? shifted : entries);
      previous = words;
    }
    shiftHead(byte, UINT64_MAX, UINT64_MAX);
  }

  uint64_t low_;
  uint64_t high_;
  Tail& tail_;
};

bool isRunOf(const uint8_t* bytes, uint8_t value) {
  uint64_t differences = 0;
  for (size_t at = 0; at < kSkippedRun; at += 8) differences |= loadWord(bytes + at) ^ inEveryByte(value);
  return differences == 0;
}

// It starts on a cache line, because its speed otherwise varies by a few percent with where the linker puts it.
template <bool kIsInverse>
[[gnu::flatten, gnu::aligned(64)]] ByteList walkList(const ByteList& start, std::span<const uint8_t> input,
                                                     uint8_t* output) {
  MoveToFrontList::Tail tail{};
  MoveToFrontList list(start, tail);
  const auto step = [&](size_t at) {
    output[at] = kIsInverse ? list.promoteRank(input[at]) : list.promoteByte(input[at]);
  };
  size_t at = 0;
  for (; at + kSkippedRun <= input.size(); at += kSkippedRun) {
    if (isRunOf(&input[at], kIsInverse ? 0 : list.front())) {
      std::fill_n(output + at, kSkippedRun, kIsInverse ? list.front() : 0);
    } else {
      for (size_t next = at; next < at + kSkippedRun; ++next) step(next);
    }
  }
  for (; at < input.size(); ++at) step(at);
  return list.entries();
}

template <bool kIsInverse>
ByteList walkInStretches(ByteList list, std::span<const uint8_t> input, uint8_t* output) {
  inStretches({0, input.size()}, kMoveToFrontGrain, [&](Interval part) {
    list = walkList<kIsInverse>(list, input.subspan(part.begin, part.size()), output + part.begin);
  });
  return list;
}

// Every part but the first costs a second pass, so a thread that is alone takes the input as one.
Team teamForList(Team team, size_t length) { return team.sizedFor(team.size() == 1 ? 0 : length, kMoveToFrontGrain); }

// Distinct bytes in the order in which they were added.
struct Distinct {
  ByteList bytes;
  std::array<bool, 256> has = {};
  size_t count = 0;

  void add(uint8_t byte) {
    if (has[byte]) return;
    has[byte] = true;
    bytes[count++] = byte;
  }
};

Distinct latestFirst(std::span<const uint8_t> bytes) {
  Distinct latest{};
  for (size_t at = bytes.size(); at > 0 && latest.count < latest.bytes.size(); --at) latest.add(bytes[at - 1]);
  return latest;
}

std::span<const uint8_t> bytesOf(const Array& array, Interval part) {
  return {array.data<uint8_t>() + part.begin, part.size()};
}

}  // namespace

ByteList encodeMoveToFront(const ByteList& list, std::span<const uint8_t> bytes, uint8_t* ranks) {
  return walkInStretches<false>(list, bytes, ranks);
}

ByteList decodeMoveToFront(const ByteList& list, std::span<const uint8_t> ranks, uint8_t* bytes) {
  return walkInStretches<true>(list, ranks, bytes);
}

// A part leaves its own bytes in front, the latest first, and the others in their order.
void moveToFront(Team team, Workspace& workspace, const Array& bytes, const Array& ranks) {
  team = teamForList(team, bytes.length);
  const Interval whole{0, bytes.length};
  const std::span starts = workspace.take<Distinct>(team.parts());
  team.forEach(starts.size(), [&](size_t index, unsigned) {
    starts[index] =
        index == 0 ? Distinct{kAscendingBytes} : latestFirst(bytesOf(bytes, partOf(whole, starts.size(), index - 1)));
  });
  for (size_t index = 1; index < starts.size(); ++index) {
    for (const uint8_t byte : starts[index - 1].bytes) starts[index].add(byte);
  }
  team.forEachPart(whole, [&](Interval part, size_t index) {
    encodeMoveToFront(starts[index].bytes, bytesOf(bytes, part), ranks.data<uint8_t>() + part.begin);
  });
}

// Ranks permute any list alike. So each part is decoded from the ascending list, which gives places in its true
// starting list, and those are looked up once that list is known.
void inverseMoveToFront(Team team, Workspace& workspace, const Array& ranks, const Array& bytes) {
  team = teamForList(team, ranks.length);
  const Interval whole{0, ranks.length};
  const std::span ends = workspace.take<ByteList>(team.parts());
  team.forEachPart(whole, [&](Interval part, size_t index) {
    ends[index] = decodeMoveToFront(kAscendingBytes, bytesOf(ranks, part), bytes.data<uint8_t>() + part.begin);
  });
  for (size_t index = 1; index < ends.size(); ++index) {
    for (uint8_t& entry : ends[index]) entry = ends[index - 1][entry];
  }
  team.forEach(team.parts() - 1, [&](size_t index, unsigned) {
    const Interval part = partOf(whole, ends.size(), index + 1);
    const ByteList start = ends[index];
    for (uint8_t& byte : std::span(bytes.data<uint8_t>() + part.begin, part.size())) byte = start[byte];
  });
}

Thresholds compressionThresholds(Team /*team*/, Workspace& /*workspace*/) {
  return {{"moveToFront.run", {kSkippedRun}}, {"moveToFront.threads", {2 * kMoveToFrontGrain}}};
}

}  // namespace cakesort::cpu::CAKESORT_ISA
