#pragma once

#include <bit>
#include <span>

#include "core/key_order.h"
#include "cpu/sort/extremes.h"
#include "cpu/sort/window_sorter.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Finds the stable order of the keys of a slice, of any width, with the 32-bit networks. A word holds a key's position
// under as many of its leading bits as fit. That settles nearly every key; the few runs that tie on those bits and are
// out of order are sorted again by the bits that follow. One thread's scratch memory.
template <class Key>
class Ranker {
 public:
  Lookahead& lookahead() { return sorter_.lookahead(); }

  // `keys` is the slice's first key.
  void rank(const Key* keys, const Slice& slice, KeyOrder<Key> order) {
    const size_t count = slice.span().size();
    keys_ = keys;
    count_ = count;
    positionBits_ = std::bit_width(count - 1);
    positionMask_ = (1U << positionBits_) - 1;
    const bool isExact = pack({0, count}, order, [](size_t i) { return i; });
    sorter_.sort(words_.data(), slice);
    if constexpr (sizeof(Key) > sizeof(uint16_t)) {
      if (!isExact) settleTies(slice, order);
    }
  }

  // Writes some of the elements of `source`, in the order found.
  template <class Element>
  void gather(const Element* source, Interval ranks, Element* __restrict target) const {
    const uint32_t* words = &words_[ranks.begin];
    const size_t mask = positionMask_;
    size_t i = 0;
    for (; i + 8 <= ranks.size(); i += 8) unrolled<8>([&](auto k) { target[i + k] = source[words[i + k] & mask]; });
    for (; i < ranks.size(); ++i) target[i] = source[words[i] & mask];
  }

  // All of them. The two may be the same.
  template <class Element>
  void permute(const Element* source, Element* target) {
    if (source == target) {
      std::copy_n(source, count_, buffer<Element>());
      source = buffer<Element>();
    }
    gather(source, {0, count_}, target);
  }

  void writePositions(uint32_t* target, size_t origin) const {
    std::transform(
        words_.begin(), words_.begin() + count_, target,
        [first = static_cast<uint32_t>(origin), mask = positionMask_](uint32_t word) { return first + (word & mask); });
  }

  // Room for a slice of anything, which only permute() spoils.
  template <class Element>
  Element* buffer() {
    return reinterpret_cast<Element*>(spare_.data());
  }

 private:
  using V = Vector<uint32_t>;

  // Returns whether the words hold all the bits in which the keys differ.
  template <class PositionAt>
  bool pack(Interval run, KeyOrder<Key> order, PositionAt positionAt) {
    const auto rankAt = [keys = keys_, order, positionAt](size_t i) { return order.rank(keys[positionAt(i)]); };
    // Narrow keys always fit, and are not worth a look.
    const Extremes<Key> extremes = sizeof(Key) <= sizeof(uint16_t) ? Extremes<Key>{0, 0} : extremesOf(run, rankAt);
    const int positionBits = positionBits_;
    const int dropped = std::max(static_cast<int>(std::bit_width(extremes.spread())) + positionBits - 32, 0);
    for (auto i = static_cast<uint32_t>(run.begin), end = static_cast<uint32_t>(run.end); i < end; ++i) {
      const auto leading = static_cast<uint32_t>((rankAt(i) - extremes.least) >> dropped);
      words_[i] = leading << positionBits | static_cast<uint32_t>(positionAt(i));
    }
    return dropped == 0;
  }

  bool tie(size_t a, size_t b) const { return (words_[a] ^ words_[b]) <= positionMask_; }

  // Calls found(run) for each run of tied words in `within` that is out of order. segmentOf(i) bounds the run at i.
  template <class SegmentOf, class Found>
  void findDisorder(Interval within, KeyOrder<Key> order, SegmentOf segmentOf, Found found) {
    const auto rankAt = [&](size_t i) { return order.rank(keys_[words_[i] & positionMask_]); };
    const V mask = V::broadcast(positionMask_);
    for (size_t block = within.begin; block + 1 < within.end;) {
      const unsigned differing = (V::load(&words_[block]) ^ V::load(&words_[block + 1])).above(mask);
      size_t next = block + V::kLanes;
      for (unsigned ties = differing ^ ((1U << V::kLanes) - 1); ties != 0; ties &= ties - 1) {
        const size_t at = block + std::countr_zero(ties);
        if (at + 1 >= within.end || rankAt(at) <= rankAt(at + 1)) continue;
        const Interval segment = segmentOf(at);
        if (at + 1 >= segment.end) continue;
        Interval run{at, at + 2};
        while (run.begin > segment.begin && tie(run.begin - 1, at)) --run.begin;
        while (run.end < segment.end && tie(run.end, at)) ++run.end;
        found(run);
        next = run.end;
        break;
      }
      block = next;
    }
  }

  // Each round narrows the keys of a run by at least 18 bits, so there are at most three.
  void settleTies(const Slice& slice, KeyOrder<Key> order) {
    std::span<Entry> runs(runs_[0].data(), 0);
    const auto note = [&](Interval run) {
      if (run.size() == 2) return std::swap(words_[run.begin], words_[run.begin + 1]);
      runs = {runs.data(), runs.size() + 1};
      runs.back() = makeEntry(run.begin, run.size());
    };
    size_t piece = 0;
    const auto segmentOf = [&](size_t at) {
      while (slice.piece(piece).end <= at) ++piece;
      return slice.isGap(piece) ? Interval{} : slice.piece(piece);
    };
    findDisorder({0, count_}, order, segmentOf, note);

    const auto intervalOf = [](Entry run) { return Interval{beginOf(run), beginOf(run) + lengthOf(run)}; };
    for (size_t round = 1; !runs.empty(); ++round) {
      bool isExact = true;
      for (const Entry run : runs) {
        isExact &= pack(intervalOf(run), order, [this](size_t i) { return words_[i] & positionMask_; });
      }
      sorter_.sort(words_.data(), runs);
      if (isExact) return;
      for (const Entry run : std::exchange(runs, {runs_[round % 2].data(), 0})) {
        findDisorder(
            intervalOf(run), order, [&](size_t) { return intervalOf(run); }, note);
      }
    }
  }

  WindowSorter<uint32_t> sorter_;
  // findDisorder() reads a vector past the end, and ignores what it finds there.
  alignas(kCacheLineBytes) std::array<uint32_t, kWindowKeys + 32> words_;
  alignas(kCacheLineBytes) std::array<std::byte, kWindowKeys * sizeof(uint64_t)> spare_;
  std::array<std::array<Entry, kWindowKeys / 3>, 2> runs_;
  const Key* keys_;
  size_t count_;
  int positionBits_;
  uint32_t positionMask_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
