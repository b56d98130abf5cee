#pragma once

#include <bit>
#include <span>

#include "core/sort/key_order.h"
#include "cpu/simd/marks.h"
#include "cpu/sort/extremes.h"
#include "cpu/sort/window_sorter.h"

namespace cakesort::cpu::CAKESORT_ISA {

template <class Key>
struct KeySpan {
  Extremes<Key> ranks;
  // With floats, this many magnitudes lie between zero and the least other one.
  Key unusedMagnitudes = std::numeric_limits<Key>::max();

  void add(KeySpan other) {
    ranks.add(other.ranks);
    unusedMagnitudes = std::min(unusedMagnitudes, other.unusedMagnitudes);
  }
};

template <class Key, class KeyAt>
KeySpan<Key> spanOf(Interval positions, KeyOrder<Key> order, KeyAt keyAt) {
  if (sizeof(Key) < sizeof(float) || !order.hasNaNs())
    return {extremesOf(positions, [=](size_t i) { return order.rank(keyAt(i)); })};
  Key least = std::numeric_limits<Key>::max();
  Key greatest = 0;
  Key unused = least;
  for (size_t i = positions.begin; i < positions.end; ++i) {
    const Key rank = order.rank(keyAt(i));
    const auto below = static_cast<Key>((keyAt(i) & order.magnitude) - 1);
    least = rank < least ? rank : least;
    greatest = rank > greatest ? rank : greatest;
    unused = below < unused ? below : unused;
  }
  return {{least, greatest}, unused};
}

// Maps keys to numbers of a few bits, keeping their order but for ties.
//
// Nearly half of all floats lie closer to zero than any that data holds. So where keys lie on both sides of that hole,
// or zero itself is one of them, it is cut out, and the bits go to the ranks that are in use.
template <class Key>
class Quantizer {
 public:
  Quantizer(KeyOrder<Key> order, KeySpan<Key> span, int bits) : order_(order), least_(span.ranks.least) {
    Key spread = span.ranks.spread();
    // The hole takes -0 and +0 for equal, so it is left in where the keys fit as they are.
    if (order.hasNaNs() && static_cast<int>(std::bit_width(spread)) > bits) {
      const Key reach = std::min<Key>(span.unusedMagnitudes, order.magnitude / 2);
      const Key lesserZero = std::min(order.rank(0), order.rank(KeyOrder<Key>::kSign));
      holeBegin_ = std::clamp<Key>(lesserZero - reach, least_, span.ranks.greatest);
      holeEnd_ = std::clamp<Key>(lesserZero + 1 + reach, least_, span.ranks.greatest);
      spread -= holeEnd_ - holeBegin_;
    }
    dropped_ = std::max(static_cast<int>(std::bit_width(spread)) - bits, 0);
  }

  // Whether different keys get different numbers.
  bool isExact() const { return dropped_ == 0 && holeBegin_ == holeEnd_; }

  // Calls use(numberOf). Loops over numberOf(key) vectorise.
  template <class Use>
  void visit(const Use& use) const {
    if (sizeof(Key) < sizeof(float) || holeBegin_ == holeEnd_) {
      return use([*this](Key key) { return static_cast<Key>(order_.rank(key) - least_) >> dropped_; });
    }
    use([*this](Key key) {
      const Key rank = order_.rank(key);
      const Key skipped = std::min(std::max(rank, holeBegin_), holeEnd_) - holeBegin_;
      return static_cast<Key>(rank - skipped - least_) >> dropped_;
    });
  }

 private:
  KeyOrder<Key> order_;
  Key least_;
  Key holeBegin_ = 0;
  Key holeEnd_ = 0;
  int dropped_;
};

// Finds the stable order of the keys of a slice, of any width, with the 32-bit networks. A word holds a key's position
// under as many of its leading bits as fit. That settles nearly every key; the few runs that tie on those bits and are
// out of order are sorted again by the bits that follow. It is one thread's scratch memory.
class Ranker {
 public:
  Lookahead& lookahead() { return sorter_.lookahead(); }

  // `keys` is the slice's first key.
  template <class Key>
  [[gnu::noinline]] void rank(const Key* keys, const Slice& slice, KeyOrder<Key> order) {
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
    const size_t count = ranks.size();
#pragma GCC unroll 8
    for (size_t i = 0; i < count; ++i) target[i] = opaque(source[words[i] & mask]);
  }

  // Writes all the elements. `source` may be the target.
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

  // The inverse of gather(), for all the elements.
  void scatter(const uint32_t* source, uint32_t* __restrict target) const {
    const size_t mask = positionMask_;
    const size_t count = count_;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; ++i) target[words_[i] & mask] = opaque(source[i]);
  }

  size_t positionAt(size_t rank) const { return words_[rank] & positionMask_; }

  // Marks those of kMarks words that tie with the next, short of `end`. Equal keys of a segment always do.
  Marks markTies(size_t first, size_t end) const {
    const V mask = V::broadcast(positionMask_);
    Marks apart = 0;
    for (size_t at = 0; at < kMarks; at += V::kLanes) {
      apart |= Marks{(V::load(&words_[first + at]) ^ V::load(&words_[first + at + 1])).above(mask)} << at;
    }
    return first + kMarks < end ? ~apart : ~apart & ((Marks{1} << (end - 1 - first)) - 1);
  }

  // It holds a slice of any type, and only permute() overwrites it.
  template <class Element>
  Element* buffer() {
    return reinterpret_cast<Element*>(spare_.data());
  }

