// Numbers of any format are widened to 64 bits a block at a time, so that all else here knows no formats.

#include "cpu/table/keys.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/error.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

using table::Chunk;
using table::loadAt;
using Block = std::array<uint64_t, table::kBlockRows>;

constexpr uint64_t kSignBit = uint64_t{1} << 63;

double fromHalf(uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  double magnitude = std::ldexp(exponent == 0 ? fraction : fraction + 1024, std::max(exponent, 1) - 25);
  if (exponent == 31) magnitude = fraction == 0 ? INFINITY : NAN;
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

// A two's complement integer of several words, the least first.
double fromWide(const uint8_t* bytes, size_t width) {
  const uint64_t flip = loadAt<int64_t>(bytes + width - 8) < 0 ? UINT64_MAX : 0;
  double magnitude = 0;
  for (size_t at = width; at > 8; at -= 8)
    magnitude = (magnitude + static_cast<double>(loadAt<uint64_t>(bytes + at - 8) ^ flip)) * 0x1p64;
  const uint64_t low = loadAt<uint64_t>(bytes) ^ flip;
  if (flip == 0) return magnitude + static_cast<double>(low);
  return -(magnitude + (low == UINT64_MAX ? 0x1p64 : static_cast<double>(low + 1)));
}

bool fitsOneWord(const uint8_t* bytes, size_t width) {
  const int64_t extension = loadAt<int64_t>(bytes) >> 63;
  for (size_t at = 8; at < width; at += 8) {
    if (loadAt<int64_t>(bytes + at) != extension) return false;
  }
  return true;
}

template <class Element, class Convert>
void widen(const Chunk& chunk, Interval rows, uint64_t* __restrict words, const Convert& convert) {
  const uint8_t* first = chunk.valueAt(rows.begin);
  const size_t stride = chunk.stride;
  if (stride == sizeof(Element)) {
    for (size_t i = 0; i < rows.size(); ++i) words[i] = convert(loadAt<Element>(first + i * sizeof(Element)));
  } else {
    for (size_t i = 0; i < rows.size(); ++i) words[i] = convert(loadAt<Element>(first + i * stride));
  }
}

void readFloats(const Chunk& chunk, Interval rows, uint64_t* words) {
  const auto asWord = [](auto number) { return std::bit_cast<uint64_t>(static_cast<double>(number)); };
  if (chunk.format == Format::kF16) {
    widen<uint16_t>(chunk, rows, words, [&](uint16_t bits) { return asWord(fromHalf(bits)); });
  } else if (chunk.format == Format::kWide) {
    for (size_t i = 0; i < rows.size(); ++i) words[i] = asWord(fromWide(chunk.valueAt(rows.begin + i), chunk.width));
  } else if (chunk.format == Format::kBit) {
    for (size_t i = 0; i < rows.size(); ++i)
      words[i] = asWord(table::bitAt(chunk.values.data(), chunk.start + rows.begin + i));
  } else {
    withType(static_cast<Type>(chunk.format),
             [&]<class Element>(Element) { widen<Element>(chunk, rows, words, asWord); });
  }
  if (chunk.scale == 1) return;
  for (size_t i = 0; i < rows.size(); ++i) words[i] = asWord(std::bit_cast<double>(words[i]) / chunk.scale);
}

// Returns a row whose value does not fit, if there is one.
std::optional<size_t> readIntegers(const Chunk& chunk, Interval rows, uint64_t* words) {
  if (chunk.format == Format::kBit) {
    for (size_t i = 0; i < rows.size(); ++i)
      words[i] = table::bitAt(chunk.values.data(), chunk.start + rows.begin + i) ? 1 : 0;
  } else if (chunk.format == Format::kRow) {
    std::iota(words, words + rows.size(), rows.begin);
  } else {
    const Type type = chunk.format == Format::kWide ? Type::kI64 : static_cast<Type>(chunk.format);
    withType(type, [&]<class Element>(Element) {
      if constexpr (std::is_integral_v<Element>) {
        widen<Element>(chunk, rows, words, [](Element number) { return static_cast<uint64_t>(number); });
      }
    });
  }
  if (chunk.format != Format::kWide && chunk.scale == 1) return {};
  const auto factor = static_cast<int64_t>(chunk.scale);
  for (size_t row = rows.begin; row < rows.end; ++row) {
    uint64_t& word = words[row - rows.begin];
    int64_t scaled = 0;
    const bool isCut = (chunk.format == Format::kWide && !fitsOneWord(chunk.valueAt(row), chunk.width)) ||
                       (chunk.format == Format::kU64 && word >= kSignBit);
    if ((__builtin_mul_overflow(static_cast<int64_t>(word), factor, &scaled) || isCut) && chunk.isValid(row))
      return row;
    word = static_cast<uint64_t>(scaled);
  }
  return {};
}

// The words of null rows may be anything.
std::optional<size_t> readWords(const Chunk& chunk, Interval rows, Domain domain, uint64_t* words) {
  if (chunk.format == Format::kNull) {
    std::fill_n(words, rows.size(), 0);
  } else if (domain == Domain::kFloat) {
    readFloats(chunk, rows, words);
  } else {
    return readIntegers(chunk, rows, words);
  }
  return {};
}

// Adding zero makes -0 into 0, and all NaNs are one value, the greatest.
uint64_t ordinalOfFloat(uint64_t word) {
  const double number = std::bit_cast<double>(word) + 0.0;
  const auto bits = std::isnan(number) ? uint64_t{0x7ff8} << 48 : std::bit_cast<uint64_t>(number);
  // Negating keeps trailing zeros, where inverting would not, so that round numbers have a large step.
  return bits >= kSignBit ? 0 - bits : bits + kSignBit;
}

std::optional<size_t> readOrdinals(const Chunk& chunk, Interval rows, Domain domain, uint64_t* words) {
  const std::optional<size_t> misfit = readWords(chunk, rows, domain, words);
  const auto map = [&](const auto& ordinalOf) { std::transform(words, words + rows.size(), words, ordinalOf); };
  if (domain == Domain::kFloat) map([](uint64_t word) { return ordinalOfFloat(word); });
  if (domain == Domain::kSigned) map([](uint64_t word) { return word ^ kSignBit; });
  if (domain == Domain::kSign) map([&](uint64_t word) { return chunk.format == Format::kU64 ? 1 : ~word >> 63; });
  return misfit;
}

void fillNulls(const Chunk& chunk, Interval rows, uint64_t filler, uint64_t* words) {
  if (!chunk.hasNulls()) return;
  for (size_t i = 0; i < rows.size(); ++i) words[i] = chunk.isValid(rows.begin + i) ? words[i] : filler;
}

void narrow(const uint64_t* __restrict words, const Array& target) {
  withBits(target.width(), [&]<class Bits>(Bits) {
    std::transform(words, words + target.length, target.data<Bits>(),
                   [](uint64_t word) { return static_cast<Bits>(word); });
  });
}

// Divides the multiples of a number by multiplying with its inverse modulo 2^64. Anything else comes out too large.
class ExactDivisor {
 public:
  explicit ExactDivisor(uint64_t divisor)
      : shift_(divisor == 0 ? 0 : std::countr_zero(divisor)),
        greatestQuotient_(divisor == 0 ? 0 : UINT64_MAX / divisor) {
    const uint64_t odd = divisor >> shift_ | 1;
    // Each of Newton's steps doubles the bits that are right.
    for (int step = 0; step < 6; ++step) inverse_ *= 2 - odd * inverse_;
  }

  uint64_t quotientOf(uint64_t multiple) const { return std::rotr(multiple * inverse_, shift_); }
  bool divides(uint64_t number) const { return quotientOf(number) <= greatestQuotient_; }

 private:
  int shift_;
  uint64_t greatestQuotient_;
  uint64_t inverse_ = 1;
};

uint64_t gapBetween(uint64_t one, uint64_t other) { return std::max(one, other) - std::min(one, other); }

// `range` holds some ordinal already.
void extend(table::Range& range, std::span<const uint64_t> ordinals, bool findsStep) {
  const uint64_t known = range.least;
  // Vectors compare signed numbers only.
  auto least = static_cast<int64_t>(range.least ^ kSignBit);
  auto greatest = static_cast<int64_t>(range.greatest ^ kSignBit);
  for (const uint64_t ordinal : ordinals) {
    least = std::min(least, static_cast<int64_t>(ordinal ^ kSignBit));
    greatest = std::max(greatest, static_cast<int64_t>(ordinal ^ kSignBit));
  }
  range.least = static_cast<uint64_t>(least) ^ kSignBit;
  range.greatest = static_cast<uint64_t>(greatest) ^ kSignBit;
  if (!findsStep || range.step == 1) return;
  ExactDivisor divisor(range.step);
  for (const uint64_t ordinal : ordinals) {
    if (divisor.divides(gapBetween(ordinal, known))) continue;
    range.step = std::gcd(range.step, gapBetween(ordinal, known));
    divisor = ExactDivisor(range.step);
  }
}

// Calls body(chunk, rows, words, part) on every block, with room for its words.
template <class Body>
void forAllBlocks(Team team, const table::Column& column, const Body& body) {
  runParts(team, {0, column.length()}, [&](Interval part, size_t index) {
    Block words;
    column.forEachBlock(part, [&](const Chunk& chunk, Interval rows) { body(chunk, rows, words.data(), index); });
  });
}

Team teamFor(Team whole, size_t rows) { return whole.sizedFor(rows, table::kRowGrain); }
Array blockOf(const Array& array, const Chunk& chunk, Interval rows) {
  return array.slice({chunk.first + rows.begin, chunk.first + rows.end});
}

}  // namespace

