#pragma once

// Reads the numbers of a line. The usual spellings take a fast path, which is inlined from here. All others, and all
// faults, are left to a slow path that looks at the whole word again.

#include <array>
#include <bit>
#include <limits>
#include <optional>
#include <type_traits>

#include "formats/market/cursor.h"

namespace cakesort::market {

// The slow path, which throws a Fault for a bad word. `role` is what the word stands for, such as "the row".
uint64_t countFrom(std::string_view word, const char* role);
size_t indexFrom(std::string_view word, const char* role, size_t extent);
template <class T>
T numberFrom(std::string_view word, const char* role, bool mustBeInteger);

// It equals significand * 2^exponent, and the top bit of the significand is set.
struct PowerOfTen {
  uint64_t significand;
  int exponent;
};

constexpr int kLeastPower = -326;
constexpr int kMostPower = 308;

// The significands are rounded down. Each step keeps 124 bits, so all steps together lose far less than the last of the
// 64.
inline constexpr auto kPowersOfTen = [] {
  std::array<PowerOfTen, kMostPower - kLeastPower + 1> powers{};
  for (const int step : {1, -1}) {
    __uint128_t bits = __uint128_t{1} << 123;
    int exponent = -123;
    for (int power = 0; power >= kLeastPower && power <= kMostPower; power += step) {
      powers[power - kLeastPower] = {static_cast<uint64_t>(bits >> 60), exponent + 60};
      bits = step > 0 ? bits * 10 : (bits << 4) / 10;
      exponent -= step > 0 ? 0 : 4;
      for (; bits >> 124 != 0; bits >>= 1) ++exponent;
    }
  }
  return powers;
}();

// Returns the T that is nearest to digits * 10^power with one multiplication, in the manner of Eisel and Lemire. It
// declines close to a tie or to an end of the normal range, where its error could change the rounding. That is fewer
// than 1 number in 100.
template <class T>
[[gnu::always_inline]] inline std::optional<T> eiselLemire(uint64_t digits, int64_t power) {
  using Limits = std::numeric_limits<T>;
  using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
  constexpr int kDropped = 64 - Limits::digits;
  constexpr uint64_t kHalf = uint64_t{1} << (kDropped - 1);
  // The power and the product each fall short by up to one unit, and the shift doubles that.
  constexpr uint64_t kMostError = 5;

  if (digits == 0) return 0;
  if (power < kLeastPower || power > kMostPower) return std::nullopt;
  const PowerOfTen& factor = kPowersOfTen[power - kLeastPower];
  const int zeros = std::countl_zero(digits);
  uint64_t product = __uint128_t{digits << zeros} * factor.significand >> 64;
  const int shift = product >> 63 ^ 1;
  product <<= shift;
  const int topBit = factor.exponent + 127 - zeros - shift;
  if (topBit < Limits::min_exponent || topBit >= Limits::max_exponent - 1) return std::nullopt;

  const uint64_t dropped = product & (2 * kHalf - 1);
  if (kHalf - dropped <= kMostError) return std::nullopt;
  // The leading bit adds one to the exponent, and a carry from rounding up adds another.
  const Bits exponent = static_cast<Bits>(topBit - Limits::min_exponent + 1) << (Limits::digits - 1);
  return std::bit_cast<T>(static_cast<Bits>(exponent + (product >> kDropped) + (dropped > kHalf ? 1 : 0)));
}

// This many decimal digits cannot overflow 64 bits.
constexpr size_t kSafeDigits = 19;

// Takes the next word of the line. An index runs from 1 to `extent` in the text, and from 0 in the result.
[[gnu::always_inline]] inline size_t readIndex(Cursor& cursor, const char* role, size_t extent) {
  cursor.skipBlanks();
  const char* begin = cursor.at();
  uint64_t index = 0;
  if (cursor.takeDigits(index) <= kSafeDigits && index - 1 < extent && cursor.isAtWordEnd()) return index - 1;
  cursor.moveTo(begin);
  return indexFrom(cursor.word(), role, extent);
}

template <class T>
[[gnu::always_inline]] inline std::optional<T> usualMagnitude(Cursor& cursor, bool mustBeInteger) {
  uint64_t digits = 0;
  size_t length = cursor.takeDigits(digits);
  if (length > kSafeDigits || (length == 0 && !cursor.isAtFraction())) return std::nullopt;
  if (cursor.isAtWordEnd() && digits <= uint64_t{1} << 53) return static_cast<T>(static_cast<int64_t>(digits));
  if (mustBeInteger) return std::nullopt;

  int64_t power = 0;
  if (cursor.skip('.')) {
    const char* fraction = cursor.at();
    if (digits == 0) {
      for (length = 0; cursor.peek() == '0';) cursor.advance();
    }
    length += cursor.takeDigits(digits);
    power = fraction - cursor.at();
  }
  if (const char letter = lowerCase(cursor.peek()); letter == 'e' || letter == 'd') {
    cursor.moveTo(cursor.at() + 1);
    const bool isNegative = cursor.skip('-');
    if (!isNegative) cursor.skip('+');
    uint64_t exponent = 0;
    if (const size_t count = cursor.takeDigits(exponent); count == 0 || count > 4) return std::nullopt;
    power += isNegative ? -exponent : exponent;
  }
  return length <= kSafeDigits && cursor.isAtWordEnd() ? eiselLemire<T>(digits, power) : std::nullopt;
}

template <class T>
[[gnu::always_inline]] inline T readNumber(Cursor& cursor, const char* role, bool mustBeInteger) {
  // Signs are often random, so a branch on them would be mispredicted.
  static constexpr T kSigns[] = {1, -1};
  cursor.skipBlanks();
  const char* begin = cursor.at();
  const bool isNegative = cursor.peek() == '-';
  cursor.moveTo(begin + static_cast<int>(isNegative));
  if (const auto magnitude = usualMagnitude<T>(cursor, mustBeInteger)) return kSigns[isNegative] * *magnitude;
  cursor.moveTo(begin);
  return numberFrom<T>(cursor.word(), role, mustBeInteger);
}

}  // namespace cakesort::market
