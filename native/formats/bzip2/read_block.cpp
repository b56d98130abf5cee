// Reads the fields and the tables of a block, and decodes its symbols into ranks.

#include "cpu/runtime/stretches.h"
#include "formats/bzip2/bits.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/tables.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

class PrefixDecoder {
 public:
  // read() returns this for bits that are no code, which an incomplete table allows.
  static constexpr unsigned kNoSymbol = kMaxSymbols;

  // Lengths are from 1 to kMaxCodeLength. If there are too many short ones for a prefix code, the symbols that come
  // after the codes have run out get none, and the others can still be read.
  void assign(Bytes lengths) {
    shortCodes_.fill(0);
    longCount_ = 0;
    forEachCode(lengths, [&](unsigned symbol, uint32_t code, unsigned length) {
      if (code >> length != 0) return;
      const auto entry = static_cast<Entry>(symbol << kLengthBits | length);
      if (length <= kLookUpBits) {
        std::fill_n(&shortCodes_[code << (kLookUpBits - length)], 1U << (kLookUpBits - length), entry);
      } else {
        longEnds_[longCount_] = (code + 1) << (kMaxCodeLength - length);
        longCodes_[longCount_++] = entry;
      }
    });
  }

  // Takes up to kMaxCodeLength bits of the last refill.
  unsigned read(BitReader& bits) const {
    Entry entry = shortCodes_[bits.peek(kLookUpBits)];
    if (entry == 0) [[unlikely]] {
      entry = findLong(bits.peek(kMaxCodeLength));
    }
    bits.skip(entry % (1U << kLengthBits));
    return entry >> kLengthBits;
  }

 private:
  // An entry holds a symbol, and below it the length of its code. Shifts look at just six bits, so the length needs no
  // masking.
  using Entry = uint16_t;
  static constexpr unsigned kLengthBits = 6;

  Entry findLong(uint32_t padded) const {
    const size_t index =
        std::upper_bound(longEnds_.begin(), longEnds_.begin() + longCount_, padded) - longEnds_.begin();
    return index < longCount_ ? longCodes_[index] : kNoSymbol << kLengthBits;
  }

  std::array<Entry, size_t{1} << kLookUpBits> shortCodes_;
  std::array<Entry, kMaxSymbols> longCodes_;
  std::array<uint32_t, kMaxSymbols> longEnds_;  // Just past each long code, when padded to kMaxCodeLength bits.
  size_t longCount_ = 0;
};

// Ranks are cleared this far ahead, so that a run of zeros only moves the position, and a short block stays cheap.
constexpr size_t kClearAhead = 4096;

// Each step returns whether to go on to the next.
class BlockReader {
 public:
  BlockReader(Bytes input, size_t begin, size_t bound)
      : bits_(input, begin + kMarkBits), bound_(bound), block_{.begin = begin} {}

  ReadBlock read(std::span<uint8_t> buffer) {
    block_.checksum = bits_.read(kChecksumBits);
    block_.isRandomised = bits_.read(1) != 0;
    block_.origin = bits_.read(kOriginBits);
    if (readAlphabet() && readSelectors() && readTables()) readRanks(buffer);
    block_.end = bits_.position();
    return block_;
  }

 private:
  bool stop(const char* fault) {
    block_.fault = fault;
    return false;
  }

  bool readAlphabet() {
    const auto hasFlag = [](uint64_t flags, unsigned index) { return (flags >> (kAlphabetSide - 1 - index) & 1) != 0; };
    size_t count = 0;
    const uint64_t rows = bits_.read(kAlphabetSide);
    for (unsigned row = 0; row < kAlphabetSide; ++row) {
      if (!hasFlag(rows, row)) continue;
      const uint64_t columns = bits_.read(kAlphabetSide);
      for (unsigned column = 0; column < kAlphabetSide; ++column) {
        if (hasFlag(columns, column)) block_.alphabet[count++] = row * kAlphabetSide + column;
      }
    }
    endSymbol_ = count + 1;
    return count > 0 || stop("a block has an empty alphabet");
  }

