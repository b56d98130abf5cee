// All threads share one hash table, with open addressing. They take the rows in rounds that cannot overfill it, and it
// grows between rounds. So its size follows the number of distinct strings, and it stays in cache if they are few.

#include "cpu/table/dictionary.h"

#include <algorithm>
#include <array>
#include <optional>
#include <thread>

#include "cpu/table/text.h"

namespace cakesort::table {
namespace {

// A round then gives each thread some hundred microseconds of work.
constexpr size_t kFirstSlotsPerThread = size_t{1} << 15;
// A slot is fetched this many rows before it is probed.
constexpr size_t kProbeAhead = 24;
constexpr uint64_t kGolden = 0x9e3779b97f4a7c15;

uint64_t mix(uint64_t one, uint64_t other) {
  const __uint128_t product = __uint128_t{one} * other;
  return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
}

// For a string longer than a word. Its last words overlap those before.
uint64_t digestOf(Text text, uint64_t seed) {
  const auto wordAt = [&](size_t at) { return loadAt<uint64_t>(text.data() + std::min(at, text.size() - kWordBytes)); };
  uint64_t digest = mix(seed, kGolden);
  for (size_t at = 0; at < text.size(); at += 2 * kWordBytes)
    digest = mix(wordAt(at) ^ seed, wordAt(at + kWordBytes) ^ digest);
  return digest;
}

// Any other state is one more than a row.
constexpr uint32_t kEmpty = 0;
constexpr uint32_t kBeingFilled = UINT32_MAX;

struct Slot {
  uint32_t state;
  uint32_t length;
  uint64_t word;  // A short string itself, and the digest of any other.
};

// It is small, so that a loop can keep a copy in registers.
struct Slots {
  std::span<Slot> all;
  uint64_t seed;

  size_t homeOf(uint64_t word) const { return mix(word ^ seed, kGolden) & (all.size() - 1); }

  // Returns the state of the slot that has the string, which is the new one's if there was none.
  template <class IsSame>
  [[gnu::always_inline]] uint32_t insert(Slot wanted, const IsSame& isSame, size_t& added) const {
    for (size_t at = homeOf(wanted.word);; at = (at + 1) & (all.size() - 1)) {
      Slot& slot = all[at];
      uint32_t state = __atomic_load_n(&slot.state, __ATOMIC_ACQUIRE);
      if (state == kEmpty || state == kBeingFilled) [[unlikely]]
        state = claim(slot, wanted);
      added += state == wanted.state ? 1 : 0;
      if (slot.word == wanted.word && slot.length == wanted.length && (state == wanted.state || isSame(state - 1)))
          [[likely]] {
        return state;
      }
    }
  }

  // Fills the slot, or waits for the thread that was quicker.
  static uint32_t claim(Slot& slot, Slot wanted) {
    uint32_t state = kEmpty;
    if (__atomic_compare_exchange_n(&slot.state, &state, kBeingFilled, false, __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE)) {
      slot.length = wanted.length;
      slot.word = wanted.word;
      __atomic_store_n(&slot.state, wanted.state, __ATOMIC_RELEASE);
      return wanted.state;
    }
    for (; state == kBeingFilled; state = __atomic_load_n(&slot.state, __ATOMIC_ACQUIRE)) std::this_thread::yield();
    return state;
  }
};

class StringTable {
 public:
  StringTable(Workspace& workspace, const Column& column, uint32_t seed)
      : workspace_(workspace), column_(column), slots_{{}, mix(seed + kGolden, kGolden)} {
    resize(std::bit_ceil(std::min(2 * column.length() + 4, kFirstSlotsPerThread * workspace.team().size())));
  }

  void insertAll(uint32_t* representativeOf) {
    for (size_t done = 0; done < column_.length();) {
      if (size_ > slots_.all.size() / 2) resize(2 * slots_.all.size());
      const Interval round{done, std::min(done + slots_.all.size() / 4 * 3 - size_, column_.length())};
      cpu::runParts(workspace_.team().sizedFor(round.size(), kRowGrain / 4), round, [&](Interval part, size_t) {
        column_.forEachBlock(part,
                             [&](const Chunk& chunk, Interval rows) { insertBlock(chunk, rows, representativeOf); });
      });
      requireSound(fault_);
      done = round.end;
    }
  }