table::Range surveyColumn(Team team, const table::Column& column, Domain domain, bool findsStep) {
  team = teamFor(team, column.length());
  std::vector<table::Range> parts(team.parts());
  table::Fault fault;
  forAllBlocks(team, column, [&](const Chunk& chunk, Interval rows, uint64_t* ordinals, size_t part) {
    if (const auto misfit = readOrdinals(chunk, rows, domain, ordinals)) return fault.note(chunk.first + *misfit);
    table::Range range = parts[part];
    for (size_t i = 0; i < rows.size() && range.isEmpty(); ++i) {
      if (chunk.isValid(rows.begin + i)) range = {ordinals[i], ordinals[i]};
    }
    if (range.isEmpty()) return;
    fillNulls(chunk, rows, range.least, ordinals);
    extend(range, {ordinals, rows.size()}, findsStep);
    parts[part] = range;
  });
  if (fault) refuse("has a value that does not fit 64 bits, in the unit in which it must be compared.");

  std::erase_if(parts, [](const table::Range& part) { return part.isEmpty(); });
  table::Range whole = parts.empty() ? table::Range{} : parts.front();
  for (const table::Range& part : parts) {
    whole.step = std::gcd(whole.step, part.step);
    extend(whole, std::array{part.least, part.greatest}, true);
  }
  return whole;
}

