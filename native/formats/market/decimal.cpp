#include "formats/market/decimal.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <type_traits>

#include "cpu/runtime/stretches.h"
#include "formats/market/cursor.h"

namespace cakesort::market {
namespace {

// Exponents saturate here, since no file has enough digits to bring a larger one back into range.
constexpr int64_t kHugeExponent = int64_t{1} << 40;
// Beyond this exponent, the digits that are kept overflow or underflow any double.
constexpr int64_t kExponentLimit = 9999;
// The precision of C's %g and of C++'s streams, unless a program asks for another.
constexpr size_t kDefaultPrecision = 6;

}  // namespace

Decimal::Decimal(std::string_view word) {
  const std::string_view mantissa = takeDigits(word);
  const bool hasPoint = mantissa.find('.') != std::string_view::npos;
  isValid_ = mantissa.size() > (hasPoint ? 1 : 0) && takeExponent(word.substr(mantissa.size()), hasPoint);
  // Trailing zeros still count here, so the exponent is the place of the last digit that was written.
  looksRounded_ = digits_ >= kDefaultPrecision && exponent_ > 0;

  for (; digits_ > 0 && text_[digits_ - 1] == '0'; --digits_) ++exponent_;
  exponent_ = std::clamp(exponent_, -kExponentLimit, kExponentLimit);
  text_[digits_] = 'e';
  char* end = std::to_chars(&text_[digits_ + 1], &text_.back(), exponent_).ptr;
  *end = '\0';
  length_ = end - text_.data();
}

// Returns the part of the word that it has taken.
std::string_view Decimal::takeDigits(std::string_view word) {
  bool isFraction = false;
  bool isCutShort = false;
  size_t taken = 0;
  size_t kept = 0;
  int64_t exponent = 0;
  for (; taken < word.size(); ++taken) {
    cpu::cancellationPointAt(taken);
    const char byte = word[taken];
    if (byte == '.' && !isFraction) {
      isFraction = true;
      continue;
    }
    if (!isDigit(byte)) break;
    if (isFraction) --exponent;
    if (kept == kKeptDigits) {
      ++exponent;
      isCutShort |= byte != '0';
    } else if (kept > 0 || byte != '0') {
      text_[kept++] = byte;
    }
  }
  if (isCutShort) {
    text_[kept++] = '1';
    --exponent;
  }
  digits_ = kept;
  exponent_ = exponent;
  return word.substr(0, taken);
}

bool Decimal::takeExponent(std::string_view rest, bool hasPoint) {
  if (rest.empty()) return true;
  const char letter = lowerCase(rest[0]);
  const bool hasLetter = letter == 'e' || letter == 'd' || letter == 'q';
  if (hasLetter) rest.remove_prefix(1);
  const bool isNegative = rest.starts_with('-');
  const bool hasSign = isNegative || rest.starts_with('+');
  if (hasSign) rest.remove_prefix(1);
  // Fortran drops the letter to make room for a third digit: 0.25-101.
  const bool isFortran = hasPoint && hasSign && rest.size() == 3 && rest[0] != '0';
  if (!hasLetter && !isFortran) return false;

  int64_t power = 0;
  for (size_t at = 0; at < rest.size(); ++at) {
    cpu::cancellationPointAt(at);
    const char byte = rest[at];
    if (!isDigit(byte)) return false;
    power = std::min(10 * power + (byte - '0'), kHugeExponent);
  }
  exponent_ += isNegative ? -power : power;
  return !rest.empty();
}

template <class T>
T Decimal::nearest() const {
  if (digits_ == 0) return 0;
#ifdef CAKESORT_FLOAT_CHARCONV
  // from_chars gives no value for a number that overflows or underflows, so that is left to the C library.
  if (T value = 0; std::from_chars(text_.data(), text_.data() + length_, value).ec == std::errc()) return value;
#endif
  if constexpr (std::is_same_v<T, float>) {
    return std::strtof(text_.data(), nullptr);
  } else {
    return std::strtod(text_.data(), nullptr);
  }
}

template float Decimal::nearest() const;
template double Decimal::nearest() const;

std::optional<double> Decimal::exactInteger() const {
  if (digits_ == 0) return 0;
  const auto value = nearest<double>();
  if (exponent_ < 0 || std::isinf(value)) return std::nullopt;
  if (value < 0x1p53) return value;
  std::array<char, 320> printed;
  const int length = std::snprintf(printed.data(), printed.size(), "%.0f", value);
  const Decimal held({printed.data(), static_cast<size_t>(length)});
  const bool isSame = std::string_view(held.text_.data(), held.length_) == std::string_view(text_.data(), length_);
  return isSame ? std::optional(value) : std::nullopt;
}

}  // namespace cakesort::market