 private:
  using V = Vector<uint32_t>;

  template <class Key>
  const Key* keysAs() const {
    return static_cast<const Key*>(keys_);
  }

  // Returns whether the words hold all the bits in which the keys differ.
  template <class Key, class PositionAt>
  bool pack(Interval run, KeyOrder<Key> order, PositionAt positionAt) {
    const auto keyAt = [keys = keysAs<Key>(), positionAt](size_t i) { return keys[positionAt(i)]; };
    const int positionBits = positionBits_;
    const auto packWith = [&](auto leadingOf) {
      for (auto i = static_cast<uint32_t>(run.begin), end = static_cast<uint32_t>(run.end); i < end; ++i) {
        words_[i] = static_cast<uint32_t>(leadingOf(keyAt(i))) << positionBits | static_cast<uint32_t>(positionAt(i));
      }
    };
    // Narrow keys always fit, and are not worth a look.
    if constexpr (sizeof(Key) <= sizeof(uint16_t)) {
      packWith([order](Key key) { return order.rank(key); });
      return true;
    } else {
      const Quantizer<Key> quantizer(order, spanOf(run, order, keyAt), 32 - positionBits);
      quantizer.visit(packWith);
      return quantizer.isExact();
    }
  }

  bool tie(size_t a, size_t b) const { return (words_[a] ^ words_[b]) <= positionMask_; }

  // Marks those of kMarks words that tie with the next, and whose key is greater than that one's.
  template <class Key>
  Marks markDisorder(size_t first, size_t end, KeyOrder<Key> order) const {
    Marks ties = markTies(first, end);
    if (std::popcount(ties) > kMostSingleTies && first + kMarks < end) {
      std::array<Key, kMarks + 1> keys;
      gather(keysAs<Key>(), {first, first + keys.size()}, keys.data());
      const Key* following = opaque(keys.data() + 1);
      std::array<Key, kMarks> descends;
      for (size_t i = 0; i < kMarks; ++i) descends[i] = order.rank(keys[i]) > order.rank(following[i]) ? 1 : 0;
      return ties & markNonZero(descends.data(), Key{1});
    }
    const auto rankAt = [&](size_t i) { return order.rank(keysAs<Key>()[words_[first + i] & positionMask_]); };
    Marks disorder = 0;
    for (; ties != 0; ties &= ties - 1) {
      const int at = std::countr_zero(ties);
      disorder |= Marks{rankAt(at) > rankAt(at + 1)} << at;
    }
    return disorder;
  }

  // Calls found(run) for each run of tied words in `within` that is out of order. segmentOf(i) bounds the run at i.
  template <class Key, class SegmentOf, class Found>
  void findDisorder(Interval within, KeyOrder<Key> order, SegmentOf segmentOf, Found found) {
    size_t settled = within.begin;
    for (size_t first = within.begin; first + 1 < within.end; first = std::max(first + kMarks, settled)) {
      for (Marks marks = markDisorder(first, within.end, order); marks != 0; marks &= marks - 1) {
        const size_t at = first + std::countr_zero(marks);
        if (at < settled) continue;
        const Interval segment = segmentOf(at);
        if (at + 1 >= segment.end) continue;
        Interval run{at, at + 2};
        while (run.begin > segment.begin && tie(run.begin - 1, at)) --run.begin;
        while (run.end < segment.end && tie(run.end, at)) ++run.end;
        found(run);
        settled = run.end;
      }
    }
  }

  // Each round narrows the keys of a run by at least 18 bits, so there are at most four.
  template <class Key>
  [[gnu::noinline]] void settleTies(const Slice& slice, KeyOrder<Key> order) {
    std::span<PackedRun> runs(runs_[0].data(), 0);
    const auto note = [&](Interval run) {
      if (run.size() == 2) return std::swap(words_[run.begin], words_[run.begin + 1]);
      runs = {runs.data(), runs.size() + 1};
      runs.back() = packRun(run.begin, run.size());
    };
    size_t piece = 0;
    const auto segmentOf = [&](size_t at) {
      while (slice.piece(piece).end <= at) ++piece;
      return slice.isGap(piece) ? Interval{} : slice.piece(piece);
    };
    findDisorder({0, count_}, order, segmentOf, note);

    const auto intervalOf = [](PackedRun run) { return Interval{beginOf(run), beginOf(run) + lengthOf(run)}; };
    for (size_t round = 1; !runs.empty(); ++round) {
      bool isExact = true;
      for (const PackedRun run : runs) {
        isExact &= pack(intervalOf(run), order, [this](size_t i) { return words_[i] & positionMask_; });
      }
      sorter_.sort(words_.data(), runs);
      if (isExact) return;
      for (const PackedRun run : std::exchange(runs, {runs_[round % 2].data(), 0})) {
        findDisorder(
            intervalOf(run), order, [&](size_t) { return intervalOf(run); }, note);
      }
    }
  }

  WindowSorter<uint32_t> sorter_;
  // findDisorder() reads past the end, and ignores what it finds there.
  alignas(kCacheLineBytes) std::array<uint32_t, kWindowKeys + 2 * kMarks> words_;
  alignas(kCacheLineBytes) std::array<std::byte, kWindowKeys * sizeof(uint64_t)> spare_;
  std::array<std::array<PackedRun, kWindowKeys / 3>, 2> runs_;
  const void* keys_;
  size_t count_;
  int positionBits_;
  uint32_t positionMask_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
