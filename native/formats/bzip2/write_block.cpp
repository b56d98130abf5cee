// Turns the ranks of a block into symbols, and writes them after the tables that code them.

#include "cpu/runtime/stretches.h"
#include "formats/bzip2/bits.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/checksum.h"
#include "formats/bzip2/tables.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

// The digits of a run's length are the bits of that length plus one, less the highest.
uint16_t* encodeZeroRun(size_t length, uint16_t* symbols) {
  size_t bits = length + 1;
  for (; bits >= 32; bits >>= 1) *symbols++ = bits & 1;
  // The last four digits go out at once, whether or not they all count. The product has each in a lane of its own.
  const uint64_t digits = (bits & 15) * 0x0000'2000'4000'8001 & 0x0001'0001'0001'0001;
  std::memcpy(symbols, &digits, sizeof digits);
  return symbols + std::bit_width(bits) - 1;
}

// It lists the ranks that are not zero first, so that no branch depends on which they are.
Symbols encodeRanks(Bytes ranks, uint16_t endSymbol, uint16_t* symbols) {
  std::array<uint32_t, 1024> listed;
  uint16_t* next = symbols;
  size_t runBegin = 0;
  for (size_t begin = 0; begin < ranks.size(); begin += listed.size()) {
    size_t count = 0;
    for (size_t at = begin; at < std::min(begin + listed.size(), ranks.size()); ++at) {
      listed[count] = at;
      count += ranks[at] != 0 ? 1 : 0;
    }
    for (const size_t at : std::span(listed).first(count)) {
      next = encodeZeroRun(at - runBegin, next);
      *next++ = ranks[at] + 1;
      runBegin = at + 1;
    }
  }
  next = encodeZeroRun(ranks.size() - runBegin, next);
  *next++ = endSymbol;
  return {symbols, next};
}

void writeAlphabet(BitWriter& bits, const BlockHeader& header) {
  std::array<uint16_t, kAlphabetSide> rows{};
  for (size_t byte = 0; byte < 256; ++byte) {
    uint16_t& row = rows[byte / kAlphabetSide];
    row = row << 1 | (header.isInAlphabet[byte] ? 1 : 0);
  }
  for (const uint16_t row : rows) bits.write(row != 0 ? 1 : 0, 1);
  for (const uint16_t row : rows) {
    if (row != 0) bits.write(row, kAlphabetSide);
  }
}

void writeSelectors(BitWriter& bits, Bytes selectors) {
  bits.write(selectors.size(), kSelectorCountBits);
  TableOrder order;
  for (const uint8_t table : selectors) {
    const size_t rank = order.rankOf(table);
    order.promote(rank);
    bits.write((2U << rank) - 2, rank + 1);
  }
}

void writeTable(BitWriter& bits, Bytes lengths) {
  unsigned current = lengths.front();
  bits.write(current, kCodeLengthBits);
  for (const uint8_t length : lengths) {
    for (; current < length; ++current) bits.add(0b10, 2);
    for (; current > length; --current) bits.add(0b11, 2);
    bits.write(0, 1);
  }
}

// Returns the bit position after the symbols. The writer is a copy, so that it stays in registers.
size_t writeSymbols(BitWriter bits, Symbols symbols, const Tables& tables, size_t codeCount) {
  struct Code {
    uint32_t bits;
    uint32_t length;
  };
  std::array<std::array<Code, kMaxSymbols>, kMaxTables> codesOfTable;
  for (size_t table = 0; table < tables.count; ++table) {
    forEachCode(Bytes(tables.lengths[table]).first(codeCount), [&](unsigned symbol, uint32_t code, unsigned length) {
      codesOfTable[table][symbol] = {code, length};
    });
  }
  constexpr size_t kBurst = kBurstBits / kLongestWrittenCode;
  for (size_t group = 0; group < groupCountOf(symbols); ++group) {
    const auto& codes = codesOfTable[tables.selectors[group]];
    Symbols rest = groupOf(symbols, group);
    for (; rest.size() >= kBurst; rest = rest.subspan(kBurst)) {
      for (const uint16_t symbol : rest.first<kBurst>()) bits.add(codes[symbol].bits, codes[symbol].length);
      bits.flush();
    }
    for (const uint16_t symbol : rest) bits.write(codes[symbol].bits, codes[symbol].length);
  }
  return bits.position();
}

}  // namespace

BlockHeader prepareText(Bytes bytes, uint8_t* text) {
  Checksum checksum;
  cpu::inStretches({0, bytes.size()}, cpu::kStretchBytes,
                   [&](Interval part) { checksum.add(bytes.subspan(part.begin, part.size())); });
  BlockHeader header{.checksum = checksum.value(), .length = encodeRuns(bytes, text)};
  cancellationPoint();
  const std::span encoded(text, header.length);
  for (const uint8_t byte : encoded) header.isInAlphabet[byte] = true;
  std::array<uint8_t, 256> places;
  for (size_t byte = 0, place = 0; byte < 256; place += header.isInAlphabet[byte++] ? 1 : 0) places[byte] = place;
  for (uint8_t& byte : encoded) byte = places[byte];
  return header;
}

// The best code is no worse than nine bits for every symbol, and selectors add less than another bit for each. An entry
// of a table takes less than 8 bytes, including the one occurrence that an absent symbol is counted with.
size_t writtenBound(size_t blocks, size_t textLength) {
  return blocks * kMaxTables * kMaxSymbols * 8 + textLength * 10 / 8;
}

size_t writeBlock(const BlockHeader& header, Bytes ranks, uint16_t* symbols, std::span<uint8_t> target) {
  const size_t codeCount = std::count(header.isInAlphabet.begin(), header.isInAlphabet.end(), true) + 2;
  const Symbols encoded = encodeRanks(ranks, codeCount - 1, symbols);
  cancellationPoint();
  const Tables tables = chooseTables(encoded, codeCount);
  cancellationPoint();

  BitWriter bits(target);
  bits.write(kBlockMark, kMarkBits);
  bits.write(header.checksum, kChecksumBits);
  bits.write(0, 1);  // Not randomised.
  bits.write(header.origin, kOriginBits);
  writeAlphabet(bits, header);
  bits.write(tables.count, kTableCountBits);
  writeSelectors(bits, Bytes(tables.selectors).first(groupCountOf(encoded)));
  for (size_t table = 0; table < tables.count; ++table) writeTable(bits, Bytes(tables.lengths[table]).first(codeCount));
  return writeSymbols(bits, encoded, tables, codeCount);
}

}  // namespace cakesort::bzip2