  bool readSelectors() {
    tableCount_ = bits_.read(kTableCountBits);
    if (tableCount_ < kMinTables || tableCount_ > kMaxTables) return stop("a block must have from 2 to 6 code tables");
    selectorCount_ = bits_.read(kSelectorCountBits);
    TableOrder order;
    for (uint8_t& selector : std::span(selectors_).first(selectorCount_)) {
      if (bits_.position() > bound_) return false;
      bits_.refill();
      const size_t rank = std::countl_one(static_cast<uint8_t>(bits_.peek(8)));
      if (rank >= tableCount_) return stop("a selector names a code table that the block lacks");
      bits_.skip(rank + 1);
      selector = order.promote(rank);
    }
    return true;
  }

  bool readTables() {
    cpu::Pacer pacer;
    for (PrefixDecoder& table : std::span(tables_).first(tableCount_)) {
      CodeLengths lengths;
      uint64_t length = bits_.read(kCodeLengthBits);
      for (size_t symbol = 0; symbol <= endSymbol_;) {
        if (bits_.position() > bound_) return false;
        // A length may go up and down for as long as the input lasts.
        pacer.pass(1);
        if (length == 0 || length > kMaxCodeLength) return stop("a code must have from 1 to 20 bits");
        if (bits_.read(1) == 0) {
          lengths[symbol++] = length;
        } else {
          length = bits_.read(1) == 0 ? length + 1 : length - 1;
        }
      }
      table.assign(Bytes(lengths).first(endSymbol_ + 1));
    }
    return true;
  }

  void readRanks(std::span<uint8_t> buffer) {
    BitReader bits = bits_;
    const unsigned endSymbol = endSymbol_;
    size_t length = 0;
    size_t cleared = 0;
    unsigned digit = 0;
    const auto finish = [&](const char* fault) {
      bits_ = bits;
      block_.ranks = buffer.first(std::min(length, buffer.size()));
      block_.fault = fault;
    };

    for (const uint8_t selector : std::span(selectors_).first(selectorCount_)) {
      if (bits.position() > bound_) return finish(nullptr);
      const PrefixDecoder& table = tables_[selector];
#pragma GCC unroll 2
      for (size_t index = 0; index < kGroupLength; ++index) {
        if (length >= cleared) [[unlikely]] {
          if (length >= buffer.size()) return finish(nullptr);
          cancellationPoint();
          const size_t ahead = std::min(length + kClearAhead, buffer.size());
          std::fill(buffer.data() + cleared, buffer.data() + ahead, 0);
          cleared = ahead;
        }
        static_assert(2 * kMaxCodeLength <= kBurstBits);
        if (index % 2 == 0) bits.refill();
        const unsigned symbol = table.read(bits);
        if (symbol >= endSymbol) [[unlikely]] {
          return finish(symbol == endSymbol ? nullptr : "these bits are no code of their table");
        }
        // Masks take the place of branches, because which symbols are digits is unpredictable.
        const unsigned ifDigit = symbol < kDigitSymbols ? UINT32_MAX : 0;
        buffer[length] = static_cast<uint8_t>((symbol - 1) & ~ifDigit);
        length += ((symbol & ifDigit) + 1) << (digit & ifDigit);
        digit = (digit + 1) & ifDigit;
      }
    }
    finish("a block goes on past its last selector");
  }

  BitReader bits_;
  size_t bound_;
  ReadBlock block_;
  unsigned endSymbol_ = 0;
  size_t tableCount_ = 0;
  size_t selectorCount_ = 0;
  std::array<PrefixDecoder, kMaxTables> tables_;
  // More than a block can use, but writers have padded blocks with spare ones.
  std::array<uint8_t, size_t{1} << kSelectorCountBits> selectors_;
};

}  // namespace

ReadBlock readBlock(Bytes input, size_t begin, size_t bound, std::span<uint8_t> buffer) {
  return BlockReader(input, begin, bound).read(buffer);
}

}  // namespace cakesort::bzip2
