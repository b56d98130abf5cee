#include "formats/market/read_number.h"

#include <algorithm>
#include <cmath>

#include "formats/market/decimal.h"
#include "formats/market/fault.h"

namespace cakesort::market {
namespace {

// No program writes a longer word. Searching one that fills a whole file could not be cancelled.
constexpr size_t kLongestSearchedWord = size_t{1} << 16;

const char* hintFor(std::string_view word) {
  word = word.substr(0, kLongestSearchedWord);
  if (word.find_first_of(",;") != std::string_view::npos) {
    return " Write decimals with a point, leave thousands unmarked, and put only spaces or tabs between numbers.";
  }
  const bool isAscii = std::ranges::all_of(word, [](unsigned char byte) { return byte < 0x80; });
  return isAscii ? "" : " Only comments may have characters that are not ASCII.";
}

[[noreturn]] void failForWord(std::string_view word, std::string_view role, std::string_view expected,
                              std::string_view hint = {}) {
  if (word.empty()) failAt(word.data(), role, " is missing.");
  failAt(word.data(), role, " must be ", expected, ", but is ", inQuotes(word), ".",
         hint.empty() ? hintFor(word) : hint);
}

std::optional<uint64_t> wholeFrom(std::string_view word, int base = 10) {
  uint64_t number = 0;
  const char* end = word.data() + word.size();
  const auto [next, error] = std::from_chars(word.data(), end, number, base);
  return error == std::errc() && next == end ? std::optional(number) : std::nullopt;
}

bool takePrefix(std::string_view& word, std::string_view prefix) {
  const bool isThere = spells(word.substr(0, prefix.size()), prefix);
  if (isThere) word.remove_prefix(prefix.size());
  return isThere;
}

// Between the brackets of nan(...), C allows letters and digits, and gives meaning to a number. Windows prints
// nan(ind).
std::optional<uint64_t> payloadFrom(std::string_view rest) {
  if (rest.empty()) return 0;
  if (!takePrefix(rest, "(") || !rest.ends_with(')')) return std::nullopt;
  rest.remove_suffix(1);
  const auto isLetter = [](char byte) { return lowerCase(byte) >= 'a' && lowerCase(byte) <= 'z'; };
  if (std::ranges::all_of(rest, isLetter)) return 0;
  const int base = takePrefix(rest, "0x") ? 16 : 10;
  const auto payload = wholeFrom(rest, base);
  return payload && *payload <= kPayloadBits ? payload : std::nullopt;
}

// Microsoft's C library printed 1.#INF, 1.#IND and the like until 2015, and padded them as if they were digits.
std::string_view withoutOldWindowsSpelling(std::string_view word) {
  std::string_view name = word;
  if (!takePrefix(name, "1.#")) return word;
  if (name.size() > 5 && spells(name.substr(name.size() - 5), "e+000")) name.remove_suffix(5);
  while (name.ends_with('0')) name.remove_suffix(1);
  return name == "IND" || name == "QNAN" ? "nan" : name == "INF" || name == "SNAN" ? name : word;
}

std::optional<double> nonFiniteFrom(std::string_view word) {
  if (word.size() > kLongestSearchedWord) return std::nullopt;
  // R's missing value is a NaN.
  word = word == "NA" ? "nan" : withoutOldWindowsSpelling(word);
  if (spells(word, "inf") || spells(word, "infinity")) return std::bit_cast<double>(kInfinityBits);
  const bool isSignalling = takePrefix(word, "s");
  const auto payload = takePrefix(word, "nan") ? payloadFrom(word) : std::nullopt;
  if (!payload) return std::nullopt;
  // With no bit set it would be an infinity.
  return std::bit_cast<double>(kInfinityBits | (isSignalling ? std::max<uint64_t>(*payload, 1) : kQuietBit | *payload));
}

template <class T>
T magnitudeFrom(std::string_view word, std::string_view magnitude, const char* role, bool mustBeInteger) {
  constexpr bool kIsFloat = std::is_same_v<T, float>;
  const Decimal decimal(magnitude);
  if (mustBeInteger && !(decimal.isValid() && decimal.exactInteger())) {
    failForWord(word, role, "an integer that f64 holds exactly, as the field is integer",
                decimal.isValid() ? " To read it as the nearest number, change the field to real." : "");
  }
  if (decimal.isValid()) {
    const T value = decimal.nearest<T>();
    if (std::isinf(value))
      failAt(word.data(), role, " ", inQuotes(word), " is too large for ", kIsFloat ? "f32." : "f64.");
    return value;
  }
  const auto value = nonFiniteFrom(magnitude);
  if (!value) failForWord(word, role, "a number");
  if constexpr (kIsFloat) {
    return narrowed(*value);
  } else {
    return *value;
  }
}

std::string_view withoutPlus(std::string_view word) { return word.substr(word.starts_with('+') ? 1 : 0); }

// Reads a whole number as numpy.savetxt writes every index, or as %f does. This is much quicker than a Decimal.
std::optional<uint64_t> usualWholeFrom(std::string_view word) {
  Cursor cursor(word);
  uint64_t digits = 0;
  uint64_t exponent = 0;
  const size_t before = cursor.takeDigits(digits);
  const size_t after = cursor.skip('.') ? cursor.takeDigits(digits) : 0;
  if (cursor.skip('e') && (!cursor.skip('+') || cursor.takeDigits(exponent) != 2)) return std::nullopt;
  if (cursor.at() != cursor.end() || before == 0 || before + after > kSafeDigits || exponent > after)
    return std::nullopt;
  uint64_t scale = 1;
  for (size_t place = exponent; place < after; ++place) scale *= 10;
  return digits % scale == 0 ? std::optional(digits / scale) : std::nullopt;
}

// Programs that keep their indices as floats write them as 1e+05 or 3.0. But 1.23457e+06 is refused: though it is an
// integer, its writer may have meant 1234567.
std::optional<uint64_t> exactWholeFrom(std::string_view word, const char* role) {
  const std::string_view number = withoutPlus(word);
  if (const auto usual = usualWholeFrom(number)) return usual;
  if (const auto plain = wholeFrom(number)) return plain;
  const Decimal decimal(number);
  const auto value = decimal.isValid() ? decimal.exactInteger() : std::nullopt;
  if (!value || *value >= 0x1p64) return std::nullopt;
  if (decimal.looksRounded()) {
    failAt(word.data(), role, " ", inQuotes(word),
           " is ambiguous: its digits stop short of the units, so a format such as %g may have rounded it. Write the "
           "file again with indices and sizes in full, as %d does.");
  }
  return static_cast<uint64_t>(*value);
}

}  // namespace

uint64_t countFrom(std::string_view word, const char* role) {
  const auto count = exactWholeFrom(word, role);
  if (!count) failForWord(word, role, "a whole number below 2^64");
  return *count;
}

size_t indexFrom(std::string_view word, const char* role, size_t extent) {
  const auto index = exactWholeFrom(word, role);
  if (!index || *index == 0 || *index > extent) {
    failForWord(word, role, concat("an index from 1 to ", extent),
                index == uint64_t{0} ? " If the file counts from 0, add 1 to every index." : "");
  }
  return *index - 1;
}

template <class T>
T numberFrom(std::string_view word, const char* role, bool mustBeInteger) {
  if (word.starts_with('-')) return -magnitudeFrom<T>(word, word.substr(1), role, mustBeInteger);
  return magnitudeFrom<T>(word, withoutPlus(word), role, mustBeInteger);
}

template float numberFrom(std::string_view, const char*, bool);
template double numberFrom(std::string_view, const char*, bool);

}  // namespace cakesort::market