  size_t size() const { return size_; }

  void listRows(uint32_t* rows) const {
    const Team team = workspace_.team().sizedFor(slots_.all.size(), kRowGrain);
    const auto within = [&](Interval part) { return slots_.all.subspan(part.begin, part.size()); };
    const std::vector places = placeParts(team, slots_.all.size(), [&](Interval part) -> uint64_t {
      return std::ranges::count_if(within(part), [](const Slot& slot) { return slot.state != kEmpty; });
    });
    cpu::runParts(team, {0, slots_.all.size()}, [&](Interval part, size_t index) {
      uint32_t* next = rows + places[index];
      for (const Slot& slot : within(part)) {
        if (slot.state != kEmpty) *next++ = slot.state - 1;
      }
    });
  }

 private:
  void resize(size_t count) {
    Buffer memory(workspace_.device(), count * sizeof(Slot));
    const Array bytes = memory.view(Type::kU8, memory.bytes());
    workspace_.device().zero(bytes);
    const std::span<const Slot> old = std::exchange(slots_.all, {bytes.data<Slot>(), count});
    cpu::runParts(workspace_.team().sizedFor(old.size(), kRowGrain), {0, old.size()}, [&](Interval part, size_t) {
      size_t added = 0;
      for (const Slot& slot : old.subspan(part.begin, part.size())) {
        if (slot.state != kEmpty)
          slots_.insert(
              slot, [](uint32_t) { return false; }, added);
      }
    });
    memory_.emplace(std::move(memory));
  }

  // Both are equally long.
  [[gnu::noinline]] bool haveSameText(size_t row, size_t other) {
    const auto textOf = [this](size_t at) {
      return textAt(column_.chunkOf(at), at - column_.chunkOf(at).first, fault_);
    };
    const Text text = textOf(row);
    return std::memcmp(text.data(), textOf(other).data(), text.size()) == 0;
  }

  // The format is a constant here, which spares each row the question.
  template <Format kFormat>
  void describeBlock(Chunk chunk, Interval rows, Slot* __restrict wanted) {
    chunk.format = kFormat;
    for (size_t row = rows.begin; row < rows.end; ++row, ++wanted) {
      if (!chunk.isValid(row)) {
        *wanted = {};
        continue;
      }
      const Text text = textAt(chunk, row, fault_);
      *wanted = {u32(chunk.first + row + 1), u32(text.size()),
                 text.size() <= kWordBytes ? wordOf(chunk, text) : digestOf(text, slots_.seed)};
    }
  }

  // Short strings of one length, none of them null, while the table is small: a row then takes a dozen instructions.
  void insertWords(const Chunk& chunk, Interval rows, uint32_t* representativeOf) {
    const Slots slots = slots_;
    const uint32_t length = u32(chunk.width);
    const uint64_t mask = UINT64_MAX >> 8 * (kWordBytes - length);
    const uint8_t* bytes = chunk.valueAt(rows.begin);
    size_t added = 0;
    for (size_t row = chunk.first + rows.begin, end = chunk.first + rows.end; row < end; ++row, bytes += length) {
      const Slot wanted{u32(row + 1), length, loadAt<uint64_t>(bytes) & mask};
      representativeOf[row] = slots.insert(
                                  wanted, [](uint32_t) { return true; }, added) -
                              1;
    }
    if (added != 0) size_ += added;
  }