void encodeColumn(Team team, const table::Column& column, Domain domain, const table::Range& range,
                  const table::Coder& coder, const Array& codes) {
  const ExactDivisor step(range.step);
  forAllBlocks(teamFor(team, column.length()), column, [&](const Chunk& chunk, Interval rows, uint64_t* words, size_t) {
    readOrdinals(chunk, rows, domain, words);
    const auto map = [&](const auto& codeOf) { std::transform(words, words + rows.size(), words, codeOf); };
    if (range.step <= 1) {
      map([coder, least = range.least](uint64_t ordinal) { return coder.codeOf(ordinal - least); });
    } else {
      map([coder, step, least = range.least](uint64_t ordinal) {
        return coder.codeOf(step.quotientOf(ordinal - least));
      });
    }
    fillNulls(chunk, rows, coder.nullCode(), words);
    narrow(words, blockOf(codes, chunk, rows));
  });
}

void convertColumn(Team team, const table::Column& column, Domain domain, const Array& target) {
  forAllBlocks(teamFor(team, column.length()), column, [&](const Chunk& chunk, Interval rows, uint64_t* words, size_t) {
    readWords(chunk, rows, domain, words);
    fillNulls(chunk, rows, 0, words);
    if (target.type == Type::kF32) {
      std::transform(words, words + rows.size(), words, [](uint64_t word) {
        return std::bit_cast<uint32_t>(static_cast<float>(std::bit_cast<double>(word)));
      });
    }
    narrow(words, blockOf(target, chunk, rows));
  });
}

void resolveIndices(Team team, const table::Column& column, uint32_t nullPosition, const Array& positions) {
  table::Fault fault;
  forAllBlocks(teamFor(team, column.length()), column, [&](const Chunk& chunk, Interval rows, uint64_t* words, size_t) {
    readWords(chunk, rows, Domain::kUnsigned, words);
    for (size_t i = 0; i < rows.size(); ++i) {
      if (words[i] >= chunk.limit && chunk.isValid(rows.begin + i)) return fault.note(chunk.first + rows.begin + i);
      words[i] += chunk.base;
    }
    fillNulls(chunk, rows, nullPosition, words);
    narrow(words, blockOf(positions, chunk, rows));
  });
  if (!fault) return;
  const Chunk& chunk = column.chunkOf(fault.row());
  uint64_t index = 0;
  readWords(chunk, {fault.row() - chunk.first, fault.row() - chunk.first + 1}, Domain::kUnsigned, &index);
  refuse("has the index ", chunk.format == Format::kU64 ? concat(index) : concat(static_cast<int64_t>(index)),
         " at position ", fault.row(), ", but it must be at least 0 and less than ", chunk.limit, ".");
}

void packCodes(Team team, const Array& high, const Array& low, unsigned lowBits, const Array& codes) {
  runParts(teamFor(team, codes.length), {0, codes.length}, [&](Interval part, size_t) {
    Block words;
    for (size_t first = part.begin; first < part.end; first += words.size()) {
      const size_t count = std::min(words.size(), part.end - first);
      withBits(high.width(), [&]<class Bits>(Bits) {
        const Bits* source = high.data<const Bits>() + first;
        for (size_t i = 0; i < count; ++i) words[i] = uint64_t{source[i]} << lowBits;
      });
      withBits(low.width(), [&]<class Bits>(Bits) {
        const Bits* source = low.data<const Bits>() + first;
        for (size_t i = 0; i < count; ++i) words[i] |= source[i];
      });
      narrow(words.data(), codes.slice({first, first + count}));
    }
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