  // Fetches the string that is in the slot where a search will begin, if it looks the same. Its offset comes first.
  void fetchRival(const Slot& wanted, bool hasOffset) {
    const Slot& slot = slots_.all[slots_.homeOf(wanted.word)];
    const uint32_t state = __atomic_load_n(&slot.state, __ATOMIC_ACQUIRE);
    if (wanted.length <= kWordBytes || state == kEmpty || state == kBeingFilled || slot.word != wanted.word) return;
    const Chunk& chunk = column_.chunkOf(state - 1);
    const size_t row = state - 1 - chunk.first;
    if (!hasOffset) return chunk.fetchEntry(row);
    const Text text = textAt(chunk, row, fault_);
    __builtin_prefetch(text.data());
    __builtin_prefetch(text.data() + text.size() - 1);
  }

  void insertBlock(const Chunk& chunk, Interval rows, uint32_t* representativeOf) {
    const bool isLarge = size_ > kFirstSlotsPerThread / 2;
    if (!isLarge && chunk.format == Format::kFixed && !chunk.hasNulls() && chunk.width - 1 < kWordBytes &&
        chunk.stride == chunk.width && rows.end + kWordBytes <= chunk.length) {
      return insertWords(chunk, rows, representativeOf);
    }
    std::array<Slot, kBlockRows> wanted;
    auto describe = &StringTable::describeBlock<Format::kNull>;
    if (chunk.format == Format::kBytes) describe = &StringTable::describeBlock<Format::kBytes>;
    if (chunk.format == Format::kViews) describe = &StringTable::describeBlock<Format::kViews>;
    if (chunk.format == Format::kFixed) describe = &StringTable::describeBlock<Format::kFixed>;
    (this->*describe)(chunk, rows, wanted.data());

    const Slots slots = slots_;
    const size_t prefetched = isLarge ? rows.size() : 0;
    uint32_t* representatives = representativeOf + chunk.first + rows.begin;
    size_t added = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (i + kProbeAhead < prefetched) __builtin_prefetch(&slots.all[slots.homeOf(wanted[i + kProbeAhead].word)]);
      if (i + kProbeAhead < prefetched) {
        fetchRival(wanted[i + kProbeAhead / 2], false);
        fetchRival(wanted[i + kProbeAhead / 4], true);
      }
      const Slot slot = wanted[i];
      const auto isSame = [&](uint32_t row) { return slot.length <= kWordBytes || haveSameText(row, slot.state - 1); };
      const uint32_t state = slot.state == kEmpty ? kEmpty : slots.insert(slot, isSame, added);
      representatives[i] = state - 1;
    }
    if (added != 0) size_ += added;
  }

  Workspace& workspace_;
  const Column& column_;
  std::optional<Buffer> memory_;
  Slots slots_;
  std::atomic<size_t> size_ = 0;
  Fault fault_;
};

}  // namespace

Array findRepresentatives(Workspace& workspace, const Column& column, uint32_t seed, const Array& representativeOf) {
  StringTable table(workspace, column, seed);
  table.insertAll(representativeOf.data<uint32_t>());
  const Array representatives = workspace.take(Type::kU32, table.size());
  table.listRows(representatives.data<uint32_t>());
  return representatives;
}

void encodeByPlace(Workspace& workspace, const Array& representativeOf, const Array& representatives,
                   const Coder& coder, const Array& codes) {
  withBits(codes.width(), [&]<class Code>(Code) {
    // Each representative's own code comes first, so that the other rows can copy it.
    Code* codeOf = codes.data<Code>();
    cpu::runParts(workspace.team().sizedFor(representatives.length, kRowGrain), {0, representatives.length},
                  [=](Interval part, size_t) {
                    for (size_t place = part.begin; place < part.end; ++place) {
                      codeOf[representatives.data<uint32_t>()[place]] = static_cast<Code>(coder.codeOf(place));
                    }
                  });
    const auto nullCode = static_cast<Code>(coder.nullCode());
    const uint32_t* sources = representativeOf.data<uint32_t>();
    cpu::runParts(workspace.team().sizedFor(codes.length, kRowGrain), {0, codes.length}, [=](Interval part, size_t) {
      for (size_t row = part.begin; row < part.end; ++row) {
        const uint32_t source = sources[row];
        if (source != row) codeOf[row] = source == kNoRow ? nullCode : codeOf[source];
      }
    });
  });
}

}  // namespace cakesort::table
